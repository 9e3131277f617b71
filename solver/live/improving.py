"""Between bookings: finding a place for rides that have lost theirs, and a cheaper way to drive the rest of the day."""

from __future__ import annotations

import random
from dataclasses import replace

from solver._wording import counted
from solver.live.anchors import Anchor, free_anchors
from solver.live.booking import answer
from solver.live.fleet import with_spares
from solver.live.nearby import batches, fit_one_batch, ranked, without_twins
from solver.live.repair import EFFORT, placed, rides_ahead
from solver.live.replanning import is_unproven, sound_replanner
from solver.live.state import UNPLACED, State
from solver.options import Options
from solver.search.budget import Budget

_BATCH_SECONDS, _BATCH_ITERATIONS = 0.25, 5000


def improved(state: State, effort: Options) -> State:
    """The state itself if nothing better is found."""
    budget, dice = Budget(effort, 0), random.Random(f"{effort.seed}/{len(state.log)}/{state.now}")
    state = _with_unplaced_placed(state, budget, dice)
    saved, changed = 0.0, set[str]()
    done, is_whole = 0, False
    while not is_whole and budget.spent(done) < 1 and (anchors := _movable(state)):
        seconds, iterations = budget.seconds_for(1.0), (effort.iterations or 0) - done
        if not (is_whole := fit_one_batch(anchors)):
            anchors = _near_some_ride(state, anchors, dice)
            seconds, iterations = min(seconds, _BATCH_SECONDS), min(iterations, _BATCH_ITERATIONS)
        share = Options(iterations=iterations or None, time_limit_s=None if effort.time_limit_s is None else seconds)
        replanner, done = sound_replanner(state, anchors, (), Budget(share, 0), str(dice.random())), done + iterations
        if replanner and (found := replanner.improved()) and (vehicles := replanner.changes(found[0])):
            state, saved = state.with_vehicles(vehicles), saved + found[1]
            changed.update(vehicle.id for vehicle in vehicles)
    if not changed:
        return state
    message = f"A better plan for {counted(len(changed), 'vehicle')}" + (f" saves {saved:,.2f}." if saved > 0 else ".")
    return with_spares(state).with_entry("improvement", message)


def _with_unplaced_placed(state: State, budget: Budget, dice: random.Random) -> State:
    for ride in [ride for ride, fate in state.fates.items() if fate.status == UNPLACED]:
        request = state.atlas.requests[ride]
        if min(request.latest, request.dropoff_latest) >= state.now and not budget.stopped():
            offer, vehicles = answer(state, request, replace(EFFORT, seed=dice.getrandbits(32)), explains=False)
            state = placed(state, ride, vehicles) if offer.ok else state
    return state


def _movable(state: State) -> list[Anchor]:
    """None if there is no ride left to move."""
    anchors = [anchor for anchor in without_twins(free_anchors(state)) if not is_unproven(state, anchor)]
    return anchors if any(anchor.aboard or rides_ahead(anchor.ahead) for anchor in anchors) else []


def _near_some_ride(state: State, anchors: list[Anchor], dice: random.Random) -> list[Anchor]:
    """A vehicle, and those that could best take over one of its rides. The sooner rides are drawn more often."""
    own = dice.choice([anchor for anchor in anchors if anchor.aboard or rides_ahead(anchor.ahead)])
    rides = [*own.aboard, *rides_ahead(own.ahead)]
    request = state.atlas.requests[rides[int(dice.random() ** 2 * len(rides))]]
    others = ranked(state, [anchor for anchor in anchors if anchor is not own], request)
    return next(batches([own, *(anchor for _, anchor in others)]))
