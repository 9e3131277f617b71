"""The best solution so far, for watching."""

from __future__ import annotations

import threading

from solver.search.solution import Solution


class Showcase:
    """Threads race to fill it, so it never steers the search.

    It is apart from the course so that strands do not refer back to that. In a cycle, their large arrays would outlive
    the search until Python's next full collection.
    """

    def __init__(self, counts_routes: bool) -> None:
        self._counts_routes, self._lock = counts_routes, threading.Lock()
        self.best: Solution | None = None

    def offer(self, solution: Solution) -> None:
        """Show the solution if it is the best."""
        with self._lock:
            self.best = min(self.best or solution, solution, key=lambda shown: shown.rank(self._counts_routes))
