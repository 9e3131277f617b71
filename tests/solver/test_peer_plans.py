"""The comparison with other solvers reads a peer's answer in the numbers that the peer was given."""

from benchmarks.peers.compare import as_plan, core_of
from solver import Depot, Place, Problem, Request, Vehicle


def test_a_peers_route_keeps_its_stops_though_the_core_renumbers_them():
    stops = [
        Request(id=f"at {x}", place=Place(x=x, y=0), earliest=60 * x, latest=60 * x + 30)
        for x in (7, 2, 9, 4, 1, 8, 3, 6, 5)
    ]
    depot = Depot(id="depot", place=Place(x=0, y=0))
    problem = Problem(depots=[depot], vehicles=[Vehicle(id="van", depot="depot")], requests=stops)
    core = core_of(problem)
    assert list(core.packed.problem.requests) != stops
    data = core.packed.data
    by_time = sorted(range(data.requests), key=lambda node: data.nodes[node].opens)

    plan = as_plan(problem, core, [(0, by_time)])

    assert [stop.id for stop in plan.routes[0].stops[1:-1]] == [f"at {x}" for x in range(1, 10)]
    assert plan.objective == 18
