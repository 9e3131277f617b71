"""Rows that remember where they came from, and the faults and notices that reading them gives."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from solver.errors import Fault, InputError
from solver.formats.allowance import MOST_FAULTS, Allowance, cut_short
from solver.formats.choices import Choices, Question, Sheet
from solver.formats.columns import COLUMNS

Row = dict[str, str]
Tables = dict[str, list[Row]]
"""Rows by table name. A row maps column names to the text of its cells, and leaves blank cells out."""
OnNotice = Callable[[Fault], object]
"""Is told of what did not stop the reading but may not be what was meant, such as an ignored column."""


@dataclass(frozen=True)
class Source:
    """A file or worksheet."""

    file: str
    header_row: int | None = None
    headings: Mapping[str, str] = field(default_factory=dict)
    """What it calls the columns, where its format has other names for them."""


class SourceRow(dict[str, str]):
    """A row that knows its file and number, so that its faults name them even among rows from elsewhere."""

    __slots__ = ("number", "source")
    number: int | None
    source: Source


def source_row(cells: Mapping[str, str], source: Source, number: int | None) -> SourceRow:
    """A row with its origin."""
    row = SourceRow(cells)
    row.source, row.number = source, number
    return row


def fail(file: str, message: str, remedy: str, row: int | None = None) -> InputError:
    """The error for a file that cannot be read any further."""
    return InputError([Fault(file=file, row=row, message=message, remedy=remedy)])


def unreadable(file: str, error: OSError) -> InputError:
    """The error for a file that the system would not give."""
    return fail(file, f"It cannot be read: {error.strerror}.", "Check the path.")


class Findings:
    """The tables of one reading, and what is wrong with them.

    A cell, row, column or table that could not be read is *spoiled*: no later rule may complain of it.
    """

    def __init__(self, on_notice: OnNotice | None, choices: Choices | None = None) -> None:
        self.choices = choices or Choices()
        self.allowance = Allowance()
        self.sheets: list[Sheet] = []
        self.questions: dict[str, Question] = {}
        self.in_files: set[str] = set()
        """The tables that came in files, even in ones that could not be read."""
        self.tables: Tables = {}
        self.sources: dict[str, Source] = {}
        self.faults: list[Fault] = []
        self.lost_a_file = False
        """Whether a file that might have held any table could not be read."""
        self._on_notice = on_notice
        self._spoiled: set[tuple[str, int | None, str]] = set()
        self._spoiled_somewhere: set[tuple[str, str]] = set()

    def locate(self, table: str, index: int | None, column: str, message: str, remedy: str) -> Fault:
        """A fault at a row of a table, or at its header if there is no index."""
        rows = self.tables.get(table, [])
        row = rows[index or 0] if rows else {}
        source = row.source if isinstance(row, SourceRow) else self.sources.get(table, Source(""))
        if index is None:
            number, row_id = source.header_row if column else None, ""
        else:
            number = row.number if isinstance(row, SourceRow) else index + 2
            row_id = str(row.get("key" if table == "settings" else "id") or "").strip()
        column = source.headings.get(column, column)
        return Fault(
            file=source.file, table=table, row=number, id=row_id, column=column, message=message, remedy=remedy
        )

    def fault(self, table: str, index: int | None, column: str, message: str, remedy: str) -> None:
        """Report a cell and spoil it. With no index it is the whole column, and with no column the whole row."""
        if not self.is_spoiled(table, index, [column]):
            self.add(self.locate(table, index, column, message, remedy))
            self.spoil(table, index, column)

    def add(self, fault: Fault) -> None:
        """Report a fault of a kind that a long file may have in every row."""
        self.faults.append(fault)
        if len(self.faults) > MOST_FAULTS:
            raise cut_short(self.faults)

    def notice(self, notice: Fault) -> None:
        """Pass on a remark that does not stop the reading."""
        if self._on_notice:
            self._on_notice(notice)

    def ask(self, id: str, text: str, options: Mapping[str, str], usual: str | None = None) -> str | None:
        """Put a question to the person, once, and give their answer if they have given one."""
        if id not in self.questions:
            given = self.choices.answers.get(id)
            self.questions[id] = Question(
                id=id, text=text, options=options, answer=given if given in options else usual
            )
        return self.questions[id].answer

    def assume(self, id: str, text: str, options: Mapping[str, str], usual: str) -> str:
        """Ask a question that need not be answered."""
        return self.ask(id, text, options, usual) or usual

    def spoil(self, table: str, index: int | None = None, column: str = "") -> None:
        """Keep later rules quiet about a cell, a row, a column or a table."""
        self._spoiled.add((table, index, column))
        if column or index is None:
            self._spoiled_somewhere.add((table, column))

    def is_spoiled(self, table: str, index: int | None, columns: Iterable[str]) -> bool:
        """Whether any of these cells could not be read."""
        return any((table, at, column) in self._spoiled for column in ("", *columns) for at in (None, index))

    def is_spoiled_anywhere(self, table: str, column: str) -> bool:
        """Whether any cell of the column could not be read."""
        return (table, column) in self._spoiled_somewhere or (table, "") in self._spoiled_somewhere

    def raise_faults(self) -> None:
        """Raise everything that was found, in the order of the tables and their rows."""
        order = {table: position for position, table in enumerate(COLUMNS)}
        if self.faults:
            raise InputError(sorted(self.faults, key=lambda fault: (order.get(fault.table, -1), fault.row or 0)))
