"""The labels with which chargers are placed: how they extend along a route, and when one makes another needless.

As in Froger et al. (2019), an optimal schedule leaves each charger at a bend of what it can offer. So a curve
gives one label for each of its steps, and every label is a straight line of energy against time.
"""

from __future__ import annotations

import math

from solver.energy.curves import Step
from solver.jit.declare import inline, kernel
from solver.routing.data import NONE, Kind, Leg, Stay, leg_cost
from solver.routing.drains import Drain
from solver.routing.state import Label, Placing

_TIE = 1e-9


@inline
def set_off(label: Label, kind: Kind, cost: float) -> None:
    """Make this the label at the depot, with the cost that all ways of charging share."""
    label.node, label.parent, label.sibling, label.alive = kind.start, NONE, NONE, True
    label.cost, label.work, label.earliest, label.latest_start = cost, 0.0, kind.leaves_from, kind.leaves_by
    label.paid = label.energy = label.most = kind.start_kwh
    label.pace, label.is_upper, label.riders, label.ridden = kind.pace, False, 0, 0.0


@inline
def _raised(source: Label, label: Label, kind: Kind, level: float) -> None:
    """Make the label the source, with its last charger giving enough for the level.

    It goes field by field: copying a record that was just written, or reading one just copied, stalls the processor.
    """
    minutes = max(0.0, level - source.paid) * source.pace
    label.cost, label.work = source.cost + minutes * kind.per_charging_minute, source.work + minutes
    label.earliest = source.earliest + max(0.0, level - source.energy) * source.pace
    label.paid, label.energy = max(source.paid, level), max(source.energy, level)
    label.most, label.pace, label.latest_start = source.most, source.pace, source.latest_start
    label.riders, label.ridden = source.riders, source.ridden + minutes * source.riders
    label.is_upper = source.is_upper and source.paid > level


@inline
def travel(
    source: Label, label: Label, kind: Kind, leg: Leg, stay: Stay, closes: float, drain: Drain, riders: int
) -> bool:
    """Make the label the source after a leg and a stay, which have the drain. False if it cannot be."""
    if drain.need > source.most:
        return False
    _raised(source, label, kind, drain.need)
    arrival = label.earliest + leg.minutes
    start = max(arrival, stay.opens)
    if start > closes:
        return False
    label.paid = max(0.0, min(label.paid - drain.kwh, drain.cap))
    if start > arrival:
        label.energy = min(label.most, label.energy + (start - arrival) / label.pace)
    label.energy, label.most = min(label.energy - drain.kwh, drain.cap), min(label.most - drain.kwh, drain.cap)
    if (label.most - label.energy) * label.pace > closes - start:
        label.most = label.energy + (closes - start) / label.pace
    label.latest_start = min(label.latest_start, stay.closes - label.work - leg.minutes)
    label.cost += leg_cost(kind, leg) + stay.priced_service * kind.per_minute
    label.work += leg.minutes + stay.service
    label.ridden += (leg.minutes + stay.service) * riders
    label.earliest = start + stay.service
    return max(label.work, label.earliest - label.latest_start) <= kind.max_duration


@inline
def plug_in(arrival: Label, label: Label, kind: Kind, step: Step, level: float, begun: float, riders: int) -> None:
    """Make the label the arrival, with a level that lies `begun` minutes along the curve, charged into the step.

    The amount within the step stays open, unless the battery must be filled.
    """
    most = min(step.top, kind.usable_kwh)
    least = most if kind.fills_up else max(level, step.bottom)
    charge_to(arrival, label, kind, step, level, begun, riders, least)
    label.most, label.is_upper = most, least > level and not kind.fills_up


@inline
def charge_to(
    arrival: Label, label: Label, kind: Kind, step: Step, level: float, begun: float, riders: int, target: float
) -> None:
    """As `plug_in`, up to a level within the step and no further."""
    _raised(arrival, label, kind, level)
    minutes = step.minutes + (target - step.bottom) * step.pace - begun
    label.cost += minutes * kind.per_charging_minute
    label.work += minutes
    label.earliest += minutes
    label.riders, label.ridden = riders, label.ridden + minutes * riders
    label.paid, label.energy, label.most, label.pace, label.is_upper = target, target, target, step.pace, False


@inline
def _charging(label: Label, start: float, level: float) -> float:
    return max(0.0, level - start) * label.pace


@inline
def _dominates(label: Label, other: Label, kind: Kind) -> bool:
    """Whether the label reaches each level that the other can, as soon and as cheaply."""
    if label.cost > other.cost + _TIE or label.earliest > other.earliest + _TIE or label.most < other.most - _TIE:
        return False
    if label.ridden > other.ridden + _TIE or label.riders > other.riders:
        return False
    lead = other.earliest - label.earliest + _TIE
    if _charging(label, label.energy, other.energy) > lead:
        return False
    if _charging(label, label.energy, other.most) - _charging(other, other.energy, other.most) > lead:
        return False
    if kind.simple and label.riders == 0:
        return True
    longer = max(
        _charging(label, label.paid, other.paid),
        _charging(label, label.paid, other.most) - _charging(other, other.paid, other.most),
    )
    if label.cost + longer * kind.per_charging_minute > other.cost + _TIE:
        return False
    if label.ridden + longer * label.riders > other.ridden + _TIE:
        return False
    return kind.max_duration == math.inf or (
        label.work + longer <= other.work + _TIE and label.latest_start >= other.latest_start - _TIE
    )


@inline
def _net_cost(label: Label, kind: Kind) -> float:
    return label.cost - label.paid * kind.pace * kind.per_charging_minute


@kernel
def admit(placing: Placing, kind: Kind, index: int, most_labels: int) -> bool:
    """Add the label to those at its node, unless one dominates it. When they are too many, the dearest goes."""
    labels, new = placing.labels, placing.labels[index]
    rival, previous, count = int(placing.first_label[new.node]), NONE, 0
    while rival != NONE:
        label = labels[rival]
        if label.alive and _dominates(label, new, kind):
            return False
        if label.alive and not _dominates(new, label, kind):
            previous, count = rival, count + 1
        elif previous == NONE:
            label.alive, placing.first_label[new.node] = False, label.sibling
        else:
            label.alive, labels[previous].sibling = False, label.sibling
        rival = label.sibling
    if count >= most_labels and not _make_room(placing, kind, index):
        return False
    new.alive, new.sibling, placing.first_label[new.node] = True, placing.first_label[new.node], index
    return True


@inline
def _make_room(placing: Placing, kind: Kind, index: int) -> bool:
    """Drop the dearest label at the node, sparing the one that goes furthest. False if the new one has to go."""
    labels, new = placing.labels, placing.labels[index]
    rival, dearest, most = int(placing.first_label[new.node]), index, 0.0
    while rival != NONE:
        label = labels[rival]
        most = max(most, label.most)
        if _net_cost(label, kind) > _net_cost(labels[dearest], kind) and label.most < max(most, new.most):
            dearest = rival
        rival = label.sibling
    labels[dearest].alive = False
    return dearest != index or new.most > most
