"""What must hold of every running day, worked out from what the day shows and with none of its own code."""

import math
from collections import Counter
from itertools import pairwise

import pytest

from solver._atlas import Atlas
from solver._physical import physical_kwh

SLACK = 1e-3
SERVED = ("planned", "on_board", "done")


def assert_past_is_kept(before, after):
    """All that had happened by the earlier day's moment, and the leg that each vehicle was on."""
    now, later = before.now_min, {vehicle.id: vehicle for vehicle in after.vehicles}
    for vehicle in before.vehicles:
        stops, has_halted = later[vehicle.id].stops, later[vehicle.id].halted_at
        if len(vehicle.stops) == 1 and not vehicle.halted_at:
            assert len(stops) == 1 or stops[0].depart_min >= now
            continue
        for index, old in enumerate(vehicle.stops):
            if index and vehicle.stops[index - 1].depart_min >= now:
                break
            if has_halted and index == len(stops):
                assert old.start_min >= now
                break
            new = stops[index]
            assert (new.kind, new.id) == (old.kind, old.id)
            if old.depart_min < now:
                assert new == old
                continue
            assert new.depart_min >= now or len(stops) == 1
            if old.arrive_min < now:
                assert (new.arrive_min, new.arrive_kwh) == (old.arrive_min, old.arrive_kwh)
            if old.start_min < now:
                assert new.start_min == old.start_min


def assert_rides_are_kept(day, promised, alerted):
    """`promised` has the requests that were accepted and not called off; `alerted`, each (kind, ride, vehicle) seen."""
    rides, atlas = {ride.request.id: ride for ride in day.rides}, Atlas(day.problem)
    visits = Counter((stop.kind, stop.id) for vehicle in day.vehicles for stop in vehicle.stops)
    late = {ride for kind, ride, _ in alerted if kind == "late"}
    for key, request in promised.items():
        ride = rides[key]
        assert ride.request == request
        if ride.status == "unplaced":
            assert any(alert.ride == key and alert.kind == "unplaced" for alert in day.alerts)
            assert not visits["pickup", key]
        elif ride.status == "stranded":
            assert ("stranded", key, None) in alerted
        else:
            assert ride.status in SERVED
            assert visits["pickup", key] == visits["dropoff", key] == 1
            own = [stop for vehicle in day.vehicles if vehicle.id == ride.vehicle for stop in vehicle.stops]
            pickup, dropoff = (stop for stop in own if stop.id == key and stop.kind in ("pickup", "dropoff"))
            assert (pickup.kind, pickup.start_min, dropoff.start_min) == ("pickup", ride.pickup_min, ride.dropoff_min)
            assert pickup.start_min >= request.earliest - SLACK
            assert dropoff.start_min >= request.dropoff_earliest - SLACK
            if key not in late:
                limit = day.problem.settings.ride_limit(request, atlas.leg(pickup, dropoff)[1])
                assert pickup.start_min <= request.latest + SLACK
                assert (
                    dropoff.start_min
                    <= min(request.dropoff_latest, pickup.start_min + request.service_min + limit) + SLACK
                )
    assert {key for key, ride in rides.items() if ride.status in SERVED} <= promised.keys()


def assert_future_can_be_driven(day, alerted):
    problem, atlas = day.problem, Atlas(day.problem)
    served = {ride.request.id for ride in day.rides if ride.status in SERVED}
    for vehicle in day.vehicles:
        if len(vehicle.stops) > 1 and not vehicle.halted_at:
            _assert_drivable(day, atlas, vehicle, served, {kind for kind, _, key in alerted if key == vehicle.id})
    stops = [stop for vehicle in day.vehicles for stop in vehicle.stops]
    charges = Counter(stop.id for stop in stops if stop.kind in ("charge", "swap"))
    assert max(charges.values(), default=0) <= problem.settings.site_visits
    if problem.settings.exclusive_ends:
        assert max(Counter(stop.id for stop in stops if stop.kind == "end").values(), default=0) <= 1


def _assert_drivable(day, atlas, vehicle, served, excuses):
    row = next(row for row in day.problem.vehicles if row.id == vehicle.row)
    company, aboard, (first, *_, end) = atlas.depots[row.depot].company, {}, vehicle.stops
    for previous, stop in pairwise(vehicle.stops):
        km, minutes = atlas.leg(previous, stop)
        is_ahead = previous.depart_min >= day.now_min
        assert previous.depart_min + minutes <= stop.arrive_min + SLACK
        assert stop.arrive_min - SLACK <= stop.start_min <= stop.depart_min + SLACK
        if is_ahead and row.has_battery:
            rise = atlas.place(stop).elevation_m - atlas.place(previous).elevation_m
            payload = sum(request.weight_kg for request in aboard.values())
            used = physical_kwh(row, km, minutes, rise, payload) if row.is_physical else km * row.consumption_kwh_per_km
            assert stop.arrive_kwh == pytest.approx(min(row.battery_kwh, previous.depart_kwh - used), abs=SLACK)
            assert stop.arrive_kwh >= row.battery_kwh * row.reserve_soc_pct / 100 * ("battery" not in excuses) - SLACK
        if stop.kind in ("charge", "swap") and is_ahead:
            _assert_charges_rightly(day, atlas.location(stop), row, stop, company)
            assert not aboard or day.problem.settings.charge_with_passengers or "charging" in excuses
        elif stop.kind in ("pickup", "dropoff") and stop.id in served:
            request = atlas.requests[stop.id]
            assert request.company in ("", company)
            assert stop.depart_min >= stop.start_min + request.service_min - SLACK
            assert not (is_ahead and stop.kind == "pickup" and vehicle.out_min is not None)
            aboard.update({stop.id: request}) if stop.kind == "pickup" else aboard.pop(stop.id)
            for thing in request.carried:
                assert sum(other.carried.get(thing, 0) for other in aboard.values()) <= row.room(thing) + 1e-9
    assert (end.kind, end.id in row.ends, aboard) == ("end", True, {})
    if "overtime" not in excuses:
        due = min(row.shift_end, atlas.depots[end.id].closes, first.depart_min + row.max_duration_min)
        assert end.start_min <= due + SLACK
    if row.has_battery and "battery" not in excuses:
        assert end.arrive_kwh >= row.battery_kwh * row.end_soc_pct / 100 - SLACK


def _assert_charges_rightly(day, site, row, stop, company):
    assert site.company in ("", company)
    assert max(site.opens, day.site_outages.get(site.id, 0)) - SLACK <= stop.start_min <= site.closes + SLACK
    assert (
        stop.depart_min - stop.start_min >= minutes_at(day.problem, site, row, stop.arrive_kwh, stop.depart_kwh) - SLACK
    )
    if stop.kind == "swap" or day.problem.settings.charging == "full":
        assert stop.depart_kwh == pytest.approx(row.battery_kwh, abs=SLACK)


def minutes_at(problem, site, row, before, after):
    """To plug in, and to charge between the levels or to swap."""
    if (swap := problem.swap_at(site)) is not None:
        return site.stop_min + swap
    steps = pairwise([(0, math.inf), *problem.curve_at(site)])
    spans = (((low * row.battery_kwh / 100, top * row.battery_kwh / 100), kw) for (low, _), (top, kw) in steps)
    gains = ((max(0, min(after, top) - max(before, low)), kw) for (low, top), kw in spans)
    return site.stop_min + sum(gain * 60 / min(kw, row.max_charge_kw) for gain, kw in gains)
