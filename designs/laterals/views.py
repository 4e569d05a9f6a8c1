"""The quick calculator: a lateral with its inputs in the URL, which can be saved to a workspace."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from catalogue.models import library
from designs import services
from designs.accounts.preferences import units_of
from designs.editor import results
from designs.kinds import KINDS
from designs.laterals.forms import DripForm
from designs.ui.document_form import State
from designs.workspaces.access import fetch, user_of, visible
from designs.workspaces.models import Role, Workspace
from hydraulics.analysis import settled
from hydraulics.formats.line_design import FORMAT
from hydraulics.messages import InputError
from hydraulics.units import FOOT, GPM, LPH, METRIC, PSI, Units, tidy


def _start(units: Units) -> State:
    """Round figures in the user's own units."""
    figures = (GPM / 60 / LPH, 15 * PSI, 3 * FOOT, 3 * PSI) if units.system == "us" else (4, 10, 1, 2)
    flow, pressure, spacing, tolerance = map(tidy, figures)
    emitter = {"flow_lph": flow, "nominal_pressure_m": pressure, "exponent": 0.5}
    sizes = {"count": 100, "spacing_m": spacing, "mean_pressure_m": pressure, "tolerance_m": tolerance}
    return {"format": FORMAT, "kind": "drip", "name": _("Drip lateral"), "emitter": emitter, **sizes}


def _form(request: HttpRequest) -> DripForm:
    """The page writes every input into its URL, with the units. One typed by hand is metric, and may give few."""
    sent, units = request.POST if request.method == "POST" else request.GET, units_of(request)
    if "units" in sent:
        return DripForm(_start(units.as_shown(sent.get("units", ""))), units, sent)
    if not sent.keys() - {"workspace", "project"}:
        blank = DripForm(_start(units), units)
    else:
        blank = DripForm(_start(METRIC), units.as_shown("metric "))
    if unknown := sorted(sent.keys() - {"workspace", "project", *blank.fields}):
        text = _("The address has inputs that this page does not know, so they are left out: %(names)s.")
        messages.warning(request, text % {"names": ", ".join(unknown)[:200]})
    data = blank.as_data()
    for name in sent:
        data.setlist(name, sent.getlist(name))
    return DripForm(blank.base, units, data)


def _in_units(form: DripForm, units: Units) -> DripForm:
    """The same lateral, for an address that was written in other units than the reader's."""
    if form.units == units or not (form.is_valid() and form.design):
        return form
    document = form.design.document()
    return DripForm(document, units, DripForm(document, units).as_data())


def calculator(request: HttpRequest) -> HttpResponse:
    form, kind = _form(request), KINDS["drip"]
    if request.htmx:  # type: ignore[attr-defined]
        return render(request, "designs/results.html", results(kind, form))
    chosen, project = (str(form.data.get(name, "")) for name in ("workspace", "project"))
    if request.method != "POST":
        form = _in_units(form, units_of(request))
    if request.method == "POST" and form.is_valid() and form.design:
        if not (chosen.isascii() and chosen.isdigit()):
            raise Http404
        workspace = fetch(request, Workspace, int(chosen), Role.EDITOR)
        try:
            content = settled(form.design, library)
            return redirect(services.create_design(workspace, content, user_of(request), workspace.project(project)))
        except InputError as error:
            form.report(error)
    context = {
        "workspaces": visible(request, Workspace, Role.EDITOR),
        "chosen": chosen,
        "project": project,
        **results(kind, form),
    }
    return render(request, "laterals/calculator.html", context)
