"""The one door to the search. numba is imported only when a search begins."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from solver._memory import refuse_oversized
from solver.errors import Fault, InputError
from solver.jit import cache
from solver.options import DRIVERS, Options, with_rules_of
from solver.plan import Plan
from solver.problem import Problem
from solver.progress import Progress


def solve(
    problem: Problem,
    options: Options | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    *,
    should_stop: Callable[[], bool] | None = None,
    starts: Sequence[Plan] = (),
) -> Plan:
    """The best plan that the search finds. It has passed `check`.

    Both callbacks are called on this thread, several times a second. The search ends early, with the best plan so
    far, when `should_stop` returns true or on Ctrl-C.

    `starts` are plans to go on from, also of a problem with other rows or prices. Only their vehicles, orders of stops
    and opened sites are read. The result is no worse than any of them that is feasible here.
    """
    if not isinstance(starts, Sequence) or not all(isinstance(start, Plan) for start in starts):
        remedy = "Write starts=[plan], and read a plan file with read_plan."
        raise InputError([Fault(message="The starts are not a list of plans.", remedy=remedy)])
    options = options or Options()
    problem = options.applied_to(problem)
    options = with_rules_of(problem, options)
    refuse_oversized(problem, options.threads)
    compile_kernels(problem, options.method, on_progress=on_progress)

    from solver.supervision import Supervisor

    return Supervisor(problem, options, on_progress, should_stop).run(starts)


def kernels_ready(problem: Problem | None = None, method: str = "default") -> bool:
    """Whether a search of the problem, or else of deliveries, can begin without compiling."""
    return cache.is_filled(_part(problem, method))


def compile_kernels(
    problem: Problem | None = None, method: str = "default", *, on_progress: Callable[[Progress], None] | None = None
) -> None:
    """Compile those kernels, telling `on_progress` so, or load them. Several processes may call it at once."""
    if on_progress and not kernels_ready(problem, method):
        on_progress(Progress(phase="compiling"))

    from solver.cores import warm_up

    for name in dict.fromkeys(("default", method)):
        with cache.filling(_part(problem, name)):
            warm_up(bool(problem and problem.has_rides), name)


def _part(problem: Problem | None, method: str) -> str:
    core = "rides" if problem and problem.has_rides else "deliveries"
    return core if method == "default" else f"{core}-{DRIVERS[method].module}"
