import csv
import io
import re
from dataclasses import replace

import pytest

from solver import study
from solver.siting.document import study_to_dict
from solver.siting.spreadsheet import study_to_csv
from tests.solver.siting.valley import QUICK, SITES, valley


def tables(problem):
    text = study_to_csv(study_to_dict(problem, study(problem, QUICK))).decode("utf-8-sig")
    parts = [list(csv.reader(io.StringIO(part))) for part in text.split("\r\n\r\n") if part]
    return {title: [dict(zip(head, row, strict=True)) for row in rows] for (title,), head, *rows in parts}


def test_the_tables_hold_the_reports_figures():
    found = tables(valley())
    assert [float(row["shapley_cost"]) for row in found["Cost shares"]] == pytest.approx([98, 98, 104])
    assert [(row["site"], row["status"]) for row in found["Sites"]][1:] == [("west", "opened"), ("hill", "rejected")]
    assert [(row["price_factor"], row["opened"]) for row in found["Sensitivity"]][-1] == (
        "without",
        "east:slow|west:slow",
    )
    assert [row["company"] for row in found["Energy by company"]] == ["Ash", "Birch", "Cedar"]
    assert {row["site"] for row in found["Use over the day"]} == {"east", "west"}


def test_no_text_becomes_a_formula_and_negative_numbers_stay_numbers():
    names = ["=1+1", "x;@SUM(1)", "\uff1d1"]
    sites = [replace(site, id=f"-{site.id}", name=name) for site, name in zip(SITES, names, strict=True)]
    found = tables(valley({"+Ash": 40, "=Birch": 900}, sites=sites))
    assert [row["name"] for row in found["Sites"]] == ["'=1+1", "x;'@SUM(1)", "'\uff1d1"]
    assert found["Sites"][1]["x"] == "-35"
    cells = [cell for rows in found.values() for row in rows for cell in row.values()]
    assert [cell for cell in cells if re.search(r"(^|;)\s*[-+=@]", cell)] == ["-35"]
