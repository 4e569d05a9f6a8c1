from datetime import timedelta

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from designs.models import Revision
from designs.sweeps.inputs import describe
from designs.workspaces.models import InWorkspace
from hydraulics.table import translated


class Sweep(InWorkspace):
    """This row and its chunks are the truth about a sweep. A queue only tells workers to come and look."""

    members_path = "revision__design__workspace__memberships"
    bin_paths = ("binned", "revision__design__binned")

    class State(models.TextChoices):
        RUNNING = "running", _("Running")
        CANCELLED = "cancelled", _("Cancelled")
        FAILED = "failed", _("Stopped by a fault")
        DONE = "done", _("Finished")

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="sweeps")
    axes = models.JSONField()
    afresh = models.BooleanField(default=False)
    # Copies of the catalogue entries that the axes name, by shelf.
    equipment = models.JSONField(default=dict)
    total = models.PositiveIntegerField()
    chunk_size = models.PositiveIntegerField()
    next_chunk = models.PositiveIntegerField(default=0)
    state = models.CharField(max_length=10, choices=State, default=State.RUNNING, db_index=True)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(default=timezone.now)
    # When a worker last took one of its chunks.
    served = models.DateTimeField(null=True, blank=True)
    binned = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return " × ".join(translated(describe(axis["key"])[0], gettext) for axis in self.axes)

    def get_absolute_url(self) -> str:
        return reverse("sweep", args=[self.pk])

    @property
    def chunk_count(self) -> int:
        return -(-self.total // self.chunk_size)


class Chunk(models.Model):
    """Made when it is first claimed. `claim` changes with each claim, so only the latest claimant can write."""

    sweep = models.ForeignKey(Sweep, models.CASCADE, related_name="chunks")
    index = models.PositiveIntegerField()
    claim = models.UUIDField()
    attempts = models.PositiveSmallIntegerField(default=1)
    heartbeat = models.DateTimeField()
    finished = models.DateTimeField(null=True, blank=True)
    # The arrays of `rows.Rows` in NumPy's npz format, and its reasons.
    result = models.BinaryField(null=True)
    reasons = models.JSONField(default=list)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sweep", "index"], name="each_chunk_once")]
        indexes = [models.Index(fields=["finished", "sweep"])]

    def __str__(self) -> str:
        return f"{self.sweep_id}/{self.index}"


class Worker(models.Model):
    """When each Celery worker was last heard from, for the health route."""

    name = models.CharField(max_length=300, unique=True)
    seen = models.DateTimeField()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def alive(cls) -> models.QuerySet["Worker"]:
        return cls.objects.filter(seen__gt=timezone.now() - timedelta(seconds=15))
