"""The `voltplan` command: the solver's commands go to it without loading Django, all else to Django."""

from __future__ import annotations

import os
import sys
from argparse import ArgumentError, ArgumentParser
from collections.abc import Sequence
from pathlib import Path


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, whose first item is the program, and return the exit code."""
    program, *arguments = sys.argv if argv is None else argv
    if _is_for_solver(arguments):
        from solver.cli import main as solver_main

        return solver_main(arguments or ["--help"], Path(program).name)

    # The settings need the folder, and Django loads them before it parses a command's flags.
    if arguments[0] == "serve" and (data_dir := _data_dir(arguments[1:])):
        os.environ["VOLTPLAN_DATA_DIR"] = str(Path(data_dir).expanduser().absolute())
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "planner.settings")
    return _run_django([program, *arguments])


def _run_django(argv: list[str]) -> int:
    """Django's own commands, such as `migrate`, would end in a traceback if the database cannot be opened."""
    from django.core.management import execute_from_command_line
    from django.db import DatabaseError

    try:
        execute_from_command_line(argv)
    except DatabaseError as error:
        from planner.server import startup

        if "--traceback" in argv or startup.database_opens():
            raise
        sys.stderr.write(f"CommandError: {startup.explanation(error, 'VOLTPLAN_DATA_DIR')}\n")
        return 1
    return 0


def _is_for_solver(arguments: Sequence[str]) -> bool:
    if not arguments or arguments[0] in ("solve", "study", "simulate", "-h", "--help"):
        return True
    return arguments[0] == "check" and not _are_flags_of_djangos_check(arguments[1:])


def _are_flags_of_djangos_check(arguments: Sequence[str]) -> bool:
    parser = ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
    for flag in ("--deploy", "--list-tags", "--traceback", "--no-color", "--force-color", "--version"):
        parser.add_argument(flag, action="store_true")
    for flag in ("--tag", "-t", "--fail-level", "--database", "--verbosity", "-v", "--settings", "--pythonpath"):
        parser.add_argument(flag, nargs="?")
    try:
        return not parser.parse_known_args(arguments)[1]
    except ArgumentError:
        return False


def _data_dir(arguments: Sequence[str]) -> str | None:
    parser = ArgumentParser(add_help=False)
    parser.add_argument("--data-dir", nargs="?")
    data_dir: str | None = parser.parse_known_args(arguments)[0].data_dir
    return data_dir
