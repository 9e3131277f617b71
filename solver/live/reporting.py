"""What each event does to the present, before the future is repaired."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NoReturn

from solver._limits import DEADLINE, PERCENT, TIME, Limits
from solver._wording import clock, quoted, suggestion
from solver.errors import Fault, InputError
from solver.live import events
from solver.live.anchors import is_plugged, present_index, work_end
from solver.live.charging import level_at
from solver.live.fleet import carrier_of, with_spares
from solver.live.halting import BROKEN, halted
from solver.live.nouns import DayVehicle
from solver.live.repair import repaired
from solver.live.state import ACCEPTED, CANCELLED, NO_SHOW, STRANDED, UNPLACED, Hold, Standstill, State
from solver.live.whereabouts import share_of_leg
from solver.plan import Stop

_DELAY = Limits("a number of minutes above 0, up to 1440", low=1e-3, high=1440)


def with_event(state: State, event: events.Event) -> State:
    """The day repaired after the event. Raises `InputError` for one that cannot be."""
    match event:
        case events.Cancellation() | events.NoShow():
            return _call_off(state, event.ride, is_no_show=isinstance(event, events.NoShow))
        case events.Delay():
            return _delay(state, _on_duty(state, event.vehicle), _number("minutes", event.minutes, _DELAY))
        case events.BatteryReport():
            return _read_battery(state, _on_duty(state, event.vehicle), _number("soc_pct", event.soc_pct, PERCENT))
        case events.SiteOutage():
            return _close_site(state, event.site, _number("until_min", event.until_min, DEADLINE))
        case events.VehicleOutage():
            return _withdraw(state, _on_duty(state, event.vehicle), can_drive=bool(event.can_drive))
        case events.Recall():
            recall = _number("at_min", event.at_min, TIME)
            after = state.but(recall=recall).with_entry("event", f"The recall is now at {clock(round(recall))}.")
            return repaired(state, after, [vehicle.id for vehicle in state.vehicles])
        case _:
            raise InputError([Fault(message=f"{quoted(event)} is not an event.", remedy="Give one such as Delay.")])


def _refuse(column: str, message: str, remedy: str = "") -> NoReturn:
    raise InputError([Fault(table="event", column=column, message=message, remedy=remedy)])


def _number(column: str, value: float, allowed: Limits) -> float:
    if complaint := allowed.complaint(value):
        _refuse(column, *complaint)
    return float(value)


def _known(column: str, key: str, known: list[str]) -> None:
    if key not in known:
        _refuse(column, f"There is no {column} {quoted(key)}.", suggestion(str(key), known, "Check the id."))


def _on_duty(state: State, key: str) -> DayVehicle:
    _known("vehicle", key, [vehicle.id for vehicle in state.vehicles])
    vehicle = state.vehicle(key)
    if vehicle.halted_at:
        _refuse("vehicle", f"Vehicle {quoted(key)} is out of service.")
    if vehicle.stops[-1].kind == "end" and vehicle.stops[-1].start_min < state.now:
        _refuse("vehicle", f"Vehicle {quoted(key)} has ended its day.")
    return vehicle


def _with_stop(state: State, vehicle: DayVehicle, index: int, stop: Stop, free_at: float | None = None) -> State:
    """With the vehicle's present stop replaced and, if it is `free_at` some moment, with nothing more to do there."""
    if free_at is not None:
        state = state.but(holds={**state.holds, vehicle.id: Hold(index, free_at)})
    return state.with_vehicles([replace(vehicle, stops=(*vehicle.stops[:index], stop, *vehicle.stops[index + 1 :]))])


def _call_off(state: State, ride: str, *, is_no_show: bool) -> State:
    _known("ride", ride, list(state.fates))
    status, name = state.fates[ride].status, f"Ride {quoted(ride)}"
    fate, words = (NO_SHOW, "did not show up") if is_no_show else (CANCELLED, "was cancelled")
    after = state.with_fate(ride, fate, f"It {words} at {clock(math.floor(state.now))}.")
    after = after.with_entry("event", f"{name} {words}.")
    if status in (UNPLACED, STRANDED) and not is_no_show:
        return after
    if status != ACCEPTED:
        _refuse("ride", f"{name} is in no vehicle's route: its status is {quoted(status)}.")
    vehicle, (pickup, dropoff) = carrier_of(state.vehicles, ride)
    if dropoff.start_min <= state.now:
        _refuse("ride", f"{name} is over.")
    if is_no_show and pickup.arrive_min > state.now:
        _refuse("ride", f"{name} is not due until {clock(math.ceil(pickup.arrive_min))}.", "Cancel it instead.")
    if not is_no_show and pickup.start_min < state.now:
        _refuse("ride", f"{name} has begun.", "If nobody boarded, report a no-show.")
    fixed = present_index(state, vehicle) + 1
    ahead = (stop for stop in vehicle.stops[fixed:] if stop is not pickup and stop is not dropoff)
    return repaired(
        state, after.with_vehicles([replace(vehicle, stops=(*vehicle.stops[:fixed], *ahead))]), [vehicle.id]
    )


