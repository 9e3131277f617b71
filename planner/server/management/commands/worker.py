"""`worker`: one of any number of workers, which share only the database and the broker."""

from __future__ import annotations

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from planner.server import standalone


class Command(BaseCommand):
    help = "Carry out runs, studies and comparisons from the database at DATABASE_URL, until SIGTERM or Ctrl-C."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--concurrency",
            type=int,
            default=settings.CELERY_WORKER_CONCURRENCY,
            metavar="N",
            help="how many jobs it carries out at once; default: %(default)s",
        )
        parser.add_argument("--check", action="store_true", help="only say whether a worker of this machine is alive")

    def handle(self, *, concurrency: int, check: bool, **options: object) -> None:
        if not (settings.DATABASE_URL and settings.REDIS_URL):
            raise CommandError(
                "A worker needs DATABASE_URL and REDIS_URL. Set both, or use `serve`, which has its own."
            )
        if concurrency < 1:
            raise CommandError(f"A worker cannot carry out {concurrency} jobs at once. Give --concurrency 1 or more.")
        if check:
            self.stdout.write(f"Alive: {', '.join(standalone.alive_here())}")
        else:
            standalone.run(concurrency)
