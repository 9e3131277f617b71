import pytest

from solver import Charger, StudyOptions
from solver.energy.power import mean_kw
from solver.routing.outlets import outlets_of
from solver.siting.design import Design
from tests.solver.siting.valley import candidate, valley

STEADY = Charger(id="steady", power_kw=50)


@pytest.mark.parametrize(
    ("rival", "kw", "winner"),
    [
        # 20% at 150 kW and 60% at 30 kW take as long as 80% at 37.5 kW.
        (Charger(id="rival", curve=[(20, 150), (100, 30)]), 37.5, "steady"),
        (Charger(id="rival", curve=[(80, 60), (100, 1)]), 60, "rival"),
        # The vans have 50 kWh.
        (Charger(id="rival", swap_min=5), 600, "rival"),
        (Charger(id="rival", swap_min=120), 25, "steady"),
    ],
)
def test_the_search_and_a_study_agree_on_the_most_powerful_charger(rival, kw, winner):
    problem = valley(chargers=[STEADY, rival], sites=[candidate("east", 35, candidates=["steady", "rival"])])
    assert mean_kw(problem, rival) == pytest.approx(kw)
    assert outlets_of(problem)[0].candidate == Design(problem, StudyOptions()).charger.id == winner
