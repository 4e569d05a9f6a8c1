"""A real `caudal serve`, on its own port and data folder."""

import os
import re
import socket
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager
from pathlib import Path

import psycopg
import pytest

ROOT = Path(__file__).parent.parent
CAUDAL = [sys.executable, "-m", "irrigation_site"]


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.05)
    return found


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def postgres_url():
    """CI has a server of its own. Anywhere else, none is touched unless it is named."""
    return os.environ.get("TEST_POSTGRES_URL") or (
        os.environ.get("CI") and "postgresql://postgres@127.0.0.1:5432/postgres"
    )


@contextmanager
def postgres_database():
    """The URL of a new, empty database beside the one that TEST_POSTGRES_URL names."""
    if not (url := postgres_url()):
        pytest.skip("Set TEST_POSTGRES_URL to test on PostgreSQL.")
    name = f"caudal_test_{uuid.uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(f"create database {name}")
        try:
            yield f"{url.rpartition('/')[0]}/{name}"
        finally:
            connection.execute(f"drop database {name} with (force)")


def environment(folder, **settings):
    plain = {name: value for name, value in os.environ.items() if not name.startswith(("CAUDAL_", "DJANGO_"))}
    return plain | {"CAUDAL_DATA_DIR": str(folder), "PYTHONPATH": str(ROOT)} | settings


class Server:
    def __init__(self, folder, **settings):
        self.folder, self.port, self.environment = folder, 0, environment(folder, **settings)
        self.command = CAUDAL
        self.log = folder / "server.log"

    def start(self):
        with self.log.open("w") as log:
            command = [*self.command, "serve", "--port", str(self.port)]
            self.process = subprocess.Popen(
                command, env=self.environment, stdout=log, stderr=subprocess.STDOUT, cwd=self.folder
            )
        wait_for(lambda: "Ctrl+C" in self.output or self.process.poll() is not None)
        found = re.search(r"running at (http://\S+:(\d+))/", self.output)
        assert found, self.output
        self.url, self.port = found[1], int(found[2])
        return self

    @property
    def output(self):
        return self.log.read_text()

    @property
    def setup_link(self):
        found = re.search(r"http://\S+/setup/\S+", self.output)
        return found and found[0]

    def kill(self):
        self.process.kill()
        self.process.wait()
