import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.test import Client

from planner.accounts import first_account
from planner.accounts.models import User

PASSWORD = "a long way round"


def form(name, password=PASSWORD):
    return {"username": name, "password1": password, "password2": password}


def is_signed_in(client):
    return client.get("/api/v1/scenarios/").status_code == 200


@pytest.fixture
def link(db):
    return f"/accounts/setup/{first_account.issue_token()}/"


def test_the_link_creates_the_first_account_and_signs_in(client, link):
    assert client.get(link).status_code == 200
    assert client.post(link, form("first")).url == "/"
    assert is_signed_in(client)
    assert User.objects.get().check_password(PASSWORD)


def test_the_link_is_dead_once_used(client, link):
    client.post(link, form("first"))
    assert Client().post(link, form("second")).url == "/accounts/login/"
    assert User.objects.count() == 1
    assert first_account.issue_token() is None


def test_a_newer_link_replaces_an_older_one(client, link):
    first_account.issue_token()
    assert client.post(link, form("first")).url == "/accounts/login/"
    assert not User.objects.exists()


def test_the_link_dies_when_an_account_is_made_another_way(client, link):
    User.objects.create_user("by-command")
    client.post(link, form("first"))
    assert User.objects.count() == 1


def test_a_weak_password_is_refused_and_leaves_the_link_alive(client, link):
    assert "too short" in client.post(link, form("first", "abc")).text
    client.post(link, form("first"))
    assert is_signed_in(client)


def test_of_several_people_who_use_the_link_at_once_one_gets_an_account(transactional_db):
    token = first_account.issue_token()
    together = threading.Barrier(4)

    def redeem(number):
        together.wait()
        try:
            return first_account.redeem(token, User(username=f"user-{number}"))
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(redeem, range(4))) == [False, False, False, True]
    assert User.objects.count() == 1


def test_signing_in_needs_the_password_and_signing_out_ends_the_session(client, owner):
    client.post("/accounts/login/", {"username": "owner", "password": "wrong"})
    assert not is_signed_in(client)
    client.post("/accounts/login/", {"username": "owner", "password": PASSWORD})
    assert is_signed_in(client)
    client.post("/accounts/logout/")
    assert not is_signed_in(client)


def test_a_new_password_ends_the_other_sessions_but_not_this_one(client, owner):
    client.force_login(owner.user)
    assert client.get("/accounts/password/").status_code == 200
    change = {"old_password": PASSWORD, "new_password1": "over the hills", "new_password2": "over the hills"}
    assert client.post("/accounts/password/", change).url == "/"
    assert is_signed_in(client)
    assert not is_signed_in(owner)
