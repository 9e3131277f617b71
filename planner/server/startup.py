"""Taking hold of the data folder and the port, with a plain message when that cannot be done."""

from __future__ import annotations

import errno
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import filelock
from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import DatabaseError

HOST = "127.0.0.1"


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
        cause = error.strerror if isinstance(error, OSError) and error.strerror else error
        if isinstance(error, FileExistsError):
            cause = "it is a file"
        raise CommandError(
            f"The data folder {settings.DATA_FOLDER.path} cannot be used: {cause}. "
            f"Put that right, or choose another with {option}."
        ) from error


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
    settings.SECRET_KEY = settings.DATA_FOLDER.create_secret_key()
    call_command("migrate", interactive=False, verbosity=0)
    call_command("clearsessions")


def listen(port: int) -> socket.socket:
    """A socket that only this machine can reach."""
    if not 0 <= port <= 65535:
        raise CommandError(f"There is no port {port}. Choose one from 1 to 65535, or 0 for any free one.")
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        cause = "is taken by another program" if error.errno == errno.EADDRINUSE else f"cannot be used ({error})"
        raise CommandError(f"Port {port} {cause}. Choose another with --port.") from error
