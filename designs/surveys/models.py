from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from designs.models import Revision
from designs.workspaces.models import InWorkspace
from hydraulics.field.readings import Conditions, Readings


class Survey(InWorkspace):
    """Readings taken on one revision. `excluded` gives the reason for each can left out, by its index."""

    members_path = "revision__design__workspace__memberships"
    bin_paths = ("binned", "revision__design__binned")

    class Kind(models.TextChoices):
        GAUGES = "gauges", _("Gauges in the pipe")
        NOZZLE_GAUGES = "nozzle_gauges", _("Gauges at the nozzle")
        FLOWS = "flows", _("Outlet flows")
        CANS = "cans", _("Catch cans")

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="surveys")
    kind = models.CharField(max_length=20, choices=Kind)
    name = models.CharField(max_length=200)
    date = models.DateField(null=True, blank=True)
    notes = models.TextField(blank=True)
    conditions = models.JSONField(default=dict)
    readings = models.JSONField()
    excluded = models.JSONField(default=dict)
    baseline = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")
    original = models.BinaryField()
    file_name = models.CharField(max_length=200)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(default=timezone.now)
    binned = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-created", "-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("survey", args=[self.pk])

    @cached_property
    def parsed(self) -> Readings:
        return Readings.of(self.readings)

    @property
    def parsed_conditions(self) -> Conditions:
        return Conditions.model_validate(self.conditions)
