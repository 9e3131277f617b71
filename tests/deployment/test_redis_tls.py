"""A real Redis behind TLS, with a certificate that it has signed itself."""

import subprocess

import pytest
from kombu import Connection
from kombu.exceptions import OperationalError

from planner.deployment import Deployment
from planner.server.health import _queue_answers
from tests import services
from tests.town import free_port


class TlsRedis(services.Redis):
    def _prepare(self):
        self.tls_port = free_port()
        key = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem"
        command = f"openssl req -x509 {key} -out cert.pem -subj /CN=queue -addext subjectAltName=IP:127.0.0.1"
        subprocess.run(command.split(), cwd=self.folder, check=True, capture_output=True)

    def _command(self):
        options = f"--tls-port {self.tls_port} --tls-cert-file cert.pem --tls-key-file key.pem --tls-auth-clients no"
        return super()._command() + options.split()


@pytest.fixture(scope="module")
def server():
    with TlsRedis() as server:
        yield server


def broker_answers(url):
    try:
        with Connection(url) as broker:
            return bool(broker.ensure_connection(max_retries=0))
    except OperationalError:
        return False


@pytest.mark.parametrize(
    ("query", "is_trusted"), [("", False), ("?ssl_ca_certs={}/cert.pem", True), ("?ssl_cert_reqs=none", True)]
)
def test_the_broker_and_the_health_check_trust_only_whom_they_are_told_to(server, settings, query, is_trusted):
    read = Deployment({"REDIS_URL": f"rediss://127.0.0.1:{server.tls_port}/0{query.format(server.folder)}"})
    settings.REDIS_URL = read.redis_url
    assert (read.faults, broker_answers(read.redis_url), _queue_answers()) == ([], is_trusted, is_trusted)
