"""A design's revisions and comments, and read-only links to a revision."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from designs import revisions, services
from designs.accounts.preferences import units_of
from designs.differences import differences
from designs.editor import results
from designs.forms import CommentForm
from designs.kinds import KINDS
from designs.lines.figures import along
from designs.models import Design, Revision, SharedLink
from designs.ui.pages import form_page, full_url, paged
from designs.workspaces.access import fetch, user_of, visible
from designs.workspaces.models import Role
from hydraulics.analysis import analyse, solution_of
from hydraulics.figure import BLUE, ORANGE
from hydraulics.messages import InputError, gettext_noop
from hydraulics.table import Table


def index(request: HttpRequest, pk: int) -> HttpResponse:
    design = fetch(request, Design, pk)
    links = visible(request, SharedLink, Role.EDITOR).filter(revision__design=design).select_related("revision")
    context = {
        "design": design,
        "page": paged(request, design.revisions.select_related("author").defer("document")),
        "comments": design.comments.select_related("author"),
        "links": [(link, full_url(request, link.get_absolute_url())) for link in links.defer("revision__document")],
        "form": CommentForm(),
    }
    return render(request, "designs/history.html", context)


def compare(request: HttpRequest, pk: int) -> HttpResponse:
    design, units = fetch(request, Design, pk), units_of(request)
    numbers = request.GET.get("a", max(design.head - 1, 1)), request.GET.get("b")
    pair = [revisions.numbered(design, number) for number in numbers]
    figure, facts = along("overlay", _("Pressure"), units, _("Pressure"), "pressure"), dict[str, list[Any]]()
    for side, (revision, colour, dash) in enumerate(zip(pair, (ORANGE, BLUE), ("dash", "solid"), strict=True)):
        try:
            result = analyse(revision.parsed)
            for fact in result.facts():
                facts.setdefault(_(fact.label), [None, None])[side] = fact.value
        except InputError:
            continue
        if solution := solution_of(result):
            figure.line(
                _("revision %(number)s") % {"number": revision.number},
                solution.distance,
                solution.pressure,
                colour,
                dash=dash,
            )
    changes = differences(pair[0], pair[1], units)
    outcome = Table(
        gettext_noop("Results"),
        [(gettext_noop("Results"), "text"), *changes.columns[1:]],
        [(label, *both) for label, both in facts.items()],
    )
    return render(
        request,
        "designs/compare.html",
        {"design": design, "pair": pair, "tables": [changes, outcome], "figures": [figure]},
    )


@require_POST
def comment(request: HttpRequest, pk: int) -> HttpResponse:
    design, form = fetch(request, Design, pk), CommentForm(request.POST)
    if not form.is_valid():
        return form_page(request, form, _("Comment"), _("Add the comment"), back=design)
    services.add_comment(design, form.cleaned_data["text"], user_of(request))
    return redirect("history", pk)


@require_POST
def restore(request: HttpRequest, pk: int) -> HttpResponse:
    saved = services.restore_revision(fetch(request, Revision, pk, Role.EDITOR), user_of(request))
    revisions.say_saved(request, saved)
    return redirect(saved.design)


@require_POST
def share(request: HttpRequest, pk: int) -> HttpResponse:
    link = services.share(fetch(request, Revision, pk, Role.EDITOR), user_of(request))
    return redirect("history", link.revision.design_id)


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    link = fetch(request, SharedLink, pk, Role.EDITOR)
    link.delete()
    return redirect("history", link.revision.design_id)


@login_not_required
def shared(request: HttpRequest, token: str) -> HttpResponse:
    """In the units of whoever shared it, unless the reader has their own."""
    link = SharedLink.objects.filter(token=token.replace("\0", ""), revision__design__binned=None).first()
    if link is None:
        return render(request, "designs/link_withdrawn.html", status=404)
    revision, kind = link.revision, KINDS[link.revision.design.kind]
    units = (
        units_of(request)
        if request.user.is_authenticated
        else units_of(request).as_shown(str(getattr(link.author, "preferences", "")))
    )
    context = {"revision": revision, **results(kind, kind.form(revision.document, units), revision.parsed)}
    response = render(request, "designs/shared.html", context)
    response["X-Robots-Tag"], response["Cache-Control"] = "noindex", "no-store"
    return response
