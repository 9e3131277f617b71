"""`serve`: the web application and its worker."""

from __future__ import annotations

import signal
from contextlib import suppress

import waitress
from django.conf import settings
from django.core.management import BaseCommand, CommandParser
from django.core.wsgi import get_wsgi_application
from django.db import connection

from planner import limits
from planner.accounts import first_account
from planner.dispatch import course
from planner.server import kernel_folder, startup, supervisor
from solver._sizes import MB


class Command(BaseCommand):
    help = "Serve Voltplan on this machine, with a worker that solves."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes any free port")
        parser.add_argument("--data-dir", metavar="DIR", help="the folder for the database and the secret key")

    def handle(self, *, port: int, data_dir: str | None, **options: object) -> None:
        startup.confirm_data_folder(data_dir)
        kernel_folder.share()
        for ending in (signal.SIGINT, signal.SIGTERM):
            signal.signal(ending, signal.default_int_handler)

        with suppress(KeyboardInterrupt), startup.data_folder_held(), startup.listen(port) as listener:
            with startup.explaining_folder_errors():
                startup.prepare_data_folder()
                supervisor.prepare_queue()
                course.resume()
                token = first_account.issue_token()
            server = waitress.create_server(
                get_wsgi_application(),
                sockets=[listener],
                threads=8,
                ident="Voltplan",
                clear_untrusted_proxy_headers=not settings.PROXY_COUNT,
                # Waitress stores a whole body on disk before Django sees it. A near miss still gets Django's message.
                max_request_body_size=2 * limits.UPLOAD_MB.value * MB,
            )
            with supervisor.supervised_worker():
                connection.close()
                place = "the database of DATABASE_URL" if settings.DATABASE_URL else settings.DATA_FOLDER.path
                self.stdout.write(startup.greeting(listener, token, f"Its data is in {place}"))
                self.stdout.flush()
                server.run()
        self.stdout.write("Voltplan has stopped.")
