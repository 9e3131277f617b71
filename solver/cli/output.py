"""The files that a command writes: trouble with one is bad input, and is noticed before the search."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from solver.errors import Fault, InputError
from solver.formats.atomic import probe
from solver.formats.files import may_be_table


@contextmanager
def writing(output: Path, what: str = "plan", flag: str = "--output") -> Iterator[None]:
    """Turn a failure to write into a fault that names the flag."""
    try:
        yield
    except OSError as error:
        raise _refusal(output, f"The {what} cannot be written there: {error.strerror}.", flag) from None


def probe_output(problem: Path, output: Path, what: str = "plan", flag: str = "--output") -> None:
    """Raise `InputError` if the file cannot be written, or is or would become part of the problem."""
    with writing(output, what, flag):
        probe(output)
        if output.exists() and problem.exists():
            is_table = output.suffix.casefold() != ".json" and output.parent.samefile(problem)
            if is_table or output.samefile(problem):
                raise _refusal(output, f"The {what} would overwrite the problem.", flag)
        if would_join(problem, output):
            raise _refusal(output, f"In the problem's folder, the {what} would be taken for one of its tables.", flag)


def would_join(problem: Path, output: Path) -> bool:
    """Whether the next reading of the problem's folder would take in the file."""
    real = Path(os.path.realpath(output))
    return may_be_table(real.name) and real.parent == Path(os.path.realpath(problem))


def _refusal(output: Path, message: str, flag: str) -> InputError:
    return InputError([Fault(file=str(output), message=message, remedy=f"Give another {flag}.")])
