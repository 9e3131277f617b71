"""gunicorn, set up for Voltplan."""

from __future__ import annotations

import socket
from collections.abc import Callable

from django.conf import settings
from gunicorn.app.base import BaseApplication

THREADS = 8
"""Of each process. Each keeps a connection to the database."""


class WebServer(BaseApplication):  # type: ignore[misc]
    def __init__(self, listener: socket.socket, processes: int) -> None:
        client = "%({x-forwarded-for}i)s" if settings.PROXY_COUNT else "%(h)s"
        self._options = {
            "bind": f"fd://{listener.detach()}",
            "workers": processes,
            "worker_class": "gthread",
            "threads": THREADS,
            "timeout": 120,
            "graceful_timeout": 25,
            # It would be a file in the home folder, which may be read-only or shared with another server.
            "control_socket_disable": True,
            "logconfig_dict": settings.LOGGING,
            # No query and no referrer: either can hold a link's key.
            "access_log_format": f"{client} %(m)s %(U)s %(s)s %(B)s bytes %(M)s ms",
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> Callable[..., object]:
        from planner.wsgi import application

        return application
