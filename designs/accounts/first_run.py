"""The one-time link that creates the administrator's account."""

from pathlib import Path

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare

from designs.accounts.kept_secret import kept_secret
from designs.accounts.models import Preferences
from designs.examples import create_examples, read_examples
from designs.workspaces.models import Workspace


def _token_file() -> Path:
    return settings.DATA_DIR / "setup-token"


def setup_path() -> str | None:
    """The link's path, until the first account exists."""
    return None if User.objects.exists() else reverse("setup", args=[kept_secret(_token_file())])


def is_setup_token(token: str) -> bool:
    return not User.objects.exists() and constant_time_compare(token, kept_secret(_token_file()))


def create_administrator(user: User, preferences: Preferences) -> Workspace | None:
    """Saves the first account and gives its Examples workspace, or None if someone else came first."""
    examples = read_examples()
    with transaction.atomic():
        if User.objects.exists():
            return None
        user.is_staff = user.is_superuser = True
        user.save()
        preferences.user = user
        preferences.save()
        workspace = create_examples(examples, user)
    _token_file().unlink(missing_ok=True)
    return workspace
