"""A pivot's inputs: the machine itself."""

from itertools import groupby
from typing import Any

from django.utils.translation import gettext_lazy as _

from designs.lines.forms import PipeForm
from designs.ui.document_form import State
from designs.ui.fields import Choice, DocumentField, Listing, Quantity, Switch, Whole
from hydraulics.formats import lists
from hydraulics.formats.line_design import length_of
from hydraulics.formats.pivot_design import MOST_SPANS
from hydraulics.messages import gettext_noop, refusal
from hydraulics.pivot.package import NOZZLE_KEYS

LAYOUTS = [
    ("even", _("Evenly spaced")),
    ("by_span", _("Spaced by span")),
    ("list", _("Typed or pasted list")),
    ("citrus", _("Citrus: tree rows")),
]
GUN_FLOWS = [("share", _("Its ring's share, or its nozzle's flow")), ("fixed", _("A fixed flow")), ("law", "q = k·hˣ")]
EVEN, CITRUS = ("layout__type", ["even"]), ("layout__type", ["citrus"])
WITH_GUN = ("has_gun", [True])


def span_fields() -> dict[str, DocumentField]:
    return {
        "count": Whole(_("How many"), placeholder="1"),
        "length_m": Quantity(_("Length"), "length", required=True),
        "inner_diameter_mm": Quantity(_("Bore"), "bore", required=True),
        "hazen_williams_c": Quantity("C", when=("friction", ["hazen-williams"]), keep=True),
        "roughness_mm": Quantity(_("Roughness"), "roughness", when=("friction", ["darcy-weisbach"]), keep=True),
        "outlet_count": Whole(_("Outlets in each"), when=("layout__type", ["by_span"])),
        "overhang": Switch(_("Overhang")),
    }


class MachineForm(PipeForm):
    """Like spans share a row, the end gun has fields of its own, and a layout stands in for the outlets."""

    tables = {"spans": span_fields}

    design_flow_lps = Quantity(
        _("Design flow"),
        "flow",
        help_text=_("Shared out by ring area or tree row to outlets with no flow of their own."),
    )
    last_tower_speed_m_per_min = Quantity(_("Last tower's speed at 100%"), "speed")

    layout__type = Choice(_("Outlet layout"), LAYOUTS, "list")
    layout__spacing_m = Quantity(_("Spacing"), "height", when=EVEN)
    layout__first_outlet_m = Quantity(_("First outlet at"), "height", _("one spacing"), when=EVEN)
    layout__row_spacing_m = Quantity(_("Row spacing"), "height", when=CITRUS)
    layout__first_row_m = Quantity(_("First row at"), "height", when=CITRUS)
    layout__drop_offset_m = Quantity(_("Drop offset"), "height", when=CITRUS, help_text=_("To either side of a row."))
    layout__strip_width_m = Quantity(_("Strip width"), "height", when=CITRUS, help_text=_("Wetted under each row."))
    layout__tree_spacing_m = Quantity(_("Tree spacing"), "height", when=CITRUS, help_text=_("Along the row. Optional."))
    outlets = Listing(
        _("Outlet list"),
        lists.OUTLETS,
        1,
        when=("layout__type", ["list"]),
        keep=True,
        help_text=_(
            "One outlet to a row: its distance, and its flow if it has one. Paste from a spreadsheet, or type."
        ),
    )

    has_gun = Switch(_("The machine has an end gun"))
    gun__throw_m = Quantity(_("Effective throw"), "length", required=True, when=WITH_GUN)
    gun__booster_m = Quantity(_("Booster pump adds"), "pressure", _("none"), when=WITH_GUN)
    gun_flow = Choice(_("The gun gives"), GUN_FLOWS, "share", when=WITH_GUN)
    gun__flow_lps = Quantity(_("Gun flow"), "flow", required=True, when=("gun_flow", ["fixed"]))
    gun__k_lps = Quantity(_("k, in L/s at 1 m"), required=True, when=("gun_flow", ["law"]))
    gun__exponent = Quantity(_("Exponent x"), required=True, when=("gun_flow", ["law"]))
    gun__arc_deg = Quantity(_("Gun's sweep"), "angle", "150", when=WITH_GUN)
    gun__plugged = Switch(_("The gun is switched off"), when=WITH_GUN)

    def state_of(self, document: State) -> State:
        state = super().state_of(document)
        state["spans"] = [{**pipe, "count": len(list(same))} for pipe, same in groupby(state.pop("pipes"))]
        if state["outlets"][-1].get("end_gun"):
            gun = state["gun"] = state["outlets"].pop()
            state["has_gun"] = True
            state["gun_flow"] = "fixed" if "flow_lps" in gun else "law" if "k_lps" in gun else "share"
        return state

    def document_of(self, state: State) -> State:
        state = super().document_of(state)
        state["pipes"] = self._pipes(state.pop("spans"))
        if state["layout"]["type"] == "list":
            del state["layout"]
        elif _placement(state) != _placement(self.base):
            state["outlets"] = []
        gun = state.pop("gun", {})
        if state.pop("gun_flow", "share") != "share":
            gun = {key: value for key, value in gun.items() if key not in NOZZLE_KEYS}
        if state.pop("has_gun", False):
            if length_of(state) != length_of(self.base):
                gun.pop("distance_m", None)
            state["outlets"] = [*state["outlets"], {**gun, "end_gun": True}]
        self.gun_index = len(state["outlets"]) - 1 if gun else None
        return state

    def _pipes(self, spans: list[State]) -> list[State]:
        self.span_of_pipe: list[int] = []
        for index, span in enumerate(spans):
            count = span.pop("count", 1)
            if not 1 <= count <= MOST_SPANS - len(self.span_of_pipe):
                text = gettext_noop("A row needs at least one span, and a machine may have up to %(most)s.")
                raise refusal(text, f"spans.{index}.count", most=MOST_SPANS)
            self.span_of_pipe += [index] * count
        if not spans:
            raise refusal(gettext_noop("A pivot needs at least one span."))
        return [spans[index] for index in self.span_of_pipe]

    def field_key(self, key: str) -> str:
        steps = key.split(".")
        if steps[0] == "pipes" and steps[1:] and hasattr(self, "span_of_pipe"):
            steps[:2] = "spans", str(self.span_of_pipe[int(steps[1])])
        elif steps[:2] == ["outlets", str(getattr(self, "gun_index", None))]:
            steps[:2] = ["gun"]
        return ".".join(steps)


def _placement(document: State) -> tuple[Any, ...]:
    """All that decides where a layout puts the outlets."""
    return document.get("layout"), [(pipe["length_m"], pipe.get("outlet_count")) for pipe in document["pipes"]]
