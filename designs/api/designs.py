"""Workspaces, designs, solving and the catalogue."""

from datetime import datetime
from typing import Any

from django.http import HttpRequest
from ninja import Field, Router, Schema, Status
from ninja.pagination import PageNumberPagination, paginate

from catalogue.models import Entry, library
from designs import revisions, services
from designs.models import Design, Revision
from designs.recycling import set_binned
from designs.workspaces.access import fetch, user_of, visible
from designs.workspaces.models import Role, Workspace
from designs.workspaces.views import matching
from hydraulics.analysis import analyse, settled
from hydraulics.formats.design_file import parse_design
from hydraulics.messages import refusal

router = Router()
paged = paginate(PageNumberPagination, page_size=100, max_page_size=100)
Json = dict[str, Any]


class WorkspaceOut(Schema):
    id: int
    name: str


class DesignOut(WorkspaceOut):
    workspace_id: int
    kind: str
    revision: int = Field(alias="head")
    updated: datetime
    archived: bool


class RevisionOut(Schema):
    number: int
    created: datetime
    author: str | None = Field(None, alias="author.username")


class DocumentIn(Schema):
    document: Json = Field(description="A design file's content.")


class RevisionIn(DocumentIn):
    base: int = Field(description="The revision that this was made from. If it is not the newest, the answer is 409.")


class EntryOut(WorkspaceOut):
    shelf: str
    retired: bool
    values: Json


@router.get("/workspaces", response=list[WorkspaceOut])
@paged
def list_workspaces(request: HttpRequest) -> Any:
    return visible(request, Workspace)


@router.get("/workspaces/{int:pk}/designs", response=list[DesignOut])
@paged
def list_designs(request: HttpRequest, pk: int, q: str = "") -> Any:
    return matching(visible(request, Design).filter(workspace=fetch(request, Workspace, pk)), q)


@router.post("/workspaces/{int:pk}/designs", response={201: DesignOut})
def create_design(request: HttpRequest, pk: int, body: DocumentIn) -> Any:
    workspace = fetch(request, Workspace, pk, Role.EDITOR)
    return Status(
        201, services.create_design(workspace, settled(parse_design(body.document), library), user_of(request))
    )


@router.get("/designs/{int:pk}")
def get_design(request: HttpRequest, pk: int, revision: int | None = None) -> Json:
    found = revisions.numbered(fetch(request, Design, pk), revision)
    return {"id": pk, "revision": found.number, "document": found.parsed.document()}


@router.put("/designs/{int:pk}", response=RevisionOut)
def save_design(request: HttpRequest, pk: int, body: RevisionIn) -> Revision:
    design, content = fetch(request, Design, pk, Role.EDITOR), parse_design(body.document)
    if content.kind != design.kind:
        raise refusal("A design keeps its kind. Create a new one.", "kind")
    return services.save_revision(design, settled(content, library), user_of(request), body.base)


@router.delete("/designs/{int:pk}", response={204: None})
def bin_design(request: HttpRequest, pk: int) -> Any:
    set_binned(fetch(request, Design, pk, Role.EDITOR), True, user_of(request))
    return Status(204, None)


@router.get("/designs/{int:pk}/revisions", response=list[RevisionOut])
@paged
def list_revisions(request: HttpRequest, pk: int) -> Any:
    return fetch(request, Design, pk).revisions.select_related("author").defer("document")


@router.get("/designs/{int:pk}/result")
def solve_design(request: HttpRequest, pk: int, revision: int | None = None) -> Json:
    return analyse(revisions.numbered(fetch(request, Design, pk), revision).parsed).as_json()


@router.post("/solve")
def solve_document(request: HttpRequest, body: DocumentIn) -> Json:
    return analyse(parse_design(body.document), library).as_json()


@router.get("/catalogue", response=list[EntryOut])
@paged
def list_catalogue(request: HttpRequest, shelf: str = "", q: str = "") -> Any:
    return Entry.objects.filter(shelf__startswith=shelf.replace("\0", ""), name__icontains=q.replace("\0", ""))
