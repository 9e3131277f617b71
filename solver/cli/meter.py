"""Shows the progress of a search on standard error: a bar on a terminal, and a few plain lines anywhere else."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from solver._wording import counted
from solver.cli.terminal import tell
from solver.progress import Progress

SECONDS_BETWEEN_LINES = 5.0
COMPILING = "Compiling the search. This happens once, takes up to a minute, and does not count as search time."


@contextmanager
def progress_meter() -> Iterator[Callable[[Progress], None]]:
    """The function to hand to `solve`."""
    meter = _Bar() if sys.stderr.isatty() else _Lines()
    has_spoken_of_compiling = False

    def on_progress(progress: Progress) -> None:
        nonlocal has_spoken_of_compiling
        if progress.phase != "compiling":
            meter.show(progress)
        elif not has_spoken_of_compiling:
            has_spoken_of_compiling = True
            tell(COMPILING)

    try:
        yield on_progress
    finally:
        meter.close()


def _best_so_far(progress: Progress) -> str:
    if (plan := progress.plan) is None:
        return "no plan yet"
    unserved = f", {len(plan.unserved):,} unserved" if plan.unserved else ""
    return f"{counted(len(plan.routes), 'vehicle')}, cost {plan.objective:,.2f}{unserved}"


def _last_line(progress: Progress) -> str:
    return f"Searched for {progress.elapsed_s:.1f} s, {counted(progress.iterations, 'iteration')}."


class _Lines:
    def __init__(self) -> None:
        self.last_shown_s = -math.inf

    def show(self, progress: Progress) -> None:
        if progress.phase == "done":
            tell(_last_line(progress))
        elif progress.plan and progress.elapsed_s >= self.last_shown_s + SECONDS_BETWEEN_LINES:
            self.last_shown_s = progress.elapsed_s
            tell(f"{progress.elapsed_s:6.1f} s {progress.fraction:4.0%}  {_best_so_far(progress)}")

    def close(self) -> None:
        """Lines leave nothing to clear away."""


class _Bar:
    def __init__(self) -> None:
        self.bar: Any = None

    def show(self, progress: Progress) -> None:
        if progress.phase == "done":
            self.close()
            tell(_last_line(progress))
            return
        if self.bar is None:  # not before now, so that the word on compiling has a line of its own
            from tqdm import tqdm

            self.bar = tqdm(total=1.0, bar_format="{percentage:3.0f}% |{bar}| {desc}", leave=False, dynamic_ncols=True)
        self.bar.n = min(1.0, progress.fraction)
        self.bar.set_description_str(f"{progress.elapsed_s:.0f} s, {_best_so_far(progress)}")

    def close(self) -> None:
        if self.bar is not None:
            self.bar.close()
            self.bar = None
