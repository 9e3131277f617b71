"""The `study` command."""

from __future__ import annotations

import json
import os
from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path

from solver._wording import quoted
from solver.check import check
from solver.cli.arguments import naming_flags
from solver.cli.faults import gathering, show_notice
from solver.cli.meter import progress_meter
from solver.cli.output import probe_output, writing
from solver.cli.study_summary import study_summary
from solver.cli.terminal import say
from solver.errors import Fault, InputError
from solver.formats import read_problem, write_plan
from solver.formats.atomic import write_atomically
from solver.options import Options
from solver.problem import Problem
from solver.siting.document import study_to_dict
from solver.siting.options import StudyOptions
from solver.siting.spreadsheet import study_to_csv
from solver.siting.studying import study

_OUTPUTS = {"--output": "study", "--csv": "spreadsheet", "--plan": "joint plan"}


def run_study(parsed: Namespace) -> int:
    """Read, study, write the files and print the report."""
    outputs = {flag: path for flag in _OUTPUTS if (path := getattr(parsed, flag.removeprefix("--")))}
    faults = list(_clashes(outputs))
    with gathering(faults), naming_flags():
        Options(time_limit_s=parsed.time_limit_s, iterations=parsed.iterations, seed=parsed.seed)
    with gathering(faults), naming_flags():
        Options(threads=1 if parsed.threads is None else parsed.threads)
    for flag, path in outputs.items():
        with gathering(faults):
            probe_output(parsed.problem, path, _OUTPUTS[flag], flag)
    with gathering(faults):
        problem = read_problem(parsed.problem, on_notice=show_notice)
    if faults:
        raise InputError(faults)

    with naming_flags(), progress_meter() as on_progress:
        found = study(problem, _options(problem, parsed), on_progress, threads=parsed.threads)

    document = study_to_dict(problem, found)
    text = json.dumps(document, indent=2, allow_nan=False) + "\n"
    writers = {
        "--output": lambda path: write_atomically(path, text.encode()),
        "--csv": lambda path: write_atomically(path, study_to_csv(document)),
        "--plan": lambda path: write_plan(found.plan, path, report=check(problem, found.plan)),
    }
    say(*study_summary(found), "")
    for flag, path in outputs.items():
        with writing(path, _OUTPUTS[flag], flag):
            writers[flag](path)
        say(f"The {_OUTPUTS[flag]} is in {path}.")
    return 0


def _options(problem: Problem, parsed: Namespace) -> StudyOptions:
    return StudyOptions(
        time_limit_s=parsed.time_limit_s,
        iterations=parsed.iterations,
        seed=parsed.seed,
        forced_open=_forced_open(problem, parsed.open),
        forced_shut=parsed.shut,
    )


def _forced_open(problem: Problem, texts: Sequence[str]) -> dict[str, str | None]:
    """Each text is SITE or SITE=CHARGER, unless a site's own id has an equals sign."""
    ids = {site.id for site in problem.sites}
    forced: dict[str, str | None] = {}
    for text in texts:
        site, _, charger = (text, "", "") if text in ids or "=" not in text else text.rpartition("=")
        if forced.setdefault(site, charger or None) != (charger or None):
            raise InputError([Fault(message=f"--open: Site {quoted(site)} is named twice.", remedy="Name it once.")])
    return forced


def _clashes(outputs: dict[str, Path]) -> Iterator[Fault]:
    first_flags: dict[str, str] = {}
    for flag, path in outputs.items():
        if (first := first_flags.setdefault(os.path.realpath(path), flag)) != flag:
            yield Fault(file=str(path), message=f"Both {first} and {flag} name it.", remedy="Give each its own file.")
