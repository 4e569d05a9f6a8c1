"""A pivot's inputs, completed with its nozzles and its crop."""

import re
from contextlib import suppress
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from catalogue.models import library, offered
from designs.pivots.forms import MachineForm
from designs.ui.document_form import State
from designs.ui.fields import Choice, DocumentField, Quantity, Several, Switch, Whole, Words
from hydraulics.formats import cells
from hydraulics.formats.design_file import parse_design
from hydraulics.formats.equipment import SprinklerSpec
from hydraulics.formats.equipping import equipped
from hydraulics.formats.pivot_design import PivotDesign
from hydraulics.messages import InputError, Problem, gettext_noop, refusal
from hydraulics.pivot.machine import laid_out
from hydraulics.pivot.package import NOZZLE_KEYS, cleared
from hydraulics.units import MM, Units, as_typed, parse_number

MODES = [
    ("none", _("As listed, or ideal flows")),
    ("choose", _("Choose them as I edit")),
    ("keep", _("Keep the saved ones, where outlets stay")),
    ("all", _("Renozzle: replace listed ones too")),
]
# The role of the models in each of a package's lists.
ROLES = {"sprinklers": "sprinkler", "end_guns": "end gun"}
CHOOSING = ("nozzles", ["choose", "keep", "all"])
# Keys with no bearing on which nozzles are chosen.
ASIDE = (
    "name",
    "notes",
    "agronomy",
    "uniformity_range",
    "arc_deg",
    "last_tower_speed_m_per_min",
    "catalogue",
    "circle",
    "economics",
)


def nozzle_text(model: SprinklerSpec, size: float, units: Units) -> str:
    unit = units["nozzle"]
    return model.number(size) or f"{as_typed(unit.from_si(size * MM), 4)} {unit.symbol}"


def lock_fields() -> dict[str, DocumentField]:
    return {
        "outlet": Whole(_("Outlet no."), required=True),
        "nozzle": Words(label=_("Nozzle")),
        "sprinkler": Choice(_("Model"), []),
        "plugged": Switch(_("Plugged")),
    }


