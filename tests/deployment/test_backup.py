"""The manual's own commands for backing up and restoring, on the data of the first release."""

import shlex
import sqlite3
import subprocess
from contextlib import closing

import psycopg
import pytest

from tests import services
from tests.conftest import ROOT
from tests.deployment.commands import VOLTPLAN, environment, refusal, succeed
from tests.planner.caller import PASSWORD, Caller

RELEASE = ROOT / "tests" / "planner" / "release-0.1.0.sql"
SHOWN = ("scenarios/1/tables/requests/", "scenarios/1/tables/settings/", "runs/1/plan/", "runs/1/plan/details/")


def follow_manual(heading, folder, **variables):
    """Runs the first block of commands under the heading."""
    section = (ROOT / "docs" / "deployment.md").read_text().split(f"### {heading}\n")[1]
    block = next(part for part in section.split("\n\n") if part.startswith("    "))
    script = f'PATH={services.postgres_programs()}:$PATH; voltplan() {{ {shlex.join(VOLTPLAN)} "$@"; }}\n{block}'
    subprocess.run(["bash", "-ec", script], cwd=folder, env=environment(variables), check=True, timeout=600)


def shown(server):
    caller = Caller(server).sign_in("first", PASSWORD)
    return [caller.open(f"{server.url}/api/v1/{path}") for path in SHOWN]


@pytest.fixture
def released(tmp_path):
    with closing(sqlite3.connect(tmp_path / "voltplan.sqlite3")) as database:
        database.executescript(RELEASE.read_text(encoding="utf-8"))
    return tmp_path


def test_a_running_server_is_backed_up_restored_moved_to_postgresql_and_restored_there(
    start_server, released, postgres, redis_server
):
    first = start_server(released)
    before = shown(first)
    succeed("account", "lately", typed=PASSWORD, VOLTPLAN_DATA_DIR=str(released))
    follow_manual("SQLite", released, VOLTPLAN_DATA_DIR=str(released))
    assert (released / "voltplan.backup").stat().st_mode & 0o777 == 0o600

    moved, restored = postgres.new_database(), postgres.new_database()
    folder = str(released / "restored")
    follow_manual("From SQLite to PostgreSQL", released, VOLTPLAN_DATA_DIR=folder, NEW_DATABASE_URL=moved)
    follow_manual("PostgreSQL", released, DATABASE_URL=moved, NEW_DATABASE_URL=restored)

    last = start_server(DATABASE_URL=restored, REDIS_URL=redis_server.url)
    assert shown(start_server(released / "restored")) == shown(last) == before
    assert Caller(last).sign_in("lately", PASSWORD).get("team/")["name"] == "lately"
    caller = Caller(last).sign_in("first", PASSWORD)
    again = caller.post("scenarios/1/runs/", time_limit_s=0.2)
    assert caller.wait_for(f"runs/{again['id']}/", "finished_at")["figures"]["cost"] == pytest.approx(160)


def test_a_backup_overwrites_nothing_and_leaves_no_broken_file(released):
    database, folder = released / "voltplan.sqlite3", {"VOLTPLAN_DATA_DIR": str(released)}
    assert "File exists" in refusal("backup", database, **folder)
    assert database.stat().st_size
    database.write_text("This is no database.")
    assert "not a database" in refusal("backup", released / "copy", **folder)
    assert not (released / "copy").exists()


def test_the_first_releases_rows_are_migrated_on_postgresql(start_server, released, postgres):
    url = postgres.new_database()
    succeed("migrate", "runs", "0001", DATABASE_URL=url)
    with closing(sqlite3.connect(released / "voltplan.sqlite3")) as source, psycopg.connect(url) as target:
        for (table,) in source.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall():
            rows = source.execute(f"SELECT * FROM {table}")
            if table.startswith(("accounts_", "scenarios_", "runs_")):
                columns = ", ".join(f'"{column[0]}"' for column in rows.description)
                with target.cursor().copy(f"COPY {table} ({columns}) FROM STDIN") as copy:
                    for row in rows:
                        copy.write_row(row)
    assert shown(start_server(DATABASE_URL=url)) == shown(start_server(released))
