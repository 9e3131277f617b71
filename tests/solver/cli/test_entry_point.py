import os
import subprocess
import sys
from pathlib import Path

import pytest

from planner.cli import main
from solver import write_plan
from tests.solver.tiny import PLAN, write_folder

ROOT = Path(__file__).parents[3]


@pytest.fixture
def django_calls(monkeypatch):
    calls = []
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(
        "django.core.management.execute_from_command_line", lambda argv: calls.append((argv[1:], dict(os.environ)))
    )
    return calls


@pytest.mark.parametrize("arguments", [["migrate"], ["check"], ["check", "--deploy", "--fail-level", "WARNING"]])
def test_djangos_commands_go_to_django(django_calls, arguments):
    assert main(["voltplan", *arguments]) == 0
    ((passed, environment),) = django_calls
    assert (passed, environment["DJANGO_SETTINGS_MODULE"]) == (arguments, "planner.settings")


def test_the_data_folder_is_known_before_django_starts(django_calls, tmp_path):
    main(["voltplan", "serve", "--port", "0", f"--data-dir={tmp_path}"])
    assert django_calls[0][1]["VOLTPLAN_DATA_DIR"] == str(tmp_path)


@pytest.mark.parametrize("arguments", [["--help"], ["solve", "--help"], ["check", "day", "plan.json"]])
def test_help_and_check_load_neither_django_nor_numba(tmp_path, arguments):
    write_folder(tmp_path / "day")
    write_plan(PLAN, tmp_path / "plan.json")
    command = [sys.executable, "-X", "importtime", ROOT / "manage.py", *arguments]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "solver.cli" in imported
    assert not imported & {"django", "celery", "numba", "openpyxl"}
