"""What changed between two revisions, in the words and units of the design page."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from designs.kinds import KINDS
from designs.models import Revision
from designs.ui.document_form import BLANK_ROW
from designs.ui.fields import Listing
from hydraulics.table import Table
from hydraulics.units import MM, Units

MOST_ROWS_NAMED = 5


def _as_text(field: forms.Field) -> str | list[str]:
    """A listing gives its rows."""
    value = field.initial
    if isinstance(field, Listing):
        return value.splitlines()[1:]
    if value is True:
        return "✓"
    if isinstance(value, list):
        return ", ".join(value)
    return f"{dict(getattr(field, 'choices', [])).get(value, value)} {getattr(field, 'symbol', '')}".strip()


def _chosen_nozzles(revision: Revision, units: Units) -> Iterator[str]:
    for number, outlet in enumerate(revision.document.get("outlets", []), 1):
        if outlet.get("chosen") and "sprinkler" in outlet:
            yield f"{number}: {outlet['sprinkler']} {units.text(outlet['nozzle_mm'] * MM, 'nozzle')}"
        elif outlet.get("chosen"):
            yield f"{number}: {_('Plug')}"


def _inputs(revision: Revision, units: Units) -> dict[str, tuple[str, Any]]:
    """The label and the text of each field that holds anything."""
    form, found = KINDS[revision.design.kind].form(revision.document, units), {}
    tables = {"spans": _("Spans, row %(row)s"), "locks": _("Locked outlet, row %(row)s")}
    for name, field in form.fields.items():
        table, row, *_rest = f"{name}__".split("__")
        if row != BLANK_ROW and field.initial:
            place = tables[table] % {"row": int(row) + 1} + ": " if table in form.tables else ""
            found[name] = f"{place}{field.label}", _as_text(field)
    if "package" not in revision.document:
        found = {name: shown for name, shown in found.items() if not name.startswith("package__")}
    if "layout" in revision.document:
        found.pop("outlets", None)
    return found | {"chosen": (_("Nozzles chosen"), list(_chosen_nozzles(revision, units)))}


def _rows_that_differ(before: list[str], after: list[str]) -> tuple[str, str]:
    changes = [one for one in SequenceMatcher(None, before, after).get_opcodes() if one[0] != "equal"]
    sides = (
        [row for one in changes for row in before[one[1] : one[2]]],
        [row for one in changes for row in after[one[3] : one[4]]],
    )
    one, other = (
        " | ".join(rows) if len(rows) <= MOST_ROWS_NAMED else _("%(count)s rows") % {"count": len(rows)}
        for rows in sides
    )
    return one, other


def differences(older: Revision, newer: Revision, units: Units) -> Table:
    table = Table(
        gettext_noop("What changed"),
        [(gettext_noop("Input"), "text"), (gettext_noop("Before"), "text"), (gettext_noop("After"), "text")],
    )
    before, after = _inputs(older, units), _inputs(newer, units)
    for name, (label, value) in (before | after).items():
        old, new = (side.get(name, ("", type(value)()))[1] for side in (before, after))
        if old != new:
            old, new = _rows_that_differ(old, new) if isinstance(value, list) else (old, new)
            table.add(label, old or "–", new or "–")
    old, new = ({entry.name: entry for entry in one.parsed.catalogue.entries()} for one in (older, newer))
    for name in sorted(old.keys() & new.keys()):
        if old[name] != new[name]:
            table.add(name, _("Earlier catalogue values"), _("Other catalogue values"))
    return table
