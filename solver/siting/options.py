"""How a siting study is to be made."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from solver._frozen import freeze
from solver._wording import quoted
from solver.errors import Fault, InputError
from solver.options import Options


@dataclass(frozen=True, kw_only=True)
class StudyOptions:
    """The limits of a study's searches, and the sites that it is not to decide. Faulty ones raise `InputError`."""

    time_limit_s: float | None = None
    """For each case. With neither this nor `iterations`, each gets a time that suits its size."""
    iterations: int | None = None
    """For each case. The same seed and iterations give the same study."""
    seed: int = 1
    forced_open: Mapping[str, str | None] = field(default_factory=dict)
    """The sites that the joint venture must build, each with a charger's id, or None to let the search choose."""
    forced_shut: Sequence[str] = ()
    """The sites that nobody may build."""

    def __post_init__(self) -> None:
        freeze(self, "forced_open", "forced_shut")
        faults = list(self._forcing_faults())
        try:
            Options(time_limit_s=self.time_limit_s, iterations=self.iterations, seed=self.seed)
        except InputError as error:
            faults += error.faults
        if faults:
            raise InputError(faults)

    def _forcing_faults(self) -> Iterator[Fault]:
        opened, shut = self.forced_open, self.forced_shut
        if not isinstance(opened, Mapping) or not all(
            isinstance(site, str) and isinstance(charger, str | None) for site, charger in opened.items()
        ):
            yield option_fault("forced_open", f"{quoted(opened)} is no mapping of ids.", 'Write {"S1": "fast"}.')
        elif not isinstance(shut, tuple) or not all(isinstance(site, str) for site in shut):
            yield option_fault("forced_shut", f"{quoted(shut)} is no list of ids.", 'Write ["S1", "S2"].')
        else:
            for site in (site for site in opened if site in shut):
                yield option_fault("forced_shut", f"Site {quoted(site)} is forced both open and shut.", "Choose one.")


def option_fault(name: str, message: str, remedy: str) -> Fault:
    """A fault in the option of that name."""
    return Fault(table="options", column=name, message=message, remedy=remedy)
