"""Real servers, workers and Redis, killed in the middle of a sweep."""

import re
import shutil
import sqlite3
import subprocess
import time
from contextlib import closing

import pytest
import redis

from tests.server import CAUDAL, Server, free_port, wait_for
from tests.site_client import Visitor

SWEEP = {
    "base": 1,
    "key0": "inlet.pressure_m",
    "values0": "25:60:400",
    "key1": "pipes.*.inner_diameter_mm",
    "values1": "150:200:600",
}


def start_sweep(visitor):
    visitor.post(f"{visitor.example('Sugar cane')}sweeps/new/", start=240_000, **SWEEP)
    return visitor.path


def rows_when_done(visitor, path):
    wait_for(lambda: "Finished" in visitor.get(f"{path}progress/") or time.sleep(0.3), 60)
    return visitor.get(f"{path}rows.csv")


def chunks(server, where):
    with closing(sqlite3.connect(server.folder / "caudal.sqlite3", timeout=30)) as database:
        return database.execute(f"select count(*) from sweeps_chunk where {where}").fetchone()[0]


def kill_mid_chunk(server, process, restart):
    """Tries again if the kill happened to land between two chunks."""
    while True:
        wait_for(lambda: chunks(server, "finished is null"))
        process.kill()
        process.wait()
        lost = chunks(server, "finished is null")
        process = restart()
        if lost:
            return


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("calm")).start()
    visitor = Visitor(server).set_up()
    rows = rows_when_done(visitor, start_sweep(visitor))
    server.kill()
    assert len({tuple(line.split(",")[:2]) for line in rows.splitlines()}) == len(rows.splitlines()) == 240_001
    return rows


class Farm:
    """A server, its own Redis, and workers."""

    def __init__(self, folder):
        self.port = free_port()
        self.folder, self.processes = folder, []
        self.redis = self.start_redis()
        self.server = Server(folder, CAUDAL_REDIS_URL=f"redis://127.0.0.1:{self.port}/0").start()
        self.processes.append(self.server.process)
        self.visitor = Visitor(self.server).set_up()

    def start(self, *command, **options):
        self.processes.append(subprocess.Popen(command, stdout=subprocess.DEVNULL, cwd=self.folder, **options))
        return self.processes[-1]

    def start_redis(self):
        return self.start("redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", "")

    def start_worker(self):
        return self.start(*CAUDAL, "worker", env=self.server.environment)


@pytest.fixture
def farm(tmp_path):
    if not shutil.which("redis-server"):
        pytest.skip("No redis-server on PATH.")
    farm = Farm(tmp_path)
    yield farm
    for process in farm.processes:
        process.kill()
        process.wait()


def test_the_embedded_server_is_killed(tmp_path, undisturbed):
    server = Server(tmp_path).start()
    try:
        visitor = Visitor(server).set_up()
        path = start_sweep(visitor)
        kill_mid_chunk(server, server.process, lambda: server.start().process)
        assert rows_when_done(visitor, path) == undisturbed and chunks(server, "attempts > 1") == 1
    finally:
        server.kill()


def test_a_worker_is_killed(farm, undisturbed):
    path = start_sweep(farm.visitor)
    kill_mid_chunk(farm.server, farm.start_worker(), farm.start_worker)
    assert rows_when_done(farm.visitor, path) == undisturbed and chunks(farm.server, "attempts > 1") == 1


def test_redis_is_killed_and_comes_back_empty(farm, undisturbed):
    farm.start_worker()
    path = start_sweep(farm.visitor)
    wait_for(lambda: chunks(farm.server, "finished is not null"))
    farm.redis.kill()
    time.sleep(3)
    assert re.search("Running", farm.visitor.get(f"{path}progress/"))
    farm.start_redis()
    assert rows_when_done(farm.visitor, path) == undisturbed


def test_a_task_is_delivered_twice_to_two_workers(farm, undisturbed):
    path, queue = start_sweep(farm.visitor), redis.Redis(port=farm.port, host="127.0.0.1")
    task = wait_for(lambda: queue.lindex("caudal", 0))
    queue.lpush("caudal", task, task, task)
    farm.start_worker(), farm.start_worker()
    assert rows_when_done(farm.visitor, path) == undisturbed and chunks(farm.server, "attempts > 1") == 0
