"""What one pass over a problem remembers, and the rules for ids and references to them."""

from __future__ import annotations

from collections.abc import Collection

from solver._flaws import Flaw, RowCheck
from solver._wording import quoted, suggestion
from solver.problem import Charger, Depot, Leg, Problem, Request, Site, Vehicle

PLACED_TABLES = ("depots", "sites", "requests")
MOST_SUGGESTIONS = 50  # each compares a name with every known one
ROW_TYPES = {
    "depots": Depot,
    "vehicles": Vehicle,
    "chargers": Charger,
    "sites": Site,
    "requests": Request,
    "travel": Leg,
}


class Inspection:
    """One pass over a problem whose rows are of the right classes."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.flaws: list[Flaw] = []
        self.ids: dict[str, set[str]] = {table: set() for table in ROW_TYPES}
        # A name that such a table lacks may be that of the row whose id is at fault.
        self.short_of_ids: set[str] = set()
        self.placed: list[tuple[RowCheck, bool, str]] = []
        """Each sound place: its row, whether it is on the globe, and the prefix of its columns."""
        self.suggestions_left = MOST_SUGGESTIONS

    def identity(self, row: RowCheck) -> None:
        if row.text("id", row.item.id):
            if not row.id:
                row.report("id", "The id is blank.", "Give every row an id of its own.")
            elif row.id in self.ids[row.table]:
                row.report("id", f"An earlier row has the id {quoted(row.id)} too.", "Give every row an id of its own.")
        if row.id:
            self.ids[row.table].add(row.id)
        else:
            self.short_of_ids.add(row.table)
        row.text("name", row.item.name)

    def reference(self, row: RowCheck, column: str, name: str, table: str) -> bool:
        noun = table.removesuffix("s")
        if not row.text(column, name):
            return False
        if name in self.ids[table]:
            return True
        if not name:
            row.report(column, f"The {noun} is missing.", f"Give the id of a row of the {table} table.")
        elif table not in self.short_of_ids:
            remedy = self.remedy_for_unknown(name, self.ids[table], f"Add it to the {table} table.")
            row.report(column, f"There is no {noun} {quoted(name)}.", remedy, tables=[(table, "id")])
        return False

    def remedy_for_unknown(self, name: str, known: Collection[str], otherwise: str) -> str:
        self.suggestions_left -= 1
        return suggestion(name, known, otherwise) if self.suggestions_left >= 0 else otherwise
