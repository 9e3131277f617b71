import zipfile
from dataclasses import replace

import pytest

from solver import Leg, Place, read_problem
from solver.exports import export, spreadsheets
from solver.formats import problem_to_tables, read_files
from tests.conftest import ROOT
from tests.solver import shuttle
from tests.solver.exports.reading import FORMULAS, MARKUP, formulas_in_csv, worksheets
from tests.solver.tiny import REQUEST, faults_of, problem, with_candidate

EXAMPLES = sorted(path.parent for path in (ROOT / "examples").glob("*/depots.csv"))
ODD_TEXTS = [*FORMULAS, MARKUP, "007", "-5", "1.500", "1e3", "'=1+1", "#N/A", "TRUE", "08:30", "Bäckerei 北"]
LEG = Leg(origin="depot:D", destination="request:A", km=1.234, minutes=0.1 + 0.2)


@pytest.fixture(params=["tables.zip", "tables.xlsx"])
def path(request, tmp_path):
    return tmp_path / request.param


def again(original, path):
    notices = []
    export(original, path)
    found = read_problem(path, on_notice=notices.append)
    return found, notices


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_an_example_imports_again_unchanged_and_without_a_notice(example, path):
    assert again(original := read_problem(example), path) == (original, [])


@pytest.mark.parametrize(
    "original",
    [
        shuttle.problem(bus={"end_depots": ["D", "E"], "count": float("inf")}),
        with_candidate(build=False),
        problem(requests=[]),
        problem(travel=[LEG], settings={"detour_factor": 1.234, "fewest_vehicles": True, "charging": "full"}),
        problem(request={"place": Place(x=-1 / 3, y=1e-7), "earliest": 1.234, "latest": 12.345678}),
        problem(request={"earliest": 500.25, "latest": 2000}),
        problem(request={"name": "Mill, Yard 2, Gate 3, left, up, in, on, at,\nring twice"}),
    ],
)
def test_every_figure_imports_again_to_the_last_digit(original, path):
    assert again(original, path)[0] == original


@pytest.mark.parametrize("text", ODD_TEXTS)
def test_an_odd_id_imports_again_unchanged_and_is_no_formula(text, path):
    row = {"id": text, "name": text}
    original = problem(
        depot=row | {"company": text},
        van=row | {"depot": text, "end_depots": [text]},
        charger=row,
        site=row | {"charger": text},
        request=row,
        travel=[replace(LEG, origin=f"depot:{text}", destination=f"request:{text}")],
    )
    assert again(original, path)[0] == original
    if path.suffix == ".xlsx":
        assert worksheets(path.read_bytes())["requests"][0]["id"] == text
    else:
        with zipfile.ZipFile(path) as archive:
            assert [cell for name in archive.namelist() for cell in formulas_in_csv(archive.read(name))] == []


def test_an_export_clears_the_tables_that_a_scenario_has_gained_since(path):
    export(problem(), path)
    assert read_files({path.name: path.read_bytes()}, base=problem_to_tables(problem(travel=[LEG]))) == problem()


def test_a_table_that_no_worksheet_can_hold_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(spreadsheets, "MOST_ROWS", 3)
    crowded = problem(requests=[replace(REQUEST, id=name) for name in "ABC"])
    (fault,) = faults_of(export, crowded, tmp_path / "tables.xlsx")
    assert (fault.table, fault.remedy) == ("requests", "Export it as CSV.")
