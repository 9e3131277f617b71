"""Time the search: python -m benchmarks.speed PROBLEM. Keep the machine otherwise idle."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.figures import megabytes, show
from solver import Options, Problem, Progress, read_problem, solve

_MANAGE = Path(__file__).resolve().parent.parent / "manage.py"
_TINY = {
    "depots": "id,x,y\nD,0,0",
    "vehicles": "id,depot,count,battery_kwh,consumption_kwh_per_km\nvan,D,2,12,0.2",
    "sites": "id,x,y,power_kw\nS,20,5,22",
    "requests": "id,x,y\nA,40,0\nB,10,10\nC,-5,12\nE,25,-8\nF,3,-9",
}


def iterations_per_second(problem: Problem, seconds: float, threads: int, seed: int) -> float:
    """Over a whole search, with its time for building, recombining and reporting."""
    reports: list[Progress] = []
    solve(problem, Options(time_limit_s=seconds, threads=threads, seed=seed), reports.append)
    return reports[-1].iterations / reports[-1].elapsed_s


def tiny_solve(folder: Path) -> tuple[float, float]:
    """Seconds and peak MB of one `solve` command, which keeps its kernels in the folder."""
    command = [sys.executable, str(_MANAGE), "solve", str(folder / "tiny"), "--output", str(folder / "plan.json")]
    environment = os.environ | {"VOLTPLAN_CACHE_DIR": str(folder / "cache")}
    began = time.perf_counter()
    process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), command)
    return time.perf_counter() - began, megabytes(usage.ru_maxrss)


def main() -> None:
    """Run every measurement."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", type=Path, help="the problem on which to count iterations")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    problem, repeats = read_problem(arguments.problem), range(1, arguments.repeats + 1)

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "tiny").mkdir()
        for table, text in _TINY.items():
            (folder / "tiny" / f"{table}.csv").write_text(text)
        show("cold solve with compiling, s", [tiny_solve(folder)[0]], 1)
        warm = [tiny_solve(folder) for _ in repeats]
    show("warm solve of 5 requests, s", [seconds for seconds, _ in warm], 2)
    show("warm solve of 5 requests, MB", [peak for _, peak in warm], 0)

    # One thread and two take turns, so that a machine whose speed drifts is fair to both.
    pairs = [[iterations_per_second(problem, arguments.seconds, n, seed) for n in (1, 2)] for seed in repeats]
    show("iterations a second, one thread", [one for one, _ in pairs], 0)
    show("iterations a second, two threads", [two for _, two in pairs], 0)
    show("two threads over one", [two / one for one, two in pairs], 2)


if __name__ == "__main__":
    main()
