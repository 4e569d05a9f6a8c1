"""The page that reads a dealer's chart, and sets it beside Caudal's package."""

import hashlib
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalogue.models import library
from catalogue.uploads import TableForm
from designs import revisions, services
from designs.lines.figures import along
from designs.models import Design
from designs.ui.fields import Quantity
from designs.workspaces.access import fetch, user_of
from hydraulics.figure import BLUE, GREY, ORANGE, Figure
from hydraulics.formats import dealer_chart
from hydraulics.formats.equipping import nearest_name
from hydraulics.formats.headers import FLOW, PRESSURE
from hydraulics.formats.locating import Located
from hydraulics.formats.pivot_design import PivotDesign
from hydraulics.messages import gettext_noop, refusal
from hydraulics.pivot.comparison import Comparison, compare
from hydraulics.units import MM, Units

MOST_UNKNOWN_MODELS = 60


class ChartForm(TableForm):
    columns, least = dealer_chart.COLUMNS, dealer_chart.REQUIRED

    def __init__(self, request: HttpRequest, design: PivotDesign) -> None:
        super().__init__(request)
        self.design, self.match_names = design, list[str]()
        self.comparison: Comparison | None = None
        self.fields["throw_m"] = throw = Quantity(gettext_lazy("End gun's effective throw"), "length")
        throw.hold("throw_m", design.gun and design.gun.throw_m, self.units)

    def read(self, table: Located) -> None:
        chart = dealer_chart.read_chart(table)
        known = library("sprinklers") | self.design.catalogue.on("sprinklers")
        unknown = [name for name in chart.model_names if name not in known]
        if len(unknown) > MOST_UNKNOWN_MODELS:
            raise refusal(
                gettext_noop("The chart names too many unknown models. Is the right column read as the model?")
            )
        matches = {name: self._match(name, list(known)) for name in unknown}
        if not all(matches.values()):
            raise refusal(gettext_noop("Say which catalogue entry stands for each of the chart's unknown models."))
        models = {name: known[matches.get(name, name)] for name in chart.model_names}
        self.comparison = compare(chart, chart.on(self.design, models, self.cleaned_data.get("throw_m")), library)

    def _match(self, name: str, known: list[str]) -> str:
        """The entry that the user chose for a name. A suggestion counts only once they have sent it back."""
        key = f"model_{hashlib.sha256(name.encode()).hexdigest()[:12]}"
        chosen = self.sent.get(key, "")
        label = _("“%(name)s” in the chart is") % {"name": name}
        self.fields[key] = forms.ChoiceField(label=label, choices=[("", "–"), *((one, one) for one in sorted(known))])
        self.match_names.append(key)
        self.sent[key] = chosen if chosen in known else nearest_name(name, known) or ""
        return chosen if chosen in known else ""

    def match_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.match_names]


def _figures(comparison: Comparison, units: Units) -> list[Figure]:
    flows = along("flows", _("Flow at each outlet"), units, _("Flow"), "outlet_flow", from_zero=True)
    pressures = along("pressures", _("Pressure"), units, _("Pressure"), "pressure")
    nozzles = along("nozzles", _("Nozzle sizes"), units, _("Nozzle"), "nozzle")
    depths = along("depths", _("Depth along the radius"), units, _("Share of the mean depth"), "percent")
    machine = comparison.theirs.machine
    distance, shown = machine.distance[~machine.is_gun], ~machine.is_gun
    flows.points(_("As printed"), distance, comparison.chart.printed(FLOW)[shown], GREY, 8, symbol="circle-open")
    pressures.points(_("As printed"), machine.distance, comparison.chart.printed(PRESSURE), GREY, symbol="circle-open")
    for (name, result), colour, symbol in zip(comparison.sides, (ORANGE, BLUE), ("circle", "x"), strict=False):
        dash = "solid" if symbol == "circle" else "dash"
        flows.points(_(name), distance, result.solution.outlet_flow[shown], colour, 5, symbol=symbol)
        pressures.line(_(name), machine.distance, result.solution.outlet_pressure, colour, dash=dash)
        nozzles.points(_(name), distance, result.machine.nozzle_mm[shown] * MM, colour, symbol=symbol)
        if cover := result.cover:
            share = cover.sprinklers * machine.wetted_area / (result.solution.inlet_flow or 1)
            depths.line(_(name), cover.radius, share, colour, dash=dash)
    return [flows, pressures, nozzles, depths]


def compare_chart(request: HttpRequest, pk: int) -> HttpResponse:
    design = fetch(request, Design, pk)
    newest = design.newest()
    if not isinstance(newest.parsed, PivotDesign):
        raise Http404
    form = ChartForm(request, newest.parsed)
    context: dict[str, Any] = {"design": design, "form": form}
    if form.is_valid() and form.comparison:
        chosen = {"theirs": form.comparison.theirs, "ours": form.comparison.ours}.get(request.POST.get("accept", ""))
        if chosen and form.is_seen and request.POST.get("base") == str(newest.number):
            if not design.can_edit:
                raise PermissionDenied
            try:
                saved = services.save_revision(design, chosen.design, user_of(request), newest.number)
                revisions.say_saved(request, saved)
                return redirect(design)
            except services.Conflict:
                pass
        if chosen:
            messages.warning(request, _("Not saved: the chart or the design has changed. Check the comparison again."))
        context["figures"] = _figures(form.comparison, form.units)
    return render(request, "pivots/chart.html", context)
