"""Work on sweeps, on one core. Start one for each core, on any machine that reaches the database and Redis."""

import argparse
import os
import socket
import threading

from hydraulics.messages import refusal
from irrigation_site.commands import terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    pass


def run(options: argparse.Namespace) -> None:
    if not os.environ.get("CAUDAL_REDIS_URL"):
        raise refusal("Workers need Redis. With this unset, `caudal serve` runs sweeps by itself.", "CAUDAL_REDIS_URL")
    terminal.start_django()
    from irrigation_site import background

    threading.Thread(target=background.keep_watch, daemon=True).start()
    name = f"caudal-{os.getpid()}@{socket.gethostname()}"
    print(f"Worker {name} is starting (Ctrl+C stops it)", flush=True)
    # Celery's solo pool is the one that also runs on Windows.
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat", "--loglevel", "warning"]
    background.app.start(["--quiet", "worker", "--pool", "solo", "--hostname", name, *quiet])
