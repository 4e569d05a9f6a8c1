from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from catalogue.models import Entry
from designs.workspaces.models import InWorkspace, Project, Workspace
from hydraulics.formats.design_file import AnyDesign, parse_design


class Design(InWorkspace):
    """A named series of revisions. Its name, `head` and `updated` fields repeat the newest one, for lists."""

    bin_paths = ("binned",)

    class Kind(models.TextChoices):
        PIVOT = "pivot", _("Centre pivot")
        DRIP = "drip", _("Drip lateral")
        LINE = "line", _("Pipe with outlets")

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="designs")
    project = models.ForeignKey(Project, models.SET_NULL, null=True, blank=True, related_name="designs")
    kind = models.CharField(max_length=10, choices=Kind)
    name = models.CharField(max_length=200)
    head = models.PositiveIntegerField(default=1)
    updated = models.DateTimeField()
    updated_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    archived = models.BooleanField(default=False)
    binned = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-updated", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("design", args=[self.pk])

    def newest(self) -> "Revision":
        return self.revisions.get(number=self.head)


class Revision(InWorkspace):
    """One saved state of a design. It never changes."""

    members_path = "design__workspace__memberships"
    bin_paths = ("design__binned",)

    design = models.ForeignKey(Design, models.CASCADE, related_name="revisions")
    number = models.PositiveIntegerField()
    document = models.JSONField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField()

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["design", "number"], name="one_revision_a_number")]

    def __str__(self) -> str:
        return f"{self.design}, {self.number}"

    def save(self, **options: Any) -> None:
        if not self._state.adding:
            raise ValueError("A revision never changes. Add a new one.")
        super().save(**options)

    @cached_property
    def parsed(self) -> AnyDesign:
        return parse_design(self.document)


class Use(models.Model):
    """Some revision of the design carries a copy of the entry, which can then be retired but not deleted."""

    design = models.ForeignKey(Design, models.CASCADE, related_name="uses")
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="uses")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["design", "entry"], name="one_use_an_entry")]

    def __str__(self) -> str:
        return self.entry.name


class Comment(models.Model):
    design = models.ForeignKey(Design, models.CASCADE, related_name="comments")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    revision_number = models.PositiveIntegerField()
    text = models.TextField(_("comment"), max_length=5000)
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text[:40]


class SharedLink(InWorkspace):
    """Lets anyone who has its token read one revision. Deleting it revokes it."""

    members_path = "revision__design__workspace__memberships"
    bin_paths = ("revision__design__binned",)

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="links")
    token = models.CharField(max_length=64, unique=True)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="shared_links")
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return str(self.revision)

    def get_absolute_url(self) -> str:
        return reverse("shared", args=[self.token])
