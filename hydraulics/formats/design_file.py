"""Reads and writes the design file."""

import json
from typing import Any

from hydraulics.formats.drip_design import DripDesign
from hydraulics.formats.line_design import FORMAT, MOST_OUTLETS, LineDesign
from hydraulics.formats.pivot_design import PivotDesign
from hydraulics.formats.schema import raise_any, validated
from hydraulics.formats.text import decode
from hydraulics.messages import gettext_noop as _
from hydraulics.messages import refusal

AnyDesign = LineDesign | PivotDesign | DripDesign
KINDS: dict[str, type[AnyDesign]] = {"line": LineDesign, "pivot": PivotDesign, "drip": DripDesign}


def read_design(data: bytes) -> AnyDesign:
    """The design in a file's bytes, or InputError naming every fault."""
    return parse_design(read_json(data))


def read_json(data: bytes) -> object:
    text = decode(data)
    if not text.strip():
        raise refusal(_("The file is empty."))
    try:
        # Whole numbers too long for a float are read as one, so that the range check names their key.
        return json.loads(text, object_pairs_hook=_no_repeats, parse_int=lambda n: int(n) if len(n) < 16 else float(n))
    except json.JSONDecodeError as error:
        raise refusal(
            _("This is not a design file: the JSON breaks at line %(line)s, column %(column)s, near “%(near)s”."),
            line=error.lineno,
            column=error.colno,
            near=" ".join(text[max(error.pos - 20, 0) : error.pos + 20].split()),
        ) from None
    except RecursionError:
        raise refusal(_("This is not a design file: its brackets are nested too deeply.")) from None


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise refusal(_("This key appears twice in the same place."), key[:60])
        found[key] = value
    return found


def parse_design(document: object) -> AnyDesign:
    """The design in JSON data, or InputError naming every fault."""
    if not isinstance(document, dict):
        raise refusal(_("This is not a design file: it should hold the keys format, kind and name."))
    version, kind, outlets = document.get("format"), document.get("kind"), document.get("outlets")
    if isinstance(version, int | float) and version > FORMAT:
        text = _("This file is in format %(found)s, from a later Caudal. This one reads format %(known)s: upgrade it.")
        raise refusal(text, "format", found=version, known=FORMAT)
    if not isinstance(kind, str) or kind not in KINDS:
        raise refusal(_("Give exactly one of: %(keys)s."), "kind", keys=", ".join(KINDS))
    if isinstance(outlets, list):
        check_outlet_count(len(outlets), "outlets")
    design = validated(KINDS[kind], document)
    raise_any(design.problems())
    return design


def check_outlet_count(count: int, key: str) -> None:
    if count > MOST_OUTLETS:
        raise refusal(_("There are %(count)s outlets, and the limit is 20,000."), key, count=count)


def write_design(document: dict[str, Any]) -> bytes:
    """UTF-8 JSON with one pipe, point or outlet to a line."""

    def compact(value: object) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)

    def entry(key: str, value: object) -> str:
        if isinstance(value, list) and value:
            return f"  {compact(key)}: [\n" + ",\n".join(f"    {compact(item)}" for item in value) + "\n  ]"
        return f"  {compact(key)}: {compact(value)}"

    return ("{\n" + ",\n".join(entry(key, value) for key, value in document.items()) + "\n}\n").encode()