def _delay(state: State, vehicle: DayVehicle, minutes: float) -> State:
    after = state.with_entry("event", f"Vehicle {quoted(vehicle.id)} is held up for {minutes:g} minutes.")
    index = present_index(state, vehicle)
    stop, done = vehicle.stops[index], work_end(state, vehicle, index)
    if index == 0 or stop.start_min < state.now:
        # Time that it would have spent in the depot before its shift is no loss.
        free_at = max(state.now, done) + minutes if index else max(done, state.now + minutes)
        after = _with_stop(after, vehicle, index, replace(stop, depart_min=max(stop.depart_min, free_at)), free_at)
    else:
        after = _arriving_later(after, vehicle, index, minutes)
    return repaired(state, after, [vehicle.id])


def _arriving_later(state: State, vehicle: DayVehicle, index: int, minutes: float) -> State:
    stop, hold = vehicle.stops[index], state.holds.get(vehicle.id)
    earlier = state.standstills.get(vehicle.id)
    until = max(state.now, earlier.until_min if earlier and earlier.stop == index else 0.0) + minutes
    standstill = Standstill(index, until, share_of_leg(state, vehicle))
    state = state.but(standstills={**state.standstills, vehicle.id: standstill})
    arrives = stop.arrive_min + minutes if stop.arrive_min >= state.now else stop.arrive_min
    later = max(0.0, max(stop.arrive_min, state.now) + minutes - stop.start_min)
    stop = replace(stop, arrive_min=arrives, start_min=stop.start_min + later, depart_min=stop.depart_min + later)
    if hold and hold.stop == index:
        return _with_stop(state, vehicle, index, stop, hold.until_min + later)
    if stop.kind in ("charge", "swap") and stop.start_min > state.sites[stop.id].closes:
        return _with_stop(state, vehicle, index, replace(stop, depart_kwh=stop.arrive_kwh), stop.start_min)
    return _with_stop(state, vehicle, index, stop)


def _read_battery(state: State, vehicle: DayVehicle, percent: float) -> State:
    row, index = state.rows[vehicle.row], present_index(state, vehicle)
    if not row.has_battery:
        _refuse("vehicle", f"Vehicle {quoted(vehicle.id)} has no battery.")
    after = state.with_entry("event", f"Vehicle {quoted(vehicle.id)} reports {percent:g}% of charge.")
    stop, kwh = vehicle.stops[index], row.battery_kwh * percent / 100
    share, free_at = share_of_leg(state, vehicle), None
    if share < 1:
        kwh -= (1 - share) * ((vehicle.stops[index - 1].depart_kwh or 0.0) - (stop.arrive_kwh or 0.0))
        if kwh < 0:
            after, left = halted(after, vehicle, "has not the charge to reach its next stop")
            return repaired(state, after, [], left)
        kwh = min(kwh, row.battery_kwh)
        gains = (stop.depart_kwh or 0.0) > (stop.arrive_kwh or 0.0)
        stop = replace(stop, arrive_kwh=kwh, depart_kwh=max(kwh, stop.depart_kwh or 0.0) if gains else kwh)
    elif stop.kind != "swap" or work_end(state, vehicle, index) <= state.now:
        # A charge ends here, and the repair plans another from this level.
        free_at = state.now if is_plugged(state, vehicle, index) else max(state.now, work_end(state, vehicle, index))
        stop = replace(stop, depart_kwh=kwh, arrive_kwh=stop.arrive_kwh if index else kwh)
    return repaired(state, _with_stop(after, vehicle, index, stop, free_at), [vehicle.id])


def _close_site(state: State, site: str, until: float) -> State:
    _known("site", site, list(state.sites))
    words = "works again" if until <= state.now else "is out of service"
    words += f" until {clock(math.ceil(until))}" if state.now < until < math.inf else ""
    after = state.but(outages={**state.outages, site: until}).with_entry("event", f"Site {quoted(site)} {words}.")
    keys = []
    for vehicle in state.vehicles if until > state.now else ():
        index = present_index(state, vehicle)
        hit = [
            s for s in vehicle.stops[index:] if s.kind in ("charge", "swap") and s.id == site and s.start_min < until
        ]
        if hit and not vehicle.halted_at:
            keys.append(vehicle.id)
            after = _cut_short(after, vehicle, index) if hit[0] is vehicle.stops[index] else after
    return repaired(state, after, keys)


def _cut_short(state: State, vehicle: DayVehicle, index: int) -> State:
    """The vehicle gets nothing more at its present site. A swap that has begun is finished."""
    stop = vehicle.stops[index]
    if stop.start_min > state.now:
        free_at = max(state.now, stop.arrive_min)
        return _with_stop(state, vehicle, index, replace(stop, start_min=free_at, depart_kwh=stop.arrive_kwh), free_at)
    if not is_plugged(state, vehicle, index):
        return state
    level = level_at(state, state.rows[vehicle.row], stop, state.now)
    return _with_stop(state, vehicle, index, replace(stop, depart_kwh=level), state.now)


def _withdraw(state: State, vehicle: DayVehicle, *, can_drive: bool) -> State:
    name = f"Vehicle {quoted(vehicle.id)}"
    if can_drive and vehicle.out_min is not None:
        _refuse("vehicle", f"{name} is out of service already.")
    if can_drive and present_index(state, vehicle) > 0:
        after = state.with_entry("event", f"{name} takes no more rides.")
        return repaired(state, with_spares(after.with_vehicles([replace(vehicle, out_min=state.now)])), [vehicle.id])
    after, left = halted(state.with_entry("event", f"{name} {BROKEN}."), vehicle, BROKEN)
    return repaired(state, with_spares(after), [], left)
