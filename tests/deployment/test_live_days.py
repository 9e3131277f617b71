"""A live day on two web servers that share only PostgreSQL and Redis."""

from concurrent.futures import ThreadPoolExecutor

from tests.deployment.commands import VOLTPLAN, environment, production, running, succeed, web
from tests.planner.caller import PASSWORD, Caller
from tests.planner.dispatch.line import RIDE, send, start, statuses, until_ready


def test_two_servers_give_the_last_seat_once_and_know_each_others_answers(postgres, redis_server, tmp_path):
    variables = production(postgres.new_database(), redis_server.url)
    succeed("migrate", **variables)
    with (
        running([*VOLTPLAN, "worker"], tmp_path / "worker", env=environment(variables)),
        web(tmp_path / "one", "--processes", "1", **variables) as one,
        web(tmp_path / "two", "--processes", "1", **variables) as two,
    ):
        callers = [Caller(two).create_account(two.setup_link), Caller(one).sign_in("first", PASSWORD)]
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
