"""The flags of the commands, and the options that they stand for."""

from __future__ import annotations

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from dataclasses import fields, replace
from pathlib import Path

from solver.errors import Fault, InputError
from solver.options import Options

_OTHER_COMMANDS = """\
other commands:
  serve [--port 8000] [--data-dir DIR]
                 start the web application
  Django's commands, such as migrate and check --deploy, work too; "help" lists them.
"""
_PROBLEM = "a folder, zip or xlsx workbook of scenario tables, or a Schneider or Montoya benchmark file"


def build_parser(program: str) -> ArgumentParser:
    """The parser of both commands. A flag that stands for an option is stored under the option's name."""
    parser = ArgumentParser(
        prog=program,
        description="Route and charging plans for electric fleets.",
        epilog=_OTHER_COMMANDS,
        formatter_class=RawDescriptionHelpFormatter,
    )
    commands = parser.add_subparsers(dest="command", required=True, title="commands")

    solve = commands.add_parser("solve", help="plan routes and charging", allow_abbrev=False)
    solve.description = "Plan routes and charging. Ctrl-C ends the search and keeps the best plan so far."
    solve.add_argument("problem", metavar="PROBLEM", type=Path, help=_PROBLEM)
    solve.add_argument(
        "--time-limit",
        dest="time_limit_s",
        type=float,
        metavar="SECONDS",
        help="for reading and searching (default: one that suits the size)",
    )
    solve.add_argument("--iterations", type=int, metavar="N", help="for each thread; makes the plan repeatable")
    solve.add_argument("--seed", type=int, metavar="N", help=f"of the random numbers (default: {Options.seed})")
    solve.add_argument("--threads", type=int, metavar="N", help=f"to search on (default: {Options.threads})")
    solve.add_argument("--method", metavar="NAME", help='of the search; the only one is "default"')
    _add_rules(solve, "the problem's setting")
    solve.add_argument("--output", type=Path, default="plan.json", metavar="FILE", help="(default: plan.json)")

    check = commands.add_parser("check", help="hold a plan against every rule", allow_abbrev=False)
    check.description = "Replay a plan. The exit code is 1 if it breaks a rule."
    check.add_argument("problem", metavar="PROBLEM", type=Path, help=_PROBLEM)
    check.add_argument("plan", metavar="PLAN", type=Path, help="a plan file")
    _add_rules(check, "what the plan records, or else the problem's setting")
    return parser


def _add_rules(parser: ArgumentParser, default: str) -> None:
    parser.add_argument("--charging", metavar="POLICY", help=f"partial or full (default: {default})")
    parser.add_argument(
        "--site-visits", type=_visits, metavar="N|unlimited", help=f"of the fleet to each site (default: {default})"
    )


def _visits(text: str) -> float:
    try:
        return math.inf if text == "unlimited" else int(text)
    except ValueError:
        raise ArgumentTypeError(f'{text!r} is neither a whole number nor "unlimited"') from None


def with_flags(options: Options, parsed: Namespace) -> Options:
    """The options with those replaced that flags give. Faults name the flags."""
    given = {field.name: value for field in fields(Options) if (value := getattr(parsed, field.name, None)) is not None}
    try:
        return replace(options, **given)
    except InputError as error:
        raise InputError(
            Fault(
                message=f"--{fault.column.removesuffix('_s').replace('_', '-')}: {fault.message}", remedy=fault.remedy
            )
            for fault in error.faults
        ) from None