class PackageForm(MachineForm):
    """What Caudal chose is kept out of the outlet list, and what the engineer locked has rows of its own."""

    tables = MachineForm.tables | {"locks": lock_fields}

    nozzles = Choice(_("Nozzles"), MODES, "none")
    package__sprinklers = Several(_("Sprinklers allowed"), when=CHOOSING)
    package__end_guns = Several(_("End guns allowed"), when=CHOOSING)
    package__regulators = Several(_("Regulators allowed, where there is a setting"), when=CHOOSING)
    package__plug_inner = Switch(_("Plug outlets where the smallest nozzle is too large"), when=CHOOSING)
    uniformity_range__from_percent = Quantity(_("CU from, along the pipe"), "percent", "10")
    uniformity_range__to_percent = Quantity(_("CU to, along the pipe"), "percent", "90")

    arc_deg = Quantity(_("The machine's arc"), "angle", "360")
    agronomy__efficiency_percent = Quantity(_("Efficiency"), "percent", "85")
    agronomy__peak_use_mm_per_day = Quantity(_("Peak crop use"), "daily_depth")
    agronomy__hours_a_day = Quantity(_("Hours run a day"), placeholder="24")
    agronomy__intake_mm_per_h = Quantity(_("Intake rate after 1 hour"), "rate")
    agronomy__intake_exponent = Quantity(
        _("Intake exponent n"), placeholder="0.5", help_text=_("The rate falls as t⁻ⁿ.")
    )
    agronomy__slope_percent = Quantity(_("Slope, for runoff"), "percent", _("last span's"))
    agronomy__root_zone_mm = Quantity(_("Water the root zone holds"), "depth")

    def __init__(self, base: State, units: Units, data: QueryDict | None = None) -> None:
        self.saved = _pivot(base)
        super().__init__(base, units, data)
        self.models = offered("sprinklers") | self.saved.catalogue.on("sprinklers")
        allowed = self.state.get("package", {})
        for key, role in ROLES.items():
            ticked = allowed.get(key, [])
            self.offer(f"package__{key}", [*ticked, *sorted(n for n, one in self.models.items() if one.role == role)])
        self.offer("package__regulators", [*self.saved.catalogue.on("regulators"), *offered("regulators")])
        for name in self.fields:
            if name.startswith("locks__") and name.endswith("__sprinkler"):
                self.offer(name, [*self.saved.catalogue.on("sprinklers"), *sorted(self.models)], "–")

    def state_of(self, document: State) -> State:
        locks, models = [], self.saved.catalogue.on("sprinklers")
        document["outlets"] = cleared(self.saved).document()["outlets"]
        for number, outlet in enumerate(document["outlets"], 1):
            if outlet.get("locked"):
                own = {key: outlet.pop(key) for key in (*NOZZLE_KEYS, "plugged") if key in outlet}
                size = (
                    nozzle_text(models[own["sprinkler"]], own["nozzle_mm"], self.units) if "sprinkler" in own else None
                )
                locks.append({"outlet": number, "nozzle": size, **own})
        package = self.saved.package
        mode = "none" if not package else "keep" if package.keep else "choose"
        if not package:
            document["package"] = self._models_in_use()
        return super().state_of(document) | {"locks": locks, "nozzles": mode}

    def _models_in_use(self) -> State:
        """What is ticked at first, should the engineer go on to renozzle."""
        own = self.saved.catalogue
        ticked = {key: [one.name for one in own.sprinklers if one.role == role] for key, role in ROLES.items()}
        return ticked | {"regulators": list(own.on("regulators"))}

    def document_of(self, state: State) -> State:
        locks, mode = state.pop("locks"), state.pop("nozzles")
        package = state.pop("package", {})
        if mode != "none":
            if not (package.get("sprinklers") or package.get("end_guns")):
                raise refusal(gettext_noop("Tick at least one model to choose from."), "package.sprinklers")
            state["package"] = package | {"keep": mode == "keep"}
        document = super().document_of(state)
        # The locks are still to be put in, and may be all that the outlets lack.
        design = laid_out(_pivot({"design_flow_lps": 1} | document))
        if mode == "all":
            design = cleared(design, everything=True)
        outlets = design.document()["outlets"]
        ticked = package.get("sprinklers", []) if mode != "none" else []
        only_model = {"sprinkler": ticked[0]} if len(ticked) == 1 else {}
        for index, lock in enumerate(locks):
            self._lock(outlets, only_model | lock, f"locks.{index}")
        self.gun_index = len(outlets) - 1 if design.gun else None
        design = equipped(_pivot(document | {"outlets": outlets}), library)
        if mode == "keep" or _deciding(design) == _deciding(cleared(self.saved)):
            outlets = self._with_choices_kept(outlets)
        return document | {"outlets": outlets}

    def _lock(self, outlets: list[State], lock: State, key: str) -> None:
        if not 1 <= lock["outlet"] <= len(outlets):
            raise refusal(gettext_noop("The outlets are numbered 1 to %(count)s."), f"{key}.outlet", count=len(outlets))
        outlet = outlets[lock["outlet"] - 1]
        if outlet.get("locked"):
            raise refusal(gettext_noop("This outlet already has a row."), f"{key}.outlet")
        for replaced in (*NOZZLE_KEYS, "flow_lps", "k_lps", "exponent", "compensates_from_m"):
            outlet.pop(replaced, None)
        outlet["locked"] = True
        if lock.get("plugged"):
            outlet["plugged"] = True
            return
        if "sprinkler" not in lock:
            raise refusal(gettext_noop("Choose a model, or tick Plugged."), f"{key}.sprinkler")
        model = self.models[lock["sprinkler"]]
        size = lock.get("nozzle_mm")
        if not size or lock.get("nozzle") != nozzle_text(model, size, self.units):
            size = self._nozzle_size(model, lock.get("nozzle", ""), f"{key}.nozzle")
        outlet |= {"sprinkler": model.name, "nozzle_mm": size}
        if "second_nozzle_mm" in lock:
            outlet["second_nozzle_mm"] = lock["second_nozzle_mm"]

    def _nozzle_size(self, model: SprinklerSpec, text: str, key: str) -> float:
        """A bare number is the nozzle's number if the model has one such, and otherwise its size."""
        sizes = []
        with suppress(ValueError):
            sizes += [model.size_of(parse_number(text.lstrip("#")))] if model.nozzle_scale else []
        with suppress(ValueError):
            sizes.append(cells.measure(text, "nozzle", self.units["nozzle"].symbol, None) / MM)
        if listed := next(filter(None, map(model.listed_size, sizes)), None):
            return listed
        ends = [nozzle_text(model, end(model.nozzles_mm), self.units) for end in (min, max)]
        template = gettext_noop("Give one of this model's nozzles, from %(least)s to %(most)s.")
        raise refusal(template, key, least=ends[0], most=ends[1])

    def _with_choices_kept(self, outlets: list[State]) -> list[State]:
        """Puts back what was chosen, or locked until now, wherever an outlet is still in its place and has nothing."""
        keys = {"sprinkler", "nozzle_mm", "regulator", "plugged"}
        chosen = {
            "gun" if one.end_gun else one.distance_m: one.model_dump(include=keys, exclude_defaults=True)
            for one in self.saved.outlets
            if one.chosen or one.locked
        }
        kept = []
        for outlet in outlets:
            choice = chosen.get("gun" if outlet.get("end_gun") else outlet["distance_m"])
            is_bare = not outlet.keys() & {"sprinkler", "flow_lps", "k_lps", "locked"}
            kept.append(choice | outlet | {"chosen": not outlet.get("plugged")} if choice and is_bare else outlet)
        return kept

    def report(self, error: InputError) -> None:
        # A name ticked in a list has no field of its own.
        trimmed = (Problem(one.message, re.sub(r"^(package\.\w+)\.\d+", r"\1", one.key)) for one in error.problems)
        super().report(InputError(trimmed))


def _pivot(document: State) -> PivotDesign:
    design = parse_design(document)
    assert isinstance(design, PivotDesign)
    return design


def _deciding(design: PivotDesign) -> dict[str, Any]:
    return {key: value for key, value in design.document().items() if key not in ASIDE}
