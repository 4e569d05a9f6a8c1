"""The units of the person behind a request."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.formats import get_format
from django.utils.functional import SimpleLazyObject

from hydraulics.units import Units


def units_of(request: HttpRequest) -> Units:
    chosen = getattr(getattr(request, "user", None), "preferences", None)
    system, pressure = (chosen.system, chosen.pressure) if chosen else ("metric", "")
    return Units(system, pressure, get_format("DECIMAL_SEPARATOR"))


def context(request: HttpRequest) -> dict[str, Any]:
    return {"units": SimpleLazyObject(lambda: units_of(request)), "open_sign_up": settings.OPEN_SIGN_UP}


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Takes up the user's language, and sets `request.units` for the catalogue, which may not import this package."""

    def respond(request: HttpRequest) -> HttpResponse:
        if language := getattr(getattr(request.user, "preferences", None), "language", ""):
            translation.activate(language)
        request.units = units_of(request)  # type: ignore[attr-defined]
        return get_response(request)

    return respond
