"""Twenty users editing and solving for a minute during a sweep, on each database: python -m benchmarks.load

Everything is on loopback. PostgreSQL is the server that TEST_POSTGRES_URL names.
"""

import json
import re
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from benchmarks.timing import print_machine, print_row
from tests.pages import Form
from tests.server import Server, postgres_database
from tests.site_client import PASSWORD, Visitor

USERS, SECONDS, THINKING = 20, 60, 1.0


def join(owner: Visitor, number: int) -> tuple[Visitor, str]:
    user, link = Visitor(owner.server), re.findall(r"/join/[^/]+/", owner.post("/workspaces/1/invite/", role=20))[0]
    user.get(link)
    user.post(link, username=f"user{number}", password1=PASSWORD, password2=PASSWORD)
    user.post(f"{owner.example('La Gloria 1')}copy/", name=f"Copy {number}", workspace=1)
    return user, user.path


def edit(user: Visitor, path: str, until: float) -> tuple[list[float], list[float], bool]:
    """The times of each preview and each save, and whether every save is there. An error page raises."""
    times: dict[str, list[float]] = {f"{path}preview/": [], path: []}
    page, pressure = user.get(path), 40
    while time.monotonic() < until:
        pressure += 1
        data = dict(Form(SimpleNamespace(content=page.encode())).data) | {"inlet__pressure_m": pressure}
        for url, taken in times.items():
            time.sleep(THINKING)
            start = time.perf_counter()
            page = user.post(url, **data)
            taken.append(time.perf_counter() - start)
    is_whole = (
        f"revision {pressure - 39}" in page
        and json.loads(user.get(f"{path}export.json"))["inlet"]["pressure_m"] == pressure
    )
    return times[f"{path}preview/"], times[path], is_whole


def run(name: str, **settings: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        server = Server(Path(folder), **settings).start()
        try:
            owner = Visitor(server).set_up()
            users = [join(owner, number) for number in range(USERS)]
            slow = {"key0": "length_m", "values0": "300:500:100000", "start": 100_000}
            owner.post(f"{owner.example('La Gloria 1')}sweeps/new/", base=1, **slow)
            sweep, until = owner.path, time.monotonic() + SECONDS
            with ThreadPoolExecutor(USERS) as pool:
                previews, saves, whole = zip(*pool.map(lambda pair: edit(pair[0], pair[1], until), users), strict=True)
            assert "Running" in owner.get(f"{sweep}progress/") and "Traceback" not in server.output
            spread = [np.percentile(np.concatenate(times), [50, 95]) for times in (previews, saves)]
            print_row(name, sum(map(len, saves)), whole.count(False), *np.concatenate(spread))
        finally:
            server.kill()


if __name__ == "__main__":
    print_machine()
    print_row(
        "Database", "Saves", "Users who lost one", "Preview median (s)", "95%", "Save and reload median (s)", "95%"
    )
    run("SQLite")
    with postgres_database() as url:
        run("PostgreSQL", CAUDAL_DATABASE_URL=url)
