"""Changes to designs. What is passed in is already settled: nothing is solved inside a transaction."""

import secrets

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from catalogue.models import Entry
from designs.models import Design, Revision, SharedLink, Use
from designs.workspaces.models import Project, Workspace
from designs.workspaces.services import Verb, record
from hydraulics.formats.design_file import AnyDesign


class Conflict(Exception):
    """Someone saved the design after the revision that this change was made from."""

    def __init__(self, newest: Revision) -> None:
        super().__init__(f"The design is now at revision {newest.number}.")
        self.newest = newest


def _note_uses(design: Design, content: AnyDesign) -> None:
    carried = {(spec.shelf, spec.name) for spec in content.catalogue.entries()}
    entries = Entry.objects.filter(name__in=[name for _, name in carried])
    uses = [Use(design=design, entry=entry) for entry in entries if (entry.shelf, entry.name) in carried]
    Use.objects.bulk_create(uses, ignore_conflicts=True)


@transaction.atomic
def create_design(workspace: Workspace, content: AnyDesign, author: User, project: Project | None = None) -> Design:
    now = timezone.now()
    design = workspace.designs.create(
        kind=content.kind, name=content.name, project=project, updated=now, updated_by=author
    )
    _note_uses(design, content)
    design.revisions.create(number=1, document=content.document(), author=author, created=now)
    record(workspace.pk, author, Verb.CREATED, design)
    return design


@transaction.atomic
def save_revision(design: Design, content: AnyDesign, author: User, base: int) -> Revision:
    """Adds a revision on top of number `base`, or gives the newest if it holds this very content."""
    newest = Design.objects.select_for_update().get(pk=design.pk).newest()
    document = content.document()
    if document == newest.document:
        return newest
    if newest.number != base:
        raise Conflict(newest)
    design.name, design.head, design.updated, design.updated_by = content.name, base + 1, timezone.now(), author
    design.save(update_fields=["name", "head", "updated", "updated_by"])
    _note_uses(design, content)
    record(design.workspace_id, author, Verb.SAVED, design)
    return design.revisions.create(number=design.head, document=document, author=author, created=design.updated)


@transaction.atomic
def rename_design(design: Design, name: str, author: User) -> None:
    newest = Design.objects.select_for_update().get(pk=design.pk).newest()
    save_revision(design, newest.parsed.model_copy(update={"name": name}), author, newest.number)


def copy_design(design: Design, workspace: Workspace, name: str, author: User) -> Design:
    return create_design(workspace, design.newest().parsed.model_copy(update={"name": name}), author)


def set_archived(design: Design, archived: bool, user: User) -> None:
    design.archived = archived
    design.save(update_fields=["archived"])
    record(design.workspace_id, user, Verb.ARCHIVED if archived else Verb.RESTORED, design)


@transaction.atomic
def restore_revision(revision: Revision, author: User) -> Revision:
    """Adds an earlier revision's content as the newest."""
    design = Design.objects.select_for_update().get(pk=revision.design_id)
    return save_revision(design, revision.parsed, author, design.head)


def add_comment(design: Design, text: str, author: User) -> None:
    design.comments.create(text=text, author=author, revision_number=design.head)
    record(design.workspace_id, author, Verb.COMMENTED, design)


def share(revision: Revision, author: User) -> SharedLink:
    record(revision.design.workspace_id, author, Verb.SHARED, revision.design)
    return revision.links.create(token=secrets.token_urlsafe(24), author=author)
