"""A day as JSON: all that the live board draws."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import chain, pairwise, repeat

from planner.dispatch.models import LiveDay
from planner.runs.roads import lines_of
from planner.scenarios.places import Json, describe_depot, describe_place, describe_site, limit
from solver import Alert, Day, DayRide, DayVehicle, Offer, Place, Plan, Problem, Request, Route, Stop, Vehicle
from solver._atlas import Atlas


def day_details(row: LiveDay, day: Day) -> Json:
    """The day at its present moment."""
    problem, atlas, outages = day.problem, Atlas(day.problem), day.site_outages
    companies = {atlas.depots[vehicle.depot].company for vehicle in problem.vehicles}
    return {
        "day": row.pk,
        "version": row.version,
        "now_min": day.now_min,
        "recall_min": day.recall_min,
        "on_globe": problem.on_globe,
        "things": load_things(problem),
        "companies": sorted(companies - {""}),
        "alerts": list(map(alert_json, day.alerts)),
        "vehicles": list(_vehicles(day, atlas, by_road=row.roads)),
        "rides": [_ride(atlas, ride) for ride in day.rides],
        "depots": list(map(describe_depot, problem.depots)),
        "sites": [
            describe_site(problem, site)
            | {"out": site.id in outages, "out_until_min": limit(outages[site.id]) if site.id in outages else None}
            for site in problem.sites
        ],
        "log": [vars(entry) for entry in day.log],
    }


def load_things(problem: Problem) -> list[str]:
    """What the fleet has room for, the most used first. Plain room is ""."""
    used = Counter(thing for request in problem.requests for thing in request.carried)
    things = {thing for vehicle in problem.vehicles for thing in vehicle.capacity}
    return sorted(things | ({""} & used.keys()), key=lambda thing: (-used[thing], thing)) or [""]


def request_json(request: Request) -> Json:
    """As the body of a booking has it."""
    return {
        "id": request.id,
        "name": request.name,
        "company": request.company,
        "pickup": _place(request.place),
        "dropoff": _place(request.dropoff),
        "earliest_min": request.earliest,
        "latest_min": limit(request.latest),
        "dropoff_earliest_min": request.dropoff_earliest,
        "dropoff_latest_min": limit(request.dropoff_latest),
        "service_min": request.service_min,
        "max_ride_min": request.max_ride_min and limit(request.max_ride_min),
        "weight_kg": request.weight_kg,
        "load": dict(request.carried),
    }


def offer_json(offer: Offer) -> Json:
    others = list(map(offer_json, offer.alternatives))
    return {"ok": offer.ok, **vars(offer), "request": request_json(offer.request), "alternatives": others}


def alert_json(alert: Alert) -> Json:
    return vars(alert) | {"place": _place(alert.place), "alternatives": list(map(offer_json, alert.alternatives))}


def _place(place: Place | None) -> Json | None:
    return {axis: value for axis, value in vars(place).items() if value is not None} if place else None


def _ride(atlas: Atlas, ride: DayRide) -> Json:
    pickup, dropoff = (
        Stop(kind=kind, id=ride.request.id, arrive_min=0, start_min=0, depart_min=0) for kind in ("pickup", "dropoff")
    )
    _, direct_min = atlas.leg(pickup, dropoff)
    limit_min = limit(atlas.problem.settings.ride_limit(ride.request, direct_min))
    return vars(ride) | {"request": request_json(ride.request), "direct_min": direct_min, "limit_min": limit_min}


def _vehicles(day: Day, atlas: Atlas, *, by_road: bool) -> Iterator[Json]:
    rows, places = {row.id: row for row in day.problem.vehicles}, day.vehicle_places
    routes = [Route(vehicle=vehicle.row, stops=vehicle.stops) for vehicle in day.vehicles]
    all_lines = lines_of(day.problem, Plan(objective=0, routes=routes), hasty=True) if by_road else []
    for vehicle, lines in zip(day.vehicles, chain(all_lines, repeat([])), strict=False):
        row = rows[vehicle.row]
        yield {
            "id": vehicle.id,
            "label": _label(row, vehicle),
            "company": atlas.depots[row.depot].company,
            "place": _place(places[vehicle.id]),
            "out_min": vehicle.out_min,
            "halted": vehicle.halted_at is not None,
            "km": sum(atlas.leg(*leg)[0] for leg in pairwise(vehicle.stops)),
            "battery_kwh": limit(row.battery_kwh),
            "reserve_kwh": row.battery_kwh * row.reserve_soc_pct / 100 if row.has_battery else None,
            "stops": [
                vars(stop) | describe_place(atlas.place(stop)) | {"done_min": _done(atlas, row, stop), "line": line}
                for stop, line in zip(vehicle.stops, chain([None], lines, repeat(None)), strict=False)
            ],
        }


def _label(row: Vehicle, vehicle: DayVehicle) -> str:
    return (row.name or row.id) + vehicle.id.removeprefix(row.id).replace("#", " ")


def _done(atlas: Atlas, row: Vehicle, stop: Stop) -> float:
    """When the work at the stop ends. The vehicle may stay longer, so that it is free to be sent elsewhere."""
    if stop.kind in ("start", "end"):
        return stop.depart_min
    if stop.kind in ("pickup", "dropoff"):
        return min(stop.depart_min, stop.start_min + atlas.requests[stop.id].service_min)
    site = next(site for site in atlas.problem.sites if site.id == stop.id)
    minutes, level = site.stop_min + (atlas.problem.swap_at(site) or 0.0), stop.arrive_kwh or 0.0
    for up_to_pct, kw in atlas.problem.curve_at(site):
        if (reached := min(stop.depart_kwh or 0.0, row.battery_kwh * up_to_pct / 100)) > level:
            minutes, level = minutes + 60 * (reached - level) / min(kw, row.max_charge_kw), reached
    return min(stop.depart_min, stop.start_min + minutes)
