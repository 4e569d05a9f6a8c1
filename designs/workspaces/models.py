from django.conf import settings
from django.db import models
from django.urls import reverse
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
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("workspace", args=[self.pk])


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
