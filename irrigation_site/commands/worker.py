"""Work on sweeps, on one core. Start one for each core, on any machine that reaches the database and Redis."""

import argparse
import os
import socket
import threading

from hydraulics.messages import refusal
from irrigation_site.commands import terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--check", action="store_true", help="only say whether a worker is alive on this machine")


def run(options: argparse.Namespace) -> None:
    if not os.environ.get("CAUDAL_REDIS_URL"):
        raise refusal("Workers need Redis. With this unset, `caudal serve` runs sweeps by itself.", "CAUDAL_REDIS_URL")
    with terminal.on_the_site():
        from designs.sweeps.models import Worker
        from irrigation_site import background

        if options.check:
            if not Worker.alive().filter(name__endswith=f"@{socket.gethostname()}").exists():
                raise refusal("No worker on this machine has been heard from.")
            return

    name = f"caudal-{os.getpid()}@{socket.gethostname()}"
    threading.Thread(target=background.keep_watch, args=[name], daemon=True).start()
    print(f"Worker {name} is starting (Ctrl+C stops it)", flush=True)
    # Celery's solo pool is the one that also runs on Windows.
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat", "--loglevel", "warning"]
    background.app.start(["--quiet", "worker", "--pool", "solo", "--hostname", name, *quiet])
