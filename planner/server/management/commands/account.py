"""`account`: add an account, or give one a new password."""

from __future__ import annotations

import getpass
import sys

from django.conf import settings
from django.contrib.auth.forms import SetPasswordForm
from django.core.management import BaseCommand, CommandError, CommandParser

from planner.accounts.forms import AccountForm
from planner.accounts.models import User
from planner.server import startup


class Command(BaseCommand):
    help = "Add an account, or reset its password. The password is asked for, or read from standard input."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--reset", action="store_true", help="give an existing account a new password")

    def handle(self, *, name: str, reset: bool, **options: object) -> None:
        with startup.explaining_folder_errors("VOLTPLAN_DATA_DIR"):
            if settings.DATABASE_URL:
                startup.require_migrated_database()
            elif not settings.DATA_FOLDER.database.exists():
                raise CommandError(
                    f"There is no database in {settings.DATA_FOLDER.path}. "
                    "Run `serve` once, or name its folder in VOLTPLAN_DATA_DIR."
                )
            user = User.objects.filter(username=name).first()
        if user and not reset:
            raise CommandError(f'There is an account "{name}" already. To give it a new password, add --reset.')
        if reset and not user:
            names = ", ".join(User.objects.order_by("username").values_list("username", flat=True)) or "none"
            raise CommandError(f'There is no account "{name}". The accounts are: {names}.')

        password, again = _ask_for_password()
        form = (
            SetPasswordForm(user, {"new_password1": password, "new_password2": again})
            if user
            else AccountForm({"username": name, "password1": password, "password2": again})
        )
        if not form.is_valid():
            raise CommandError(" ".join(str(message) for errors in form.errors.values() for message in errors))
        form.save()
        self.stdout.write(f'The password of "{name}" is changed.' if user else f'The account "{name}" is added.')


def _ask_for_password() -> tuple[str, str]:
    try:
        if sys.stdin.isatty():
            return getpass.getpass("Password: "), getpass.getpass("Again: ")
        password = sys.stdin.readline().rstrip("\r\n")
    except (EOFError, KeyboardInterrupt):
        password = ""
    if not password:
        raise CommandError("No password was given, so nothing was changed.")
    return password, password
