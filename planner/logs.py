"""The shape of a line in the log, and what is kept out of it."""

from __future__ import annotations

import logging
import re
import sys
from pathlib import Path

HEALTH_PATH = "/health/"

_LINK_KEY = re.compile(r"((?:/|%2F)(?:setup|join)(?:/|%2F)+)[\w-]+", re.IGNORECASE)
_URL_PASSWORD = re.compile(r"(://[^\s:/@]*:)[^\s/]+@")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


class Formatter(logging.Formatter):
    """Names the process, and hides the keys in links and the passwords in URLs, in tracebacks too."""

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(role)s[%(process)d] %(message)s", "%Y-%m-%d %H:%M:%SZ")

    def format(self, record: logging.LogRecord) -> str:
        record.role = _role()
        return _URL_PASSWORD.sub(r"\1***@", _LINK_KEY.sub(r"\1***", super().format(record)))

    def formatMessage(self, record: logging.LogRecord) -> str:
        """One line, so that a path or a name cannot pass for an entry of its own."""
        return _CONTROL.sub(lambda found: repr(found[0])[1:-1], super().formatMessage(record))


def is_no_probe(record: logging.LogRecord) -> bool:
    """Health checks that pass would drown the access log."""
    return f" GET {HEALTH_PATH} 200 " not in record.getMessage()


def _role() -> str:
    """The command, such as `web`, or else the program."""
    program = Path(sys.argv[0]).stem
    return sys.argv[1] if program in ("voltplan", "manage") and len(sys.argv) > 1 else program
