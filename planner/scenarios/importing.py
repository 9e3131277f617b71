"""Making a scenario from files or a copy, and replacing some of its tables. Either all is imported or nothing is."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePath

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from planner.accounts.models import User
from planner.api.errors import describe_fault
from planner.scenarios import storage
from planner.scenarios.models import LONGEST_NAME, Scenario
from planner.scenarios.remembering import problem_of
from solver.errors import Fault, InputError
from solver.formats import Choices, Tables, problem_to_tables, read_files

MOST_NOTICES = 100
_COPY = " (copy)"
_LASTING_TABLES = ("depots", "vehicles", "chargers", "sites", "settings")
"""What stays from one day to the next. Travel is left behind with the requests that it names."""


@dataclass(frozen=True, kw_only=True)
class Guidance:
    """What a person has said about their files, and what they add to them."""

    choices: Choices = field(default_factory=Choices)
    rows: Tables = field(default_factory=dict)
    """Tables that were typed in. A file goes before them, and they go before an earlier scenario's."""
    earlier: Scenario | None = None

    def base(self) -> Tables:
        """The tables to use where the files have none."""
        if self.earlier is None:
            return self.rows
        with storage.locked(self.earlier):
            tables = problem_to_tables(storage.load_without_travel(self.earlier))
        return {table: tables[table] for table in _LASTING_TABLES} | self.rows


_UNGUIDED = Guidance()


def contents(uploads: Iterable[UploadedFile[bytes]]) -> dict[str, bytes]:
    """The uploaded files by name."""
    files: dict[str, bytes] = {}
    for upload in uploads:
        name = upload.name or ""
        if name in files:
            raise InputError([Fault(file=name, message="Two files have this name.", remedy="Keep one of them.")])
        files[name] = upload.read()
    return files


def usual_name(files: Mapping[str, bytes]) -> str:
    """One file gives a scenario its own name."""
    return PurePath(next(iter(files))).stem[:LONGEST_NAME] if len(files) == 1 else "New scenario"


def import_scenario(
    owner: User, files: Mapping[str, bytes], name: str = "", guidance: Guidance = _UNGUIDED
) -> Scenario:
    """A new scenario."""
    notices: list[Fault] = []
    problem = read_files(files, base=guidance.base(), on_notice=notices.append, choices=guidance.choices)
    with transaction.atomic():
        scenario = storage.create(owner, name or usual_name(files), problem)
        _keep_notices(scenario, notices)
    return scenario


def copy_scenario(owner: User, original: Scenario, name: str = "") -> Scenario:
    """A new scenario with the same tables and settings, and no runs."""
    problem = problem_of(original)
    return storage.create(owner, name or original.name[: LONGEST_NAME - len(_COPY)] + _COPY, problem)


def stored_tables(scenario: Scenario) -> Tables:
    """All of a scenario's tables, as of its `revision` after the call."""
    return problem_to_tables(problem_of(scenario))


def replace_tables(scenario: Scenario, files: Mapping[str, bytes], guidance: Guidance = _UNGUIDED) -> None:
    """Put the tables in these files in place of the scenario's own, and judge them with those that stay.

    Reading can take long, so it happens outside the lock, and again if someone changed the scenario meanwhile.
    """
    while True:
        base, revision = stored_tables(scenario) | guidance.base(), scenario.revision
        notices: list[Fault] = []
        try:
            problem = read_files(files, base=base, on_notice=notices.append, choices=guidance.choices)
        except InputError as error:
            raise InputError(map(with_way_out, error.faults)) from None
        with storage.locked(scenario):
            if scenario.revision == revision:
                storage.replace(scenario, problem)
                _keep_notices(scenario, notices)
                return


def with_way_out(fault: Fault) -> Fault:
    """Stored travel that the upload contradicts is too long to correct by hand, so the remedy is another file."""
    if fault.table != "travel" or fault.file:
        return fault
    remedy = "The scenario's travel table stays unless you add a new travel.csv, or an empty one to clear it."
    return replace(fault, remedy=remedy)


def _keep_notices(scenario: Scenario, notices: list[Fault]) -> None:
    scenario.notices = [describe_fault(notice) for notice in notices[:MOST_NOTICES]]
    scenario.save(update_fields=["notices"])
