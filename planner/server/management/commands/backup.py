"""`backup`: a copy of the SQLite database, made while the server runs."""

from __future__ import annotations

import sqlite3
from contextlib import closing
from pathlib import Path

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser


class Command(BaseCommand):
    help = "Copy the data folder's database to a new file. The server may be running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *, file: Path, **options: object) -> None:
        folder = settings.DATA_FOLDER
        if settings.DATABASE_URL:
            raise CommandError("DATABASE_URL is set, so the data is in PostgreSQL. Back it up with pg_dump.")
        if not folder.database.exists():
            raise CommandError(f"There is no database in {folder.path}. Name the server's folder in VOLTPLAN_DATA_DIR.")
        try:
            file.touch(mode=0o600, exist_ok=False)
        except OSError as error:
            raise CommandError(f"{file} cannot be made: {error.strerror}. Choose another name.") from error
        try:
            _copy(folder.database, file)
        except sqlite3.Error as error:
            raise CommandError(f"{folder.database} could not be copied to {file}: {error}.") from error
        self.stdout.write(f"The backup is in {file}.")


def _copy(database: Path, file: Path) -> None:
    """Half a backup must not be taken for a whole one."""
    try:
        with closing(sqlite3.connect(database, timeout=60)) as source, closing(sqlite3.connect(file)) as target:
            source.backup(target)
    except BaseException:
        file.unlink()
        raise
