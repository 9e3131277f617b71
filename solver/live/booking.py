"""Fitting one more ride into the day: where it costs least as things stand, or else by moving rides near it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.live.anchors import Anchor, free_anchors
from solver.live.fleet import carrier_of
from solver.live.nearby import batches, fit_one_batch, ranked, without_twins
from solver.live.nouns import DayVehicle, Offer
from solver.live.refusals import alternatives, impossibility, why_not
from solver.live.replanning import Replanner, sound_replanner
from solver.live.state import State
from solver.options import Options
from solver.problem import Request
from solver.search.budget import Budget


class Answer(NamedTuple):
    """An offer, and the vehicles as they would be with the ride."""

    offer: Offer
    vehicles: Sequence[DayVehicle] = ()


def answer(state: State, request: Request, effort: Options, *, explains: bool = True) -> Answer:
    """For a request of the state's problem that is in no vehicle's stops. The effort limits the rearranging."""
    anchors = without_twins(free_anchors(state))
    if refusal := impossibility(state, anchors, request):
        return Answer(refusal)
    budget, seed = Budget(effort, 0), f"{effort.seed}/{len(state.log)}"
    likely, hopeful = [anchors], 1
    if not fit_one_batch(anchors):
        likely, hopeful = _in_batches(state, anchors, request)
    first: Replanner | None = None
    for batch in likely[: max(1, hopeful)]:
        replanner = sound_replanner(state, batch, [request], budget, seed)
        if replanner and (found := replanner.inserted()) and (vehicles := replanner.changes(found)):
            return _accepted(request, vehicles)
        first = first or replanner
    budget.restart()
    if first and (found := first.rearranged(request.id)) and (vehicles := first.changes(found)):
        return _accepted(request, vehicles)
    if not explains:
        return Answer(Offer(request=request))
    others = tuple(_accepted(*found).offer for found in alternatives(state, first, request)) if first else ()
    return Answer(replace(why_not(state, anchors, first, request), alternatives=others))


def _in_batches(state: State, anchors: Sequence[Anchor], request: Request) -> tuple[list[list[Anchor]], int]:
    """All the vehicles, and how many of the batches have one that may have time for the ride."""
    prospects = ranked(state, anchors, request)
    hopeful = {anchor.vehicle.id for prospect, anchor in prospects if not prospect.lateness}
    found = list(batches(anchor for _, anchor in prospects))
    return found, sum(batch[0].vehicle.id in hopeful for batch in found)


def _accepted(request: Request, vehicles: Sequence[DayVehicle]) -> Answer:
    carrier, (pickup, dropoff) = carrier_of(vehicles, request.id)
    offer = Offer(request=request, vehicle=carrier.id, pickup_min=pickup.start_min, dropoff_min=dropoff.start_min)
    return Answer(offer, vehicles)


def as_asked(state: State, request: Request) -> Request:
    """A caller who names no later limit wants to be picked up at `earliest`, or at once."""
    if min(request.latest, request.dropoff_latest) < math.inf or request.dropoff_earliest:
        return request
    earliest = max(request.earliest, math.floor(state.now))
    return replace(request, earliest=earliest, latest=max(earliest + state.problem.settings.promise_min, state.now))


def with_promise(state: State, offer: Offer) -> Offer:
    """With the pickup window cut to the promised width, and likewise in the alternatives.

    The window opens a little before the planned pickup: later bookings push a pickup back more often than forward.
    """
    request, pickup, width = offer.request, offer.pickup_min, state.problem.settings.promise_min
    if pickup is None:
        return replace(offer, alternatives=tuple(with_promise(state, other) for other in offer.alternatives))
    if request.latest - request.earliest <= width:
        return offer
    opens = max(math.floor(max(pickup - width / 3, state.now)), pickup - width)
    opens = max(request.earliest, min(opens, request.latest - width))
    return replace(offer, request=replace(request, earliest=opens, latest=opens + width))
