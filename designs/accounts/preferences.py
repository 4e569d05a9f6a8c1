"""The units of the person behind a request."""

from typing import Any

from django.http import HttpRequest
from django.utils.formats import get_format
from django.utils.functional import SimpleLazyObject

from hydraulics.units import Units


def units_of(request: HttpRequest) -> Units:
    chosen = getattr(getattr(request, "user", None), "preferences", None)
    system, pressure = (chosen.system, chosen.pressure) if chosen else ("metric", "")
    return Units(system, pressure, get_format("DECIMAL_SEPARATOR"))


def context(request: HttpRequest) -> dict[str, Any]:
    return {"units": SimpleLazyObject(lambda: units_of(request))}
