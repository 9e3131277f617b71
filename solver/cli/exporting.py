"""The files that `solve` writes beside its plan."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from solver.cli.faults import gathering
from solver.cli.output import would_join, writing
from solver.cli.terminal import say
from solver.errors import Fault, InputError
from solver.exports import export
from solver.exports.suffixes import suffix_for
from solver.formats.atomic import probe
from solver.plan import Plan
from solver.problem import Problem

_FLAGS = {"plan": "--export", "scenario": "--export-scenario"}


def export_faults(parsed: Namespace) -> list[Fault]:
    """What is wrong with the files that the flags name, so that no search is wasted on them."""
    faults: list[Fault] = []
    taken = {os.path.realpath(parsed.output): "--output", os.path.realpath(parsed.problem): "PROBLEM"}
    for what, path in _asked(parsed):
        flag, real = _FLAGS[what], os.path.realpath(path)
        with gathering(faults), writing(path, what, flag):
            suffix_for(what, path)
            probe(path)
            if real in taken:
                raise _refusal(path, f"{taken[real]} names this file too.", f"Give another {flag}.")
            if would_join(parsed.problem, path):
                raise _refusal(path, "It would be read as a table of the problem.", "Write it to another folder.")
        taken.setdefault(real, flag)
    return faults


def write_exports(parsed: Namespace, problem: Problem, plan: Plan) -> None:
    """A file that fails does not keep the others from being written."""
    faults: list[Fault] = []
    title = parsed.problem.resolve().stem
    for what, path in _asked(parsed):
        with gathering(faults), writing(path, what, _FLAGS[what]):
            export(problem, path, plan=plan if what == "plan" else None, title=title)
            say(f"The {what} is exported to {path}.")
    if faults:
        raise InputError(faults)


def _asked(parsed: Namespace) -> Iterator[tuple[str, Path]]:
    yield from (("plan", path) for path in parsed.export)
    yield from (("scenario", path) for path in parsed.export_scenario)


def _refusal(path: Path, message: str, remedy: str) -> InputError:
    return InputError([Fault(file=str(path), message=message, remedy=remedy)])
