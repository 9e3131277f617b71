"""docker-compose.yml without Docker: its schema, its promises, and its commands run natively."""

import os
import re
import secrets
import shlex
import subprocess
import sys
import tomllib
from contextlib import ExitStack

import psycopg
import pytest
import yaml

from tests import services, town
from tests.conftest import ROOT
from tests.deployment.commands import VOLTPLAN, environment, greeted, running
from tests.planner.caller import Caller, eventually

FILE = ROOT / "docker-compose.yml"
SERVICES = yaml.safe_load(FILE.read_text())["services"]
DOCKERFILE = (ROOT / "Dockerfile").read_text()


def test_the_file_fits_the_compose_schema():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", FILE]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


def test_secrets_must_be_given_and_only_the_web_port_is_published_and_only_to_this_machine():
    given = [item for service in SERVICES.values() for item in service.get("environment", {}).items()]
    hidden = [value for name, value in given if re.search("PASSWORD|KEY", name)]
    assert hidden
    assert all(re.fullmatch(r"\$\{\w+:\?.+\}", value) for value in hidden)
    (port,) = (port for service in SERVICES.values() for port in service.get("ports", []))
    assert port.startswith("127.0.0.1:")


def test_no_built_image_runs_as_root():
    stages = {re.search(r"AS (\w+)", stage)[1]: stage for stage in DOCKERFILE.split("\nFROM ")[1:]}
    assert list(stages)[-1] == "voltplan"
    assert all("\nUSER 10001\n" in stages[name] for name in ("voltplan", SERVICES["osrm"]["build"]["target"]))


def test_the_image_gets_all_that_the_package_is_built_from_and_the_tested_osrm():
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]["wheel"]
    let_in = set(re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE))
    assert let_in == {"README.md", "pyproject.toml", "requirements.txt", *wheel["packages"], *wheel["force-include"]}
    assert re.search(r"osrm-bindings==\S+", DOCKERFILE)[0] in (ROOT / "Makefile").read_text()


class Native:
    """Stands in for the engine: it fills in variables, and moves each host and port to a free one on loopback."""

    def __init__(self, folder, postgres_port, dot_env):
        self.folder, self.dot_env = folder, dot_env
        self.ports = {"5432": postgres_port} | {port: town.free_port() for port in ("5000", "6379", "8000")}

    def filled(self, text):
        text = re.sub(r"\b(?:0\.0\.0\.0|(?:postgres|redis|osrm)(?=:\d))", "127.0.0.1", text)
        text = re.sub(r"\b\d{4}\b", lambda port: str(self.ports.get(port[0], port[0])), text)
        while innermost := re.search(r"\$\{(\w+):(?:-([^${}]*)|\?[^${}]*)\}", text):
            text = text.replace(innermost[0], self.dot_env.get(innermost[1], innermost[2]))
        return text

    def command(self, words):
        program, *arguments = map(self.filled, words)
        return {"voltplan": VOLTPLAN, "python": [sys.executable]}.get(program, [program]) + arguments

    def options(self, name):
        """Each service has a folder of its own."""
        (folder := self.folder / name).mkdir(exist_ok=True)
        given = (self.dot_env if "env_file" in SERVICES[name] else {}) | SERVICES[name].get("environment", {})
        path = os.pathsep.join(map(str, (town.INSTALLED / "bin", services.postgres_programs(), os.environ["PATH"])))
        variables = {key: self.filled(value) for key, value in given.items()}
        return {"cwd": folder, "env": environment(variables | {"PATH": path, "VOLTPLAN_DATA_DIR": str(folder)})}

    def run(self, name, words):
        return subprocess.run(self.command(words), timeout=600, **self.options(name)).returncode

    def started(self, name):
        return running(self.command(SERVICES[name]["command"]), self.folder / f"{name}.log", **self.options(name))

    def is_healthy(self, name):
        kind, *words = SERVICES[name]["healthcheck"]["test"]
        assert kind == "CMD"
        return self.run(name, words) == 0


def test_links_name_the_published_port_unless_there_is_a_public_address(tmp_path):
    address = SERVICES["web"]["environment"]["VOLTPLAN_URL"]
    assert Native(tmp_path, 1, {"VOLTPLAN_PORT": "81"}).filled(address) == "http://127.0.0.1:81"
    assert Native(tmp_path, 1, {"VOLTPLAN_URL": "https://example.com"}).filled(address) == "https://example.com"


def prepare_map(native):
    """By the manual's commands."""
    if not town.INSTALLED.is_dir():
        pytest.skip("OSRM is not installed: run `make install-osrm`.")
    (native.options("osrm")["cwd"] / "map.osm").write_text(town._osm())
    for line in re.findall(r"run --rm osrm (.+)", (ROOT / "docs" / "deployment.md").read_text()):
        words = shlex.split(line.removesuffix(".pbf"))
        assert native.run("osrm", [word.replace("/opt/osrm", str(town.INSTALLED)) for word in words]) == 0


def test_the_commands_lead_to_a_plan_by_road_and_the_health_checks_tell_whether_they_run(tmp_path):
    dot_env = {"VOLTPLAN_SECRET_KEY": secrets.token_hex(32), "POSTGRES_PASSWORD": secrets.token_hex(16)}
    lasting = ("redis", "osrm", "web", "worker")
    assert set(SERVICES) == {"postgres", "migrate", *lasting}
    with services.Postgres() as postgres, ExitStack() as stack:
        with psycopg.connect(postgres.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {SERVICES['postgres']['environment']['POSTGRES_DB']}")
        native = Native(tmp_path, postgres.port, dot_env | {"OSRM_URL": "http://osrm:5000"})
        prepare_map(native)
        assert native.is_healthy("postgres")
        assert native.run("migrate", SERVICES["migrate"]["command"]) == 0
        assert not any(map(native.is_healthy, lasting))

        processes = {name: stack.enter_context(native.started(name)) for name in lasting}
        for name, process in processes.items():
            eventually(lambda name=name, process=process: native.is_healthy(name) or process.poll() is not None)
            assert process.poll() is None

        server = greeted(processes["web"], tmp_path / "web.log")
        caller = Caller(server).create_account(server.setup_link)
        run = caller.wait_for(caller.solve(town.files(f"R,{town.at('b')}"), time_limit_s=0.2), "finished_at")
        assert (run["status"], run["figures"]["served"], run["roads"]) == ("finished", 1, True)
        assert b'"status": "ok"' in caller.open(server.url + "/health/")
        assert not [*(tmp_path / "web").iterdir(), *(tmp_path / "worker").iterdir()]

        postgres.stop()
        assert not any(map(native.is_healthy, ("postgres", "web")))
