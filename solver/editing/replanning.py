"""Planning again from an earlier plan, around the routes that are locked."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from solver._wording import quoted
from solver.check import shape_faults
from solver.editing.changes import changed_requests, requests_of, routes_by_request
from solver.editing.draft import INSERTING, REORDERING, Draft, solve_part, start_of
from solver.editing.keeping import Keeper, clashes, locked_draft
from solver.editing.part import visits_of
from solver.editing.widening import Widening
from solver.errors import Fault, InputError
from solver.options import Options, with_rules_of
from solver.plan import Plan, Unserved
from solver.problem import Problem
from solver.progress import Progress
from solver.search.budget import Budget
from solver.solving import compile_kernels, solve

_NO_ROOM = "It did not fit with this fleet. Re-plan with a free search and more time, or add a vehicle."
_NO_ROOM_BESIDE_LOCKS = "It did not fit beside the locked routes. Unlock one, search more widely, or add a vehicle."


@dataclass(frozen=True, kw_only=True)
class Replan:
    """What comes of planning again."""

    plan: Plan
    changed: tuple[str, ...]
    """The ids of the requests that both plans serve, but with different vehicles."""


class Replanner:
    """One call of `solver.replan`."""

    def __init__(
        self,
        problem: Problem,
        earlier: Plan,
        options: Options,
        on_progress: Callable[[Progress], None] | None,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        if flaws := list(shape_faults(earlier)) or _repeats(earlier):
            raise InputError(Fault(message=flaw, remedy="Give a plan that solve made.") for flaw in flaws)
        self._problem = problem = options.applied_to(problem)
        self._options = with_rules_of(problem, options)
        self._earlier, self._on_progress, self._should_stop = earlier, on_progress, should_stop
        self._locked: set[int] = set()
        self._reasons: dict[str, Unserved] = {}
        self._began, self._iterations = time.monotonic(), 0

    def run(self, locked: Collection[int], *, freely: bool) -> Replan:
        if not isinstance(locked, Collection):
            raise InputError([Fault(column="locked", message="This is not a list.", remedy="Write locked=[0, 2].")])
        draft = locked_draft(self._problem, self._earlier, locked)
        self._locked = set(locked)
        method = self._options.method if freely else "default"
        compile_kernels(self._problem, method, on_progress=self._on_progress)
        self._began = time.monotonic()
        self._report(0.0)
        draft = self._mended(draft)
        plan = self._plan(self._searched(draft) if freely else self._filled(draft))
        self._report(1.0, plan)
        return Replan(plan=plan, changed=tuple(changed_requests(self._earlier, plan)))

    def _mended(self, draft: Draft) -> Draft:
        """With each other route as it was or, if that is impossible, with as many of its own requests as fit."""
        routes, keeper, unsound = self._earlier.routes, Keeper(draft), []
        same_policy = self._earlier.options.charging in (None, self._options.charging)
        # Where there are fewer vehicles now, the routes with the most requests keep theirs.
        for key in sorted(set(range(len(routes))) - self._locked, key=lambda key: -len(requests_of(routes[key]))):
            route, faults = keeper.kept(key, routes[key])
            if same_policy and not faults and not any(clashes(draft, key, route)):
                draft = draft.with_route(key, route)
            else:
                unsound.append(key)
        for key in unsound:
            if routes[key].vehicle in draft.spares:
                with suppress(InputError):  # with exclusive ends it may find none, until all are matched anew
                    draft = _mend(draft.with_route(key, routes[key]), key)
        return draft

    def _filled(self, draft: Draft) -> Draft:
        """Requests that had a vehicle come first, so that none of them is left out for the sake of a new one."""
        homes, clock = routes_by_request(self._earlier.routes), Budget(self._options, len(self._problem.requests))
        # A request for which the earlier search found no room is no cause to disturb anything.
        given_up = {left.id for left in self._earlier.unserved if left.cause == "fleet"}

        def should_stop() -> bool:
            return clock.stopped() or bool(self._should_stop and self._should_stop())

        widening = Widening(self._problem, self._locked, homes, should_stop)
        for turn, wanted in enumerate((homes.keys(), set(draft.missing) - homes.keys())):
            draft = self._completed(draft, wanted)
            possible = (left.id for left in self._unserved(draft) if left.cause == "fleet")
            steps = widening.steps(draft, [id for id in possible if id in wanted and id not in given_up])
            try:
                while not should_stop() and (step := next(steps, None)):
                    share, draft = step
                    self._report((turn + share) / 2)
            except KeyboardInterrupt:
                clock.stop()
        return draft

    def _completed(self, draft: Draft, wanted: Collection[str]) -> Draft:
        """With these requests where they cost least, unless that hands routes to other vehicles needlessly."""
        all_drive = self._problem.settings.exclusive_ends
        if all(request in draft.key_of for request in wanted) and not (all_drive and draft.spares):
            return draft
        cheapest = _inserted(draft, wanted, self._free(draft), draft.spares)
        if all_drive or not _strays(cheapest, draft):
            return cheapest
        gentle = draft
        for key in self._free(draft):
            gentle = _inserted(gentle, wanted, [key], {})
        gentle = _inserted(gentle, wanted, [], gentle.spares)
        return min(cheapest, gentle, key=lambda one: (len(one.missing), _strays(one, draft)))

    def _searched(self, draft: Draft) -> Draft:
        """Only the sites that locked routes use must stay, unless visits are shared out, which takes built ones."""
        if not self._locked or self._problem.settings.site_visits == math.inf:
            used = visits_of(draft.routes[key] for key in self._locked)
            draft = replace(draft, opened={site: charger for site, charger in draft.opened.items() if site in used})
        keys = self._free(draft)
        part = draft.part(keys, add=draft.missing, spares=draft.spares, builds=True)
        whole = lru_cache(maxsize=1)(lambda plan: self._plan(draft.taking(keys, part, plan)))

        def pass_on(progress: Progress) -> None:
            self._iterations = progress.iterations
            if self._on_progress and progress.phase == "searching":
                self._on_progress(replace(progress, plan=progress.plan and whole(progress.plan)))

        options = replace(self._options, site_visits=None)
        watch, start = pass_on if self._on_progress else None, start_of(part, self._earlier.opened)
        found = solve(part.problem, options, watch, should_stop=self._should_stop, starts=[start])
        return draft.taking(keys, part, found)

    def _free(self, draft: Draft) -> list[int]:
        return sorted(set(draft.routes) - self._locked)

    def _plan(self, draft: Draft) -> Plan:
        return draft.plan(self._unserved(draft), self._options)

    def _unserved(self, draft: Draft) -> list[Unserved]:
        """A request is called impossible only if it is so for the whole fleet, the locked vehicles too."""
        missing = draft.missing
        if unknown := [request for request in missing if request not in self._reasons]:
            empty = Draft(self._problem, {}, {})
            alone = solve_part(empty.part([], add=unknown, spares=empty.spares, builds=True), INSERTING)
            reason = _NO_ROOM_BESIDE_LOCKS if self._locked else _NO_ROOM
            self._reasons |= {request: Unserved(id=request, cause="fleet", reason=reason) for request in unknown}
            self._reasons |= {left.id: left for left in alone.unserved if left.cause != "fleet"}
        return [self._reasons[request] for request in missing]

    def _report(self, fraction: float, plan: Plan | None = None) -> None:
        if self._on_progress:
            phase, elapsed = "done" if plan else "searching", time.monotonic() - self._began
            self._on_progress(
                Progress(phase=phase, fraction=fraction, elapsed_s=elapsed, iterations=self._iterations, plan=plan)
            )


def _repeats(plan: Plan) -> list[str]:
    """No change to a problem explains a request that is served twice, and nothing tells which visit to keep."""
    served = Counter(request for route in plan.routes for request in requests_of(route))
    return [f"Request {quoted(request)} is served {times} times." for request, times in served.items() if times > 1]


def _mend(draft: Draft, key: int) -> Draft:
    part = draft.part([key])
    return draft.fitted([key], part, INSERTING) or draft.solved([key], part, REORDERING)


def _inserted(draft: Draft, wanted: Collection[str], keys: list[int], spares: dict[str, float]) -> Draft:
    """Charging is placed anew on the way, which must never cost a request that had its place."""
    missing = [request for request in wanted if request not in draft.key_of]
    found = draft.solved(keys, draft.part(keys, add=missing, spares=spares, builds=True))
    is_no_worse = draft.key_of.keys() <= found.key_of.keys() or draft.problem.settings.exclusive_ends
    return found.untouched_as_in(draft) if is_no_worse else draft


def _strays(draft: Draft, since: Draft) -> int:
    """How many requests have left their route."""
    return sum(draft.key_of.get(request) != key for request, key in since.key_of.items())
