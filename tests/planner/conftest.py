import sqlite3
from contextlib import closing, contextmanager
from queue import Empty

import pytest
import redis
from django.conf import settings
from rest_framework.test import APIClient

from planner.accounts.models import User
from planner.celery import app
from tests.planner.caller import PASSWORD
from tests.planner.samples import FILES, uploads


def signed_in(name):
    client = APIClient()
    client.user = User.objects.create_user(name, password=PASSWORD)
    client.force_login(client.user)
    return client


def invite(planner, role="viewer", **fields):
    """A new invitation to the planner's team."""
    response = planner.post("/api/v1/team/invitations/", {"role": role, **fields}, format="json")
    assert response.status_code == 201, response.json()
    return response.json()


def invited(planner, name, role):
    """A new person, who has joined the planner's team by a link and has no other."""
    client = APIClient()
    client.post(invite(planner, role)["link"], {"username": name, "password1": PASSWORD, "password2": PASSWORD})
    client.user = User.objects.get(username=name)
    return client


@contextmanager
def refusing_broker():
    """The file is locked, or Redis is full."""
    if settings.REDIS_URL:
        with redis.Redis.from_url(settings.REDIS_URL) as broker:
            broker.config_set("maxmemory", 1)
            try:
                yield
            finally:
                broker.config_set("maxmemory", 0)
    else:
        with closing(sqlite3.connect(settings.DATA_FOLDER.broker)) as broker:
            broker.execute("BEGIN EXCLUSIVE")
            yield


@pytest.fixture
def owner(db):
    return signed_in("owner")


@pytest.fixture
def outsider(db):
    return signed_in("outsider")


@pytest.fixture
def teammate(owner):
    return invited(owner, "teammate", "planner")


@pytest.fixture
def viewer(owner):
    return invited(owner, "viewer", "viewer")


@pytest.fixture
def scenario(owner):
    """The URL of the owner's scenario, made from the sample files."""
    response = owner.post("/api/v1/scenarios/", {"name": "Monday", "files": uploads(FILES)})
    assert response.status_code == 201, response.json()
    return f"/api/v1/scenarios/{response.json()['id']}/"


@pytest.fixture
def messages():
    """Takes what is waiting in the real broker, and gives each message's arguments."""

    def take():
        found = []
        with app.connection_for_read() as broker, broker.SimpleQueue(app.conf.task_default_queue, no_ack=True) as inbox:
            while True:
                try:
                    found.append(inbox.get_nowait().payload[0])
                except Empty:
                    return found

    take()
    return take
