"""One turn of work on the sweeps, the same for a Celery worker and for the server's own thread."""

import io
import logging
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any

import numpy as np
from django.db import DatabaseError, connection, transaction
from django.db.models import F, Max, QuerySet
from django.utils import timezone

from designs.sweeps.models import Chunk, Sweep
from designs.sweeps.services import plan_of
from hydraulics.messages import to_data
from hydraulics.sweep.engine import Plan

BEAT_SECONDS = 3
STALE = timedelta(seconds=15)
MOST_ATTEMPTS = 5

log = logging.getLogger(__name__)


def _in_fair_order() -> list[Sweep]:
    """The workspace that was served longest ago comes first, and within it the sweep that was."""
    running = Sweep.objects.filter(state=Sweep.State.RUNNING).annotate(workspace=F("revision__design__workspace"))
    sweeps: list[Any] = list(running)
    last = dict(running.order_by().values_list("workspace").annotate(Max("served")))

    def waited(served: datetime | None) -> float:
        return served.timestamp() if served else 0

    return sorted(sweeps, key=lambda sweep: (waited(last.get(sweep.workspace)), waited(sweep.served), sweep.pk))


def _claim_from(sweep: Sweep) -> Chunk | None:
    now, claim, running = timezone.now(), uuid.uuid4(), Sweep.objects.filter(pk=sweep.pk, state=Sweep.State.RUNNING)
    for stale in sweep.chunks.filter(finished=None, heartbeat__lt=now - STALE):
        if stale.attempts >= MOST_ATTEMPTS:
            running.update(state=Sweep.State.FAILED)
            return None
        if _held(stale).update(claim=claim, heartbeat=now, attempts=F("attempts") + 1):
            stale.claim = claim
            return stale
    if sweep.next_chunk >= sweep.chunk_count:
        _finish_if_whole(sweep)
        return None
    with transaction.atomic():
        if running.filter(next_chunk__lt=sweep.chunk_count).update(next_chunk=F("next_chunk") + 1, served=now):
            index = Sweep.objects.values_list("next_chunk", flat=True).get(pk=sweep.pk) - 1
            return sweep.chunks.create(index=index, claim=claim, heartbeat=now)
    return None


def claim() -> Chunk | None:
    return next(filter(None, map(_claim_from, _in_fair_order())), None)


def _held(chunk: Chunk) -> QuerySet[Chunk]:
    """The chunk, while it is unfinished and no one else has claimed it."""
    return Chunk.objects.filter(pk=chunk.pk, claim=chunk.claim, finished=None)


def _finish_if_whole(sweep: Sweep) -> None:
    if sweep.chunks.exclude(finished=None).count() == sweep.chunk_count:
        Sweep.objects.filter(pk=sweep.pk).update(state=Sweep.State.DONE)


@contextmanager
def _beating(chunk: Chunk) -> Iterator[None]:
    stop = threading.Event()

    def beat() -> None:
        while not stop.wait(BEAT_SECONDS):
            try:
                _held(chunk).update(heartbeat=timezone.now())
            except DatabaseError:
                log.warning("Chunk %s missed a heartbeat", chunk)
            connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        stop.set()


@lru_cache(4)
def _plan(pk: int, created: datetime) -> Plan:
    return plan_of(Sweep.objects.get(pk=pk, created=created))


def run(chunk: Chunk) -> None:
    """If it fails, the chunk goes stale and is tried again."""
    try:
        with _beating(chunk):
            rows = _plan(chunk.sweep_id, chunk.sweep.created).solve_chunk(chunk.index)
    except Exception:
        log.exception("Chunk %s failed", chunk)
        return
    file = io.BytesIO()
    np.savez(file, values=rows.values.astype(np.float32), flags=rows.flags, reason=rows.reason)
    _held(chunk).update(result=file.getvalue(), reasons=[to_data(why) for why in rows.reasons], finished=timezone.now())
    _finish_if_whole(chunk.sweep)


def work_once() -> bool:
    """Runs one chunk, if there is one to be had."""
    chunk = claim()
    if chunk:
        run(chunk)
    return chunk is not None


def any_running() -> bool:
    return Sweep.objects.filter(state=Sweep.State.RUNNING).exists()
