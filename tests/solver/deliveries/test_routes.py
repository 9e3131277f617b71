"""Which stops a slot accepts. In the tiny problem the request is node 0, the site 1 and the depot 2."""

import math

import numpy as np
import pytest

from solver.deliveries.core import new_state
from solver.deliveries.routes import assign
from solver.routing.packing import pack
from tests.solver.tiny import problem


@pytest.mark.parametrize(
    ("fields", "cost"),
    [
        ({}, 202),  # 10 fixed, 80 km, and 80 + 10 + 2 + 20 minutes
        ({"van": {"battery_kwh": math.inf}}, math.inf),
        ({"site": {"company": "rival"}}, math.inf),
        ({"settings": {"site_visits": 0}}, math.inf),
    ],
)
def test_a_site_is_accepted_only_for_a_vehicle_that_may_charge_there(fields, cost):
    packed = pack(problem(**fields))
    state = new_state(packed.data, 1, packed.longest)
    assert assign(packed.data, state, 0, 0, np.array([2, 0, 1, 2]), 4) == (cost < math.inf)
    assert state.draft.routes.heads[0].cost == pytest.approx(cost)
