"""Where SQLite and PostgreSQL differ, Voltplan does not. `make test` runs these on both."""

import threading
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
from django.db import IntegrityError, OperationalError, connection
from rest_framework.test import APIClient

from planner.accounts.models import Membership, User
from planner.api.errors import error_response
from planner.scenarios.models import Scenario
from tests.planner.caller import PASSWORD
from tests.planner.conftest import invite
from tests.planner.samples import FILES, uploads

racing = pytest.mark.django_db(transaction=True)


def at_once(*calls):
    """The calls' status codes, sorted."""
    start = threading.Barrier(len(calls))

    def call(one):
        try:
            start.wait(120)
            return one().status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        return sorted(pool.map(call, calls))


def test_json_comes_back_as_it_was_written_and_can_be_searched(scenario):
    written = {"zebra": 1e22, "b": [1.0, -0.0], "apple": {"y": None, "x": "\0"}}
    Scenario.objects.update(notices=written)
    assert repr(Scenario.objects.get().notices) == repr(written)
    Scenario.objects.update(notices={"inner": {"key": 1}})
    assert Scenario.objects.filter(notices__inner__has_key="key", notices__inner__key=1).update(name="found") == 1
    assert not Scenario.objects.filter(notices={"inner": {"key": 2}}).exists()


def test_a_vehicles_capacities_keep_their_order(owner):
    files = FILES | {"vehicles.csv": "id,depot,capacity_pallets,capacity_kg\nvan,D,2,100\n"}
    made = owner.post("/api/v1/scenarios/", {"files": uploads(files)}).json()
    assert list(Scenario.objects.get(pk=made["id"]).vehicles.get().capacity) == ["pallets", "kg"]


def test_travel_keeps_ids_with_backslashes_and_quotes(owner):
    files = FILES | {
        "requests.csv": "id,x,y\n\\N%s',1,0\n",
        "travel.csv": "from,to,km,minutes\nD,\\N%s',0.1,2\n",
    }
    made = owner.post("/api/v1/scenarios/", {"files": uploads(files)}).json()
    leg = Scenario.objects.get(pk=made["id"]).legs.get()
    assert (leg.destination, leg.km) == ("request:\\N%s'", 0.1)


@pytest.mark.parametrize("number", [2**31, 2**63, 10**30])
def test_a_huge_number_in_an_address_finds_nothing(owner, scenario, number):
    for path in ("scenarios/{}/", "runs/{}/", "studies/{}/", "days/{}/", "scenarios/?page={}"):
        assert owner.get("/api/v1/" + path.format(number)).status_code == 404
    assert owner.delete(f"{scenario}tables/requests/{number}/").status_code == 404
    assert owner.get(f"/api/v1/days/?scenario={number}").status_code in (200, 400)


def test_a_nul_in_text_is_refused(owner, scenario):
    answers = (
        owner.get(scenario + "tables/travel/?search=%00"),
        owner.patch(scenario, {"name": "a\0b"}, format="json"),
        owner.patch("/api/v1/team/", {"name": "a\0b"}, format="json"),
        owner.post(scenario + "tables/requests/", {"cells": {"id": "a\0b", "x": "1", "y": "1"}}, format="json"),
    )
    assert [answer.status_code for answer in answers] == [400] * 4
    signing_in = APIClient().post("/accounts/login/", {"username": "a\0b", "password": "c"}, HTTP_USER_AGENT="\0")
    assert signing_in.status_code == 200


@racing
def test_of_two_planners_who_leave_at_once_one_stays(owner, teammate):
    leaving = (lambda client=client: client.post("/api/v1/team/leave/") for client in (owner, teammate))
    assert at_once(*leaving) == [204, 409]
    assert Membership.objects.count() == 1


@racing
def test_an_invitation_that_several_open_at_once_lets_one_in(owner):
    link, form = invite(owner)["link"], {"password1": PASSWORD, "password2": PASSWORD}
    joining = (lambda name=name: APIClient().post(link, form | {"username": name}) for name in "abcd")
    assert at_once(*joining) == [302, 404, 404, 404]
    assert User.objects.count() == 2


@racing
def test_rows_that_are_added_at_once_are_judged_one_after_the_other(owner, teammate, scenario):
    row, url = {"cells": {"id": "new", "x": "1", "y": "1"}}, scenario + "tables/requests/"
    adding = (lambda client=client: client.post(url, row, format="json") for client in (owner, teammate))
    assert at_once(*adding) == [201, 400]


@pytest.mark.parametrize(
    ("kind", "cause", "words"),
    [
        (OperationalError, psycopg.errors.DeadlockDetected, "Nothing was changed"),
        (IntegrityError, psycopg.errors.ForeignKeyViolation, "Nothing was changed"),
        (OperationalError, psycopg.errors.AdminShutdown, "out of reach"),
    ],
)
def test_a_call_that_loses_a_race_or_the_database_is_told_to_try_again(kind, cause, words):
    error = kind()
    error.__cause__ = cause()
    response = error_response(error, {})
    assert (response.status_code, words in response.data["detail"]) == (503, True)
