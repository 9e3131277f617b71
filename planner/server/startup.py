"""Taking hold of the data folder, the database and the port, with a plain message when that cannot be done."""

from __future__ import annotations

import errno
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import filelock
from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.urls import reverse

from planner.runs.outages import first_line

HOST = "127.0.0.1"
_LOOPBACK_OF = {"0.0.0.0": HOST, "::": "::1"}
"""A server can listen on "every address", but a link must name one."""


def confirm_data_folder(chosen: str | None) -> None:
    """Settings are read before a command's options, so `planner.cli` passes `--data-dir` on through the environment."""
    if chosen and Path(chosen).expanduser().resolve() != settings.DATA_FOLDER.path.resolve():
        raise CommandError("Write --data-dir in full after `voltplan` or `manage.py`, or set VOLTPLAN_DATA_DIR.")


@contextmanager
def explaining_folder_errors(option: str = "--data-dir") -> Iterator[None]:
    """Turn a failure of the folder or its database into a message. `option` is how to name another folder."""
    try:
        yield
    except (OSError, DatabaseError) as error:
        raise CommandError(explanation(error, option)) from error


def explanation(error: OSError | DatabaseError, option: str) -> str:
    if settings.DATABASE_URL and isinstance(error, DatabaseError):
        return f"The database of DATABASE_URL cannot be used: {first_line(error)}"
    cause = error.strerror if isinstance(error, OSError) and error.strerror else error
    if isinstance(error, FileExistsError):
        cause = "it is a file"
    return (
        f"The data folder {settings.DATA_FOLDER.path} cannot be used: {cause}. "
        f"Put that right, or choose another with {option}."
    )


def database_opens() -> bool:
    connection.close()
    try:
        connection.ensure_connection()
    except DatabaseError:
        return False
    return True


@contextmanager
def data_folder_held() -> Iterator[None]:
    """Hold the folder against other servers. The system lets go of the lock however this process ends."""
    lock = filelock.FileLock(settings.DATA_FOLDER.lock, blocking=False)
    with explaining_folder_errors():
        settings.DATA_FOLDER.create()
        try:
            lock.acquire()
        except filelock.Timeout:
            raise CommandError(
                f"Another Voltplan server is using the data folder {settings.DATA_FOLDER.path}. "
                "Stop it, or choose another folder with --data-dir."
            ) from None
    try:
        yield
    finally:
        lock.release()


def prepare_data_folder() -> None:
    """Make or find the secret key, and bring the database up to date."""
    settings.SECRET_KEY = settings.DEPLOYMENT.secret_key or settings.DATA_FOLDER.create_secret_key()
    call_command("migrate", interactive=False, verbosity=0)
    call_command("clearsessions")


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def require_migrated_database() -> None:
    """For commands that share the database with others, and so leave it to `migrate` to change it."""
    with explaining_folder_errors():
        if not is_migrated():
            raise CommandError("The database is not up to date. Run `voltplan migrate` first.")


def greeting(listener: socket.socket, token: str | None, *notes: str) -> str:
    """Where the server is, and the link to the first account if there is a token for it."""
    host, port = listener.getsockname()[:2]
    host = _LOOPBACK_OF.get(host, host)
    address = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    lines = [f"Voltplan is at {address}/ (Ctrl-C stops it)", *notes]
    if token:
        link = (settings.PUBLIC_URL or address) + reverse("setup", args=[token])
        lines += ["", "Create the first account with this link, which works once:", "", f"    {link}", ""]
    return "\n".join(lines) + "\n"


def listen(port: int, host: str = HOST) -> socket.socket:
    """By default, a socket that only this machine can reach."""
    if not 0 <= port <= 65535:
        raise CommandError(f"There is no port {port}. Choose one from 1 to 65535, or 0 for any free one.")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRNOTAVAIL or (error.errno or 0) < 0:  # the resolver's codes are negative
            raise CommandError(f'"{host}" is no address of this machine. Choose another with --host.') from error
        cause = "is taken by another program" if error.errno == errno.EADDRINUSE else f"cannot be used ({error})"
        raise CommandError(f"Port {port} {cause}. Choose another with --port.") from error
