"""Single requests to OSRM's table and route services, each with a time-out."""

from __future__ import annotations

import json
import logging
import time
import urllib.request
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from http.client import HTTPException
from typing import Any, NamedTuple
from urllib.error import HTTPError

import numpy as np
import polyline
from numpy.typing import NDArray

from planner.roads.config import read_config
from planner.roads.errors import Abandoned, RoadsError
from planner.roads.points import Point, lon_lat

logger = logging.getLogger(__name__)

RETRY_AFTER_S = 0.5

Trips = NDArray[np.float32]
"""By origin and destination: whole metres and tenths of a second, which 32 bits hold exactly. NaN: there is no way."""

_ADVICE = "Try again later, or tell whoever runs this Voltplan."
_NO_WAY = ("NoRoute", "NoSegment")


class Page(NamedTuple):
    """One answer of the table service."""

    trips: Trips
    snap_m: NDArray[np.float64]
    """How far each origin is from its road. OSRM moves any point onto its map, however far."""


class Osrm:
    """The operator's server. Every failure is a `RoadsError`."""

    def __init__(self, should_stop: Callable[[], bool] | None = None, timeout_s: float | None = None) -> None:
        self.config = read_config()
        if not self.config.url:
            raise RoadsError("This needs road distances, but OSRM_URL is not set. Tell whoever runs this Voltplan.")
        self._should_stop = should_stop
        self._timeout_s = min(timeout_s or self.config.timeout_s, self.config.timeout_s)
        # Customers' coordinates go to the server that was named, and not to a proxy that is set for other ends.
        self._opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def table(self, origins: Sequence[Point], destinations: Sequence[Point]) -> Page:
        """The trips from each origin to each destination. There may be `table_size` of either."""
        numbers = [str(number) for number in range(len(origins) + len(destinations))]
        ends = f"sources={';'.join(numbers[: len(origins)])}&destinations={';'.join(numbers[len(origins) :])}"
        answer = self._ask("table", [*origins, *destinations], f"annotations=duration,distance&{ends}")
        with _understanding(answer):
            metres, seconds = (np.array(answer[name], dtype=np.float64) for name in ("distances", "durations"))
            trips = np.stack([metres, seconds * 10], axis=-1)
            snap_m = np.array([float(source["distance"]) for source in answer["sources"]])
            if trips.shape != (len(origins), len(destinations), 2) or len(snap_m) != len(origins):
                raise ValueError("The table has another size than was asked for.")
        trips[~np.isfinite(trips).all(axis=-1)] = np.nan
        # Two points on one stretch of road can come out a hair less than nothing apart.
        return Page(np.maximum(trips.round(), 0).astype(np.float32), snap_m)

    def lines(self, points: Sequence[Point]) -> list[str] | None:
        """The encoded polyline from each point to the next, blank where one is off the roads. None: no way."""
        # A table lets a vehicle turn round at a stop, so the line must too.
        answer = self._ask("route", points, "steps=true&overview=false&geometries=geojson&continue_straight=false")
        if answer["code"] in _NO_WAY:
            return None
        with _understanding(answer):
            near = [waypoint["distance"] <= self.config.snap_m for waypoint in answer["waypoints"]]
            legs = zip(answer["routes"][0]["legs"], range(len(points) - 1), strict=True)
            return [_encoded(leg["steps"]) if near[number] and near[number + 1] else "" for leg, number in legs]

    def _ask(self, service: str, points: Sequence[Point], query: str) -> dict[str, Any]:
        if self._should_stop and self._should_stop():
            raise Abandoned
        url = f"{self.config.url}/{service}/v1/driving/{';'.join(map(lon_lat, points))}?generate_hints=false&{query}"
        try:
            try:
                return self._get(url)
            except (OSError, HTTPException) as error:
                if _is_timeout(error):
                    raise
                time.sleep(RETRY_AFTER_S)
                return self._get(url)
        except (OSError, HTTPException, ValueError) as error:
            logger.warning("OSRM at %s failed: %s", self.config.url, error)
            raise RoadsError(f"The road server (OSRM) {self._failure(error)}. {_ADVICE}") from error

    def _get(self, url: str) -> dict[str, Any]:
        deadline = time.monotonic() + self._timeout_s
        try:
            response = self._opener.open(url, timeout=self._timeout_s)
        except HTTPError as error:
            if error.code != 400:  # with which OSRM says in JSON what it has against a request
                error.close()
                raise
            response = error
        body = bytearray()
        with response:
            while chunk := response.read1(1 << 16):
                if time.monotonic() > deadline:  # the socket's own time-out starts anew with each byte
                    raise TimeoutError("timed out")
                body += chunk
        answer = json.loads(body)
        if not isinstance(answer, dict) or "code" not in answer:
            raise ValueError("The answer has no code.")
        return answer

    def _failure(self, error: Exception) -> str:
        if _is_timeout(error):
            return f"did not answer within {self._timeout_s:g} s"
        if isinstance(error, HTTPError):
            return f"answered with the error {error.code}"
        return "gave an answer that cannot be read" if isinstance(error, ValueError) else "cannot be reached"


def _is_timeout(error: Exception) -> bool:
    return isinstance(getattr(error, "reason", error), TimeoutError)


@contextmanager
def _understanding(answer: dict[str, Any]) -> Iterator[None]:
    """Around the reading of an answer, which may be a refusal, or of another shape."""
    if answer["code"] == "TooBig":
        raise RoadsError(
            "The road server (OSRM) takes fewer points at once than it was asked for. "
            "Whoever runs this Voltplan must lower OSRM_TABLE_SIZE."
        )
    if answer["code"] != "Ok":
        logger.warning("OSRM refused a request: %s", answer.get("message"))
        raise RoadsError(f"The road server (OSRM) refused a request ({answer['code']!s:.40}). {_ADVICE}")
    try:
        yield
    except (LookupError, TypeError, ValueError) as error:
        logger.warning("OSRM's answer cannot be read: %r", error)
        raise RoadsError(f"The road server (OSRM) gave an answer that cannot be read. {_ADVICE}") from error


def _encoded(steps: list[dict[str, Any]]) -> str:
    corners = [(lat, lon) for step in steps for lon, lat in step["geometry"]["coordinates"]]
    line: str = polyline.encode([here for here, last in zip(corners, [None, *corners], strict=False) if here != last])
    return line
