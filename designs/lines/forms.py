"""The inputs of a pipe with outlets, most of which a pivot shares."""

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from catalogue.models import offered
from designs.ui.document_form import DocumentForm, State
from designs.ui.fields import Choice, Listing, Quantity, Switch, Words
from hydraulics.formats import lists
from hydraulics.line import Solution
from hydraulics.line.friction import LAW_NAMES
from hydraulics.units import Units

INLETS = [
    ("pressure_m", _("Inlet pressure")),
    ("flow_lps", _("Inlet flow")),
    ("end_pressure_m", _("Pressure at the last outlet")),
    ("min_pressure_m", _("Least pressure allowed anywhere")),
    ("pump", _("A pump")),
]
PUMP = ("known", ["pump"])
FRICTION_LAWS = list(LAW_NAMES.items())


def _inlet(index: int, kind: str = "pressure") -> Quantity:
    key, label = INLETS[index]
    return Quantity(label, kind, required=True, when=("known", [key]))


def ground_field(**options: object) -> Listing:
    help_text = _(
        "Distance and elevation, one point to a row. Paste from a spreadsheet, or type “0; 100”. Empty is level."
    )
    return Listing(_("Ground profile"), lists.GROUND, 2, help_text=help_text, **options)


class NamedForm(DocumentForm):
    name = Words(label=_("Name"), required=True)
    notes = Words(label=_("Notes"), widget=forms.Textarea({"rows": 4}))


class PipeForm(NamedForm):
    known = Choice(_("Solve from"), INLETS, required=True)
    inlet__pressure_m = _inlet(0)
    inlet__flow_lps = _inlet(1, "flow")
    inlet__end_pressure_m = _inlet(2)
    inlet__min_pressure_m = _inlet(3)

    inlet__pump__name = Choice(_("Pump"), [], when=PUMP)
    inlet__pump__lift_m = Quantity(_("Lift to the inlet"), "height", "0", signed=True, when=PUMP)
    inlet__pump__speed_percent = Quantity(_("Pump speed"), "percent", "100", when=PUMP)
    inlet__pump__supply__length_m = Quantity(_("Supply pipe's length"), "length", _("none"), when=PUMP)
    inlet__pump__supply__inner_diameter_mm = Quantity(_("Its bore"), "bore", when=PUMP)
    inlet__pump__supply__hazen_williams_c = Quantity(_("Its C"), when=PUMP)
    inlet__pump__supply__roughness_mm = Quantity(_("Or its roughness"), "roughness", when=PUMP)

    ground = ground_field()

    friction = Choice(_("Friction law"), FRICTION_LAWS, required=True)
    velocity_head = Switch(_("Count velocity head"))
    water_temperature_c = Quantity(
        _("Water temperature"), "temperature", when=("friction", ["darcy-weisbach", "blasius"]), keep=True
    )
    riser__height_m = Quantity(
        _("Riser height"), "height", _("none"), help_text=_("From the inlet gauge up to the pipe.")
    )
    riser__inner_diameter_mm = Quantity(_("Riser bore"), "bore", _("as the pipe"))
    riser__bend_loss_coefficient = Quantity(_("Riser bend, K"), placeholder="0")

    every_outlet__drop_m = Quantity(_("Drop length"), "height", _("none"), signed=True)
    every_outlet__regulator_m = Quantity(_("Regulator setting"), "pressure", _("none"))
    every_outlet__regulator_loss_m = Quantity(_("Regulator loss"), "pressure", "0")
    every_outlet__loss_coefficient = Quantity(_("Local loss, K"), placeholder="0")
    every_outlet__equivalent_length_m = Quantity(_("Equivalent length"), "height", "0")

    def __init__(self, base: State, units: Units, data: QueryDict | None = None) -> None:
        super().__init__(base, units, data)
        own = base["inlet"].get("pump", {})
        names = [*offered("pumps"), *([own["name"]] if "name" in own else [])]
        self.offer("inlet__pump__name", names, _("The design's own curve") if "points" in own else None)

    def state_of(self, document: State) -> State:
        return {"water_temperature_c": 20, **document, "known": next(iter(document["inlet"]))}

    def document_of(self, state: State) -> State:
        if state.pop("known") != "pump" or "name" in state.setdefault("inlet", {}).setdefault("pump", {}):
            state["inlet"].get("pump", {}).pop("points", None)
        state["inlet"] = {key: value for key, value in state["inlet"].items() if value != {}}
        return state


class LineForm(PipeForm):
    pipes = Listing(_("Pipes, from the inlet"), lists.PIPES, 2, required=True)
    outlets = Listing(_("Outlet list"), lists.OUTLETS, 1, required=True)


def inlet_now(solution: Solution, units: Units) -> dict[str, str]:
    """What each of the inlet's fields would hold for this solution."""
    pressures = {"": solution.inlet_pressure, "end_": solution.end_pressure, "min_": solution.min_pressure}
    found = {f"inlet__{name}pressure_m": units.number(value, "pressure") for name, value in pressures.items()}
    return found | {"inlet__flow_lps": units.number(solution.inlet_flow, "flow")}
