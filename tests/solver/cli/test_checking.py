from dataclasses import replace

import pytest

from solver import Options, Route, write_plan
from solver.cli import main
from tests.solver.tiny import BUILDING_PLAN, PLAN, STOPS, write_folder


@pytest.fixture
def run(tmp_path, capsys):
    def run(*flags, plan=PLAN, **tables):
        write_plan(plan, tmp_path / "plan.json")
        code = main(["check", str(write_folder(tmp_path / "day", **tables)), str(tmp_path / "plan.json"), *flags])
        return code, *capsys.readouterr()

    return run


def test_a_sound_plan_exits_0_with_its_figures(run):
    code, out, err = run()
    assert (code, err) == (0, "")
    assert "Cost      212.00" in out


def test_the_recorded_options_hold_unless_a_flag_replaces_them(run):
    recorded = replace(PLAN, options=Options(charging="full"))
    code, out, _ = run(plan=recorded)
    assert code == 1
    assert "the policy is to fill up" in out
    assert run("--charging", "partial", plan=recorded)[0] == 0
    assert run("--site-visits", "0")[0] == 1


def test_bad_flags_and_bad_tables_are_shown_together_and_exit_2(run):
    code, out, err = run("--charging", "fixed", requests="id,x,y\nA,?,0\n")
    assert (code, out) == (2, "")
    assert '--charging: "fixed" names no percentage' in err
    assert 'requests.csv, row 2, column "x"' in err


def test_one_bad_column_does_not_bury_the_other_faults(run):
    rows = "".join(f"R{number},?,0\n" for number in range(100))
    _, _, err = run(requests=f"id,x,y\n{rows}last,0,?\n")
    assert 'column "x": ... and 75 more faults.' in err
    assert 'row 102, column "y"' in err


def test_an_ignored_column_is_mentioned(run):
    code, _, err = run(depots="id,x,y,phone\nD,0,0,123\n")
    assert code == 0
    assert 'column "phone": Ignored' in err


def test_text_from_files_cannot_steer_the_terminal(run):
    plan = replace(PLAN, routes=[Route(vehicle="\x1b[2J\n\x9b\u202e", stops=STOPS)])
    _, out, err = run(plan=plan, depots="id,x,y,\x1b]0;title\x07\nD,0,0,1\n")
    assert r"\x1b[2J\n\x9b\u202e" in out
    assert (out + err).replace("\n", "").isprintable()


def test_what_is_built_is_named_with_its_charger_and_daily_cost(run):
    chargers, sites = "id,curve,daily_cost\ndc,50:12|100:6,7\n", "id,x,y,candidates,stop_min\nS,30,0,dc,2\nT,9,9,dc,2\n"
    code, out, _ = run(plan=BUILDING_PLAN, chargers=chargers, sites=sites)
    assert code == 0
    assert "Built     1 of 2 candidate sites, for 7.00 of the cost" in out
    assert out.splitlines()[-1].split() == ["S", "dc", "1", "5.0", "1", "-", "7.00"]
