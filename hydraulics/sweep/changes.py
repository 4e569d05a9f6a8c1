"""Sets one input of a design document by its dotted key.

Beside the document's own keys there are a few that stand for a change to several: see SHORTHANDS.
"""

import copy
import re
from collections.abc import Iterable, Mapping
from typing import Any

from hydraulics.formats.line_design import length_of
from hydraulics.messages import InputError, Message, Problem
from hydraulics.messages import gettext_noop as _

Document = dict[str, Any]
OUTER_BORE, OUTER_FROM = "outer.inner_diameter_mm", "outer.from_span"
SHORTHANDS = ("length_m", "slope_percent", "sprinkler", OUTER_BORE, OUTER_FROM)


def has_fixed_flows(document: Document) -> bool:
    return all("flow_lps" in outlet or outlet.get("plugged") for outlet in document.get("outlets", [{}]))


def moves_outlets(keys: Iterable[str]) -> bool:
    """Whether a layout would put the outlets elsewhere."""
    return any(re.fullmatch(r"layout\..*|length_m|pipes\..*\.(length_m|outlet_count)", key) for key in keys)


def changed(base: Document, values: Mapping[str, Any]) -> Document:
    """The document with these values. It is not yet validated."""
    document = {key: value if key in ("catalogue", "outlets") else copy.deepcopy(value) for key, value in base.items()}
    if any(key.startswith("outlets.") for key in values):
        document["outlets"] = copy.deepcopy(base.get("outlets", []))
    if document["kind"] == "drip":
        return _drip(document, values)
    for key, value in sorted(values.items(), key=lambda item: ".*." not in item[0]):
        if key.startswith("inlet.") and key.split(".")[1] not in document["inlet"]:
            document["inlet"] = {}
        if key == "design_flow_lps" and has_fixed_flows(base):
            total = sum(outlet["flow_lps"] for outlet in document["outlets"] if not outlet.get("plugged")) or 1
            document["outlets"] = [
                one | {"flow_lps": one.get("flow_lps", 0) * value / total} for one in document["outlets"]
            ]
        if key not in SHORTHANDS and (key != "design_flow_lps" or document["kind"] == "pivot"):
            put(document, key, value)
    if OUTER_BORE in values:
        for pipe in document["pipes"][round(values.get(OUTER_FROM, 1)) - 1 :]:
            pipe["inner_diameter_mm"] = values[OUTER_BORE]
    _refit_outlets(base, document, values)
    if "slope_percent" in values:
        length = length_of(document)
        ends = (0, 0), (length, length * values["slope_percent"] / 100)
        document["ground"] = [{"distance_m": x, "elevation_m": z} for x, z in ends]
    return document


def _drip(document: Document, values: Mapping[str, Any]) -> Document:
    sizes = [key for key in ("count", "spacing_m", "length_m") if key in values or key in document]
    replaced = {"dripper": "emitter", "slope_percent": "ground", "tolerance_m": "tolerance_flow_percent"}
    replaced["tolerance_flow_percent"] = "tolerance_m"
    if len(sizes) == 3:
        # Of the three, the count gives way first, and the spacing last.
        document.pop(next((key for key in ("count", "length_m", "spacing_m") if key not in values), ""), None)
    for key, value in values.items():
        document.pop(replaced.get(key, ""), None)
        put(document, key, value)
    return document


def _refit_outlets(base: Document, document: Document, values: Mapping[str, Any]) -> None:
    if "length_m" in values:
        ratio = values["length_m"] / length_of(document)
        for pipe in document["pipes"]:
            pipe["length_m"] *= ratio
    outlets, stretch = document["outlets"], length_of(document) / length_of(base)
    if moves_outlets(values) and "layout" in document:
        outlets = [
            {key: value for key, value in one.items() if key != "distance_m"} for one in outlets if one.get("end_gun")
        ]
    elif "length_m" in values:
        outlets = [one | {"distance_m": one["distance_m"] * stretch} for one in outlets]
    if name := values.get("sprinkler"):
        document["package"] = document.get("package", {}) | {"sprinklers": [name]}
        outlets = [
            one | {"sprinkler": name} if "sprinkler" in one and not one.get("end_gun") else one for one in outlets
        ]
    document["outlets"] = outlets


def put(document: Any, key: str, value: Any) -> None:
    """`*` stands for every entry of a list."""
    step, _dot, rest = key.partition(".")
    if isinstance(document, dict):
        if rest:
            put(document.setdefault(step, {}), rest, value)
        else:
            document[step] = value
    elif isinstance(document, list) and (
        step == "*" or (step.isascii() and step.isdigit() and int(step) < len(document))
    ):
        for index in range(len(document)) if step == "*" else [int(step)]:
            if rest:
                put(document[index], rest, value)
            else:
                document[index] = value
    else:
        text = _("The design has no entry “%(step)s” there. Lists count from 0.")
        raise InputError([Problem(Message("no_entry", text, step=step))])
