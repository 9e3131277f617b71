"""Whatever is done to a file, reading it gives a sound problem or an input error."""

import json
from contextlib import suppress

import pytest

from solver import InputError, check, read_plan
from solver.formats import plan_to_dict, preview_files, problem_from_tables, problem_to_tables, read_files
from tests.solver import damage
from tests.solver.formats.test_charger_lists import AFDC, BNETZA, BOSTON, COLOGNE
from tests.solver.formats.test_files import SCHNEIDER, workbook, zipped
from tests.solver.formats.test_ride_benchmarks import CORDEAU, EADARP, MATRIX
from tests.solver.formats.test_vrprep import INSTANCE
from tests.solver.tiny import BUILDING_PLAN, faults_of, files, with_candidate

DELIVERIES = files(
    travel="from,to,km,minutes\nD,A,41.5,50\nrequest:A,site:S,10,12\n",
    sites="id,x,y,charger,candidates,build,plugs,opens,closes\nS,30,0,dc,,,2,06:00,22:00\nT,9,9,,dc,yes,,,\n",
    settings="key,value\nspeed_kmh,60\nsite_visits,2\ndetour_factor,1.2\ntime_unit,minutes\ncharging,full\n",
)
RIDES = files(
    depots="Name;id;Breitengrad;Längengrad;opens\nHof;D;50,9;6,9;6:00 AM\n",
    vehicles="id,depot,count,capacity,shift_end,battery_kwh,consumption_kwh_per_km,reserve_soc_pct\nv,D,2,3,20:00,40,0.2,10%\n",
    requests="id,lat,lon,dropoff_lat,dropoff_lon,earliest,latest,load,service_min\n"
    "A,51,7,51.1,7.1,2024-05-06T08:30,2024-05-06T09:00,1,2 min\nB,51,6.9,50.8,7,2024-05-06 10:00,,2,0:03:00\n",
    sites='id,coordinates,power_kw\nS,"50.95, 6.95",22\n',
    settings="key,value\nmax_ride_factor,1.5\npromise_min,10\n",
)


def as_workbook():
    def typed(cell):
        return float(cell) if cell.replace(".", "").isdigit() else cell

    sheets = {
        name[:-4]: [list(map(typed, row.split(","))) for row in text.decode().split()]
        for name, text in DELIVERIES.items()
    }
    del sheets["requests"]  # the formats are for the last sheet
    sheets["requests"] = [["id", "x", "y", "latest"], [7, 1, 2, 0.5], ["A", 2, None, 0.75]]
    return workbook(sheets, formats={"A2": "000", "D2": "h:mm", "D3": "[h]:mm"}, merge="C2:C3")


WORKBOOK, ZIP = as_workbook(), zipped(DELIVERIES)
# For each reader: the files of which one is damaged, how, and the files that stay whole.
READERS = {
    "deliveries": (DELIVERIES, damage.damaged_text, {}),
    "rides": (RIDES, damage.damaged_text, {}),
    "zip": ({"day.zip": ZIP}, damage.damaged_bytes, {}),
    "zipped tables": ({"day.zip": ZIP}, damage.damaged_member, {}),
    "xlsx": ({"day.xlsx": WORKBOOK}, damage.damaged_bytes, {}),
    "xlsx parts": ({"day.xlsx": WORKBOOK}, damage.damaged_member, {}),
    "Schneider": ({"c.txt": SCHNEIDER.encode()}, damage.damaged_text, {}),
    "VRP-REP": ({"tc.xml": INSTANCE.encode()}, damage.damaged_text, {}),
    "Cordeau": ({"a.txt": CORDEAU.encode()}, damage.damaged_text, {}),
    "e-ADARP": ({"a.txt": EADARP.encode()}, damage.damaged_text, {}),
    "e-ADARP with times": ({"u.txt": (EADARP + MATRIX).encode()}, damage.damaged_text, {}),
    "AFDC": ({"list.csv": AFDC}, damage.damaged_text, BOSTON),
    "BNetzA": ({"list.csv": BNETZA.encode()}, damage.damaged_text, COLOGNE),
}


def is_read(upload):
    preview = preview_files(upload)
    json.dumps([mark.position for mark in preview.marks], allow_nan=False)
    if preview.faults:
        assert faults_of(read_files, upload) == preview.faults
        assert all(fault.message and len(str(fault)) < 20_000 for fault in preview.faults)
        return False
    problem = read_files(upload)
    damage.assert_fit_for_a_kernel(problem)
    assert problem_from_tables(problem_to_tables(problem)) == problem
    return True


@pytest.mark.parametrize("reader", READERS)
def test_a_damaged_file_gives_a_sound_problem_or_an_input_error(reader):
    whole, spoil, others = READERS[reader]
    assert is_read(others | whole)
    outcomes = set()
    for seed, dice in damage.dice_for(reader):
        name = dice.choice(list(whole))
        upload = others | whole | {name: spoil(dice, whole[name])}
        try:
            outcomes.add(is_read(upload))
        except Exception as error:
            error.add_note(f"Seed {seed}, {name}: {upload[name][:2000]!r}")
            raise
    assert False in outcomes


def test_a_damaged_plan_file_gives_a_plan_that_can_be_checked_or_an_input_error(tmp_path):
    whole, problem, path = plan_to_dict(BUILDING_PLAN), with_candidate(), tmp_path / "plan.json"
    verdicts = set()
    for seed, dice in damage.dice_for("plan"):
        if seed % 3:
            path.write_text(json.dumps(damage.damaged_json(dice, whole)))
        else:
            path.write_bytes(damage.damaged_text(dice, json.dumps(whole).encode()))
        with suppress(InputError):
            plan = read_plan(path)
            verdicts.add(is_sound := not check(problem, plan).faults)
            numbers = damage.numbers_in([plan.objective, plan.routes])
            assert not is_sound or all(0 <= number < 1e3 for _, number in numbers), seed
    assert verdicts == {True, False}
