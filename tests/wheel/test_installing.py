"""Voltplan as pip installs it, in a new virtual environment outside the checkout. It needs the package index."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.conftest import ROOT
from tests.deployment.commands import greeted, running
from tests.planner.caller import Caller

FILES = ("README.md", "pyproject.toml", ".gitignore")
FOLDERS = ("planner", "solver", "templates", "frontend", "examples")


def do(*command, **options):
    subprocess.run(command, check=True, timeout=1500, **options)


def wheel(folder):
    do(sys.executable, "-m", "build", "--outdir", folder, ROOT)  # by way of the source archive
    (built,) = folder.glob("*.whl")
    return built


def repository(folder):
    """Of the files as they are now, committed or not."""
    for name in FOLDERS:
        shutil.copytree(ROOT / name, folder / name)
    for name in FILES:
        shutil.copy(ROOT / name, folder)
    git = ("git", "-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false")
    for step in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--message=Voltplan"]):
        do(*git, *step, cwd=folder)
    return f"git+{folder.as_uri()}"


def state(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}


@pytest.fixture(params=[wheel, repository])
def installed(request, tmp_path):
    """The environment, whose packages are read-only. Root could write all the same, so their state is compared too."""
    venv, source = tmp_path / "venv", tmp_path / "source"
    do(sys.executable, "-m", "venv", venv)
    pins = ("--constraint", ROOT / "requirements.txt")
    do(venv / "bin" / "pip", "install", "--quiet", *pins, request.param(source), cwd=tmp_path)
    shutil.rmtree(source)
    do("chmod", "-R", "a-w", venv)
    before = state(venv)
    yield venv
    after = state(venv)
    do("chmod", "-R", "u+w", venv)
    shutil.rmtree(venv)
    assert after == before


def test_the_installed_command_solves_and_serves_the_examples_plan(installed, tmp_path):
    voltplan = installed / "bin" / "voltplan"
    outside = {"cwd": tmp_path, "env": {"HOME": str(tmp_path), "PATH": os.defpath, "VOLTPLAN_TILE_URL": ""}}
    example = shutil.copytree(ROOT / "examples" / "muensterland", tmp_path / "example")
    do(voltplan, "solve", example, "--time-limit", "1", "--output", "plan.json", **outside)
    do(voltplan, "check", example, "plan.json", **outside)

    with running([voltplan, "serve", "--port", "0"], tmp_path / "log", **outside) as process:
        server = greeted(process, tmp_path / "log")
        caller = Caller(server).create_account(server.setup_link)
        examples = json.loads((ROOT / "examples" / "index.json").read_text())
        first, *_ = (caller.post("scenarios/", example=example["slug"]) for example in examples)
        run = caller.post(f"scenarios/{first['id']}/runs/", time_limit_s=1)
        assert caller.wait_for(f"runs/{run['id']}/", "finished_at")["figures"]["served"] == 100

        page = caller.open(f"{server.url}/runs/{run['id']}/").decode()
        assert first["name"] in page
        linked = re.findall(r'"(/static/[^"]+\.\w+)"', page)
        assert any("leaflet" in path for path in linked)
        assert all(caller.open(server.url + path) for path in linked)
        for file in (ROOT / "frontend").rglob("*.*"):
            assert caller.open(f"{server.url}/static/{file.relative_to(ROOT / 'frontend')}") == file.read_bytes()
    assert "Traceback" not in server.log.read_text()
