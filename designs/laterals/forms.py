"""A drip lateral's inputs."""

from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from catalogue.columns import CHOICES
from catalogue.models import offered
from designs.lines.forms import FRICTION_LAWS, NamedForm, ground_field
from designs.ui.document_form import State
from designs.ui.fields import Choice, Quantity, Several, Switch, Whole
from hydraulics.formats.equipment import Catalogue
from hydraulics.units import Units

TYPED = ("dripper", [None, ""])
IN_LINE = ("emitter__connection", ["in-line"])
# The optional parts of the design, each behind a switch named `ask_` and its key.
PARTS = ("extension", "flush", "block")
EXTENSION, FLUSH, BLOCK = ((f"ask_{part}", [True]) for part in PARTS)


class DripForm(NamedForm):
    dripper = Choice(_("Dripper"), [])
    emitter__flow_lph = Quantity(_("Nominal flow"), "drip_flow", required=True, when=TYPED)
    emitter__nominal_pressure_m = Quantity(_("Nominal pressure"), "pressure", required=True, when=TYPED)
    emitter__exponent = Quantity(
        _("Exponent x"), required=True, when=TYPED, help_text=_("0.5 is turbulent, 0 compensating.")
    )
    emitter__cv = Quantity("Cv", when=TYPED, help_text=_("The maker's, such as 0.05."))
    emitter__min_pressure_m = Quantity(_("Works from"), "pressure", when=TYPED, help_text=_("If it compensates."))
    emitter__max_pressure_m = Quantity(_("Works up to"), "pressure", when=TYPED)
    emitter__connection = Choice(
        _("Connection"), [(key, _(label)) for key, label in CHOICES["connection"].items()], "standard", when=TYPED
    )
    emitter__inner_diameter_mm = Quantity(_("Its tube's bore"), "bore", when=IN_LINE)
    emitter__loss_coefficient = Quantity(_("Loss coefficient"), when=IN_LINE, keep=True)

    count = Whole(_("Drippers"))
    spacing_m = Quantity(_("Spacing"), "height")
    length_m = Quantity(_("Length"), "length")
    mean_pressure_m = Quantity(_("Mean pressure"), "pressure", required=True)
    lie = Choice(_("The ground"), [("slope", _("Slope")), ("profile", _("Profile"))], "slope")
    slope_percent = Quantity(_("Slope, uphill positive"), "percent", "0", signed=True, when=("lie", ["slope"]))
    ground = ground_field(when=("lie", ["profile"]))
    judge = Choice(_("Tolerance as"), [("range", _("Pressure")), ("flow", _("Share of flow"))], "range")
    tolerance_m = Quantity(_("Tolerance"), "pressure", when=("judge", ["range"]))
    tolerance_flow_percent = Quantity(_("Tolerance"), "percent", when=("judge", ["flow"]))

    tubes = Several(_("Tubes to try; with none ticked, the six usual bores"))
    inner_diameter_mm = Quantity(_("Bore to show"), "bore", _("recommended"))
    emitters_a_plant = Quantity(_("Drippers a plant"), placeholder="1")
    friction = Choice(_("Friction law"), FRICTION_LAWS, "blasius")
    hazen_williams_c = Quantity("C", placeholder="150", when=("friction", ["hazen-williams"]), keep=True)
    water_temperature_c = Quantity(
        _("Water temperature"), "temperature", when=("friction", ["darcy-weisbach", "blasius"]), keep=True
    )

    longest_run = Switch(_("What is the longest run?"))
    two_bores = Switch(_("Would two bores do?"))
    feed_point = Switch(_("Where is it best fed, as a pair?"))
    ask_extension = Switch(_("Will it take more drippers?"))
    extension__inlet_pressure_m = Quantity(_("Inlet pressure at hand"), "pressure", required=True, when=EXTENSION)
    extension__added_count = Whole(_("Drippers to add"), required=True, when=EXTENSION)
    extension__where = Choice(
        _("They go"),
        [("end", _("At the end, on more tube")), ("between", _("Among the others"))],
        "end",
        when=EXTENSION,
        help_text=_("It uses the bore shown: set that under “Tubes and friction”."),
    )
    ask_flush = Switch(_("What does flushing need?"))
    flush__velocity_m_per_s = Quantity(_("Velocity at the end"), "velocity", when=FLUSH)
    flush__end_pressure_m = Quantity(_("Pressure at the end"), "pressure", when=FLUSH)

    ask_block = Switch(_("Solve a block of these rows"))
    block__rows = Whole(_("Rows"), required=True, when=BLOCK)
    block__row_spacing_m = Quantity(_("Row spacing"), "height", required=True, when=BLOCK)
    both_sides = Switch(_("Rows on both sides of the manifold"), when=BLOCK)
    block__slope_percent = Quantity(_("Manifold's slope"), "percent", "0", signed=True, when=BLOCK)
    block__tolerance_m = Quantity(_("Block's tolerance"), "pressure", _("the lateral's"), when=BLOCK)
    block__inner_diameter_mm = Quantity(_("Manifold's bore"), "bore", _("recommended"), when=BLOCK)
    block__inlet_pressure_m = Quantity(_("Block inlet pressure"), "pressure", _("as needed"), when=BLOCK)
    block__pipes = Several(_("Manifold pipes to try; with none ticked, generic sizes"), when=BLOCK)

    def __init__(self, base: State, units: Units, data: QueryDict | None = None) -> None:
        super().__init__(base, units, data)
        own = Catalogue.model_validate(base.get("catalogue", {}))
        self.offer("dripper", [*offered("drippers"), *own.on("drippers")], blank=_("Type its figures"))
        pipes = sorted((offered("pipes") | own.on("pipes")).values(), key=lambda pipe: pipe.inner_diameter_mm)
        for name, use in (("tubes", "drip"), ("block__pipes", "manifold")):
            self.offer(name, [*(pipe.name for pipe in pipes if pipe.use == use), *self.fields[name].initial])

    def state_of(self, document: State) -> State:
        return {
            "water_temperature_c": 20,
            **document,
            **{f"ask_{part}": part in document for part in PARTS},
            "flush": {"velocity_m_per_s": 0.3, "end_pressure_m": 1} | document.get("flush", {}),
            "lie": "profile" if "ground" in document else "slope",
            "judge": "flow" if "tolerance_flow_percent" in document else "range",
            "both_sides": document.get("block", {}).get("sides") == 2,
        }

    def document_of(self, state: State) -> State:
        del state["lie"], state["judge"]
        sides = 2 if state.pop("both_sides", False) else 1
        for part in PARTS:
            values = state.pop(part, {})
            if state.pop(f"ask_{part}", False):
                state[part] = values | ({"sides": sides} if part == "block" else {})
        if "dripper" in state:
            state.pop("emitter", None)
        elif (
            state["emitter"]["connection"] != "in-line" and self.state.get("emitter", {}).get("connection") == "in-line"
        ):
            state["emitter"].pop("loss_coefficient", None)
        return state
