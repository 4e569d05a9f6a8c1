"""Which of a design's revisions a request means."""

from django.contrib import messages
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from designs.models import Design, Revision


def numbered(design: Design, number: str | int | None) -> Revision:
    """With no number, the newest."""
    text = str(design.head if number is None else number)
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        raise Http404
    return get_object_or_404(design.revisions, number=text)


def opened(request: HttpRequest, design: Design) -> Revision:
    """The revision that the page was opened on."""
    return numbered(design, request.POST.get("base", "") if request.method == "POST" else None)


def say_saved(request: HttpRequest, revision: Revision) -> None:
    messages.success(request, _("Saved as revision %(number)s.") % {"number": revision.number})
