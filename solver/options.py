"""How a problem is to be solved."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from solver._limits import COUNT, Complaint, Limits, policy_complaint
from solver._wording import listed, quoted
from solver.errors import Fault, InputError
from solver.problem import Problem


class _Driver(NamedTuple):
    module: str
    """In `solver.methods`. The variants in one module share their kernels."""
    variant: int = 0


DRIVERS = {
    "alns": _Driver("alns"),
    "multistart-alns": _Driver("multistart_alns"),
    "da": _Driver("da"),
    "evo-vns1": _Driver("evo_vns", 1),
    "evo-vns2": _Driver("evo_vns", 2),
    "evo-vns3": _Driver("evo_vns", 3),
    "vns-ts": _Driver("vns_ts"),
}
METHODS = ("default", *DRIVERS)

_LIMITS = {
    "time_limit_s": Limits("a number of seconds from 0 up", optional=True),
    "iterations": Limits("a whole number from 0 to 10^12", integer_type=True, optional=True),
    "seed": Limits("a whole number from 0 to 2^63 - 1", high=2**63 - 1, integer_type=True),
    "threads": Limits("a whole number from 1 to 256", low=1, high=256, integer_type=True),
    "site_visits": replace(COUNT, optional=True),
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """The limits of a search, and the rules that replace the problem's own settings. Faulty ones raise `InputError`."""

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

    def __post_init__(self) -> None:
        complaints = {name: allowed.complaint(getattr(self, name)) for name, allowed in _LIMITS.items()}
        if self.method not in METHODS:
            complaints["method"] = Complaint(
                f"There is no method {quoted(self.method)}.", f"Use {listed(map(quoted, METHODS))}."
            )
        if self.charging is not None:
            complaints["charging"] = policy_complaint(self.charging)
        faults = [
            Fault(table="options", column=name, message=complaint.message, remedy=complaint.remedy)
            for name, complaint in complaints.items()
            if complaint
        ]
        if faults:
            raise InputError(faults)

    def applied_to(self, problem: Problem) -> Problem:
        """The problem under these options' charging policy and visit limit."""
        settings = problem.settings
        if self.charging is not None:
            settings = replace(settings, charging=self.charging)
        if self.site_visits is not None:
            settings = replace(settings, site_visits=self.site_visits)
        return problem if settings == problem.settings else problem.with_settings(settings)


def with_rules_of(problem: Problem, options: Options) -> Options:
    """The options as a plan records them: with the rules that held, whether they or the problem set them."""
    return replace(options, charging=problem.settings.charging, site_visits=problem.settings.site_visits)
