"""What changed between two revisions, in the words and units of the design page."""

from difflib import SequenceMatcher
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from designs.kinds import KINDS
from designs.models import Revision
from designs.ui.document_form import BLANK_ROW
from designs.ui.fields import Listing
from hydraulics.table import Table
from hydraulics.units import Units

MOST_ROWS_NAMED = 5


def _inputs(revision: Revision, units: Units) -> dict[str, tuple[str, Any]]:
    form, found = KINDS[revision.design.kind].form(revision.document, units), {}
    tables = {"spans": _("Spans, row %(row)s"), "locks": _("Locked outlet, row %(row)s")}
    for name, field in form.fields.items():
        table, row, *_rest = f"{name}__".split("__")
        if row == BLANK_ROW or not field.initial:
            continue
        label = f"{tables[table] % {'row': int(row) + 1}}: {field.label}" if table in form.tables else str(field.label)
        value = (
            dict(getattr(field, "choices", [])).get(field.initial, field.initial)
            if isinstance(field.initial, str)
            else field.initial
        )
        text = (
            "✓"
            if value is True
            else ", ".join(value)
            if isinstance(value, list)
            else f"{value} {getattr(field, 'symbol', '')}".strip()
        )
        found[name] = label, text.splitlines()[1:] if isinstance(field, Listing) else text
    outlets = revision.document.get("outlets", [])
    chosen = [
        f"{number}: {one['sprinkler']} {units.text(one['nozzle_mm'] / 1000, 'nozzle')}"
        if "sprinkler" in one
        else f"{number}: {_('Plug')}"
        for number, one in enumerate(outlets, 1)
        if one.get("chosen")
    ]
    if "layout" in revision.document:
        found.pop("outlets", None)
    return found | {"chosen": (_("Nozzles chosen"), chosen)}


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
            table.add(
                label,
                *(text or "–" for text in (_rows_that_differ(old, new) if isinstance(value, list) else (old, new))),
            )
    old, new = ({entry.name: entry for entry in one.parsed.catalogue.entries()} for one in (older, newer))
    for name in sorted(old.keys() & new.keys()):
        if old[name] != new[name]:
            table.add(name, _("Earlier catalogue values"), _("Other catalogue values"))
    return table
