"""Deliveries without batteries, solved by PyVRP with its default parameters."""

from __future__ import annotations

import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.peers.units import SCALE, Orders, costs, down, minutes, up
from solver.routing.data import NEVER, Data


def solve(data: Data, seconds: float, seed: int) -> Orders:
    """Its best routes, or none if they are infeasible. Building the model is not counted."""
    first_depot, nodes = data.first_site + data.sites, [data.nodes[node] for node in range(len(data.nodes))]
    kinds = [data.kinds[index] for index in range(len(data.kinds))]
    priced = {(kind.per_km, kind.per_minute): kind for kind in kinds}
    clients = [
        pyvrp.Client(
            location=number,
            delivery=[up(load) for load in data.loads[number]],
            service_duration=up(node.service),
            tw_early=up(node.opens),
            tw_late=down(node.closes),
        )
        for number, node in enumerate(nodes[: data.requests])
    ]
    vehicles = [
        pyvrp.VehicleType(
            num_available=int(data.fleet[kind.group]),
            capacity=[down(room) for room in rooms],
            start_depot=kind.start - first_depot,
            end_depot=kind.end - first_depot,
            fixed_cost=round(kind.fixed_cost * SCALE),
            tw_early=up(kind.leaves_from),
            tw_late=down(kind.ends_by),
            shift_duration=down(min(kind.max_duration, NEVER)),
            profile=list(priced).index((kind.per_km, kind.per_minute)),
        )
        for kind, rooms in zip(kinds, data.room, strict=True)
    ]
    model = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in nodes],
        clients=clients,
        depots=[pyvrp.Depot(location=number) for number in range(first_depot, len(nodes))],
        vehicle_types=vehicles,
        distance_matrices=[costs(data, kind) for kind in priced.values()],
        duration_matrices=[minutes(data)] * len(priced),
    )
    best = pyvrp.solve(model, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    routes = best.routes() if best.is_feasible() else []
    return [(route.vehicle_type(), [stop.idx for stop in route if stop.is_client()]) for route in routes]
