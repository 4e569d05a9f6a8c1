"""Starts a pivot from the few things that an engineer knows first."""

import math

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from designs import services
from designs.accounts.preferences import units_of
from designs.ui.document_form import DocumentForm, State
from designs.ui.fields import Choice, Quantity, Words
from designs.ui.pages import form_page, posted
from designs.workspaces.access import fetch, user_of
from designs.workspaces.models import Role, Workspace
from hydraulics.analysis import completed
from hydraulics.formats.line_design import FORMAT
from hydraulics.messages import InputError, Measure, gettext_noop, refusal
from hydraulics.units import FOOT, INCH, LPS, MM, PSI, tidy

# Common pivot pipe, 6 to 10 inch.
BORES = [inches * INCH for inches in (5.782, 6.407, 7.782, 8.41, 9.782)]
STARTING_VELOCITY = 2.8
LONGEST_SPAN = 56.0
SHORTEST, LONGEST = 20.0, 2000.0
CITRUS_ROWS = {"type": "citrus", "row_spacing_m": 6, "first_row_m": 12, "drop_offset_m": 2, "strip_width_m": 4.5}


class NewPivotForm(DocumentForm):
    name = Words(label=gettext_lazy("Name"), required=True)
    length_m = Quantity(gettext_lazy("Length of the pipe"), "length", required=True)
    design_flow_lps = Quantity(gettext_lazy("Design flow"), "flow", required=True)
    cover = Choice(
        gettext_lazy("It waters"),
        [("full", gettext_lazy("The whole circle")), ("citrus", gettext_lazy("Rows of citrus trees"))],
        "full",
    )

    def document_of(self, state: State) -> State:
        length, flow, is_us = state["length_m"], state["design_flow_lps"], self.units.system == "us"
        if not SHORTEST <= length <= LONGEST:
            least, most = Measure(SHORTEST, "length"), Measure(LONGEST, "length")
            raise refusal(gettext_noop("This must be from %(least)s to %(most)s."), "length_m", least=least, most=most)
        bore = next((bore for bore in BORES if flow * LPS < STARTING_VELOCITY * math.pi / 4 * bore**2), BORES[-1])
        wall = {"inner_diameter_mm": tidy(bore / MM) if is_us else round(bore / MM, 1), "hazen_williams_c": 140}
        wall["roughness_mm"] = 0.15
        # Spans in whole feet or metres, and what is left over hangs beyond the last tower.
        step, count = FOOT if is_us else 1, math.ceil(length / LONGEST_SPAN)
        span = tidy(math.floor(length / count / step + 1e-9) * step)
        overhang = round(length - count * span, 8)
        pipes = [{"length_m": span, **wall}] * count
        even = {"type": "even", "spacing_m": tidy(10 * FOOT) if is_us else 3}
        return {
            "format": FORMAT,
            "kind": "pivot",
            "name": state["name"],
            "inlet": {"end_pressure_m": tidy(30 * PSI) if is_us else 20},
            "friction": "hazen-williams",
            "design_flow_lps": flow,
            "pipes": pipes + [{"length_m": overhang, **wall, "overhang": True}] * (overhang >= 0.001),
            "layout": CITRUS_ROWS if state["cover"] == "citrus" else even,
        }


def create(request: HttpRequest, pk: int) -> HttpResponse:
    workspace = fetch(request, Workspace, pk, Role.EDITOR)
    form = NewPivotForm({}, units_of(request), posted(request))
    if form.is_valid() and form.design:
        try:
            return redirect(services.create_design(workspace, completed(form.design), user_of(request)))
        except InputError as error:
            form.report(error)
    lead = _("Spans, pipe, outlets and pressure start at usual values, which you can change on the next page.")
    return form_page(request, form, _("New pivot"), _("Create"), lead=lead, back=workspace)
