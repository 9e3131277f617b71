"""`web`: the web application alone, on PostgreSQL and Redis."""

from __future__ import annotations

from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.db import connection

from planner.accounts import first_account
from planner.server import health, startup


class Command(BaseCommand):
    help = "Serve Voltplan's pages and API with gunicorn. Workers are started apart, with `worker`."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes any free port")
        parser.add_argument("--host", default=startup.HOST, help=f"the address to listen on; default: {startup.HOST}")
        parser.add_argument("--processes", type=int, default=2, metavar="N", help="default: 2")
        parser.add_argument("--check", action="store_true", help="only say whether the server on this port is healthy")

    def handle(self, *, port: int, host: str, processes: int, check: bool, **options: object) -> None:
        if check:
            self.stdout.write(health.ask(host, port))
            return
        if processes < 1:
            raise CommandError("--processes must be 1 or more.")
        self.check(tags=["services", "secret_key"], include_deployment_checks=True)
        startup.require_migrated_database()
        from planner.server.web_server import WebServer  # gunicorn cannot be imported on Windows

        listener = startup.listen(port, host)
        call_command("clearsessions")
        self.stdout.write(startup.greeting(listener, first_account.issue_token()))
        self.stdout.flush()
        connection.close()  # the processes that fork from this one must not share it
        WebServer(listener, processes).run()
