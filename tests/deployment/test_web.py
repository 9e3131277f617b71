"""The real `web` command on a real PostgreSQL and Redis, called as its HTTPS proxy would call it."""

import json
import re
from contextlib import closing
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from urllib.parse import urlencode, urlsplit

import pytest

from tests import services
from tests.deployment.commands import production, refusal, succeed, web
from tests.planner.caller import PASSWORD, eventually

PUBLIC = "https://plan.example.com"
PROXIED = {"Host": "plan.example.com", "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.7"}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """With services of its own, since tests stop them."""
    folder = tmp_path_factory.mktemp("web")
    with services.Postgres() as postgres, services.Redis() as redis:
        variables = production(postgres.new_database(), redis.url)
        variables |= {"VOLTPLAN_URL": PUBLIC, "VOLTPLAN_DATA_DIR": str(folder / "data")}
        succeed("migrate", **variables)
        with web(folder / "log", **variables) as server:
            vars(server).update(postgres=postgres, redis=redis, variables=variables, data_dir=folder / "data")
            yield server


def call(site, path, headers=PROXIED, body=None):
    with closing(HTTPConnection(urlsplit(site.url).netloc, timeout=120)) as connection:
        connection.request("POST" if body else "GET", path, body, headers)
        response = connection.getresponse()
        response.body = response.read()
        return response


def cookies(response):
    jar = SimpleCookie()
    for header in response.headers.get_all("Set-Cookie"):
        jar.load(header)
    return jar


def health(site):
    response = call(site, "/health/", {"Host": "192.0.2.1"})
    return response.status, json.loads(response.body)


def test_the_deployment_check_is_clean(site):
    assert "no issues (0 silenced)" in succeed("check", "--deploy", "--fail-level", "DEBUG", **site.variables)


def test_the_printed_link_makes_the_first_account_over_https_and_stays_out_of_the_log(site):
    path = site.setup_link.removeprefix(PUBLIC)
    token = cookies(call(site, path))["csrftoken"].value
    form = {"username": "first", "password1": PASSWORD, "password2": PASSWORD, "csrfmiddlewaretoken": token}
    sent = {"Cookie": f"csrftoken={token}", "Origin": PUBLIC, "Content-Type": "application/x-www-form-urlencoded"}
    session = cookies(call(site, path, PROXIED | sent, urlencode(form)))["voltplan_session"]
    assert session["secure"]
    page = call(site, "/", PROXIED | {"Cookie": f"voltplan_session={session.value}"})
    assert page.status == 200
    assert "max-age=15552000" in page.headers["Strict-Transport-Security"]

    line = r"INFO web\[\d+\] 192\.0\.2\.7 POST /accounts/setup/\*\*\*/ 302 "
    eventually(lambda: " POST " in site.log.read_text())
    assert re.search(line, site.log.read_text())
    assert site.log.read_text().count(path.split("/")[-2]) == 1
    assert not site.data_dir.exists()


def test_failed_sign_ins_are_counted_for_the_address_that_the_proxy_names(site):
    token = cookies(call(site, "/accounts/login/"))["csrftoken"].value
    form = urlencode({"username": "nobody", "password": "a guess", "csrfmiddlewaretoken": token})
    sent = {"Cookie": f"csrftoken={token}", "Origin": PUBLIC, "Content-Type": "application/x-www-form-urlencoded"}
    forwarded = [f"10.0.0.{made_up}, 192.0.2.8" for made_up in range(11)] + ["192.0.2.9"]
    answers = [call(site, "/accounts/login/", PROXIED | sent | {"X-Forwarded-For": one}, form) for one in forwarded]
    assert [answer.status for answer in answers] == [200] * 9 + [429, 429, 200]


def test_a_body_of_unknown_or_huge_length_is_refused_before_it_is_sent(site):
    for stated, status in (({"Transfer-Encoding": "chunked"}, 411), ({"Content-Length": str(10**12)}, 413)):
        assert call(site, "/api/v1/scenarios/", PROXIED | stated, b"1\r\n{\r\n").status == status


def test_plain_http_is_sent_to_the_public_address_and_other_hosts_are_refused(site):
    assert call(site, "/runs/1/", {}).headers["Location"] == f"{PUBLIC}/runs/1/"
    assert "no X-Forwarded-Proto" in site.log.read_text()
    refused = call(site, "/accounts/login/", PROXIED | {"Host": "other.example.com"})
    assert (refused.status, b"VOLTPLAN_URL" in refused.body) == (400, True)
    assert "DisallowedHost" not in site.log.read_text()
    assert b"Leaflet" in call(site, "/static/leaflet/leaflet.js").body


def test_health_follows_the_services_and_the_server_outlives_them(site):
    usual = {"status": "degraded", "database": True, "queue": True, "workers": False}
    assert health(site) == (200, usual)
    site.redis.stop()
    assert health(site) == (200, usual | {"queue": False})
    site.redis.start()
    site.postgres.stop()
    assert health(site) == (503, usual | {"status": "down", "database": False})
    site.postgres.start()
    assert [health(site) for _ in range(20)] == [(200, usual)] * 20
    assert "/health/ 200" not in site.log.read_text()


def test_a_line_break_in_a_path_stays_on_its_line_of_the_log(site):
    assert call(site, "/one%0Atwo/").status == 404
    assert "/one" in eventually(lambda: [line for line in site.log.read_text().splitlines() if "two/" in line])[0]


def test_an_account_is_added_with_no_data_folder(site):
    assert "is added" in succeed("account", "second", typed=PASSWORD, **site.variables)


def test_all_that_is_missing_is_named_at_once():
    said = refusal("web", "--port", 0)
    assert all(f"{name} is not set" in said for name in ("DATABASE_URL", "REDIS_URL", "VOLTPLAN_SECRET_KEY"))


def test_a_malformed_url_is_named_without_its_password(site):
    said = refusal("web", "--port", 0, **site.variables | {"DATABASE_URL": "postgres://me:hush/hush@127.0.0.1/x"})
    assert "DATABASE_URL must look like" in said
    assert "hush" not in said


def test_a_database_that_is_missing_or_behind_is_explained(site):
    for url, words in (site.postgres.url("none"), "does not exist"), (site.postgres.new_database(), "voltplan migrate"):
        assert words in refusal("web", "--port", 0, **site.variables | {"DATABASE_URL": url})


def test_djangos_own_commands_explain_a_database_that_does_not_open(site, tmp_path):
    assert "does not exist" in refusal("migrate", DATABASE_URL=site.postgres.url("none"))
    assert '"sslmod"' in refusal("axes_reset", DATABASE_URL=site.postgres.url() + "?sslmod=require")
    assert "VOLTPLAN_DATA_DIR" in refusal("migrate", VOLTPLAN_DATA_DIR=str(tmp_path / "none"))
