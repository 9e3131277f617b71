"""A caller of a real server's API over HTTP, with cookies and the CSRF token."""

import json
import time
import urllib.request
from http.cookiejar import CookieJar
from urllib.parse import urlencode

from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.planner.samples import uploads

PASSWORD = "a long way round"


def eventually(condition):
    """The condition's first true value. The deadline only ends a test that would hang; it leaves time to compile."""
    deadline = time.monotonic() + 600
    while not (value := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.1)
    return value


class Caller:
    def __init__(self, server):
        self.url = server.url
        self.cookies = CookieJar()
        handlers = urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(self.cookies)
        self.opener = urllib.request.build_opener(*handlers)

    def open(self, url, body=None, content_type="application/json"):
        token = next((cookie.value for cookie in self.cookies if cookie.name == "csrftoken"), "")
        request = urllib.request.Request(url, body, {"Content-Type": content_type, "X-CSRFToken": token})
        with self.opener.open(request, timeout=120) as response:
            return response.read()

    def submit(self, url, **fields):
        self.open(url)
        self.open(url, urlencode(fields).encode(), "application/x-www-form-urlencoded")
        return self

    def create_account(self, link):
        return self.submit(link, username="first", password1=PASSWORD, password2=PASSWORD)

    def sign_in(self, name, password):
        return self.submit(self.url + "/accounts/login/", username=name, password=password)

    def get(self, path):
        return json.loads(self.open(f"{self.url}/api/v1/{path}"))

    def post(self, path, **fields):
        return json.loads(self.open(f"{self.url}/api/v1/{path}", json.dumps(fields).encode()))

    def upload(self, files):
        """Gives the new scenario's path."""
        body = encode_multipart(BOUNDARY, {"files": uploads(files)})
        scenario = json.loads(self.open(f"{self.url}/api/v1/scenarios/", body, MULTIPART_CONTENT))
        return f"scenarios/{scenario['id']}/"

    def solve(self, files, **options):
        """Upload the files and start a run; gives the run's path."""
        run = self.post(self.upload(files) + "runs/", **options)
        return f"runs/{run['id']}/"

    def wait_for(self, path, field):
        """The run, once the field is set or the run has ended."""
        return eventually(lambda: (run := self.get(path)) and (run[field] or run["finished_at"]) and run)
