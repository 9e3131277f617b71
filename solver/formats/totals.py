"""Tells the row of sums under a table from a row of the table."""

from __future__ import annotations

import math
from collections.abc import Sequence

from solver.formats.cells import NUMBER
from solver.formats.grid import Line
from solver.formats.headings import tidy

_LABELS = ("total", "totals", "grand_total", "sum", "summe", "gesamt", "gesamtsumme", "totaal", "totale")


def is_total(label: str) -> bool:
    """Whether the text is a word that people put beside sums."""
    return tidy(label) in _LABELS


def ends_in_totals(body: Sequence[Line]) -> bool:
    """The label alone is not enough: a stop may be called Total. Each figure must also be the sum of its column."""
    if len(body) < 3:
        return False
    *rows, (_, last) = body
    words = [cell for cell in last if cell.strip() and _figure(cell) is None]
    figures = {at: figure for at, cell in enumerate(last) if (figure := _figure(cell)) is not None}
    if len(words) != 1 or not is_total(words[0]) or not any(figures.values()):
        return False
    return all(math.isclose(figure, _column_sum(rows, at), rel_tol=1e-6) for at, figure in figures.items())


def _column_sum(rows: Sequence[Line], at: int) -> float:
    return sum(_figure(cells[at]) or 0.0 for _, cells in rows if at < len(cells))


def _figure(cell: str) -> float | None:
    text = cell.strip().replace(",", ".")
    return float(text) if NUMBER.fullmatch(text) else None
