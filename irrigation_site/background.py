"""Gets sweeps worked on: by Celery workers when there is a Redis, and otherwise by a thread in the server.

A task carries nothing, and means only "look for a chunk". So a task delivered twice does no harm, and a lost one is
made good by any idle worker, which sends itself another while the database shows work.
"""

import logging
import threading
import time
from typing import Any

from celery import Celery
from django.conf import settings
from django.core.signals import request_finished, request_started
from django.db import close_old_connections
from django.utils import timezone

from designs.sweeps import work
from designs.sweeps.models import Worker
from designs.sweeps.services import work_waiting

IDLE_SECONDS = 2
MOST_REST_SECONDS = 8

log = logging.getLogger(__name__)
app = Celery("caudal", broker=settings.REDIS_URL or "memory://", fixups=[])
app.conf.update(
    task_default_queue="caudal",
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={"socket_connect_timeout": 2, "socket_timeout": 10, "max_retries": 1},
)
_busy = threading.Lock()
_serving: set[int] = set()


@app.task(name="caudal.work")
def work_task() -> None:
    with _busy:
        close_old_connections()
        if work.work_once():
            send_task()


def send_task(**_: Any) -> None:
    try:
        work_task.apply_async(expires=60)
    except Exception as error:
        log.warning("Redis cannot be reached (%s). Sweeps go on once it is back.", error)


def keep_watch(name: str) -> None:
    """A worker's own thread."""
    while True:
        try:
            close_old_connections()
            Worker.objects.update_or_create(name=name, defaults={"seen": timezone.now()})
            if not _busy.locked() and work.any_running():
                send_task()
        except Exception:
            log.exception("Could not look for sweeps")
        time.sleep(IDLE_SECONDS)


def _work_in_server(woken: threading.Event) -> None:
    while True:
        try:
            close_old_connections()
            if work.work_once():
                # This thread shares one interpreter with the pages, so it steps aside while any is being served.
                resting = time.monotonic() + MOST_REST_SECONDS
                while _serving and time.monotonic() < resting:
                    time.sleep(0.02)
                continue
        except Exception:
            log.exception("Could not work on sweeps")
        woken.wait(IDLE_SECONDS)
        woken.clear()


def start_in_server() -> None:
    if settings.REDIS_URL:
        # In a thread, so that a page never waits on a Redis that is down.
        work_waiting.connect(lambda **_: threading.Thread(target=send_task, daemon=True).start(), weak=False)
        return
    woken = threading.Event()
    request_started.connect(lambda **_: _serving.add(threading.get_ident()), weak=False)
    request_finished.connect(lambda **_: _serving.discard(threading.get_ident()), weak=False)
    work_waiting.connect(lambda **_: woken.set(), weak=False)
    threading.Thread(target=_work_in_server, args=[woken], daemon=True).start()
