"""The one access check. Outsiders get 404, and members without the right get 403."""

from typing import TypeVar, cast

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import F, QuerySet
from django.http import Http404, HttpRequest

from designs.workspaces.models import InWorkspace, Role

Thing = TypeVar("Thing", bound=InWorkspace)


def user_of(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def visible(
    request: HttpRequest, model: type[Thing], need: Role = Role.VIEWER, binned: bool = False
) -> QuerySet[Thing]:
    """The things of this kind in the workspaces where the asker has at least the role `need`.

    `binned` asks for those in the bin instead.
    """
    path = model.members_path
    mine = model._default_manager.filter(**{f"{path}__user": user_of(request), f"{path}__role__gte": need})
    for index, lookup in enumerate(model.bin_paths):
        mine = mine.filter(**{f"{lookup}__isnull": not (binned and index == 0)})
    return cast(QuerySet[Thing], mine.annotate(my_role=F(f"{path}__role")))


def fetch(request: HttpRequest, model: type[Thing], pk: int, need: Role = Role.VIEWER, binned: bool = False) -> Thing:
    thing = visible(request, model, binned=binned).filter(pk=pk).first()
    if thing is None:
        raise Http404
    if thing.my_role < need:
        raise PermissionDenied
    return thing
