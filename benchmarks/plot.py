"""Draw the gap against the time limit: python -m benchmarks.plot RECORDS PICTURE. It needs the `benchmarks` extra."""

from __future__ import annotations

import argparse
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.suites import recorded_gaps


def main() -> None:
    """One line for each suite and method in the lines that `benchmarks.suites --record` wrote."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", type=Path)
    parser.add_argument("picture", type=Path)
    arguments = parser.parse_args()
    if not (lines := recorded_gaps(arguments.records)):
        raise SystemExit(f"{arguments.records} has no gap to draw: no run had a reference value to compare with.")

    figure = Figure(figsize=(7, 3.6), layout="constrained")
    axes = figure.add_subplot(xscale="log")
    for (name, gaps), marker in zip(lines.items(), "os^Dv<>" * len(lines), strict=False):
        axes.plot(*zip(*sorted(gaps.items()), strict=True), marker=marker, label=name)
    factors = sorted({times for gaps in lines.values() for times in gaps})
    axes.set_xticks(factors, [f"{times:g}" for times in factors])
    axes.set(xlabel="Time limit, as a multiple of the usual one", ylabel="Mean gap to the best published, %")
    axes.axhline(0, color="grey", linewidth=0.8)
    axes.minorticks_off()
    axes.grid(alpha=0.25)
    axes.legend(frameon=False)
    figure.savefig(arguments.picture, dpi=130)


if __name__ == "__main__":
    main()
