"""The flags of the commands, and the options that they stand for."""

from __future__ import annotations

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path

from solver._limits import POLICY_FORMS
from solver._wording import listed
from solver.errors import Fault, InputError
from solver.options import METHODS, Options

_OTHER_COMMANDS = """\
other commands:
  serve [--port 8000] [--data-dir DIR]
                 start the web application
  Django's commands, such as migrate and check --deploy, work too; "help" lists them.
"""
_PROBLEM = "a folder, zip or xlsx workbook of scenario tables, or a Schneider, Montoya, Cordeau or e-ADARP file"


def build_parser(program: str) -> ArgumentParser:
    """The parser of all commands. A flag that stands for an option is stored under the option's name."""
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
    solve.add_argument("--method", metavar="NAME", help=f"of the search: {listed(METHODS)}")
    _add_rules(solve, "the problem's setting")
    solve.add_argument("--output", type=Path, default="plan.json", metavar="FILE", help="(default: plan.json)")
    _add_exports(solve)

    check = commands.add_parser("check", help="hold a plan against every rule", allow_abbrev=False)
    check.description = "Replay a plan. The exit code is 1 if it breaks a rule."
    check.add_argument("problem", metavar="PROBLEM", type=Path, help=_PROBLEM)
    check.add_argument("plan", metavar="PLAN", type=Path, help="a plan file")
    _add_rules(check, "what the plan records, or else the problem's setting")

    _add_study(commands.add_parser("study", help="find where companies should build chargers", allow_abbrev=False))
    _add_simulate(commands.add_parser("simulate", help="replay rides as a live day", allow_abbrev=False))
    return parser


def _add_simulate(simulate: ArgumentParser) -> None:
    simulate.description = "Replay a problem of rides, with some of them unknown until they are booked during the day."
    add = simulate.add_argument
    add("problem", metavar="PROBLEM", type=Path, help="scenario tables of rides, or a Cordeau or e-ADARP file")
    add("--dynamism", type=float, metavar="SHARE", help="of the rides, drawn at random (default: those with booked_at)")
    add("--lead-time", dest="lead_time_min", type=float, metavar="MINUTES", help="before the pickup (default: 60)")
    _add_rules(simulate, "the problem's setting")
    add("--time-limit", dest="time_limit_s", type=float, metavar="SECONDS", help="for all searches (default: 5)")
    add("--iterations", type=int, metavar="N", help="for all searches; makes the day repeatable")
    add("--seed", type=int, metavar="N", help=f"of the draw and the searches (default: {Options.seed})")
    add("--output", type=Path, default="plan.json", metavar="FILE", help="(default: plan.json)")


def _add_exports(solve: ArgumentParser) -> None:
    for flag, what in {
        "--export": "the plan as .csv, .xlsx, .geojson or .json, or the drivers' sheets as .html",
        "--export-scenario": "the scenario's tables as .zip or .xlsx",
    }.items():
        text = f"also write {what}; may be repeated"
        solve.add_argument(flag, action="append", default=[], type=Path, metavar="FILE", help=text)


def _add_study(study: ArgumentParser) -> None:
    study.description = (
        "Find which sites the companies should build together, what that saves, who pays what, and how firm it is. "
        "Ctrl-C cuts the searches short and reports on the plans so far."
    )
    add = study.add_argument
    add("problem", metavar="PROBLEM", type=Path, help="a folder, zip or xlsx workbook of scenario tables")
    add("--time-limit", dest="time_limit_s", type=float, metavar="SECONDS", help="for each case (default: by its size)")
    add("--iterations", type=int, metavar="N", help="for each case; makes the study repeatable")
    add("--seed", type=int, default=1, metavar="N", help="of the random numbers (default: 1)")
    add("--threads", type=int, metavar="N", help="how many searches run at once (default: one for each core)")
    add("--open", action="append", default=[], metavar="SITE[=CHARGER]", help="force a site open; may be repeated")
    add("--shut", action="append", default=[], metavar="SITE", help="force a site shut; may be repeated")
    add("--output", type=Path, default="study.json", metavar="FILE", help="(default: study.json)")
    add("--csv", type=Path, metavar="FILE", help="write the report for a spreadsheet, too")
    add("--plan", type=Path, metavar="FILE", help="write the joint plan as a plan file, too")


def _add_rules(parser: ArgumentParser, default: str) -> None:
    parser.add_argument("--charging", metavar="POLICY", help=f"{listed(POLICY_FORMS)} (default: {default})")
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
    with naming_flags():
        return replace(options, **given)


@contextmanager
def naming_flags() -> Iterator[None]:
    """Let faults in options name the flags that stand for them."""
    try:
        yield
    except InputError as error:
        raise InputError(_for_flag(fault) if fault.table == "options" else fault for fault in error.faults) from None


def _for_flag(fault: Fault) -> Fault:
    flag = fault.column.removeprefix("forced_").removesuffix("_s").removesuffix("_min").replace("_", "-")
    return Fault(message=f"--{flag}: {fault.message}", remedy=fault.remedy)
