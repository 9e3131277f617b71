"""A flaw in a problem, and the rules for one row that several tables share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from solver import _limits as limits
from solver._limits import Limits
from solver._wording import clock, quoted
from solver.errors import Fault


@dataclass(frozen=True, kw_only=True, repr=False)
class Flaw(Fault):
    """A fault with what a reader needs to find its row, and to tell whether it only follows from another."""

    index: int | None = None
    rests_on: tuple[str, ...] = ()
    """Other columns of the same row."""
    rests_on_tables: tuple[tuple[str, str], ...] = ()
    """Whole columns, as (table, column)."""


def amount_column(stem: str, thing: str) -> str:
    """The column that holds a capacity or a load of this thing."""
    return f"{stem}_{thing}" if thing else stem


@dataclass
class RowCheck:
    """One row of a table, and the list that its flaws go to."""

    flaws: list[Flaw]
    table: str
    index: int
    id: str
    item: Any

    def report(
        self, column: str, message: str, remedy: str, *rests_on: str, tables: Sequence[tuple[str, str]] = ()
    ) -> None:
        self.flaws.append(
            Flaw(
                table=self.table,
                id=self.id,
                row=None if self.id else self.index + 2,
                index=self.index,
                column=column,
                message=message,
                remedy=remedy,
                rests_on=rests_on,
                rests_on_tables=tuple(tables),
            )
        )

    def number(self, column: str, value: object, allowed: Limits) -> bool:
        if complaint := allowed.complaint(value):
            self.report(column, *complaint)
        return complaint is None

    def numbers(self, rules: Mapping[str, Limits], owner: object = None) -> set[str]:
        """Check the fields of the row, or of a part of it, and return the names of the sound ones."""
        return {
            name for name, allowed in rules.items() if self.number(name, getattr(owner or self.item, name), allowed)
        }

    def text(self, column: str, value: object) -> bool:
        if not isinstance(value, str):
            self.report(column, f"{quoted(value)} is not text.", "Give a string.")
        elif column != "name" and value != value.strip():
            self.report(column, f"{quoted(value)} begins or ends with a space.", "Take the space out.")
        else:
            return True
        return False

    def window(self, first: str, last: str) -> None:
        if len(self.numbers({first: limits.TIME, last: limits.DEADLINE})) < 2:
            return
        opens, closes = getattr(self.item, first), getattr(self.item, last)
        if closes < opens:
            next_day = closes + 24 * 60
            remedy = f"For the next day, write {clock(next_day)}." if next_day >= opens else "Swap them."
            self.report(last, f"{clock(closes)} is before {first} ({clock(opens)}).", remedy, first)

    def amounts(self, stem: str, allowed: Limits) -> None:
        amounts = getattr(self.item, stem)
        if not isinstance(amounts, Mapping) or not all(isinstance(thing, str) for thing in amounts):
            remedy = 'Give a mapping such as {"kg": 500}, or {"": 500} for the plain amount.'
            self.report(stem, f"{quoted(amounts)} does not give amounts by thing.", remedy)
            return
        for thing, amount in amounts.items():
            self.number(amount_column(stem, thing), amount, allowed)

    def one_of(self, first: str, *others: str) -> None:
        names = (first, *others)
        given = [name for name in names if is_given(getattr(self.item, name))]
        if not given:
            self.report(first, f"Neither {' nor '.join(names)} is given.", "Give one of them.", *others)
        elif len(given) > 1:
            self.report(given[0], f"Both {given[0]} and {given[1]} are given.", "Keep one of them.", *names)


def is_given(value: object) -> bool:
    return bool(value) if isinstance(value, tuple) else value is not None
