"""Reading a day: how each ride stands, and the whole as a plan."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from solver.live.charging import unplugged
from solver.live.nouns import DayRide, DayVehicle
from solver.live.state import ACCEPTED, State
from solver.options import Options
from solver.plan import Plan, Route, Unserved


def rides_of(state: State) -> Iterator[DayRide]:
    """In the order of the problem's requests."""
    found: dict[tuple[str, str], tuple[str, float]] = {}
    for vehicle in state.vehicles:
        found.update(((stop.kind, stop.id), (vehicle.id, stop.start_min)) for stop in vehicle.stops)
    for request in state.problem.requests:
        status, reason, _, booked_min = state.fates[request.id]
        ride = DayRide(request=request, status=status, reason=reason, booked_min=booked_min)
        if status == ACCEPTED:
            (carrier, pickup), (_, dropoff) = found["pickup", request.id], found["dropoff", request.id]
            status = "done" if dropoff <= state.now else "on_board" if pickup < state.now else "planned"
            ride = replace(ride, status=status, vehicle=carrier, pickup_min=pickup, dropoff_min=dropoff)
        yield ride


def plan_of(state: State) -> Plan:
    """The day as it was driven, and as it is planned from now on."""
    settings, driving = state.problem.settings, [vehicle for vehicle in state.vehicles if len(vehicle.stops) > 1]
    return Plan(
        objective=round(sum(_cost(state, vehicle) for vehicle in driving), 6),
        routes=[Route(vehicle=vehicle.row, stops=vehicle.stops) for vehicle in driving],
        unserved=[
            Unserved(id=request.id, reason=fate.reason, cause=fate.cause)
            for request in state.problem.requests
            if (fate := state.fates[request.id]).status != ACCEPTED
        ],
        options=Options(charging=settings.charging, site_visits=settings.site_visits),
    )


def _cost(state: State, vehicle: DayVehicle) -> float:
    row, settings = state.rows[vehicle.row], state.problem.settings
    cost, began = row.fixed_cost, {}
    for previous, stop in pairwise(vehicle.stops):
        km, minutes = state.atlas.leg(previous, stop)
        if state.is_for_ride(stop):
            request = state.atlas.requests[stop.id]
            minutes += request.service_min * settings.price_service
            if stop.kind == "pickup":
                began[stop.id] = stop.start_min + request.service_min
            else:
                excess = stop.start_min - began[stop.id] - state.atlas.direct_min(request)
                cost += excess * settings.excess_ride_cost_per_hour / 60
        elif stop.kind in ("charge", "swap"):
            minutes += (unplugged(state, row, stop) - stop.start_min) * settings.price_charging
        cost += km * row.km_price + minutes * row.minute_price
    return cost
