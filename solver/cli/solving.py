"""The `solve` command."""

from __future__ import annotations

import gc
import time
from argparse import Namespace
from dataclasses import replace

from solver.check import check
from solver.cli.arguments import with_flags
from solver.cli.exporting import export_faults, write_exports
from solver.cli.faults import gathering, show_notice
from solver.cli.meter import progress_meter
from solver.cli.output import probe_output, writing
from solver.cli.summary import summary
from solver.cli.terminal import say
from solver.errors import Fault, InputError
from solver.exports.distances import distances_used
from solver.formats import read_problem, write_plan
from solver.options import Options
from solver.solving import solve


def run_solve(parsed: Namespace) -> int:
    """Read, search, write the plan and print its summary."""
    began = time.monotonic()
    # Imports make many objects that live to the end. Sweeping them, now and on exit, would take a third of a second.
    gc.set_threshold(100_000)
    faults: list[Fault] = []
    with gathering(faults):
        asked = with_flags(Options(), parsed)
    with gathering(faults):
        probe_output(parsed.problem, parsed.output)
    faults += export_faults(parsed)
    with gathering(faults):
        problem = read_problem(parsed.problem, on_notice=show_notice)
    if faults:
        raise InputError(faults)

    options = asked
    if asked.time_limit_s is not None:
        options = replace(asked, time_limit_s=max(0.0, asked.time_limit_s - (time.monotonic() - began)))
    with progress_meter() as on_progress:
        plan = solve(problem, options, on_progress)
    if asked.time_limit_s is not None:
        plan = replace(plan, options=replace(plan.options, time_limit_s=asked.time_limit_s))

    report = check(problem, plan)
    with writing(parsed.output):
        write_plan(plan, parsed.output, report=report)
    say(*summary(problem, plan, report), "", f"{distances_used(problem, plan)}.", f"The plan is in {parsed.output}.")
    write_exports(parsed, problem, plan)
    gc.freeze()
    return 0
