"""Rides without batteries in one kind of vehicle, solved by OR-Tools' routing library with guided local search."""

from __future__ import annotations

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.peers.units import SCALE, Orders, costs, down, minutes, up
from solver.routing.data import Data

_LEFT_OUT = 10_000 * SCALE
"""Without the option of leaving a ride out, it often finds no first plan."""


def solve(data: Data, seconds: float, seed: int) -> Orders:
    """Its best routes. It gets the windows as Voltplan narrows them, and it has no seed."""
    kind, count = data.kinds[0], int(data.fleet[0])
    manager = pywrapcp.RoutingIndexManager(len(data.nodes), count, [int(kind.start)] * count, [int(kind.end)] * count)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(costs(data, kind).tolist()))
    seats = model.RegisterUnaryTransitVector([round(load) for load in data.loads[:, 0]])
    model.AddDimension(seats, 0, int(data.room[0, 0]), True, "seats")
    _add_rides(data, manager, model)

    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(1000 * seconds))
    solution, orders = model.SolveWithParameters(parameters), []
    for vehicle in range(count if solution else 0):
        index, nodes = model.Start(vehicle), []
        while not model.IsEnd(index := solution.Value(model.NextVar(index))):
            nodes.append(manager.IndexToNode(index))
        orders += [(0, nodes)] if nodes else []
    return orders


def _add_rides(data: Data, manager: pywrapcp.RoutingIndexManager, model: pywrapcp.RoutingModel) -> None:
    kind, services = data.kinds[0], np.array([up(data.nodes[node].service) for node in range(len(data.nodes))])
    transits = model.RegisterTransitMatrix((minutes(data) + services[:, None]).tolist())
    model.AddDimension(transits, down(kind.ends_by), down(kind.ends_by), False, "time")
    time, constraints = model.GetDimensionOrDie("time"), model.solver()
    for vehicle in range(model.vehicles()):
        time.SetSpanUpperBoundForVehicle(down(kind.max_duration), vehicle)
        time.CumulVar(model.Start(vehicle)).SetMin(up(kind.leaves_from))
    for node in range(data.first_site):
        time.CumulVar(manager.NodeToIndex(node)).SetRange(up(data.nodes[node].opens), down(data.nodes[node].closes))
        model.AddDisjunction([manager.NodeToIndex(node)], _LEFT_OUT)
    for request in range(data.requests):
        pickup, dropoff = manager.NodeToIndex(request), manager.NodeToIndex(request + data.requests)
        model.AddPickupAndDelivery(pickup, dropoff)
        constraints.Add(model.VehicleVar(pickup) == model.VehicleVar(dropoff))
        constraints.Add(time.CumulVar(pickup) <= time.CumulVar(dropoff))
        longest = down(data.rides[request].limit) + int(services[request])
        constraints.Add(time.CumulVar(dropoff) <= time.CumulVar(pickup) + longest)
