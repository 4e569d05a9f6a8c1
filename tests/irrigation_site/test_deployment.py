"""The compose file's own commands, backups, and what earlier releases stored."""

import gzip
import json
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from pathlib import Path
from types import SimpleNamespace

import pytest
import yaml
from pytest import approx

from tests.cases import ROOT
from tests.server import CAUDAL, Server, environment, free_port, postgres_database, wait_for
from tests.site_client import PASSWORD, Visitor

RELEASES = sorted((ROOT / "tests" / "releases").glob("*/"))
PASSING = ("django_session", "django_migrations", "sqlite_sequence", "axes_")


def run(*arguments, env, **options):
    return subprocess.run([*CAUDAL, *map(str, arguments)], env=env, capture_output=True, text=True, **options)


def test_check_deploy_is_clean_behind_https(tmp_path):
    env = environment(tmp_path, CAUDAL_URL="https://caudal.example.org")
    assert (
        subprocess.call([sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING"], env=env)
        == 0
    )


def test_the_compose_files_commands_on_postgres_and_redis(tmp_path):
    """Only the addresses are changed, to this machine's loopback."""
    if not shutil.which("redis-server"):
        pytest.skip("No redis-server on PATH.")
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    assert [name for name, one in services.items() if "ports" in one] == ["web"] and all(
        "healthcheck" in one for one in services.values()
    )
    web_port, redis_port, processes = str(free_port()), str(free_port()), []

    def here(words):
        words = [word.replace("8000", web_port).replace("0.0.0.0", "127.0.0.1") for word in words]
        return {"caudal": CAUDAL, "python": [sys.executable]}.get(words[0], words[:1]) + words[1:]

    with postgres_database() as url:
        given = {
            name: re.sub(r"\$\{\w+:[-](.*)\}|\$\{.*\}", lambda found: found[1] or "", value)
            for name, value in services["web"]["environment"].items()
        }
        given |= {
            "CAUDAL_DATABASE_URL": url,
            "CAUDAL_URL": given["CAUDAL_URL"].replace("8000", web_port),
            "no_proxy": "*",
        }
        given["CAUDAL_REDIS_URL"] = given["CAUDAL_REDIS_URL"].replace("redis:6379", f"127.0.0.1:{redis_port}")
        env, log = environment(tmp_path, **given), tmp_path / "log"
        try:
            with log.open("w") as file:
                for name, extra in (
                    ("redis", ["--port", redis_port, "--bind", "127.0.0.1"]),
                    ("web", []),
                    ("worker", []),
                ):
                    processes.append(
                        subprocess.Popen(here(services[name]["command"]) + extra, env=env, stdout=file, cwd=tmp_path)
                    )
                    check = here(services[name]["healthcheck"]["test"][1:])
                    check[1:1] = ["-p", redis_port] * (name == "redis")
                    wait_for(lambda: subprocess.run(check, env=env, capture_output=True).returncode == 0)  # noqa: B023
            link = re.search(r"(http://\S+)(/setup/\S+)", log.read_text())
            visitor = Visitor(SimpleNamespace(url=f"http://127.0.0.1:{web_port}", setup_link=link[2])).set_up()
            assert json.loads(visitor.get("/health/")) == {"database": "ok", "broker": "ok", "workers": 1}
            visitor.post(
                f"{visitor.example('La Gloria 1')}sweeps/new/",
                base=1,
                key0="inlet.pressure_m",
                values0="30:50:99",
                start=99,
            )
            path = visitor.path
            assert wait_for(lambda: "99 of 99" in visitor.get(f"{path}progress/"))
        finally:
            for process in processes:
                process.kill()


def rows(path):
    def comparable(value):
        with suppress(ValueError, TypeError):
            return json.loads(value) if isinstance(value, str) else value
        return value

    with closing(sqlite3.connect(path)) as database:
        names = [name for (name,) in database.execute("select name from sqlite_master where type = 'table'")]
        database.row_factory = lambda cursor, row: {
            column[0]: comparable(value) for column, value in zip(cursor.description, row, strict=True)
        }
        return {
            name: database.execute(f"select * from {name} order by 1").fetchall()
            for name in names
            if not name.startswith(PASSING)
        }


def unpacked(release, folder):
    (folder / "old.sqlite3").write_bytes(gzip.decompress((release / "backup.sqlite3.gz").read_bytes()))
    return folder / "old.sqlite3"


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_released_database_and_its_files_open_whole(tmp_path, caudal, release):
    shutil.copy(unpacked(release, tmp_path), tmp_path / "caudal.sqlite3")
    server = Server(tmp_path).start()
    try:
        visitor, before = Visitor(server), rows(tmp_path / "old.sqlite3")
        visitor.get("/login/")
        visitor.post("/login/", username="admin", password=PASSWORD)
        for table, path in (("designs_design", "designs"), ("surveys_survey", "surveys"), ("sweeps_sweep", "sweeps")):
            for row in before[table]:
                assert 'class="plot"' in visitor.get(f"/{path}/{row['id']}/")
        newest = {row["design_id"]: row["document"] for row in before["designs_revision"]}
        assert {pk: json.loads(visitor.get(f"/designs/{pk}/export.json")) for pk in newest} == newest
    finally:
        server.kill()
    files = {path.stem: json.loads(caudal("solve", path, "--json")[1]) for path in release.glob("*.json")}
    assert len(files) >= 3 and files["la-gloria-1"]["outlets"][-1]["pressure_m"] == approx(31.928, abs=0.001)


def test_a_site_moves_to_postgres_and_back_with_every_row(tmp_path):
    old, plain = unpacked(RELEASES[-1], tmp_path), environment(tmp_path / "first")
    assert run("restore", old, env=plain).returncode == 0
    server = Server(tmp_path / "first").start()
    backed_up = run("backup", tmp_path / "a", env=plain)
    server.kill()
    assert backed_up.returncode == 0 and "--replace" in run("restore", old, env=plain).stderr
    with postgres_database() as url:
        moved = environment(tmp_path / "second", CAUDAL_DATABASE_URL=url)
        assert [
            run(*words, env=moved).stderr for words in (["restore", tmp_path / "a"], ["backup", tmp_path / "b"])
        ] == ["", ""]
        assert rows(tmp_path / "b") == rows(tmp_path / "a")
        assert run("password", "admin", env=moved, input="short\n").returncode == 2
        assert run("password", "admin", env=moved, input="another long phrase\n").returncode == 0
    assert "not a usable Caudal backup" in run("restore", Path(__file__), "--replace", env=plain).stderr


def test_an_sqlite_file_is_backed_up_before_it_is_migrated(tmp_path):
    shutil.copy(unpacked(RELEASES[-1], tmp_path), tmp_path / "caudal.sqlite3")
    subprocess.run(
        [sys.executable, ROOT / "manage.py", "migrate", "sessions", "zero"], env=environment(tmp_path), check=True
    )
    Server(tmp_path).start().kill()
    [backup] = (tmp_path / "backups").glob("before-upgrade-*")
    assert rows(backup)["designs_revision"] == rows(tmp_path / "old.sqlite3")["designs_revision"]
