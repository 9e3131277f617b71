"""The rules that make rides sound, and what they cannot be combined with."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator, Sequence

from solver import _limits as limits
from solver._flaws import Flaw, RowCheck, is_given
from solver._place_rules import DROPOFF_AXES
from solver._wording import counted, quoted
from solver.problem import DROPOFF_SUFFIX, Problem, Request, Settings

_RIDE = {"max_ride_min": limits.OPTIONAL_CEILING, "booked_at": limits.OPTIONAL_TIME}
_RIDE_FIELDS = ("dropoff_earliest", "dropoff_latest", *_RIDE)


def check_ride(row: RowCheck) -> None:
    """Check the fields of a request that only a ride may set, apart from the drop-off's place."""
    if row.item.is_ride:
        row.window("dropoff_earliest", "dropoff_latest")
        row.numbers(_RIDE)
    elif stray := next((name for name in _RIDE_FIELDS if getattr(row.item, name) != getattr(Request, name)), None):
        remedy = "Give the place of the drop-off, or leave this blank for a delivery."
        row.report(stray, "This is only for a ride, but the request has no drop-off.", remedy, *DROPOFF_AXES)


def mixture_flaws(problem: Problem) -> list[Flaw]:
    """What the problem has beside its rides that cannot be planned with them."""
    flaws: list[Flaw] = []
    rows = [RowCheck(flaws, "requests", at, str(item.id), item) for at, item in enumerate(problem.requests)]
    rides, deliveries = [row for row in rows if row.item.is_ride], [row for row in rows if not row.item.is_ride]
    if rides and deliveries:
        _refuse_deliveries(rides, deliveries)
    dropoffs = {row.id + DROPOFF_SUFFIX: row.id for row in rides}
    for row in rides:
        if row.id in dropoffs:
            message = f"The travel table could not tell this id from the drop-off of {quoted(dropoffs[row.id])}."
            row.report("id", message, "Rename one of the two.")
    offered = [(at, site) for at, site in enumerate(problem.sites) if is_given(site.candidates)]
    if offered and (rides or (problem.settings.exclusive_ends is True and not rows)):
        at, site = offered[0]
        RowCheck(flaws, "sites", at, str(site.id), site).report(
            "candidates",
            "This version cannot choose sites for rides.",
            "Give every site a charger or a power_kw in place of candidates.",
        )
    return flaws


def _refuse_deliveries(rides: Sequence[RowCheck], deliveries: Sequence[RowCheck]) -> None:
    """Blame the first row of the fewer kind, as that is likelier to be the slip."""
    first = min(deliveries, rides, key=len)[0]
    first.report(
        "dropoff_x" if getattr(first.item.place, "lat", None) is None else "dropoff_lat",
        f"This version cannot plan rides and deliveries together, and {len(rides):,} of the "
        f"{len(rides) + len(deliveries):,} requests {'has' if len(rides) == 1 else 'have'} a drop-off.",
        "Give every request a drop-off, or make two scenarios.",
        tables=[("requests", column) for column in DROPOFF_AXES],
    )


def exclusive_end_flaws(problem: Problem, settings: Settings) -> Iterator[Flaw]:
    """What keeps the vehicles of an otherwise sound problem from each having an end depot to itself."""
    if settings.exclusive_ends and (trouble := _exclusive_end_trouble(problem)):
        message, remedy = trouble
        yield Flaw(
            table="settings",
            column="exclusive_ends",
            message=message,
            remedy=remedy,
            rests_on_tables=(("vehicles", "end_depot"), *(("requests", column) for column in DROPOFF_AXES)),
        )


def _exclusive_end_trouble(problem: Problem) -> tuple[str, str] | None:
    if problem.requests and not problem.has_rides:
        return "This version cannot plan deliveries with exclusive end depots.", "Set exclusive_ends to no."
    for vehicle in problem.vehicles:
        if vehicle.count == math.inf:
            message = f"Every vehicle needs an end depot of its own, but {quoted(vehicle.id)} has an unlimited count."
            return message, "Give it a count, or set exclusive_ends to no."
    remedy = "List more depots in end_depot, as in A|B, or set exclusive_ends to no."
    fleet = int(sum(vehicle.count for vehicle in problem.vehicles))
    ends = len({end for vehicle in problem.vehicles if vehicle.count for end in vehicle.ends})
    if fleet > ends:
        return f"Every vehicle needs an end depot of its own, but {fleet:,} have only {counted(ends, 'depot')}.", remedy
    vehicles = [vehicle for vehicle in problem.vehicles for _ in range(int(vehicle.count))]
    choices = [vehicle.ends for vehicle in vehicles]
    owners: dict[str, int] = {}
    for number, vehicle in enumerate(vehicles):
        if not _find_end(number, choices, owners):
            return f"Every vehicle needs an end depot of its own, but none is left for {quoted(vehicle.id)}.", remedy
    return None


def _find_end(newcomer: int, choices: Sequence[Sequence[str]], owners: dict[str, int]) -> bool:
    """Enter one more vehicle in `owners`, moving others along an augmenting path. False if there is none."""
    displaced_by: dict[int, tuple[int, str]] = {}
    waiting = deque([newcomer])
    while waiting:
        vehicle = waiting.popleft()
        for end in choices[vehicle]:
            if end not in owners:
                owners[end] = vehicle
                while vehicle != newcomer:
                    vehicle, vacated = displaced_by[vehicle]
                    owners[vacated] = vehicle
                return True
            if owners[end] not in displaced_by:
                displaced_by[owners[end]] = (vehicle, end)
                waiting.append(owners[end])
    return False
