"""The reasons given for unserved requests. The tiny van has 60 km of range and 100 kg, and its request is 40 km off."""

from collections import Counter
from dataclasses import replace

import pytest

from solver import Options, Place, solve
from tests.solver.deliveries.invented import random_problem
from tests.solver.deliveries.naive import optimum
from tests.solver.tiny import REQUEST, VAN, problem

MIXED = [replace(VAN, capacity={"kg": 100, "m3": 1}), replace(VAN, id="box", capacity={"kg": 10, "m3": 9})]


@pytest.mark.parametrize(
    ("fields", "cause", "words"),
    [
        ({"request": {"load": {"kg": 120}}}, "capacity", "its load is 120 kg, and the largest vehicle takes 100"),
        ({"request": {"load": {"kg": 50, "m3": 5}}, "vehicles": MIXED}, "capacity", "every part of its load"),
        ({"request": {"company": "rival"}}, "company", 'its company "rival" has no vehicle'),
        ({"van": {"count": 0}}, "company", "the fleet has no vehicle"),
        ({"request": {"place": Place(x=61, y=0)}}, "range", "even by way of chargers"),
        ({"site": {"company": "rival"}}, "range", "even by way of chargers"),
        ({"van": {"reserve_soc_pct": 60}}, "range", "the charge that it must keep"),
        ({"request": {"latest": 30}}, "window", "gets there at 00:40 at the earliest, after 00:30"),
        ({"van": {"shift_end": 80}}, "window", "be back within its shift"),
        # 90 minutes would do without charging, and 112 with it.
        ({"van": {"max_duration_min": 111}}, "window", "but not to charge on the way"),
        ({"site": {"closes": 10}}, "window", "while a site is open"),
    ],
)
def test_an_impossible_request_is_given_its_true_cause(fields, cause, words):
    (unserved,) = solve(problem(**fields)).unserved
    assert unserved.cause == cause
    assert unserved.reason.startswith("Impossible even alone")
    assert words in unserved.reason


def test_a_request_that_only_lacks_a_vehicle_is_not_called_impossible():
    far = replace(REQUEST, id="far", place=Place(x=500, y=0))
    heavy = [replace(REQUEST, id=f"heavy {x}", place=Place(x=x, y=0), load={"kg": 60}) for x in (20, 10)]
    plan = solve(problem(requests=[heavy[0], far, heavy[1]]))
    assert [(request.id, request.cause) for request in plan.unserved] == [("heavy 20", "fleet"), ("far", "range")]
    assert plan.routes[0].stops[1].id == "heavy 10"


def test_impossible_is_said_exactly_when_enumeration_finds_no_route():
    causes = Counter()
    for seed in range(80):
        roomy = random_problem(seed, 1, 3, mixed=False)
        tight = replace(roomy, vehicles=[replace(roomy.vehicles[0], battery_kwh=7, shift_end=140)])
        unserved = solve(tight, Options(iterations=50)).unserved
        assert len(unserved) == optimum(tight)[0], seed
        causes.update([request.cause for request in unserved] or ["served"])
    assert causes.keys() == {"served", "range", "window"}
