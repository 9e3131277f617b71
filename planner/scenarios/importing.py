"""Making a scenario from files, and replacing some of its tables. Either all is imported or nothing is."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import PurePath

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from planner.accounts.models import User
from planner.api.errors import describe_fault
from planner.scenarios import storage
from planner.scenarios.models import LONGEST_NAME, Scenario
from solver.errors import Fault, InputError
from solver.formats import problem_to_tables, read_files

MOST_NOTICES = 100


def contents(uploads: Iterable[UploadedFile[bytes]]) -> dict[str, bytes]:
    """The uploaded files by name."""
    files: dict[str, bytes] = {}
    for upload in uploads:
        name = upload.name or ""
        if name in files:
            raise InputError([Fault(file=name, message="Two files have this name.", remedy="Keep one of them.")])
        files[name] = upload.read()
    return files


def import_scenario(owner: User, files: Mapping[str, bytes], name: str = "") -> Scenario:
    """A new scenario. With no name, one file gives it its own."""
    notices: list[Fault] = []
    problem = read_files(files, on_notice=notices.append)
    if not name:
        name = PurePath(next(iter(files))).stem[:LONGEST_NAME] if len(files) == 1 else "New scenario"
    with transaction.atomic():
        scenario = storage.create(owner, name, problem)
        _keep_notices(scenario, notices)
    return scenario


def replace_tables(scenario: Scenario, files: Mapping[str, bytes]) -> None:
    """Put the tables in these files in place of the scenario's own, and judge them with those that stay.

    Reading can take long, so it happens outside the lock, and again if someone changed the scenario meanwhile.
    """
    while True:
        with storage.locked(scenario):
            before, revision = storage.load(scenario), scenario.revision
        notices: list[Fault] = []
        try:
            problem = read_files(files, base=problem_to_tables(before), on_notice=notices.append)
        except InputError as error:
            raise InputError(map(_with_way_out, error.faults)) from None
        with storage.locked(scenario):
            if scenario.revision == revision:
                storage.replace(scenario, problem)
                _keep_notices(scenario, notices)
                return


def _with_way_out(fault: Fault) -> Fault:
    """Stored travel that the upload contradicts is too long to correct by hand, so the remedy is another file."""
    if fault.table != "travel" or fault.file:
        return fault
    remedy = "The scenario's travel table stays unless you add a new travel.csv, or an empty one to clear it."
    return replace(fault, remedy=remedy)


def _keep_notices(scenario: Scenario, notices: list[Fault]) -> None:
    scenario.notices = [describe_fault(notice) for notice in notices[:MOST_NOTICES]]
    scenario.save(update_fields=["notices"])
