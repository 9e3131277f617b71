"""A live day on two web servers that share only PostgreSQL and Redis."""

from concurrent.futures import ThreadPoolExecutor
from urllib.request import Request

import psycopg
import pytest

from tests import services
from tests.deployment.commands import VOLTPLAN, environment, production, running, succeed, web
from tests.planner.caller import PASSWORD, Caller, eventually
from tests.planner.dispatch.line import RIDE, send, start, statuses, until_ready


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The database's URL, and a caller of each server."""
    folder = tmp_path_factory.mktemp("days")
    with services.Postgres() as postgres, services.Redis() as redis:
        variables = production(postgres.new_database(), redis.url)
        succeed("migrate", **variables)
        with (
            running([*VOLTPLAN, "worker"], folder / "worker", env=environment(variables)),
            web(folder / "one", "--processes", "1", **variables) as one,
            web(folder / "two", "--processes", "1", **variables) as two,
        ):
            callers = [Caller(two).create_account(two.setup_link), Caller(one).sign_in("first", PASSWORD)]
            yield variables["DATABASE_URL"], callers


def test_two_servers_give_the_last_seat_once_and_know_each_others_answers(site):
    _, callers = site
    day = start(callers[0])
    assert until_ready(lambda: send(callers[1], day + "offers/", RIDE))[1]["ok"]

    def book(caller, key):
        return send(caller, day + "bookings/", RIDE, key)

    with ThreadPoolExecutor(2) as pool:
        answers = list(pool.map(book, callers, "ab"))
    assert sorted(status for status, _ in answers) == [201, 409]
    assert list(map(book, reversed(callers), "ab")) == answers
    for caller in callers:
        assert statuses(caller.get(day + "details/")) == {"ann": "planned", "B1": "planned", "B2": "refused"}


@pytest.mark.parametrize("route", ["days/{id}/", "scenarios/{scenario}/"])
def test_a_day_is_deleted_even_while_a_booking_is_being_stored(site, route):
    database, (caller, _) = site
    day = caller.get(path := start(caller))
    headers = {"X-CSRFToken": next(one.value for one in caller.cookies if one.name == "csrftoken")}
    with ThreadPoolExecutor(1) as pool, psycopg.connect(database) as booking:
        booking.execute("UPDATE dispatch_liveday SET version = version + 1 WHERE id = %s", [day["id"]])
        receipt = "INSERT INTO dispatch_receipt (day_id, key, digest, status, body) VALUES (%s, 'k', '', 201, '{}')"
        booking.execute(receipt, [day["id"]])
        deletion = Request(f"{caller.url}/api/v1/{route.format(**day)}", headers=headers, method="DELETE")
        answer = pool.submit(caller.opener.open, deletion, timeout=120)
        waiting = "SELECT FROM pg_locks WHERE NOT granted"
        eventually(lambda: booking.execute(waiting).rowcount or answer.done())
    with answer.result() as response:
        assert response.status == 204
    assert send(caller, path + "bookings/", RIDE, "late")[0] == 404
