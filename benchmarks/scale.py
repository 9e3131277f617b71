"""How the search grows with the problem: python -m benchmarks.scale SMALL LARGE. Keep the machine otherwise idle."""

from __future__ import annotations

import argparse
import math
import multiprocessing
import resource
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.figures import megabytes, show
from solver import Options, Progress, read_problem, solve


class Measured(NamedTuple):
    """One search."""

    first_plan_s: float
    """From before the files are read until a checked plan serves every request."""
    peak_mb: float
    iteration_us: float
    """All the time after that plan, over the iterations run in it. So it includes building further plans."""


def measure(path: Path, seconds: float, seed: int) -> Measured:
    """Run it in a new process, so that the peak of memory is its own."""
    began = time.perf_counter()
    complete: list[tuple[float, int]] = []

    def note(progress: Progress) -> None:
        if progress.plan and not progress.plan.unserved:
            complete.append((time.perf_counter() - began, progress.iterations))

    solve(read_problem(path), Options(time_limit_s=seconds, seed=seed), note)
    peak = megabytes(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    if len(complete) < 2:
        return Measured(math.inf, peak, math.inf)
    (first_s, first_count), (last_s, last_count) = complete[0], complete[-1]
    return Measured(first_s, peak, (last_s - first_s) / max(1, last_count - first_count) * 1e6)


def main() -> None:
    """Search the two problems by turns."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", type=Path, nargs=2)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    solve(read_problem(arguments.problems[0]), Options(iterations=0))  # compiles, if need be
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        pairs = [
            [pool.apply(measure, (path, arguments.seconds, seed)) for path in arguments.problems]
            for seed in range(1, arguments.repeats + 1)
        ]
    for path, runs in zip(arguments.problems, zip(*pairs, strict=True), strict=True):
        show(f"{path.name}: first complete plan, s", [run.first_plan_s for run in runs], 1)
        show(f"{path.name}: peak memory, MB", [run.peak_mb for run in runs], 0)
        show(f"{path.name}: an iteration, µs", [run.iteration_us for run in runs], 0)
    show("an iteration, large over small", [large.iteration_us / small.iteration_us for small, large in pairs], 2)


if __name__ == "__main__":
    main()
