import json
import math
import os
from dataclasses import replace

import pytest

from solver import Opening, Options, Plan, Unserved, check, read_plan, write_plan
from solver.formats import plan_from_dict, plan_to_dict
from tests.solver.tiny import BUILDING_PLAN, PLAN, faults_of, with_candidate


def test_a_plan_comes_back_from_its_file_with_its_options(tmp_path):
    plan = replace(
        PLAN,
        unserved=[Unserved(id="Süd", reason="Too far.", cause="range")],
        opened=[Opening(site="S", charger="dc")],
        options=Options(time_limit_s=2.5, seed=2**63 - 1, charging="full", site_visits=math.inf),
    )
    write_plan(plan, tmp_path / "plan.json")
    assert read_plan(tmp_path / "plan.json") == plan
    assert json.loads((tmp_path / "plan.json").read_text(), parse_constant=pytest.fail) == plan_to_dict(plan)


def test_the_file_has_six_decimals_and_its_lists_even_when_empty():
    data = plan_to_dict(Plan(objective=2 / 3, routes=[]))
    del data["options"]
    assert data == {"format": 1, "objective": 0.666667, "routes": [], "opened": [], "unserved": []}


def test_a_plan_from_elsewhere_needs_no_options_and_may_have_more_fields():
    data = plan_to_dict(PLAN) | {"made_by": "another solver"}
    del data["options"]
    assert plan_from_dict(data) == PLAN


def test_every_malformed_field_is_named():
    data = plan_to_dict(PLAN) | {"objective": "212", "options": {"threads": 0}, "opened": [{"site": "S"}]}
    del data["routes"][0]["stops"][1]["start_min"]
    messages = " ".join(fault.message for fault in faults_of(plan_from_dict, data))
    for words in (
        "opened[0].charger is missing",
        'objective is "212"',
        "routes[0].stops[1].start_min",
        "options.threads",
    ):
        assert words in messages


@pytest.mark.parametrize("text", ["", "[1]", "{", "[" * 100_000, '{"format": 2, "routes": []}'], ids=range(5))
def test_a_file_that_is_no_plan_is_an_input_error(tmp_path, text):
    (path := tmp_path / "plan.json").write_text(text)
    assert [fault.file for fault in faults_of(read_plan, path)] == [str(path)]


def test_a_failed_write_leaves_the_earlier_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError("disk full")

    (path := tmp_path / "plan.json").write_text("earlier")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="disk full"):
        write_plan(PLAN, path)
    assert [(entry.name, entry.read_text()) for entry in tmp_path.iterdir()] == [("plan.json", "earlier")]


def test_writing_through_a_link_keeps_the_link(tmp_path):
    (link := tmp_path / "latest.json").symlink_to(tmp_path / "monday.json")
    write_plan(PLAN, link)
    assert link.is_symlink()
    assert read_plan(tmp_path / "monday.json") == PLAN


def test_a_report_adds_the_use_of_each_site_which_reading_ignores(tmp_path):
    write_plan(BUILDING_PLAN, tmp_path / "plan.json", report=check(with_candidate(), BUILDING_PLAN))
    data = json.loads((tmp_path / "plan.json").read_text())
    use = {"visits": 1, "charged_kwh": 5, "charging_min": 32, "peak_vehicles": 1}
    assert (data["sites"], data["warnings"]) == ([{"site": "S", "charger": "dc", "daily_cost": 7, **use}], [])
    assert read_plan(tmp_path / "plan.json") == BUILDING_PLAN
