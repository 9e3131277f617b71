"""Turning the rows of vehicles into groups and kinds."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count
from types import SimpleNamespace
from typing import cast

from solver._limits import fixed_percent
from solver.energy.curves import Step, fill_curve
from solver.energy.physics import fill_body
from solver.jit.records import Grid, Table, columns, table
from solver.problem import Problem, Vehicle
from solver.routing.data import ANY, LENIENCE, NEVER, Curves, Kind, Leg
from solver.routing.outlets import Outlet, Powers


class Fleet:
    """Rows that differ only in name are one choice to the search, however many vans a dispatcher lists.

    Likewise, depots that differ only in name are one node.
    """

    def __init__(self, problem: Problem, legs: Grid[Leg], companies: Mapping[str, int], *, merges: bool) -> None:
        self._problem, self._companies = problem, companies
        self._depots = {depot.id: depot for depot in problem.depots}
        self._first_node = len(legs) - len(problem.depots)
        self._twin_of = self._twins(legs)
        self._start_of = self._twin_of if merges else dict(zip(self._depots, count(self._first_node)))
        groups: dict[str, list[Vehicle]] = {}
        for vehicle in problem.vehicles:
            if not merges:
                groups[vehicle.id] = [vehicle]
            elif vehicle.count > 0:
                depot = str(self._twin_of[vehicle.depot])
                alike = replace(vehicle, id="", name="", count=1, depot=depot, end_depots=sorted(vehicle.ends))
                groups.setdefault(repr(alike), []).append(vehicle)
        self.groups = list(groups.values())
        self.end_of = self._ends()
        """For each depot's id, the node that stands for it as an end."""

    def _twins(self, legs: Grid[Leg]) -> dict[str, int]:
        """For each depot's id, the node of the first that is the same in all but name."""
        firsts: dict[object, int] = {}
        twins = {}
        for node, depot in enumerate(self._problem.depots, self._first_node):
            trips = (columns(legs)[node].tobytes(), columns(legs)[:, node].tobytes()) if self._problem.travel else ()
            twins[depot.id] = firsts.setdefault((replace(depot, id="", name=""), trips), node)
        return twins

    def _ends(self) -> dict[str, int]:
        """Twins are one end only where the same vehicles may take them."""
        allowed = [set(rows[0].ends) for rows in self.groups]
        firsts: dict[object, int] = {}
        return {
            key: firsts.setdefault((twin, *(key in ends for ends in allowed)), node)
            for node, (key, twin) in enumerate(self._twin_of.items(), self._first_node)
        }

    def kinds(self, outlets: Sequence[Outlet], powers: list[Powers]) -> tuple[Table[Kind], Curves]:
        """One for each group and end at which it may finish, with its curve at each of the `powers`."""
        problem, depots = self._problem, self._depots
        choices = [
            (group, vehicle, end)
            for group, (vehicle, *_) in enumerate(self.groups)
            for end in dict.fromkeys(self.end_of[key] for key in vehicle.ends)
            if vehicle.shift_start <= depots[vehicle.depot].closes
            and problem.depots[end - self._first_node].opens <= vehicle.shift_end
        ]
        kinds, rooms = table(Kind, len(choices)), Counter(self.end_of.values())
        blank = dict.fromkeys(columns(kinds).dtype.names, 0)
        shape = (len(choices), len(powers), max(map(len, powers), default=1))
        curves = cast(Curves, columns(table(Step, math.prod(shape))).reshape(shape))
        for index, (group, vehicle, end) in enumerate(choices):
            kind = cast(Kind, SimpleNamespace(**blank))  # setting a record's fields from Python is slow
            kind.group, kind.start, kind.end, kind.end_room = group, self._start_of[vehicle.depot], end, rooms[end]
            self._fit_shift(kind, vehicle)
            usable = [outlet for outlet in outlets if outlet.site.company in ("", depots[vehicle.depot].company)]
            usable *= vehicle.has_battery and problem.settings.site_visits > 0
            steps = {outlet.powers for outlet in usable if outlet.swap_min is None}
            paces = [fill_curve(curves[index, powers.index(each)], each, vehicle) for each in steps]
            self._fit_charging(kind, vehicle, usable, paces)
            columns(kinds)[index] = tuple(vars(kind).values())
        columns(kinds).price_class = _price_classes(kinds, all(request.company for request in problem.requests))
        return kinds, curves

    def _fit_shift(self, kind: Kind, vehicle: Vehicle) -> None:
        start, end = self._depots[vehicle.depot], self._problem.depots[kind.end - self._first_node]
        kind.must_drive = self._problem.settings.exclusive_ends
        kind.company = self._companies[start.company]
        kind.leaves_from = max(start.opens, vehicle.shift_start)
        kind.leaves_by = min(start.closes + LENIENCE, NEVER)
        kind.ends_by = min(min(end.closes, vehicle.shift_end) + LENIENCE, NEVER)
        kind.max_duration = vehicle.max_duration_min + LENIENCE
        kind.fixed_cost, kind.per_km, kind.per_minute = vehicle.fixed_cost, vehicle.km_price, vehicle.minute_price

    def _fit_charging(self, kind: Kind, vehicle: Vehicle, usable: list[Outlet], curves: list[list[float]]) -> None:
        settings, paces = self._problem.settings, {pace for curve in curves for pace in curve}
        if vehicle.has_battery:
            _fit_battery(kind, vehicle)
        kind.charges, kind.fills_up = bool(usable), settings.charging == "full"
        kind.tops_up = bool(usable) and settings.charging == "conservative"
        kind.takes_least = bool(usable) and settings.charging in ("minimal", "conservative")
        kind.portion_kwh = bool(usable) and vehicle.battery_kwh * (fixed_percent(settings.charging) or 0.0) / 100
        kind.is_held = kind.takes_least or kind.portion_kwh > 0
        kind.pace = min(paces, default=1.0)
        can_swap = any(outlet.swap_min is not None for outlet in usable)
        kind.least_pace = 0.0 if can_swap or vehicle.is_physical else kind.pace
        kind.only_slows = all(curve == sorted(curve) for curve in curves)
        kind.per_charging_minute = vehicle.minute_price * settings.price_charging * bool(paces)
        is_plain = len(paces) <= 1 and kind.per_charging_minute == 0 and not vehicle.is_physical
        kind.simple = is_plain and not kind.is_held and vehicle.max_duration_min == math.inf


def _price_classes(kinds: Table[Kind], by_company: bool) -> list[int]:
    """Where companies share no request, only the vehicles of one company compete."""
    rows = columns(kinds)[["company", "fixed_cost", "per_km", "per_minute"]].tolist()
    prices = [(company if by_company else ANY, tuple(price)) for company, *price in rows]
    distinct = set(prices)
    return [sum(fleet == company and other < price for fleet, other in distinct) for company, price in prices]


def _fit_battery(kind: Kind, vehicle: Vehicle) -> None:
    def above_reserve(percent: float) -> float:
        return vehicle.battery_kwh * (percent - vehicle.reserve_soc_pct) / 100

    kind.usable_kwh = above_reserve(100) + LENIENCE
    kind.start_kwh = above_reserve(vehicle.start_soc_pct) + LENIENCE
    kind.end_kwh = max(0.0, above_reserve(vehicle.end_soc_pct))
    kind.kwh_per_km, kind.is_physical = vehicle.consumption_kwh_per_km or 0.0, vehicle.is_physical
    fill_body(kind, vehicle)
