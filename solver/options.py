"""How a problem is to be solved."""

from __future__ import annotations

from dataclasses import dataclass, replace

from solver.problem import Problem


@dataclass(frozen=True, kw_only=True)
class Options:
    """The limits of a search, and the rules that replace the problem's own settings."""

    time_limit_s: float | None = None
    """With neither this nor `iterations`, the search picks a limit that suits the size and may stop sooner."""
    iterations: int | None = None
    """For each thread. The same seed, iterations and threads give the same plan."""
    seed: int = 1
    threads: int = 1
    method: str = "default"
    charging: str | None = None
    site_visits: float | None = None
    """A whole number, or `math.inf`."""

    def applied_to(self, problem: Problem) -> Problem:
        """The problem under these options' charging policy and visit limit."""
        settings = problem.settings
        if self.charging is not None:
            settings = replace(settings, charging=self.charging)
        if self.site_visits is not None:
            settings = replace(settings, site_visits=self.site_visits)
        return problem if settings == problem.settings else replace(problem, settings=settings)
