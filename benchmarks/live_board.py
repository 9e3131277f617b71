"""Time offers over HTTP while long solves keep every worker busy: python -m benchmarks.live_board PROBLEM.

It starts a server of its own, on a free port and in a temporary folder. Keep the machine otherwise idle.
"""

from __future__ import annotations

import argparse
import json
import random
import re
import secrets
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from http.cookiejar import CookieJar
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode

from django.conf import settings
from django.core.files.base import ContentFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from benchmarks.figures import show

_MANAGE = Path(__file__).resolve().parent.parent / "manage.py"
_WORKER_PLACES = 2
_BOOK_EVERY = 5

Json = dict[str, Any]


class Dispatcher:
    """The first account of a new server."""

    def __init__(self, setup_link: str) -> None:
        self._api, self._cookies = setup_link.partition("/accounts/")[0] + "/api/v1/", CookieJar()
        handlers = urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(self._cookies)
        self._opener = urllib.request.build_opener(*handlers)
        password = secrets.token_hex()
        account = urlencode({"username": "dispatcher", "password1": password, "password2": password})
        for body in (None, account.encode()):
            self._open(setup_link, body, "application/x-www-form-urlencoded")

    def call(self, path: str, fields: Json | None = None) -> Json:
        """A POST if there are fields. A ride that is refused is an answer like any other."""
        body = None if fields is None else json.dumps(fields).encode()
        try:
            return dict(json.loads(self._open(self._api + path, body, "application/json")))
        except HTTPError as error:
            if error.code != 409:
                raise SystemExit(f"{path}: {error.read().decode()}") from error
            return dict(json.load(error))

    def page(self, path: str) -> bytes:
        """A page or a fragment, which is outside the API."""
        return self._open(self._api.removesuffix("api/v1/") + path, None, "text/plain")

    def upload(self, problem: Path) -> int:
        """A file or a folder of tables. Gives the scenario's id."""
        paths = sorted(problem.iterdir()) if problem.is_dir() else [problem]
        body = encode_multipart(BOUNDARY, {"files": [ContentFile(path.read_bytes(), path.name) for path in paths]})
        return int(json.loads(self._open(self._api + "scenarios/", body, MULTIPART_CONTENT))["id"])

    def solve(self, scenario: int, seconds: float, until: str) -> int:
        """Start a run, and wait until it has this field."""
        run = self.call(f"scenarios/{scenario}/runs/", {"time_limit_s": seconds})
        while not (run[until] or run["finished_at"]):
            time.sleep(0.5)
            run = self.call(f"runs/{run['id']}/")
        return int(run["id"])

    def timed(self, path: str, fields: Json | None, milliseconds: list[float]) -> Json:
        """As `call`, and note how long it took."""
        began = time.perf_counter()
        answer = self.call(path, fields)
        milliseconds.append(1000 * (time.perf_counter() - began))
        return answer

    def _open(self, url: str, body: bytes | None, content_type: str) -> bytes:
        token = next((cookie.value or "" for cookie in self._cookies if cookie.name == "csrftoken"), "")
        headers = {"Content-Type": content_type, "X-CSRFToken": token, "Idempotency-Key": secrets.token_hex()}
        with self._opener.open(urllib.request.Request(url, body, headers), timeout=300) as response:
            return bytes(response.read())


@contextmanager
def serving() -> Iterator[str]:
    """Gives the link that creates the first account."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, str(_MANAGE), "serve", "--port", "0", "--data-dir", folder]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                yield next(link[0] for line in server.stdout or () if (link := re.search(r"\S+/setup/\S+", line)))
            finally:
                server.terminate()
                server.communicate()


def callers(details: Json, count: int) -> Iterator[Json]:
    """Each wants to go where one of the day's rides goes, from where another begins and at about its time."""
    chance, rides = random.Random(1), [ride for ride in details["rides"] if ride["status"] == "planned"]
    for _ in range(count):
        like, other = chance.choices(rides, k=2)
        asked = {name: like["request"][name] for name in ("pickup", "load", "service_min", "company")}
        yield asked | {"dropoff": other["request"]["dropoff"], "earliest_min": round(like["pickup_min"])}


def main() -> None:
    """Ask for offers, and confirm some of them."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", type=Path, help="a file or a folder of rides")
    parser.add_argument("--seconds", type=float, default=10, help="for the plan that the day starts from")
    parser.add_argument("--offers", type=int, default=100)
    arguments = parser.parse_args()
    settings.configure()  # for the encoding of the upload
    times: dict[str, list[float]] = {"an offer": [], "a confirmation": [], "the details": [], "a poll": []}

    with serving() as link:
        dispatcher = Dispatcher(link)
        scenario = dispatcher.upload(arguments.problem)
        run = dispatcher.solve(scenario, arguments.seconds, until="finished_at")
        solves = [dispatcher.solve(scenario, 86_400, until="plan_version") for _ in range(_WORKER_PLACES)]
        day = f"days/{dispatcher.call(f'runs/{run}/days/', {'clock': 'replay'})['id']}/"
        details, offered = dispatcher.timed(day + "details/", None, times["the details"]), 0
        for caller in callers(details, arguments.offers):
            offer = dispatcher.timed(day + "offers/", caller, times["an offer"])
            dispatcher.timed(day, None, times["a poll"])
            offered += offer["ok"]
            if offer["ok"] and offered % _BOOK_EVERY == 1:
                dispatcher.timed(day + "bookings/", offer["request"], times["a confirmation"])
                dispatcher.timed(day + "details/", None, times["the details"])
        if any(dispatcher.call(f"runs/{solve}/")["status"] != "running" for solve in solves):
            raise SystemExit("A long solve ended early, so the workers were not all busy.")

    print(f"{len(details['rides']):,} rides; {offered} of {arguments.offers} callers could be taken")
    for name, milliseconds in times.items():
        if milliseconds:
            show(f"{name}, ms", milliseconds, 0)
    show("95% of offers within, ms", statistics.quantiles(times["an offer"], n=20, method="inclusive")[-1:], 0)


if __name__ == "__main__":
    main()
