"""Tags that put results and fields on a page, in the reader's units and language."""

import json
from typing import Any

from django import forms, template
from django.utils.translation import gettext

from hydraulics.messages import Measure, show
from hydraulics.table import Table
from hydraulics.units import METRIC

register = template.Library()

MOST_ROWS_SHOWN = 1000


@register.simple_tag(takes_context=True)
def say(context: template.Context, value: object, kind: str = "") -> str:
    """A Message or a Measure, or an SI number with its `kind`."""
    if kind and isinstance(value, int | float):
        value = Measure(value, kind)
    return show(value, context.get("units") or METRIC, gettext)


@register.simple_tag(takes_context=True)
def number(context: template.Context, value: float, kind: str) -> str:
    """An SI value without its unit, for a table whose header has it."""
    return (context.get("units") or METRIC).number(value, kind)


@register.inclusion_tag("ui/field.html")
def field(bound: forms.BoundField) -> dict[str, Any]:
    when = getattr(bound.field, "when", None)
    return {
        "field": bound,
        "has_nothing_to_tick": bound.widget_type == "checkboxselectmultiple" and not len(bound),
        "symbol": getattr(bound.field, "symbol", ""),
        "when": json.dumps([when[0], list(when[1])]) if when else "",
        "is_switch": bound.widget_type == "checkbox",
        "is_wide": bound.widget_type != "text" or not hasattr(bound.field, "symbol"),
    }


@register.inclusion_tag("ui/table.html", takes_context=True)
def table(context: template.Context, table: Table, row_button: str = "") -> dict[str, Any]:
    if not table:
        return {}
    units = context.get("units") or METRIC
    sides = ["text" if kind == "text" else "" for _, kind in table.columns]
    rows = [
        (table.styles.get(index, ""), zip(table.cells(row, units, gettext), sides, strict=True))
        for index, row in enumerate(table.rows[:MOST_ROWS_SHOWN])
    ]
    return {
        "title": gettext(table.title),
        "row_button": row_button,
        "headers": zip(table.headers(units, gettext), sides, strict=True),
        "rows": rows,
        "total": len(table.rows),
        "notes": [note.render(units, gettext) for note in table.notes],
    }
