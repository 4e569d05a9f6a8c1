"""Small helpers that most views need."""

from __future__ import annotations

import re
from typing import Any

from django import forms
from django.conf import settings
from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext

from hydraulics.messages import InputError
from hydraulics.units import Units


def posted(request: HttpRequest) -> QueryDict | None:
    """The data that binds a form."""
    return request.POST if request.method == "POST" else None


def form_page(request: HttpRequest, form: forms.BaseForm, title: str, button: str, **context: Any) -> HttpResponse:
    """A page that is one short form. `context` may hold `lead`, a sentence, and `back`, where Cancel leads."""
    return render(request, "ui/form_page.html", {"form": form, "title": title, "button": button, **context})


def download(content: bytes, name: str, extension: str, content_type: str) -> HttpResponse:
    stem = re.sub(r"[^\w]+", "-", name).strip("-")[:80] or "caudal"
    disposition = content_disposition_header(True, f"{stem}.{extension}")
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})


def said(error: InputError, units: Units) -> str:
    """The error's problems in one run of text."""
    return " ".join(problem.message.render(units, gettext) for problem in error.problems)


def paged(request: HttpRequest, things: Any) -> Page[Any]:
    return Paginator(things, 50).get_page(request.GET.get("page"))


def full_url(request: HttpRequest, path: str) -> str:
    return settings.SITE_URL + path if settings.SITE_URL else request.build_absolute_uri(path)
