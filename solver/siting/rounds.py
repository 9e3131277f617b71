"""The searches of a study: each case by itself, each again from the others' plans, and lastly a settling of all."""

from __future__ import annotations

import random
from collections.abc import Callable, Mapping

from solver.options import Options
from solver.plan import Plan
from solver.problem import Problem
from solver.progress import Progress
from solver.search.budget import default_seconds
from solver.siting.design import Case, Design
from solver.siting.seeding import sources_of, starts_from
from solver.solving import solve

ROUNDS = 2
NEGLIGIBLE = 1e-6
"""A difference in cost that rounding explains."""


def search(
    design: Design,
    case: Case,
    round_number: int,
    earlier: Mapping[Case, Plan],
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """One case's plan in a round, counted from 1. `earlier` has the plans of the round before, if there was one.

    It depends on no other search of its own round, so those can run anywhere and in any order.
    """
    problem, options, starts = search_of(design, case, round_number, earlier)
    if should_stop and should_stop():
        return solve(problem, Options(iterations=0), starts=starts)
    return solve(problem, options, on_progress, should_stop=should_stop, starts=starts)


def search_of(
    design: Design, case: Case, round_number: int, earlier: Mapping[Case, Plan]
) -> tuple[Problem, Options, list[Plan]]:
    """The problem, options and starts with which `search` solves."""
    problem = design.problem_of(case)
    starts = starts_from(sources_of(design, case), earlier) if earlier else []
    return problem, _options(design, problem, case, round_number), starts


def _options(design: Design, problem: Problem, case: Case, round_number: int) -> Options:
    seconds, iterations = design.options.time_limit_s, design.options.iterations
    if seconds is None and iterations is None:
        seconds = default_seconds(len(problem.requests))
    return Options(
        time_limit_s=None if seconds is None else seconds / ROUNDS,
        iterations=None if iterations is None else (iterations + round_number - 1) // ROUNDS,
        seed=random.Random(f"{design.options.seed}/{round_number}/{design.cases.index(case)}").getrandbits(31),
    )


def settle(design: Design, found: Mapping[Case, Plan], should_stop: Callable[[], bool]) -> dict[Case, Plan]:
    """Let each case take over a better plan from its sources, without searching, until none has one to offer.

    This ends, since only a better plan makes more work. If it is told to stop, the plans may be left unsettled.
    """
    plans = dict(found)
    sources = {case: sources_of(design, case) for case in design.cases}
    # For each case, in a fixed order, the sources that have changed since it last looked at them.
    news = {case: list(sources[case]) for case in design.cases}
    while news and not should_stop():
        case = next(iter(news))
        starts = starts_from(list(dict.fromkeys([(case,), *news.pop(case)])), plans)
        plan = solve(design.problem_of(case), Options(iterations=0), starts=starts)
        if _is_better(design.problem, plan, plans[case]):
            plans[case] = plan
            for other in design.cases:
                if other != case and (changed := [source for source in sources[other] if case in source]):
                    news.setdefault(other, []).extend(changed)
    return plans


def _is_better(problem: Problem, plan: Plan, than: Plan) -> bool:
    def rank(ranked: Plan, handicap: float) -> tuple[int, int, float]:
        vehicles = len(ranked.routes) if problem.settings.fewest_vehicles else 0
        return len(ranked.unserved), vehicles, ranked.objective + handicap

    return rank(plan, NEGLIGIBLE) < rank(than, 0.0)
