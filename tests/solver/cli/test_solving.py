import json
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from solver import check, read_plan
from solver.cli import main, solving
from tests.solver.tiny import FILES, problem, write_folder

ROOT = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def day(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return write_folder(tmp_path / "day")


def test_solve_writes_a_plan_that_check_accepts_without_flags(capsys):
    assert main(["solve", "day", "--iterations", "200", "--charging", "full", "--seed", "7"]) == 0
    assert "Served    1 of 1 request" in capsys.readouterr().out
    options = read_plan("plan.json").options
    assert (options.iterations, options.charging, options.seed) == (200, "full", 7)
    assert main(["check", "day", "plan.json"]) == 0


def test_an_unserved_request_is_listed_and_the_exit_code_is_0(day, capsys):
    write_folder(day, requests="id,x,y\nfar,400,0\n")
    assert main(["solve", "day", "--iterations", "10"]) == 0
    (unserved,) = read_plan("plan.json").unserved
    assert f"far: {unserved.reason}" in capsys.readouterr().out


def test_reading_counts_against_the_time_limit_but_the_plan_records_what_was_asked(monkeypatch):
    limits, solve = [], solving.solve

    def watched(problem, options, on_progress):
        limits.append(options.time_limit_s)
        return solve(problem, options, on_progress)

    monkeypatch.setattr(solving, "solve", watched)
    monkeypatch.setattr(solving, "time", SimpleNamespace(monotonic=iter([100.0, 102.75]).__next__))
    assert main(["solve", "day", "--time-limit", "3"]) == 0
    assert (limits, read_plan("plan.json").options.time_limit_s) == ([0.25], 3)


@pytest.mark.parametrize(
    "output", ["no folder/plan.json", "day", "day/requests.csv", "day/plan.txt", "day/travel.json"]
)
def test_a_bad_output_is_noticed_before_the_search(day, monkeypatch, capsys, output):
    monkeypatch.setattr(solving, "solve", lambda *arguments: pytest.fail("The search began."))
    assert main(["solve", "day", "--output", output]) == 2
    assert "Give another --output." in capsys.readouterr().err
    assert (day / "requests.csv").read_text() == FILES["requests.csv"]


def test_bad_flags_are_named_and_no_plan_is_written(tmp_path, capsys):
    assert main(["solve", "day", "--time-limit", "nan", "--method", "genetic"]) == 2
    assert [line.split(":")[0] for line in capsys.readouterr().err.splitlines()[:2]] == ["--time-limit", "--method"]
    assert [entry.name for entry in tmp_path.iterdir()] == ["day"]


def test_ctrl_c_keeps_and_writes_the_best_plan():
    command = [sys.executable, ROOT / "manage.py", "solve", "day", "--iterations", "1000000000000"]
    with subprocess.Popen(
        command,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits "ignore"
    ) as process:
        try:
            next(line for line in process.stderr if "cost" in line)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 0
        finally:
            process.kill()
    assert check(problem(), read_plan("plan.json")).ok


def test_too_few_plugs_give_a_warning_in_both_commands_and_in_the_file_but_exit_0(day, capsys):
    # Each van takes one stop at 00:40, and neither can do without a long stay at the site.
    write_folder(
        day,
        vehicles="id,depot,count,capacity,battery_kwh,consumption_kwh_per_km\nvan,D,2,1,12,0.2\n",
        requests="id,x,y,load,latest\nA,40,0,1,00:40\nB,40,0,1,00:40\n",
        sites="id,x,y,charger,plugs\nS,30,0,dc,1\n",
    )
    warning = "2 vehicles charge at S at the same time, but it has 1 plug."
    for command in (["solve", "day", "--iterations", "50"], ["check", "day", "plan.json"]):
        assert main(command) == 0
        assert f"Warning: {warning}" in capsys.readouterr().out
    written = json.loads(Path("plan.json").read_text())
    assert (written["warnings"], written["sites"][0]["peak_vehicles"]) == ([warning], 2)
