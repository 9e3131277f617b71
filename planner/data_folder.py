"""The folder that holds all that a server keeps: its database, its queue and its secret key."""

from __future__ import annotations

import os
import secrets
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import platformdirs


@dataclass(frozen=True)
class DataFolder:
    """Where the files are. Only the `create` methods write anything."""

    path: Path

    @classmethod
    def from_environment(cls) -> DataFolder:
        """The folder that VOLTPLAN_DATA_DIR names, or else this platform's usual one."""
        chosen = os.environ.get("VOLTPLAN_DATA_DIR") or platformdirs.user_data_dir("voltplan", appauthor=False)
        return cls(Path(chosen).expanduser().absolute())

    @property
    def database(self) -> Path:
        return self.path / "voltplan.sqlite3"

    @property
    def broker(self) -> Path:
        return self.path / "queue.sqlite3"

    @property
    def broker_url(self) -> str:
        return f"sqla+sqlite:///{quote(str(self.broker))}"

    @property
    def lock(self) -> Path:
        return self.path / "serve.lock"

    @property
    def _key_file(self) -> Path:
        return self.path / "secret-key"

    def create(self) -> None:
        """Make the folder if it is missing, for its owner's eyes only."""
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)

    def read_secret_key(self) -> str:
        """The stored key, or "" if there is none to be read."""
        try:
            return self._key_file.read_text(encoding="ascii").strip()
        except (OSError, UnicodeDecodeError):
            return ""

    def create_secret_key(self) -> str:
        """The stored key, which is generated the first time."""
        if key := self.read_secret_key():
            return key
        key = secrets.token_urlsafe(50)
        self._key_file.touch(mode=0o600)
        self._key_file.chmod(0o600)
        self._key_file.write_text(key + "\n", encoding="ascii")
        return key
