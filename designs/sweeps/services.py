"""Starting, stopping and estimating sweeps."""

import time
from collections.abc import Sequence
from dataclasses import asdict
from datetime import timedelta
from typing import Any

import numpy as np
from django.contrib.auth.models import User
from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from catalogue.models import library
from designs.models import Revision
from designs.sweeps.models import Sweep
from designs.workspaces.services import Verb, record
from hydraulics.formats.equipment import SHELVES
from hydraulics.sweep.axes import Axis
from hydraulics.sweep.engine import Plan

# Sent once there is new work in the database.
work_waiting = Signal()


def plan_of(sweep: Sweep) -> Plan:
    def own_copies(shelf: str) -> dict[str, Any]:
        return {values["name"]: SHELVES[shelf].model_validate(values) for values in sweep.equipment.get(shelf, [])}

    plan = Plan(sweep.revision.parsed, [Axis(**axis) for axis in sweep.axes], sweep.afresh, own_copies)
    plan.chunk_size = sweep.chunk_size
    return plan


def start_sweep(revision: Revision, axes: Sequence[Axis], afresh: bool, author: User) -> Sweep:
    plan = Plan(revision.parsed, axes, afresh, library)
    names = {value for axis in axes for value in axis.values if isinstance(value, str)}
    equipment = {shelf: [one.document() for name, one in library(shelf).items() if name in names] for shelf in SHELVES}
    sizes = {"total": plan.total, "chunk_size": plan.chunk_size}
    sweep = revision.sweeps.create(
        axes=[asdict(axis) for axis in axes], afresh=afresh, equipment=equipment, author=author, **sizes
    )
    record(revision.design.workspace_id, author, Verb.SWEPT, revision.design)
    transaction.on_commit(lambda: work_waiting.send(Sweep))
    return sweep


def cancel(sweep: Sweep) -> None:
    Sweep.objects.filter(pk=sweep.pk, state=Sweep.State.RUNNING).update(state=Sweep.State.CANCELLED)


@transaction.atomic
def resume(sweep: Sweep) -> None:
    stopped = Sweep.objects.filter(pk=sweep.pk, state__in=[Sweep.State.CANCELLED, Sweep.State.FAILED])
    if stopped.update(state=Sweep.State.RUNNING):
        sweep.chunks.filter(finished=None).update(attempts=0)
        transaction.on_commit(lambda: work_waiting.send(Sweep))


def estimate_seconds(plan: Plan) -> float:
    """For one worker, from ever larger samples in the middle of the sweep."""
    size = 2
    while True:
        size, start = min(size * 8, plan.chunk_size, plan.total), time.perf_counter()
        plan.solve(np.arange(size) + (plan.total - size) // 2)
        taken = time.perf_counter() - start
        if taken > 0.3 or size in (plan.chunk_size, plan.total):
            return taken / size * plan.total


def progress(sweep: Sweep) -> dict[str, Any]:
    """Rows done, and the seconds left at the pace of the last minute."""
    finished, now = sweep.chunks.exclude(finished=None), timezone.now()
    count, last = finished.count(), sweep.chunk_count - 1
    done = (
        count * sweep.chunk_size
        - (sweep.chunk_count * sweep.chunk_size - sweep.total) * finished.filter(index=last).exists()
    )
    recent = sorted(
        filter(None, finished.filter(finished__gt=now - timedelta(minutes=1)).values_list("finished", flat=True))
    )
    left = (now - recent[0]).total_seconds() / (len(recent) - 1) * (sweep.chunk_count - count) if recent[1:] else None
    is_waiting = not sweep.chunks.filter(
        heartbeat__gt=now - timedelta(seconds=20)
    ).exists() and now - sweep.created > timedelta(seconds=10)
    return {"done": done, "seconds_left": left, "is_waiting": is_waiting}
