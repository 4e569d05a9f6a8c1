from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _


class Role(models.IntegerChoices):
    """Each role may do all that the ones below it may."""

    VIEWER = 10, _("Viewer")
    EDITOR = 20, _("Editor")
    OWNER = 30, _("Owner")


class InWorkspace(models.Model):
    """Something that only a workspace's members may see. `access.fetch` is the way to get one."""

    # The lookup from this model to its workspace's members.
    members_path = "workspace__memberships"
    # The lookups that are set while it, or what it belongs to, is in the bin.
    bin_paths: tuple[str, ...] = ()
    # The asker's role, set by `access.visible`.
    my_role: int = 0

    class Meta:
        abstract = True

    @property
    def can_edit(self) -> bool:
        return self.my_role >= Role.EDITOR

    @property
    def can_manage(self) -> bool:
        return self.my_role >= Role.OWNER


class Workspace(InWorkspace):
    members_path = "memberships"

    name = models.CharField(_("name"), max_length=100)
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("workspace", args=[self.pk])

    @cached_property
    def live_projects(self) -> "list[Project]":
        return list(self.projects.filter(binned=None))

    def project(self, pk: str | None) -> "Project | None":
        """The one of its own projects that a page names, if any."""
        return next((one for one in self.live_projects if str(one.pk) == pk), None)


class Membership(InWorkspace):
    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.PositiveSmallIntegerField(_("role"), choices=Role)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["workspace", "user"], name="one_role_a_member"),
            models.CheckConstraint(condition=models.Q(role__in=Role.values), name="member_role_is_known"),
        ]

    def __str__(self) -> str:
        return f"{self.user}, {self.get_role_display()}"


class Invitation(InWorkspace):
    """A single-use link into a workspace. Only a hash of its token is kept."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="invitations")
    role = models.PositiveSmallIntegerField(_("role"), choices=Role, default=Role.EDITOR)
    email = models.EmailField(_("email address"), blank=True)
    token_hash = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    expires = models.DateTimeField()
    used = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.email or self.get_role_display()


class Project(InWorkspace):
    bin_paths = ("binned",)

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="projects")
    name = models.CharField(_("name"), max_length=100)
    client = models.CharField(_("client"), max_length=200, blank=True)
    site = models.CharField(_("site"), max_length=200, blank=True)
    notes = models.TextField(_("notes"), max_length=5000, blank=True)
    binned = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return f"{reverse('workspace', args=[self.workspace_id])}?project={self.pk}"


class Activity(models.Model):
    """Something that someone did. `subject` is a name as it was then."""

    class Verb(models.TextChoices):
        CREATED = "created", _("created")
        SAVED = "saved", _("saved a revision of")
        COMMENTED = "commented", _("commented on")
        SURVEYED = "surveyed", _("added a survey to")
        SWEPT = "swept", _("started a sweep of")
        SHARED = "shared", _("shared a link to")
        ARCHIVED = "archived", _("archived")
        BINNED = "binned", _("moved to the bin")
        RESTORED = "restored", _("brought back")
        DELETED = "deleted", _("deleted for good")
        JOINED = "joined", _("joined")
        ROLE = "role", _("changed the role of")
        REMOVED = "removed", _("removed")

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="activity")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    verb = models.CharField(max_length=20, choices=Verb)
    subject = models.CharField(max_length=200)
    link = models.CharField(max_length=100, blank=True)
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.user} {self.verb} {self.subject}"
