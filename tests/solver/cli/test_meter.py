import sys

from solver import Progress
from solver.cli.meter import progress_meter
from tests.solver.tiny import PLAN


def search_of_eight_seconds():
    with progress_meter() as on_progress:
        on_progress(Progress(phase="compiling"))
        on_progress(Progress(phase="compiling"))
        for second in range(8):
            on_progress(Progress(phase="searching", fraction=second / 8, elapsed_s=second, plan=PLAN))
        on_progress(Progress(phase="done", fraction=1, elapsed_s=8, iterations=12_000, plan=PLAN))


def test_a_log_gets_a_line_every_five_seconds(capsys):
    search_of_eight_seconds()
    compiling, *lines = capsys.readouterr().err.splitlines()
    assert compiling.startswith("Compiling")
    assert lines == [
        "   0.0 s   0%  1 vehicle, cost 212.00",
        "   5.0 s  62%  1 vehicle, cost 212.00",
        "Searched for 8.0 s, 12,000 iterations.",
    ]


def test_a_terminal_gets_a_bar_that_is_redrawn(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    search_of_eight_seconds()
    err = capsys.readouterr().err
    assert "\r 50% |" in err
    assert err.count("\n") == 2
