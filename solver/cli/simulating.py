"""The `simulate` command."""

from __future__ import annotations

from argparse import Namespace

from solver._wording import counted
from solver.check import check
from solver.cli.arguments import naming_flags, with_flags
from solver.cli.faults import gathering, show_notice
from solver.cli.meter import COMPILING, SECONDS_BETWEEN_LINES
from solver.cli.output import probe_output, writing
from solver.cli.summary import key_figures
from solver.cli.terminal import say, tell
from solver.errors import Fault, InputError
from solver.formats import read_problem, write_plan
from solver.live.simulation import Simulation, simulate
from solver.options import Options
from solver.progress import Progress


def run_simulate(parsed: Namespace) -> int:
    """Read, replay the day, write it as a plan and print its figures."""
    faults: list[Fault] = []
    with gathering(faults):
        options = with_flags(Options(), parsed)
    with gathering(faults):
        probe_output(parsed.problem, parsed.output)
    with gathering(faults):
        problem = read_problem(parsed.problem, on_notice=show_notice)
    if faults:
        raise InputError(faults)

    with naming_flags():
        day = simulate(problem, options, _Lines().show, dynamism=parsed.dynamism, lead_time_min=parsed.lead_time_min)
    report = check(problem, day.plan)
    with writing(parsed.output):
        write_plan(day.plan, parsed.output, report=report)
    say(*key_figures(problem, day.plan, report), "", *_figures(day), "", f"The day is in {parsed.output}.")
    return 0


class _Lines:
    def __init__(self) -> None:
        self.next_s = SECONDS_BETWEEN_LINES

    def show(self, progress: Progress) -> None:
        if progress.phase == "compiling":
            tell(COMPILING)
        elif progress.phase == "done":
            tell(f"Simulated for {progress.elapsed_s:.1f} s.")
        elif progress.elapsed_s >= self.next_s:
            self.next_s = progress.elapsed_s + SECONDS_BETWEEN_LINES
            tell(f"{progress.elapsed_s:6.1f} s {progress.fraction:4.0%}")


def _figures(day: Simulation) -> list[str]:
    bookings = day.plan.bookings or ()
    if not bookings:
        return ["No ride was booked during the day. Give --dynamism, or a booked_at column."]
    accepted = sum(booking.accepted for booking in bookings)
    half, most, slowest = (day.answer_ms(share) for share in (0.5, 0.95, 1))
    lines = [
        f"Accepted {accepted:,} of {counted(len(bookings), 'booking')}: {day.acceptance:.2f}.",
        f"Answers took {half:.1f} ms at the median, {most:.1f} ms for 95% and {slowest:.1f} ms at most.",
    ]
    if day.value_of_information is not None:
        ratio = f"the day cost {day.value_of_information:.3f} times as much as with every ride known in advance"
        lines.append(f"Value of information: {ratio}.")
    reasons = {entry.id: entry.reason for entry in day.plan.unserved}
    return lines + [f"Refused {booking.id}: {reasons[booking.id]}" for booking in bookings if not booking.accepted][:20]
