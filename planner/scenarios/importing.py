"""Making a scenario from files, and replacing some of its tables. Either all is imported or nothing is."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import PurePath

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from planner.api.errors import describe_fault
from planner.scenarios import storage
from planner.scenarios.models import LONGEST_NAME, Scenario, Visitor
from solver.errors import Fault, InputError
from solver.formats import problem_to_tables, read_files

MOST_NOTICES = 100


def contents(uploads: Iterable[UploadedFile]) -> dict[str, bytes]:
    """The uploaded files by name."""
    files: dict[str, bytes] = {}
    for upload in uploads:
        name = upload.name or ""
        if name in files:
            raise InputError([Fault(file=name, message="Two files have this name.", remedy="Keep one of them.")])
        files[name] = upload.read()
    return files


def import_scenario(owner: Visitor, files: Mapping[str, bytes], name: str = "") -> Scenario:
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
    """Put the tables in these files in place of the scenario's own, and judge them with those that stay."""
    notices: list[Fault] = []
    with storage.locked(scenario):
        base = problem_to_tables(storage.load(scenario))
        storage.replace(scenario, read_files(files, base=base, on_notice=notices.append))
        _keep_notices(scenario, notices)


def _keep_notices(scenario: Scenario, notices: list[Fault]) -> None:
    scenario.notices = [describe_fault(notice) for notice in notices[:MOST_NOTICES]]
    scenario.save(update_fields=["notices"])
