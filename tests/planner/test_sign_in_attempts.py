from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client

from planner.accounts.models import User

HOME, ELSEWHERE, PROXY = "192.0.2.1", "198.51.100.7", "10.0.0.1"
RIGHT = "the right password"


@pytest.fixture(autouse=True)
def dispatcher(db, monkeypatch):
    monkeypatch.setenv("VOLTPLAN_MAX_SIGN_INS_PER_NAME", "3")
    User.objects.create_user("dispatcher", password=RIGHT)


def sign_in(password, address=HOME, name="dispatcher", **headers):
    form = {"username": name, "password": password}
    return Client().post("/accounts/login/", form, REMOTE_ADDR=address, headers=headers)


def guess(times, *where, **more):
    return [sign_in("a wrong guess", *where, **more).status_code for _ in range(times)]


def let_pass(minutes):
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))


def test_after_too_many_failures_even_the_right_password_must_wait():
    assert guess(3) == [200, 200, 429]
    refused = sign_in(RIGHT, user_agent="another browser")
    assert (refused.status_code, refused["Retry-After"]) == (429, "900")
    assert "Try again in 15 minutes." in refused.text
    assert "a wrong guess" not in AccessAttempt.objects.get().post_data


def test_a_strangers_guesses_do_not_keep_the_dispatcher_out():
    guess(5, ELSEWHERE)
    assert sign_in(RIGHT).status_code == 302
    assert sign_in(RIGHT, ELSEWHERE).status_code == 429


def test_guesses_during_the_wait_do_not_prolong_it():
    guess(3)
    let_pass(10)
    assert guess(1) == [429]
    let_pass(6)
    assert sign_in(RIGHT).status_code == 302


def test_signing_in_forgets_the_slips_before_it():
    guess(2)
    sign_in(RIGHT)
    assert guess(2) == [200, 200]


def test_one_address_cannot_try_name_after_name(monkeypatch):
    monkeypatch.setenv("VOLTPLAN_MAX_SIGN_INS_PER_ADDRESS", "4")
    assert [sign_in("guess", ELSEWHERE, f"name{n}").status_code for n in range(5)] == [200, 200, 200, 429, 429]
    assert [sign_in(RIGHT, address).status_code for address in (ELSEWHERE, HOME)] == [429, 302]


def test_without_a_proxy_a_forwarded_address_is_not_believed():
    guess(3)
    assert sign_in(RIGHT, x_forwarded_for=ELSEWHERE).status_code == 429


def test_behind_a_proxy_only_the_address_that_it_appended_counts(settings):
    settings.PROXY_COUNT = 1
    guess(3, PROXY, x_forwarded_for=f"{HOME}, {ELSEWHERE}")
    assert sign_in(RIGHT, PROXY, x_forwarded_for=f"made up, {ELSEWHERE}:4711").status_code == 429
    assert sign_in(RIGHT, PROXY, x_forwarded_for=HOME).status_code == 302
    assert guess(3, PROXY, x_forwarded_for="no address") == [200, 200, 429]


def test_the_addresses_of_one_ipv6_subscriber_count_as_one():
    guess(3, "2001:db8::1")
    assert [sign_in(RIGHT, address).status_code for address in ("2001:db8::2", "2001:db8:0:1::1")] == [429, 302]
