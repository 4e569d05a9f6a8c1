"""A pivot's inputs, completed with the whole circle and the least-cost study."""

from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from catalogue.models import offered
from designs.pivots.package_form import PackageForm
from designs.ui.document_form import State
from designs.ui.fields import Choice, Listing, Quantity, Several, Switch
from hydraulics.formats import lists
from hydraulics.units import Units

FIELDS = [
    ("none", _("Not studied")),
    ("plane", _("A tilted plane")),
    ("radials", _("Radial profiles")),
    ("points", _("x, y, z points")),
]
CIRCLE, PLANE, COST = ("field_is", ["plane", "radials", "points"]), ("field_is", ["plane"]), ("ask_cost", [True])


class PivotForm(PackageForm):
    field_is = Choice(_("The field's ground"), FIELDS, "none", help_text=_("Bearings run clockwise from north."))
    circle__slope_percent = Quantity(_("Slope"), "percent", "0", when=PLANE)
    circle__uphill_deg = Quantity(_("Uphill bearing"), "angle", "0", when=PLANE)
    circle__radials = Listing(_("Radial profiles"), lists.RADIALS, 3, required=True, when=("field_is", ["radials"]))
    circle__points = Listing(
        _("Points, east and north of the pivot"), lists.MAP_POINTS, 3, required=True, when=("field_is", ["points"])
    )
    circle__gun_sectors = Listing(_("Sectors with the gun on; empty is all"), lists.SECTORS, 2, when=CIRCLE)
    circle__start_deg = Quantity(_("First bearing"), "angle", "0", when=CIRCLE)
    circle__step_deg = Quantity(_("Step"), "angle", "10", when=CIRCLE)

    ask_cost = Switch(_("Find the least-cost pipe"))
    economics__pipes = Listing(
        _("Pipes and prices"),
        lists.PRICED_PIPES,
        2,
        when=COST,
        help_text=_("A bore and its price on each row, by the metre or, in US units, by the foot."),
    )
    economics__stock = Several(_("Priced pipes in the catalogue"), when=COST)
    economics__hours_a_year = Quantity(_("Hours run a year"), "whole", required=True, when=COST)
    economics__tariff = Quantity(_("Price of a kWh"), "money", required=True, when=COST)
    economics__interest_percent = Quantity(_("Interest"), "percent", "8", when=COST)
    economics__life_years = Quantity(_("Life in years"), placeholder="20", when=COST)
    economics__efficiency_percent = Quantity(_("Pump and motor efficiency"), "percent", "70", when=COST)
    economics__lift_m = Quantity(_("Lift to the inlet"), "height", _("the pump's, or 0"), when=COST)
    economics__min_pressure_m = Quantity(_("Least pressure"), "pressure", _("as now"), when=COST)
    economics__max_pressure_m = Quantity(_("Most inlet pressure"), "pressure", _("none"), when=COST)
    economics__max_velocity_m_per_s = Quantity(_("Velocity limit"), "velocity", when=COST)

    def __init__(self, base: State, units: Units, data: QueryDict | None = None) -> None:
        super().__init__(base, units, data)
        priced = [name for name, pipe in offered("pipes").items() if pipe.use == "pivot" and pipe.price is not None]
        self.offer("economics__stock", [*priced, *self.fields["economics__stock"].initial])

    def state_of(self, document: State) -> State:
        state = super().state_of(document)
        shapes = [key for key in ("radials", "points") if key in state.get("circle", {})]
        return state | {
            "field_is": shapes[0] if shapes else "plane" if "circle" in state else "none",
            "ask_cost": "economics" in state,
            "economics": {"max_velocity_m_per_s": 3} | state.get("economics", {}),
        }

    def document_of(self, state: State) -> State:
        if state.pop("field_is") != "none":
            state.setdefault("circle", {})
        state.pop("ask_cost", None)
        return super().document_of(state)
