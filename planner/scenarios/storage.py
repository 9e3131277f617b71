"""Keeping a whole `Problem` in a scenario's rows, and getting it back."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

from django.db import connection, transaction
from django.db.models import JSONField, QuerySet
from django.http import Http404

from planner.accounts.models import User
from planner.scenarios import rows
from planner.scenarios.models import Charger, Company, Depot, Leg, Row, Scenario
from solver import problem as nouns
from solver.errors import InputError


@contextmanager
def locked(scenario: Scenario) -> Iterator[None]:
    """A transaction in which the scenario is up to date, and nobody else changes it.

    Reading needs this too: a problem is read in several queries, between which an upload could replace it.
    """
    with transaction.atomic():
        try:
            scenario.refresh_from_db(from_queryset=Scenario.objects.select_for_update())
        except Scenario.DoesNotExist:
            raise Http404 from None
        yield


def create(owner: User, name: str, problem: nouns.Problem) -> Scenario:
    """A new scenario that holds the problem."""
    with transaction.atomic():
        scenario = Scenario.objects.create(owner=owner, name=name, revision=0)
        replace(scenario, problem)
    return scenario


def replace(scenario: Scenario, problem: nouns.Problem) -> None:
    """Make the problem all that a `locked` scenario holds."""
    with _revising(scenario, problem) as keys:
        for table, (model, _) in rows.TABLES.items():
            model.objects.filter(scenario=scenario).delete()
            _insert_rows(scenario, model, [rows.row_fields(noun, keys) for noun in getattr(problem, table)])
            if model in (Depot, Charger):
                keys |= _keys(scenario)
        scenario.legs.all().delete()
        _insert_legs(scenario, problem.travel)


def save_row(scenario: Scenario, problem: nouns.Problem, table: str, index: int, key: int | None) -> int:
    """Store the one row in which the problem differs from a `locked` scenario, and give its key. None adds a row."""
    noun = getattr(problem, table)[index]
    with _revising(scenario, problem) as keys:
        if table == "travel":
            leg = Leg(pk=key, scenario=scenario, **asdict(noun))
            leg.save()
            return leg.pk
        model, _ = rows.TABLES[table]
        row = model(scenario=scenario, **rows.row_fields(noun, keys))
        row.pk = key
        row.save()
        return int(row.pk)


def delete_row(scenario: Scenario, problem: nouns.Problem, table: str, key: int) -> None:
    """Delete the one row that a `locked` scenario has and the problem lacks."""
    with _revising(scenario, problem):
        rows_of(scenario, table).filter(pk=key).delete()


def save_settings(scenario: Scenario, problem: nouns.Problem) -> None:
    """Store the settings, in which alone the problem differs from a `locked` scenario."""
    with _revising(scenario, problem):
        pass


def load(scenario: Scenario, legs: QuerySet[Leg] | None = None) -> nouns.Problem:
    """The problem that a `locked` scenario holds. Travel can be very long, so `legs` may choose a part of it."""
    codes = {field: {key: code for code, key in keys.items()} for field, keys in _keys(scenario).items()}
    tables = {
        table: tuple(kind(**rows.noun_fields(kind, row, codes)) for row in rows_of(scenario, table).values())
        for table, (_, kind) in rows.TABLES.items()
    }
    chosen = scenario.legs.all() if legs is None else legs
    travel = tuple(
        nouns.Leg(origin=origin, destination=destination, km=km, minutes=minutes)
        for origin, destination, km, minutes in chosen.values_list("origin", "destination", "km", "minutes")
    )
    settings = nouns.Settings(**rows.noun_fields(nouns.Settings, vars(scenario), codes))
    return nouns.Problem(**tables, travel=travel, settings=settings)  # type: ignore[arg-type]


def load_without_travel(scenario: Scenario) -> nouns.Problem:
    """The problem of a `locked` scenario, as if all its legs were to be estimated."""
    return load(scenario, Leg.objects.none())


def rows_of(scenario: Scenario, table: str) -> QuerySet[Any]:
    """The rows of one table, in order."""
    model = Leg if table == "travel" else rows.TABLES[table][0]
    return model.objects.filter(scenario=scenario)


def keys_of(scenario: Scenario, table: str) -> list[int]:
    """The primary keys of one table's rows, in the order in which `load` gives them."""
    return list(rows_of(scenario, table).values_list("pk", flat=True))


@contextmanager
def _revising(scenario: Scenario, problem: nouns.Problem) -> Iterator[dict[str, dict[str, int]]]:
    """Around any change of rows, bring the companies, the settings and the revision into line with the problem."""
    if faults := list(rows.unstorable(problem)):
        raise InputError(faults)
    named = {noun.company for table in ("depots", "sites", "requests") for noun in getattr(problem, table)} - {""}
    known = set(scenario.companies.values_list("name", flat=True))
    Company.objects.bulk_create(Company(scenario=scenario, name=name) for name in sorted(named - known))
    yield _keys(scenario)
    scenario.companies.filter(name__in=known - named).delete()
    for name, value in rows.row_fields(problem.settings, {}).items():
        setattr(scenario, name, value)
    scenario.on_globe = problem.on_globe
    scenario.revision += 1
    scenario.save()


def _keys(scenario: Scenario) -> dict[str, dict[str, int]]:
    return {
        "company": dict(scenario.companies.values_list("name", "pk")),
        "depot": dict(scenario.depots.values_list("code", "pk")),
        "charger": dict(scenario.chargers.values_list("code", "pk")),
    }


def _insert_rows(scenario: Scenario, model: type[Row], values: Sequence[Mapping[str, Any]]) -> None:
    if values:
        in_json = {field.name for field in model._meta.fields if isinstance(field, JSONField)}
        cells = ([json.dumps(value) if name in in_json else value for name, value in row.items()] for row in values)
        _insert(scenario, model, list(values[0]), cells)


def _insert_legs(scenario: Scenario, legs: Iterable[nouns.Leg]) -> None:
    cells = ((leg.origin, leg.destination, leg.km, leg.minutes) for leg in legs)
    if connection.vendor != "postgresql":
        _insert(scenario, Leg, ("origin", "destination", "km", "minutes"), cells)
        return
    # There, each row of `executemany` is a statement of its own.
    statement = f"COPY {Leg._meta.db_table} (scenario_id, origin, destination, km, minutes) FROM STDIN"
    with connection.cursor() as cursor, connection.wrap_database_errors, cursor.copy(statement) as copy:
        for row in cells:
            copy.write_row((scenario.pk, *row))


def _insert(scenario: Scenario, model: type[Row], columns: Sequence[str], cells: Iterable[Sequence[Any]]) -> None:
    """A model instance for each row would double the time of an import. A full travel table may have a million."""
    quote = connection.ops.quote_name
    names = ", ".join(map(quote, ("scenario_id", *columns)))
    with connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES (%s{', %s' * len(columns)})",
            [(scenario.pk, *row) for row in cells],
        )
