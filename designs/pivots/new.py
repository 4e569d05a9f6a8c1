"""Starts a pivot from the few things that an engineer knows first."""

import math
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalogue.models import library, offered
from catalogue.shipped import PIVOT_BORES_IN
from designs import services
from designs.accounts.preferences import units_of
from designs.ui.document_form import DocumentForm, State
from designs.ui.fields import Choice, Quantity, Words
from designs.ui.pages import form_page, posted
from designs.workspaces.access import fetch, user_of
from designs.workspaces.models import Role, Workspace
from hydraulics.analysis import settled
from hydraulics.formats.equipment import SprinklerSpec
from hydraulics.formats.line_design import FORMAT
from hydraulics.line.model import REGULATOR_MARGIN
from hydraulics.messages import InputError, Measure, gettext_noop, refusal
from hydraulics.units import FOOT, INCH, LPS, MM, PSI, Units, tidy

BORES = [inches * INCH for inches in PIVOT_BORES_IN.values()]
STARTING_VELOCITY = 2.8
LONGEST_SPAN, LONGEST_OVERHANG = 56.0, 12.0
USUAL_SPRINKLER = "Generic rotator"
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
    sprinkler = Choice(gettext_lazy("Sprinkler"), [])

    def __init__(self, units: Units, data: QueryDict | None) -> None:
        self.models = {name: one for name, one in offered("sprinklers").items() if one.role == "sprinkler"}
        super().__init__({"sprinkler": USUAL_SPRINKLER}, units, data)
        self.offer("sprinkler", self.models, _("None yet: ideal flows"))

    def document_of(self, state: State) -> State:
        length, flow, is_us = state["length_m"], state["design_flow_lps"], self.units.system == "us"
        if not SHORTEST <= length <= LONGEST:
            least, most = Measure(SHORTEST, "length"), Measure(LONGEST, "length")
            raise refusal(gettext_noop("This must be from %(least)s to %(most)s."), "length_m", least=least, most=most)
        bore = next((bore for bore in BORES if flow * LPS < STARTING_VELOCITY * math.pi / 4 * bore**2), BORES[-1])
        wall = {"inner_diameter_mm": tidy(bore / MM) if is_us else round(bore / MM, 1), "hazen_williams_c": 140}
        wall["roughness_mm"] = 0.15
        # Spans in whole feet or metres, and what is left over hangs beyond the last tower.
        step, count = FOOT if is_us else 1, math.ceil((length - LONGEST_OVERHANG) / LONGEST_SPAN)
        span = tidy(math.floor(min(length / count, LONGEST_SPAN) / step + 1e-9) * step)
        overhang = round(length - count * span, 8)
        pipes = [{"length_m": span, **wall}] * count
        even = {"type": "even", "spacing_m": tidy(10 * FOOT) if is_us else 3}
        document = {
            "format": FORMAT,
            "kind": "pivot",
            "name": state["name"],
            "inlet": {"end_pressure_m": tidy(30 * PSI) if is_us else 20},
            "friction": "hazen-williams",
            "design_flow_lps": flow,
            "pipes": pipes + [{"length_m": overhang, **wall, "overhang": True}] * (overhang >= 0.001),
            "layout": CITRUS_ROWS if state["cover"] == "citrus" else even,
        }
        if model := self.models.get(state.get("sprinkler", "")):
            document |= self._suited_to(model, length, flow * LPS, document["layout"])
        return document

    def _suited_to(self, model: SprinklerSpec, length: float, flow: float, layout: Any) -> State:
        """A pressure and a spacing at which the model can cover the machine."""
        rated, (lowest, highest) = model.rated_pressure_m, model.pressure_range
        pressure = rated or (lowest + 0.1 * (highest - lowest) if model.max_pressure_m else max(lowest, 30))
        suited: State = {"package": {"sprinklers": [model.name], "plug_inner": True}}
        if rated or model.max_pressure_m:
            suited["every_outlet"] = {"regulator_m": self._round(pressure, "pressure")}
            suited["package"]["regulators"] = sorted(offered("regulators"), reverse=True)
            pressure += REGULATOR_MARGIN + 1
        suited["inlet"] = {"min_pressure_m": self._round(pressure, "pressure")}
        if layout["type"] == "even":
            at_nozzle = suited.get("every_outlet", {}).get("regulator_m", pressure)
            most = min(model.coefficient(max(model.nozzles_mm)) * at_nozzle**0.5, model.flow_range[1])
            # An outlet at the end needs 2 Q s / L. This keeps that to 70% of the largest nozzle.
            spacing = max(min(0.35 * most * length / flow, 0.45 * model.wetted_radius(most / 2)), 0.5)
            step = FOOT / 2 if self.units.system == "us" else 0.25
            suited["layout"] = {"type": "even", "spacing_m": tidy(math.floor(spacing / step) * step)}
        return suited

    def _round(self, value: float, kind: str) -> float:
        unit = self.units[kind]
        return tidy(unit.to_si(round(unit.from_si(value), unit.decimals - 1)))


def create(request: HttpRequest, pk: int) -> HttpResponse:
    workspace = fetch(request, Workspace, pk, Role.EDITOR)
    form = NewPivotForm(units_of(request), posted(request))
    if form.is_valid() and form.design:
        try:
            content, project = settled(form.design, library), workspace.project(request.GET.get("project"))
            return redirect(services.create_design(workspace, content, user_of(request), project))
        except InputError as error:
            form.report(error)
    lead = _("Spans, pipe, outlets and pressure start at usual values, which you can change on the next page.")
    return form_page(request, form, _("New pivot"), _("Create"), lead=lead, back=workspace)
