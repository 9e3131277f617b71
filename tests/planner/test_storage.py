import dataclasses
import math

import pytest

from planner.scenarios import models, storage
from solver.errors import InputError
from solver.problem import Charger, Depot, Leg, Place, Problem, Request, Settings, Site, Vehicle

BARE = Problem(
    depots=(Depot(id="D", place=Place(x=0.0, y=0.0)),),
    vehicles=(Vehicle(id="van", depot="D"),),
    requests=(Request(id="R", place=Place(x=1.0, y=1.0)),),
)

FULL = Problem(
    depots=(
        Depot(id="b", place=Place(lat=52.1, lon=1 / 3, elevation_m=-2), name="Yard", company="N", opens=1, closes=2000),
        Depot(id="a", place=Place(lat=52.2, lon=7.1)),
    ),
    vehicles=(
        Vehicle(
            id="van",
            name="Van",
            depot="b",
            count=math.inf,
            end_depots=("b", "a"),
            shift_start=360,
            shift_end=1000.25,
            max_duration_min=480,
            capacity={"": 5.0, "kg": 0.1 + 0.2},
            battery_kwh=40,
            consumption_kwh_per_km=0.2,
            max_charge_kw=50,
            start_soc_pct=90,
            reserve_soc_pct=10,
            end_soc_pct=20,
            fixed_cost=7,
            cost_per_km=0.0,
            cost_per_hour=30,
        ),
        Vehicle(id="007", depot="a", count=3),
    ),
    chargers=(
        Charger(id="curved", name="DC", curve=((80.0, 50.0), (100.0, 12.0)), daily_cost=3),
        Charger(id="flat", power_kw=11),
    ),
    sites=(
        Site(
            id="a", place=Place(lat=52, lon=7), charger="curved", company="S", opens=5, closes=900, stop_min=2, plugs=2
        ),
        Site(id="own", place=Place(lat=52, lon=7.2), name="Café", power_kw=22),
        Site(id="maybe", place=Place(lat=52, lon=7.3), candidates=("flat", "curved")),
        Site(id="never", place=Place(lat=52, lon=7.4), candidates=("flat",), build=False),
    ),
    requests=(
        Request(
            id="a/b",
            place=Place(lat=52.3, lon=7.3),
            name="<b>'; DROP TABLE x; --",
            company="N",
            earliest=480.5,
            latest=2010,
            service_min=4,
            load={"": 1.0, "kg": 0.25},
            weight_kg=9,
        ),
    ),
    travel=(
        Leg(origin="site:a", destination="depot:a", km=2, minutes=3),
        Leg(origin="depot:a", destination="request:a/b", km=1 / 7, minutes=0),
    ),
    settings=Settings(
        speed_kmh=33,
        detour_factor=1.1,
        fewest_vehicles=True,
        charging="full",
        site_visits=2,
        price_service=False,
        price_charging=False,
    ),
)


def reloaded(scenario):
    return storage.load(models.Scenario.objects.get(pk=scenario.pk))


@pytest.mark.parametrize("problem", [BARE, FULL], ids=["defaults", "every field"])
def test_the_rows_give_back_the_same_problem(owner, problem):
    assert reloaded(storage.create(owner.user, "Monday", problem)) == problem


def test_no_limit_is_stored_as_null(owner):
    storage.create(owner.user, "Monday", FULL)
    assert list(models.Vehicle.objects.values_list("count", "battery_kwh")) == [(None, 40), (3, None)]


def test_companies_are_rows_that_come_and_go_with_their_names(owner):
    scenario = storage.create(owner.user, "Monday", FULL)
    assert [company.name for company in scenario.companies.all()] == ["N", "S"]
    assert models.Request.objects.get().company.name == "N"
    with storage.locked(scenario):
        storage.replace(scenario, BARE)
    assert not scenario.companies.exists()
    assert reloaded(scenario) == BARE


def test_what_a_database_cannot_hold_is_refused_and_nothing_is_stored(owner):
    with pytest.raises(InputError) as refusal:
        storage.create(
            owner.user,
            "Monday",
            dataclasses.replace(BARE, vehicles=(Vehicle(id="van", depot="D", name="a\0b", count=2**31),)),
        )
    assert [(fault.id, fault.column) for fault in refusal.value.faults] == [("van", "name"), ("van", "count")]
    assert not models.Scenario.objects.exists()
