from uuid import uuid4

import pytest

from planner.dispatch import kernels
from planner.runs.execution import execute
from planner.runs.models import Run
from planner.runs.rides_compiler import ONE_RIDE
from solver.solving import compile_kernels
from tests.planner.dispatch.line import FILES, PAUSED, statuses
from tests.planner.samples import uploads


class Board:
    """The owner's calls to one day."""

    def __init__(self, client, day_id):
        self.client, self.id, self.url = client, day_id, f"/api/v1/days/{day_id}/"

    def get(self, path=""):
        return self.client.get(self.url + path).json()

    def post(self, path, body=None, key=None):
        headers = {"Idempotency-Key": uuid4().hex if key is None else key}
        return self.client.post(self.url + path, body or {}, format="json", headers=headers)

    def report(self, kind, key=None, **fields):
        return self.post("events/", {"kind": kind, **fields}, key)

    def set_clock(self, **fields):
        return self.client.patch(self.url + "clock/", fields, format="json")

    def statuses(self):
        return statuses(self.get("details/"))


@pytest.fixture
def solved(owner, messages):
    """Imports files and carries out a run of them. Gives the URL that starts a day."""
    compile_kernels(ONE_RIDE)
    kernels.require(patience_s=600)

    def solve(files=FILES):
        scenario = owner.post("/api/v1/scenarios/", {"name": "Monday", "files": uploads(files)}).json()
        run = owner.post(f"/api/v1/scenarios/{scenario['id']}/runs/").json()
        Run.objects.filter(pk=run["id"]).update(options=run["options"] | {"iterations": 20})
        execute(run["id"], "worker")
        messages()
        return f"/api/v1/runs/{run['id']}/days/"

    return solve


@pytest.fixture
def start(owner, solved):
    def started(files=FILES, fields=PAUSED):
        response = owner.post(solved(files), fields, format="json")
        assert response.status_code == 201, response.json()
        return Board(owner, response.json()["id"])

    return started


@pytest.fixture
def board(start):
    return start()
