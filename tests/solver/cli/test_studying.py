import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from planner.cli import main as voltplan
from solver.cli import main
from tests.conftest import ROOT
from tests.solver.siting.valley import csv_files, valley


@pytest.fixture(autouse=True)
def day(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "day").mkdir()
    for name, text in csv_files(valley()).items():
        (tmp_path / "day" / name).write_text(text)


def written():
    return json.loads(Path("study.json").read_text())


def test_study_prints_the_report_and_writes_it_with_a_plan_that_check_accepts(capsys):
    assert voltplan(["voltplan", "study", "day", "--iterations", "60", "--csv", "out.csv", "--plan", "joint.json"]) == 0
    printed = capsys.readouterr()
    assert printed.out.startswith("Build 2 of 3 candidate sites")
    assert "Searched for" in printed.err
    assert (written()["format"], written()["saving"]) == (1, pytest.approx(12))
    assert "Cost shares" in Path("out.csv").read_text("utf-8-sig")
    assert main(["check", "day", "joint.json"]) == 0


def test_sites_are_forced_by_flags():
    assert main(["study", "day", "--iterations", "20", "--open", "east=slow", "--open", "west", "--shut", "hill"]) == 0
    assert [(site["forced"], site["charger"]) for site in written()["sites"]] == [
        (True, "slow"),
        (True, "slow"),
        (True, None),
    ]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--open", "north"], '--open: There is no site "north".'),
        (["--open", "east=slow", "--open", "east=fast"], "named twice"),
        (["--open", "east", "--shut", "east"], "--shut: Site"),
        (["--time-limit", "nan"], "--time-limit:"),
        (["--threads", "0"], "--threads:"),
        (["--csv", "day/sites.csv"], "Give another --csv."),
        (["--csv", "day/report.csv"], "taken for one of its tables"),
        (["--plan", "day/travel.json"], "taken for one of its tables"),
        (["--csv", "day/../study.json"], "Both --output and --csv"),
        (["--plan", "no folder/plan.json"], "Give another --plan."),
        (["--plan", "study.json"], "Both --output and --plan"),
    ],
)
def test_bad_flags_are_named_and_nothing_is_written(tmp_path, capsys, flags, words):
    assert main(["study", "day", *flags]) == 2
    assert words in capsys.readouterr().err
    assert [entry.name for entry in tmp_path.iterdir()] == ["day"]


def test_ctrl_c_writes_a_study_that_says_it_was_cut_short():
    command = [sys.executable, ROOT / "manage.py", "study", "day", "--iterations", "1000000000000"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        try:
            next(line for line in process.stderr if "cost" in line)
            process.send_signal(signal.SIGINT)
            assert process.wait(120) == 0
        finally:
            process.kill()
    assert (written()["stopped"], len(written()["shares"])) == (True, 3)
