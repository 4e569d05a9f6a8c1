"""The Examples workspace, from the design files in `examples/`."""

from django.conf import settings
from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from catalogue.models import library
from designs.services import create_design
from designs.workspaces.models import Workspace
from designs.workspaces.services import create_workspace
from hydraulics.analysis import settled
from hydraulics.formats.design_file import AnyDesign, read_design


def read_examples() -> list[AnyDesign]:
    return [
        settled(read_design(path.read_bytes()), library) for path in (settings.RESOURCES / "examples").glob("*.json")
    ]


def create_examples(examples: list[AnyDesign], owner: User) -> Workspace:
    workspace = create_workspace(_("Examples"), owner)
    # Lists show the newest first, so these go in backwards to come out in order.
    for example in sorted(examples, key=_place, reverse=True):
        create_design(workspace, example, owner)
    return workspace


def _place(example: AnyDesign) -> tuple[bool, list[str]]:
    return example.kind != "pivot", [word.zfill(5) if word.isdigit() else word for word in example.name.split()]
