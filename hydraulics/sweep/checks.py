"""Checks a sweep's axes against its design, and says which of them can be solved as a batch."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from hydraulics.analysis import completed
from hydraulics.drip.lateral import Lateral
from hydraulics.formats.design_file import AnyDesign, parse_design
from hydraulics.formats.drip_design import QUESTIONS, DripDesign
from hydraulics.formats.equipment import Library
from hydraulics.formats.line_design import LineDesign
from hydraulics.messages import InputError, Message, Problem, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.sweep.axes import MOST_AXES, Axis, check_count, total
from hydraulics.sweep.changes import OUTER_BORE, OUTER_FROM, Document, changed, has_fixed_flows, moves_outlets

WALL = re.compile(r"pipes\.(\d+|\*)\.(inner_diameter_mm|hazen_williams_c|roughness_mm)")
_INLET = re.compile(r"inlet\.(pressure_m|flow_lps|end_pressure_m|min_pressure_m)")
# A pivot's keys that bear on none of a sweep's columns.
_AFTER_THE_SOLVE = ("agronomy", "circle", "economics", "arc_deg", "last_tower_speed_m_per_min")
_NEEDS_LAW = {"hazen_williams_c": "hazen-williams", "roughness_mm": "darcy-weisbach"}


class Span(NamedTuple):
    """The least and greatest of an axis's values that the design takes, and why it takes none below or above."""

    least: float
    most: float
    below: Message | None
    above: Message | None


def check_axes(axes: Sequence[Axis]) -> None:
    keys = [axis.key for axis in axes]
    if not 0 < len(keys) <= MOST_AXES:
        raise refusal(_("Vary from 1 to %(most)s inputs."), most=MOST_AXES)
    check_count(total(axes))
    inlets = list(filter(_INLET.fullmatch, keys))
    for key in keys:
        if keys.count(key) > 1 or key in inlets[1:]:
            raise refusal(_("This input is set twice."), key)
    if OUTER_FROM in keys and OUTER_BORE not in keys:
        raise refusal(_("Vary the outer bore too, even if with one value."), OUTER_FROM)


def _has_bare_outlets(design: LineDesign) -> bool:
    return not all(outlet.has_law or outlet.plugged for outlet in design.outlets)


def chooses_nozzles(design: AnyDesign, keys: Sequence[str]) -> bool:
    if design.kind != "pivot" or not (design.package or "sprinkler" in keys):
        return False
    return _has_bare_outlets(design) or bool(design.layout and moves_outlets(keys))


def why_idle(design: AnyDesign, base: Document, key: str, keys: Sequence[str]) -> str | None:
    """Why varying the key would leave every row alike, if it would."""
    first, last = key.split(".")[0], key.split(".")[-1]
    nothing = _("Varying this would change nothing in this design.")
    if first in ("format", "kind", "name", "notes", "catalogue"):
        return nothing
    if "friction" not in keys:
        law = design.friction
        if isinstance(design, DripDesign) and design.block and law == "blasius" and key == "roughness_mm":
            return None
        if _NEEDS_LAW.get(last, law) != law or (key == "water_temperature_c" and law == "hazen-williams"):
            return nothing
    if isinstance(design, DripDesign):
        is_in_line = Lateral.of(design).emitter.connection == "in-line"
        if key == "inner_diameter_mm" and is_in_line and {"dripper", "emitter.connection"}.isdisjoint(keys):
            return _("An in-line dripper comes with its own tube, so its bore cannot be varied.")
        return nothing if first in QUESTIONS else None
    if first in _AFTER_THE_SOLVE or (key == "sprinkler" and design.kind != "pivot"):
        return nothing
    if key == "design_flow_lps" and not (_has_bare_outlets(design) or has_fixed_flows(base)):
        if design.kind != "pivot":
            return nothing
        if not chooses_nozzles(design, keys):
            return _("The nozzles set the flow. To vary the design flow, choose them afresh.")
    return None


def check_effects(design: AnyDesign, base: Document, axes: Sequence[Axis]) -> None:
    keys = [axis.key for axis in axes]
    for axis in axes:
        if text := why_idle(design, base, axis.key, keys):
            raise refusal(text, axis.key)
        if axis.key == OUTER_FROM and not isinstance(design, DripDesign):
            # One past the last span stands for a machine with no outer bore.
            spans = np.arange(len(design.pipes) + 1) + 1
            if not (axis.is_numeric and np.isin(axis.numbers.round(9), spans).all()):
                raise refusal(_("Give whole span numbers, from 1 to %(most)s."), axis.key, most=len(spans))


def can_batch(design: AnyDesign, base: Document, key: str, keys: Sequence[str]) -> bool:
    if isinstance(design, DripDesign):
        if design.block or any(other.startswith("block.") for other in keys):
            return False
        sets_tolerance = design.tolerance_flow_percent or "tolerance_flow_percent" in keys
        return key == "slope_percent" or (key == "mean_pressure_m" and not sets_tolerance)
    if chooses_nozzles(design, keys) or "sprinkler" in keys:
        return False
    if WALL.fullmatch(key) or key in (OUTER_BORE, OUTER_FROM):
        # The riser takes after the first pipe.
        return not design.riser and not any(other == "friction" or other.startswith("riser.") for other in keys)
    if key == "design_flow_lps":
        is_ideal = not any(outlet.has_law for outlet in design.outlets)
        changes_outlets = moves_outlets(keys) or any(other.startswith("outlets.") for other in keys)
        return not changes_outlets and (is_ideal or has_fixed_flows(base))
    return bool(_INLET.fullmatch(key)) or key in ("slope_percent", "every_outlet.regulator_m")


def _fault(base: Document, library: Library | None, key: str, value: Any) -> Message | None:
    try:
        completed(parse_design(changed(base, {key: value} | ({OUTER_BORE: 100} if key == OUTER_FROM else {}))), library)
    except InputError as error:
        return error.problems[0].message
    except (TypeError, ValueError):
        # The shorthand keys do sums with their values before anything is validated.
        return Message("float_type", _("“%(text)s” is not a number."), text=value)
    return None


def check_values(base: Document, library: Library | None, axis: Axis, alone: bool) -> Span | None:
    """Refuses a wrong key, a wrong name, or numbers that are all wrong. Other wrong numbers only spoil their rows.

    `alone` says that no other axis bears on which values are right, and asks for their span.
    """
    values = np.unique(axis.numbers).tolist() if axis.is_numeric else axis.values
    probes = np.linspace(0, len(values) - 1, 9 if axis.is_numeric else len(values)).round().astype(int).tolist()
    faults = {index: _fault(base, library, axis.key, values[index]) for index in probes}
    wrong = [fault for fault in faults.values() if fault]
    is_mistake = wrong and (not axis.is_numeric or wrong[0].code in ("unknown_key", "no_entry"))
    if is_mistake or (alone and len(wrong) == len(faults)):
        raise InputError([Problem(wrong[0], axis.key)])
    if not (alone and axis.is_numeric):
        return None

    def is_wrong(index: int) -> bool:
        return _fault(base, library, axis.key, values[index]) is not None

    good, end = next(index for index, fault in faults.items() if not fault), len(values) - 1
    first = bisect_left(range(good), True, key=lambda index: not is_wrong(index)) if faults[0] else 0
    last = bisect_left(range(end), True, lo=good, key=is_wrong) - 1 if faults[end] else end
    return Span(values[first], values[last], faults[0], faults[end])
