"""Set a user's password, and lift any lock on their sign-in."""

import argparse
import getpass
import sys

from hydraulics.messages import refusal
from irrigation_site.commands import terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("username")


def run(options: argparse.Namespace) -> None:
    with terminal.on_the_site():
        from axes.utils import reset
        from django.contrib.auth.forms import SetPasswordForm
        from django.contrib.auth.models import User

        user = User.objects.filter(username=options.username).first()
        if user is None:
            raise refusal("There is no such user.", options.username)
        if sys.stdin.isatty():
            first, second = getpass.getpass("New password: "), getpass.getpass("Once more: ")
        else:
            first = second = sys.stdin.readline().rstrip("\r\n")
        form = SetPasswordForm(user, {"new_password1": first, "new_password2": second})
        if not form.is_valid():
            raise refusal("%(why)s", why=" ".join(str(text) for text in list(form.errors.values())[-1]))
        form.save()
        reset(username=options.username)
    print("The password is changed.")
