"""The cells of a file or worksheet, and how to find its table and header among them."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from solver._wording import nearest
from solver.formats.columns import COLUMNS, is_idle, is_known
from solver.formats.headings import column_name, tidy
from solver.formats.synonyms import COLUMN_SYNONYMS, WEAK_SYNONYMS

MOST_TITLE_ROWS = 30
MOST_COLUMNS = 256
_INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff"

Line = tuple[int, Sequence[str]]
"""A row that is not empty: its number, as a spreadsheet shows it, and its cells."""


@dataclass(frozen=True)
class Grid:
    """A CSV file or a worksheet."""

    file: str
    """As messages name it."""
    title: str
    """The name of the file without its suffix, or of the worksheet."""
    lines: Sequence[Line]
    delimiter: str = ""
    """Blank for a worksheet."""
    numbers: Collection[str] = ()
    """The texts of a worksheet's number cells, which unlike typed text need no interpreting."""


def clean(cell: str) -> str:
    """A cell without the spaces and unseen marks around it."""
    cell = cell.strip()
    return cell if cell.isascii() else unicodedata.normalize("NFC", cell).replace("\xa0", " ").strip(_INVISIBLE).strip()


def known_headings(table: str, cells: Sequence[str]) -> int:
    """How many columns of the table a row names."""
    names = {column_name(table, cell) for cell in cells[:MOST_COLUMNS] if 0 < len(cell) < 100}
    common = COLUMN_SYNONYMS.get(table, {}) | WEAK_SYNONYMS.get(table, {})
    names = {part for name in names for part in common.get(name, name).split("+")}
    return sum(is_known(table, name) and not is_idle(name, names) for name in names)


def find_header(table: str, lines: Iterable[Line]) -> tuple[int, int]:
    """The position of the line that names most columns of the table, and how many it names."""
    best = (0, 0)
    for position, (_, cells) in enumerate(islice(lines, MOST_TITLE_ROWS)):
        if (score := known_headings(table, cells)) > best[1]:
            best = (position, score)
        elif best[1] >= 2:
            break
    return best


def table_by_title(title: str) -> str | None:
    """The table that a name such as "Requests (2)", "monday_vehicle" or "setings" means."""
    words = {word.removesuffix("s") for word in tidy(title).split("_")}
    named = [table for table in COLUMNS if table.removesuffix("s") in words]
    return named[0] if len(named) == 1 else nearest(tidy(title), COLUMNS, 0.85)


def tables_by_headings(grid: Grid) -> list[str]:
    """The tables whose columns fit the grid best. None do if it does not look like a table of a scenario."""
    scores = {table: find_header(table, grid.lines)[1] for table in COLUMNS}
    best = max(scores.values())
    return [table for table, score in scores.items() if score == best and best >= 2]
