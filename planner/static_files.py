"""Static files under addresses that change with their content, so that a browser need never ask for one twice.

The version is a folder and not a part of each name: an ES module's relative imports then have it too, with no build.
"""

from __future__ import annotations

import hashlib
import re
from functools import cache
from pathlib import Path
from typing import cast

from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponseBase
from whitenoise.middleware import WhiteNoiseMiddleware

_VERSIONED = re.compile(r"v-([0-9a-f]+)/(.+)")
_FOR_GOOD = "max-age=31536000, public, immutable"


@cache
def version() -> str:
    """A digest of all static files, which is the same on each web server that has the same ones."""
    found = {name: storage for finder in finders.get_finders() for name, storage in finder.list([])}
    digest = hashlib.sha256()
    for name in sorted(found):
        digest.update(name.encode() + b"\0" + Path(found[name].path(name)).read_bytes())
    return digest.hexdigest()[:12]


class Storage(StaticFilesStorage):
    def url(self, name: str | None) -> str:
        return super().url(f"v-{version()}/{name}")


class Middleware(WhiteNoiseMiddleware):  # type: ignore[misc]
    """A file is also served with another version or none, as pages ask during an upgrade, but not to be kept."""

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        found = _VERSIONED.fullmatch(request.path_info.removeprefix(self.static_prefix))
        find = self.find_file if self.autorefresh else self.files.get
        if not (found and (file := find(self.static_prefix + found[2]))):
            return cast(HttpResponseBase, super().__call__(request))
        response: HttpResponseBase = self.serve(file, request)
        if found[1] == version() and response.status_code < 400:
            response["Cache-Control"] = _FOR_GOOD
        return response
