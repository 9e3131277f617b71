import pytest
from rest_framework.test import APIClient

from planner.accounts.models import User
from tests.planner.samples import FILES, uploads


def signed_in(name):
    client = APIClient()
    client.user = User.objects.create_user(name, password="a long way round")
    client.force_login(client.user)
    return client


@pytest.fixture
def owner(db):
    return signed_in("owner")


@pytest.fixture
def outsider(db):
    return signed_in("outsider")


@pytest.fixture
def scenario(owner):
    """The URL of the owner's scenario, made from the sample files."""
    response = owner.post("/api/v1/scenarios/", {"name": "Monday", "files": uploads(FILES)})
    assert response.status_code == 201, response.json()
    return f"/api/v1/scenarios/{response.json()['id']}/"
