"""When a search must stop, and how far along it is."""

from __future__ import annotations

import math
import threading
import time

from solver.options import Options


class Budget:
    """Seconds or iterations to spend. Where iterations are given they set the pace, so that runs repeat exactly."""

    def __init__(self, options: Options, requests: int) -> None:
        self.iterations = options.iterations
        self.may_settle = options.time_limit_s is None and options.iterations is None
        self.seconds = default_seconds(requests) if self.may_settle else options.time_limit_s
        self._began = time.monotonic()
        self._stop = threading.Event()

    @classmethod
    def endless(cls) -> Budget:
        """For steps that end by themselves."""
        return cls(Options(iterations=10**12), 0)

    def restart(self) -> None:
        """Count the time from now."""
        self._began = time.monotonic()

    @property
    def elapsed(self) -> float:
        """Seconds since the search began."""
        return time.monotonic() - self._began

    def stop(self) -> None:
        """End the search at the next slice."""
        self._stop.set()

    def stopped(self) -> bool:
        """Whether the search was told to end, or its time is up."""
        return self._stop.is_set() or (self.seconds is not None and self.elapsed >= self.seconds)

    def spent(self, iterations: int) -> float:
        """The share that a thread has spent when it has run that many iterations."""
        if self.stopped():
            return 1.0
        if self.iterations is not None:
            return iterations / self.iterations if iterations < self.iterations else 1.0
        return self.elapsed / (self.seconds or math.inf)

    def seconds_for(self, share: float) -> float:
        """The time for a step that cannot be counted in iterations."""
        if self.seconds is None:
            return math.inf
        left = max(0.0, self.seconds - self.elapsed)
        return left if self.iterations is not None else min(left, share * self.seconds)


def default_seconds(requests: int) -> float:
    """A time limit that suits the size: a tenth of a second for each request, from 2 seconds to 2 minutes."""
    return min(120.0, max(2.0, requests / 10))
