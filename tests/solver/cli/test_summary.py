from dataclasses import replace

from solver import Unserved, check
from solver.cli.summary import summary
from tests.solver.tiny import PLAN, REQUEST, problem


def test_the_summary_has_the_figures_the_routes_and_the_reasons():
    day = problem(requests=[REQUEST, replace(REQUEST, id="B", name="Bakery")])
    plan = replace(PLAN, unserved=[Unserved(id="B", reason="It did not fit.")])
    assert summary(day, plan, check(day, plan)) == [
        "Served    1 of 2 requests",
        "Vehicles  1",
        "Cost      212.00",
        "Distance  80.0 km",
        "Time      1.3 h driving, 0.2 h service, 0.5 h charging, 0.0 h waiting",
        "Energy    16.0 kWh used, 5.0 kWh charged at 1 stop",
        "",
        "Route  Vehicle  Leaves   Ends  Requests    km  Charges  kWh  Lowest    Cost",
        "    1  van       00:00  02:02         1  80.0        1  5.0      8%  212.00",
        "",
        "Site  Charger  Visits  kWh  Peak  Plugs  Daily cost",
        "S     dc            1  5.0     1      -      exists",
        "",
        "Unserved",
        "  B (Bakery): It did not fit.",
    ]
