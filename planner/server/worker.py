"""The program of the worker that `serve` starts: a Celery worker that cannot outlive its server."""

from __future__ import annotations

import sys
import warnings

from planner.lifeline import exit_with_parent


def main(name: str) -> None:
    exit_with_parent(0)  # nothing needs tidying: all that counts is in the jobs' rows, and the server requeues those
    consume(name)


def consume(name: str, concurrency: int | None = None) -> None:
    """Be a Celery worker."""
    from celery.exceptions import CPendingDeprecationWarning, SecurityWarning

    from planner.celery import app

    # The warning is about running as root, which is the operator's choice, and advises an option that `serve` lacks.
    warnings.filterwarnings("ignore", category=SecurityWarning)
    # Each time Redis goes away, Celery explains a setting for late acknowledgements, which no task here uses.
    warnings.filterwarnings("ignore", r"\s*In Celery 5\.1", CPendingDeprecationWarning)
    options = [f"--hostname={name}", f"--concurrency={concurrency or app.conf.worker_concurrency}"]
    app.worker_main(
        ["--quiet", "--skip-checks", "worker", *options, "--without-gossip", "--without-mingle", "--without-heartbeat"]
    )


if __name__ == "__main__":
    main(sys.argv[1])
