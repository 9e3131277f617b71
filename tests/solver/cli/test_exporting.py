import json
import subprocess
import sys
from pathlib import Path

import pytest

from solver import read_plan, read_problem
from solver.cli import main
from tests.conftest import ROOT
from tests.solver.exports.reading import Page, csv_rows, worksheets
from tests.solver.tiny import problem, write_folder


@pytest.fixture(autouse=True)
def day(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return write_folder(tmp_path / "day")


def test_solve_writes_every_export_beside_its_plan(capsys):
    flags = [f"--export=out.{suffix}" for suffix in ("csv", "xlsx", "geojson", "json", "html")]
    assert (
        main(["solve", "day", "--iterations", "50", *flags, "--export-scenario=a.zip", "--export-scenario=a.xlsx"]) == 0
    )
    ids = [stop.id for stop in read_plan("plan.json").routes[0].stops]
    assert Path("out.json").read_bytes() == Path("plan.json").read_bytes()
    assert [row["id"] for row in csv_rows(Path("out.csv").read_bytes())] == ids
    assert [row["id"] for row in worksheets(Path("out.xlsx").read_bytes())["Stops"]] == ids
    assert json.loads(Path("out.geojson").read_text())["title"] == "day"
    assert len(Page(Path("out.html").read_bytes()).rows) == len(ids)
    assert read_problem("a.zip") == read_problem("a.xlsx") == problem()
    assert (
        "Straight lines at 60 km/h.\nThe plan is in plan.json.\nThe plan is exported to out.csv."
        in capsys.readouterr().out
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--export=plan.pdf"], "End it in .csv, .xlsx, .geojson, .json or .html."),
        (["--export-scenario=tables.csv"], "End it in .zip or .xlsx."),
        (["--export=nowhere/plan.csv"], "cannot be written there"),
        (["--export=day/requests.csv"], "would be read as a table"),
        (["--export-scenario=day/copy.xlsx"], "would be read as a table"),
        (["--export=day/../plan.json"], "--output names this file too"),
        (["--export=a.xlsx", "--export-scenario=a.xlsx"], "--export names this file too"),
    ],
)
def test_a_bad_export_is_refused_before_the_search(flags, message, day, capsys):
    assert main(["solve", "day", *flags]) == 2
    assert message in capsys.readouterr().err
    assert (list(day.parent.iterdir()), read_problem(day)) == ([day], problem())


def test_an_export_may_not_replace_the_problem(capsys):
    assert main(["solve", "day", "--iterations", "0", "--export-scenario=day.xlsx"]) == 0
    assert main(["solve", "day.xlsx", "--export=day.xlsx"]) == 2
    assert read_problem("day.xlsx") == problem()


def test_the_writers_are_not_loaded_until_something_is_exported():
    code = "import sys, solver.cli.solving; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert "solver.cli.exporting" in loaded.split()
    assert not {"solver.exports.files", "solver.exports.schedule", "openpyxl"} & set(loaded.split())
