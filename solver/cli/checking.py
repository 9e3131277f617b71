"""The `check` command."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace

from solver._wording import counted
from solver.check import check
from solver.cli.arguments import with_flags
from solver.cli.faults import gathering, show_notice
from solver.cli.summary import key_figures, site_summary
from solver.cli.terminal import say
from solver.errors import Fault, InputError
from solver.formats import read_plan, read_problem
from solver.options import Options

EXIT_BROKEN_RULE = 1


def run_check(parsed: Namespace) -> int:
    """Replay the plan, and print either its figures or the rules that it breaks."""
    faults: list[Fault] = []
    with gathering(faults):
        with_flags(Options(), parsed)
    with gathering(faults):
        problem = read_problem(parsed.problem, on_notice=show_notice)
    with gathering(faults):
        plan = read_plan(parsed.plan)
    if faults:
        raise InputError(faults)

    report = check(problem, replace(plan, options=with_flags(plan.options, parsed)))
    if not report.ok:
        say(*report.faults, f"The plan is not valid: it has {counted(len(report.faults), 'fault')}.")
        return EXIT_BROKEN_RULE
    say("The plan keeps every rule.", "", *key_figures(problem, plan, report), *site_summary(problem, report))
    return 0
