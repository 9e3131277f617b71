"""A comparison as CSV. No cell holds text of a user's, so none can be a formula."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence

from planner.simulations.models import DAY_COLUMNS
from planner.simulations.results import ANSWER_TIMES, MEASURES, SPREAD
from planner.simulations.verdict import Figures

_SETTING = ("dynamism", "lead_time_min", "seeds")


def days_to_csv(days: Sequence[Figures]) -> str:
    """A row for each day."""
    return _written(DAY_COLUMNS, ([day[column] for column in DAY_COLUMNS] for day in days))


def results_to_csv(results: Figures) -> str:
    """A row for each policy in each row of the tables."""
    spreads = [(measure, part) for measure in MEASURES for part in SPREAD]
    rows = (
        [
            *(table["varies"], *(row[column] for column in _SETTING), policy),
            *(cell[measure] and cell[measure][part] for measure, part in spreads),
            *(cell[column] for column in ANSWER_TIMES),
        ]
        for table in results["tables"]
        for row in table["rows"]
        for policy, cell in row["policies"].items()
    )
    return _written(["varies", *_SETTING, "policy", *map("_".join, spreads), *ANSWER_TIMES], rows)


def _written(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows([round(value, 6) if isinstance(value, float) else value for value in row] for row in rows)
    return text.getvalue()
