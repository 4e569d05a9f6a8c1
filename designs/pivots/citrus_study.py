"""The page that runs the Citrus study again, on the user's own layout."""

import re
from typing import Any

import numpy as np
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from designs.accounts.preferences import units_of
from designs.ui.fields import Quantity, hold
from hydraulics.figure import GREY, ORANGE, Figure
from hydraulics.pivot import shortcuts
from hydraulics.pivot.citrus_study import CitrusStudy
from hydraulics.units import Units

PAPER = {"row_spacing_m": 6, "first_row_m": 12, "drop_offset_m": 2}


class StudyForm(forms.Form):
    row_spacing_m = Quantity(gettext_lazy("Row spacing"), "height", required=True)
    first_row_m = Quantity(gettext_lazy("First row at"), "height", required=True)
    drop_offset_m = Quantity(gettext_lazy("Drop offset"), "height", required=True)
    counts = forms.CharField(label=gettext_lazy("Numbers of drops, two to a row"), initial="64, 132, 270")

    def clean_counts(self) -> list[int]:
        counts = sorted({int(word) for word in re.findall(r"[0-9]{1,9}", self.cleaned_data["counts"])})
        if not (2 <= len(counts) <= 9 and all(8 <= count <= 2000 and count % 2 == 0 for count in counts)):
            raise forms.ValidationError(_("Give 2 to 9 different even numbers, from 8 to 2,000."))
        return counts

    def clean(self) -> dict[str, Any]:
        spacing, first, offset = (self.cleaned_data.get(key) or 0 for key in PAPER)
        if not self.errors and not 0.01 <= offset < min(spacing / 2, first) <= max(spacing, first) < 1000:
            self.add_error(
                "drop_offset_m", _("The offset must be above zero, and under half the row spacing and the first row.")
            )
        return self.cleaned_data


def _figures(study: CitrusStudy, units: Units) -> list[Figure]:
    f = Figure("f", _("F against 1/N"), units, ("1/N", "factor"), ("F", "factor"))
    inverse, exact = np.array(study.f_points).T
    f.points(_("Exact"), inverse, exact, ORANGE, 9)
    f.line(_("This run"), inverse, study.f_fit.coefficients[0] + study.f_fit.coefficients[1] * inverse)
    f.line(_("Published"), inverse, [shortcuts.citrus_f(round(1 / one)) for one in inverse], GREY, dash="dash")
    h, x = Figure("h", _("H along the pipe"), units, ("r/R", "number"), ("H", "factor")), np.linspace(0, 1, 60)
    h.points(_("Exact"), study.x, study.h, ORANGE, 3)
    h.line(_("This run"), x, 1 + np.column_stack([x, x**3, x**5]) @ study.h_fit.coefficients)
    h.line(_("Published"), x, shortcuts.citrus_h(x), GREY, dash="dash")
    return [f, h]


def page(request: HttpRequest) -> HttpResponse:
    units, form = units_of(request).as_shown(request.GET.get("units", "")), StudyForm(request.GET or None)
    hold(form, PAPER, units)
    context: dict[str, Any] = {"form": form, "units": units}
    if form.is_valid() or not form.is_bound:
        study = CitrusStudy(*form.cleaned_data.values()) if form.is_bound else CitrusStudy()
        context |= {"study": study, "figures": _figures(study, units)}
    return render(request, "pivots/citrus_study.html", context)
