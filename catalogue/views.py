"""The catalogue as every user sees it."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from catalogue import columns, figures, shipped
from catalogue.models import MODELS, Entry
from catalogue.rows import cell
from hydraulics.units import METRIC, Units, as_typed

PAGE_SIZE = 100
IN_LISTS = {
    "role",
    "nozzles_mm",
    "min_flow_lps",
    "max_flow_lps",
    "flow_lph",
    "exponent",
    "use",
    "inner_diameter_mm",
    "price",
}


def _described(entry: Entry, units: Units, keys: set[str] | None = None) -> list[tuple[str, str]]:
    described, values = [], entry.spec.model_dump()
    for field in columns.COLUMNS[entry.shelf][1:]:
        text = cell(values, field, units)
        if not isinstance(text, str) or not text or (keys and field.key not in keys):
            continue
        if field.key in columns.CHOICES:
            text = _(columns.CHOICES[field.key][text])
        elif field.key == "nozzles_mm":
            text += f" (1/{values['nozzle_scale']} in)" if values["nozzle_scale"] else " mm"
        elif text in shipped.wording():
            text = _(text)
        elif field.column.dimension != "text":
            number = as_typed(float(f"{float(text):.5g}"), 5).replace(".", units.decimal_mark)
            text = f"{number} {field.symbol(units)}".strip()
        described.append((_(field.title), text))
    return described


def search(request: HttpRequest) -> HttpResponse:
    words, shelf = request.GET.get("q", "").casefold().split(), request.GET.get("shelf", "")
    shelf = shelf if shelf in MODELS else "" if words else "sprinklers"
    entries = Entry.objects.order_by("retired", "name")
    found = [
        entry
        for entry in (entries.filter(shelf=shelf) if shelf else entries)
        if all(word in " ".join(v for v in entry.values.values() if isinstance(v, str)).casefold() for word in words)
    ]
    page, units = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page")), getattr(request, "units", METRIC)
    context = {
        "shelf": shelf,
        "shelves": [(name, model._meta.verbose_name_plural) for name, model in MODELS.items()],
        "page": page,
        "entries": [(entry, _described(entry, units, IN_LISTS)) for entry in page],
    }
    return render(request, "catalogue/search.html", context)


def entry(request: HttpRequest, pk: int) -> HttpResponse:
    found, units = get_object_or_404(Entry, pk=pk), getattr(request, "units", METRIC)
    context = {
        "entry": found,
        "values": _described(found, units),
        "figures": figures.curves(found.spec, units),
        "edit": reverse(f"admin:catalogue_{MODELS[found.shelf]._meta.model_name}_change", args=[pk]),
    }
    return render(request, "catalogue/entry.html", context)
