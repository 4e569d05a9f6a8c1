"""A design keeps its own copies of catalogue entries. This says when they differ, and updates them on request."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from catalogue.models import Entry, library
from catalogue.services import differences
from designs import revisions, services
from designs.accounts.preferences import units_of
from designs.models import Design
from designs.ui.pages import said
from designs.workspaces.access import fetch, user_of
from designs.workspaces.models import Role
from hydraulics.analysis import settled
from hydraulics.formats.design_file import AnyDesign, parse_design
from hydraulics.formats.equipping import equipped
from hydraulics.formats.pivot_design import PivotDesign
from hydraulics.messages import InputError
from hydraulics.pivot.package import cleared
from hydraulics.units import Units


def stale_entries(content: AnyDesign, units: Units) -> list[tuple[str, str]]:
    """The name of each entry whose copy differs from the catalogue, and how."""
    copies = {(spec.shelf, spec.name): spec.document() for spec in content.catalogue.entries()}
    stale = []
    for entry in Entry.objects.filter(name__in=[name for _shelf, name in copies]):
        copy = copies.get((entry.shelf, entry.name), entry.values)
        if changes := differences(entry.shelf, copy, entry.values, units):
            stale.append((entry.name, "; ".join(changes)))
    return stale


@require_POST
def update(request: HttpRequest, pk: int) -> HttpResponse:
    design = fetch(request, Design, pk, Role.EDITOR)
    newest = design.newest()
    content = equipped(newest.parsed, library, refresh=True)
    if isinstance(content, PivotDesign) and content.package and not content.package.keep:
        content = cleared(content)
    try:
        saved = services.save_revision(
            design, settled(parse_design(content.document())), user_of(request), newest.number
        )
        revisions.say_saved(request, saved)
    except InputError as error:
        messages.error(request, said(error, units_of(request)))
    except services.Conflict:
        messages.error(request, _("Someone has just saved this design. Look at it, then try again."))
    return redirect(design)
