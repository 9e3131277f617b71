"""Writes a file so that it is either whole or as it was."""

from __future__ import annotations

import errno
import os
from pathlib import Path


def write_atomically(path: Path, content: bytes) -> None:
    """Write beside the file, then take its place. Raises `OSError`."""
    if _is_stream(path):
        path.write_bytes(content)
        return
    path = Path(os.path.realpath(path))
    draft = _draft_for(path)
    try:
        with draft.open("xb") as file:
            if path.exists():
                draft.chmod(path.stat().st_mode & 0o777)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def probe(path: Path) -> None:
    """Raise the `OSError` that writing to this path would meet, and leave nothing behind."""
    if path.is_dir():
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if path.exists() and not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    if not _is_stream(path):
        draft = _draft_for(Path(os.path.realpath(path)))
        draft.touch(exist_ok=False)
        draft.unlink()


def _is_stream(path: Path) -> bool:
    """A pipe or a device such as /dev/null must be written to, and never replaced."""
    return path.exists() and not path.is_file()


def _draft_for(path: Path) -> Path:
    return path.with_name(f".{path.name[:50]}.{os.urandom(4).hex()}.tmp")
