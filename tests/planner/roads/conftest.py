import threading
import urllib.request
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.error import HTTPError

import pytest

from planner.runs.execution import execute
from planner.runs.models import Run
from tests.planner.samples import uploads


class Relay(BaseHTTPRequestHandler):
    def do_GET(self):
        relay = self.server
        relay.asked.append(self.path)
        if (answer := relay.instead(self.path)) == "silence":
            relay.ended.wait()
            return
        status, body = answer or self.forwarded()
        self.send_response(status)
        self.end_headers()
        self.wfile.write(body)

    def forwarded(self):
        try:
            response = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(self.server.osrm + self.path)
        except HTTPError as error:
            response = error
        with response:
            return response.status, response.read()

    def log_message(self, *_):
        pass


@pytest.fixture
def roads(osrm, settings):
    """Sets OSRM_URL to a relay before the real server, which notes what is `asked`.

    `instead(path)` may give a status and a body to answer with, or "silence".
    """
    with ThreadingHTTPServer(("127.0.0.1", 0), Relay) as relay:
        relay.osrm, relay.asked, relay.instead, relay.ended = osrm, [], lambda path: None, threading.Event()
        settings.OSRM_URL = f"http://127.0.0.1:{relay.server_port}"
        threading.Thread(target=relay.serve_forever, args=(0.01,), daemon=True).start()
        yield relay
        relay.ended.set()
        relay.shutdown()


@pytest.fixture
def solved(owner, messages):
    """Imports files and carries out a run of them. The run's `url` is its path in the API."""

    def solve(files, **options):
        scenario = owner.post("/api/v1/scenarios/", {"files": uploads(files)}).json()
        started = owner.post(f"/api/v1/scenarios/{scenario['id']}/runs/", options, format="json").json()
        Run.objects.filter(pk=started["id"]).update(options=started["options"] | {"iterations": 20})
        execute(started["id"], "worker")
        run = Run.objects.get(pk=started["id"])
        run.url = f"/api/v1/runs/{run.pk}/"
        return run

    return solve
