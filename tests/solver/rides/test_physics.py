import pytest

from solver import Vehicle
from solver.energy.physics import Body, fill_body, kwh_for
from solver.jit.records import table
from tests.solver.rides.invented import CAR


@pytest.mark.parametrize(
    ("kmh", "rise_m", "payload_kg", "kwh"),
    [(17, 0, 0, 0.12374), (17, 60, 150, 0.46556), (17, -60, 0, -0.13555), (90, 20, 70, 0.24568)],
)
def test_one_km_in_the_papers_car(kmh, rise_m, payload_kg, kwh):
    body = table(Body, 1)[0]
    fill_body(body, Vehicle(id="car", depot="D", battery_kwh=20, **CAR))
    assert kwh_for(body, 1, 60 / kmh, rise_m, payload_kg) == pytest.approx(kwh, abs=5e-6)
