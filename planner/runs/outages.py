"""Living through a time without the database."""

from __future__ import annotations

import time

from django.db import InterfaceError, OperationalError, connection

DATABASE_ERRORS = (OperationalError, InterfaceError)
_RETRY_S = 0.5


def first_line(error: Exception) -> str:
    return str(error).partition("\n")[0]


def reconnect() -> bool:
    """Return once this thread has a working connection, and say whether it had lost one."""
    lost = False
    while not _is_connected():
        lost = True
        connection.close()
        time.sleep(_RETRY_S)
    return lost


def _is_connected() -> bool:
    try:
        connection.ensure_connection()
    except DATABASE_ERRORS:
        return False
    return connection.is_usable()
