"""The commands that plan and check. They need no database, and import the search only when it is to run."""

from __future__ import annotations

from collections.abc import Sequence

from solver.cli.arguments import build_parser
from solver.cli.checking import run_check
from solver.cli.faults import show_faults
from solver.cli.terminal import tell
from solver.errors import InputError, InternalError

EXIT_BAD_INPUT = 2
EXIT_BUG = 70
EXIT_INTERRUPTED = 130


def main(arguments: Sequence[str], program: str = "voltplan") -> int:
    """Run the command that the arguments name, and return its exit code."""
    parsed = build_parser(program).parse_args(arguments)
    try:
        if parsed.command == "check":
            return run_check(parsed)
        if parsed.command == "study":
            from solver.cli.studying import run_study

            return run_study(parsed)
        if parsed.command == "simulate":
            from solver.cli.simulating import run_simulate

            return run_simulate(parsed)
        from solver.cli.solving import run_solve

        return run_solve(parsed)
    except InputError as error:
        show_faults(error.faults)
        return EXIT_BAD_INPUT
    except InternalError as error:
        tell("Voltplan has a bug; your input is not at fault. Please report this:", *str(error).splitlines())
        return EXIT_BUG
    except MemoryError:
        tell("The problem does not fit in this machine's memory. Split it by depot or region, or use fewer threads.")
        return EXIT_BAD_INPUT
    except KeyboardInterrupt:
        tell("Interrupted.")
        return EXIT_INTERRUPTED
