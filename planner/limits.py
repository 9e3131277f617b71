"""The server's limits. Each has an environment variable, is checked at start-up, and has a row in docs/limits.md.

Read one as `limits.UPLOAD_MB.value`, where it is needed. Those that the commands share are in `solver._sizes`.
"""

from __future__ import annotations

from django.core import checks

from solver import _sizes
from solver._sizes import Limit
from solver.errors import InputError

UPLOAD_MB = Limit("VOLTPLAN_MAX_UPLOAD_MB", 200)
SIGN_INS_PER_NAME = Limit("VOLTPLAN_MAX_SIGN_INS_PER_NAME", 10)
SIGN_INS_PER_ADDRESS = Limit("VOLTPLAN_MAX_SIGN_INS_PER_ADDRESS", 100)
SIGN_IN_WAIT_MIN = Limit("VOLTPLAN_SIGN_IN_WAIT_MIN", 15)

TIME_LIMIT_S = Limit("VOLTPLAN_MAX_TIME_LIMIT_S", 86_400)
ITERATIONS = Limit("VOLTPLAN_MAX_ITERATIONS", 10**9)
THREADS = Limit("VOLTPLAN_MAX_THREADS", 64)
SEARCHES = Limit("VOLTPLAN_MAX_SEARCHES", 64)
QUEUED_JOBS = Limit("VOLTPLAN_MAX_QUEUED", 500)
QUIET_S = Limit("VOLTPLAN_QUIET_S", 30, least=3)
TURN_S = Limit("VOLTPLAN_TURN_S", 30)


def every_limit() -> list[Limit]:
    return [*(limit for limit in globals().values() if isinstance(limit, Limit)), *_sizes.ALL]


def check_limits(**_: object) -> list[checks.CheckMessage]:
    """A slip in a variable stops the server as it starts, and not the first upload."""
    errors: list[checks.CheckMessage] = []
    for limit in every_limit():
        try:
            limit.value  # noqa: B018
        except InputError as error:
            errors.append(checks.Error(str(error), id="limits.E001"))
    return errors
