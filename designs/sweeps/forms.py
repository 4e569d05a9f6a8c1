"""Setting a sweep up, and looking at its results."""

import re
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalogue.models import library
from designs.models import Revision
from designs.sweeps.inputs import describe, names_for, offered_keys, value_now
from designs.sweeps.results import Limit, Results
from designs.ui.fields import Quantity
from hydraulics.messages import InputError
from hydraulics.sweep.axes import Axis
from hydraulics.sweep.engine import Plan
from hydraulics.sweep.rows import COLUMNS
from hydraulics.table import heading
from hydraulics.units import Units

ROWS, LIMITS = 6, 3


class SweepForm(forms.Form):
    """A valid one has its `plan`."""

    afresh = forms.BooleanField(label=_("Choose the nozzles afresh for each configuration (slow)"), required=False)

    def __init__(self, data: QueryDict | None, revision: Revision, units: Units) -> None:
        super().__init__(data)
        self.revision, self.units = revision, units
        self.keys = offered_keys(revision.parsed)
        choices = [("", "–"), *((key, heading(*describe(key), units, gettext)) for key in self.keys)]
        for row in range(ROWS):
            self.fields[f"key{row}"] = forms.ChoiceField(label=_("Vary"), choices=choices, required=False)
            self.fields[f"values{row}"] = forms.CharField(label=_("Over"), required=False, max_length=5000)

    def rows(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"key{row}"], self[f"values{row}"]) for row in range(ROWS)]

    def _number(self, key: str) -> Quantity:
        number = Quantity("", describe(key)[1], required=True)
        number.hold(key, None, self.units)
        return number

    def hints(self) -> dict[str, dict[str, Any]]:
        """For each input, its value now and any names to pick from."""
        hints = {}
        for key in self.keys:
            now = value_now(self.revision.document, key)
            shown = self._number(key).shown(now) if isinstance(now, int | float) else now
            hints[key] = {"now": gettext("now %(value)s") % {"value": shown} if shown else "", "names": names_for(key)}
        return hints

    def _axis(self, key: str, text: str) -> Axis:
        if describe(key)[1] == "text":
            return Axis(key, [name.strip() for name in text.split(";") if name.strip()] or [""])
        number = self._number(key)
        if ":" not in text:
            return Axis(key, [number.clean(part) for part in re.split(r"\s*;\s*|,?\s+", text.strip(" ;"))])
        typed, (start, stop) = Axis.parse(key, text), text.split(":")[:2]
        return Axis(key, (), number.clean(start), number.clean(stop), typed.count)

    def clean(self) -> dict[str, Any]:
        self.axes, rows = list[Axis](), {}
        for row in range(ROWS):
            key, text = self.cleaned_data.get(f"key{row}"), self.cleaned_data.get(f"values{row}", "")
            try:
                if key:
                    rows[key] = f"values{row}"
                    self.axes.append(self._axis(key, text))
                elif text:
                    self.add_error(f"key{row}", gettext("This value is required."))
            except forms.ValidationError as error:
                self.add_error(f"values{row}", error)
            except InputError as error:
                self.add_error(f"values{row}", error.problems[0].message.render(self.units, gettext))
        try:
            if not self.errors:
                self.plan = Plan(self.revision.parsed, self.axes, self.cleaned_data["afresh"], library)
        except InputError as error:
            for problem in error.problems:
                self.add_error(rows.get(problem.key), problem.message.render(self.units, gettext))
        return self.cleaned_data


class ViewForm(forms.Form):
    """Limits, order and figures, all in the URL. What is left out or wrong falls back to its default."""

    def __init__(self, data: QueryDict, results: Results, units: Units) -> None:
        super().__init__(data or None)
        named = {key: heading(title, kind, units, gettext) for key, (title, kind) in results.titles.items()}
        axes, outputs = [key for key in named if key not in COLUMNS], [key for key in named if key in COLUMNS]
        varying = [
            key for key in outputs if len(set(results.column(key)[:: max(len(results.numbers) // 997, 1)].round(5))) > 1
        ] or outputs
        ways = {"less": _("Less is better"), "more": _("More is better")}
        second = next((key for key in ("mean_bore_mm", *varying[1:]) if key in varying[1:]), varying[0])
        for name, label, keys, default in (
            ("sort", _("Best by"), [key for key in named if results.titles[key][1] != "text"], varying[0]),
            ("way", _("Which way"), ways, _usual_way(varying[0])),
            (
                "draw",
                _("Draw"),
                outputs,
                next((key for key in varying if named[key] not in map(named.get, axes)), varying[0]),
            ),
            ("x", _("Along"), axes, axes[0]),
            ("by", _("And by"), axes, axes[min(1, len(axes) - 1)]),
            ("against", _("Trade off against"), outputs, second),
            ("against_way", _("Which way"), ways, _usual_way(second)),
        ):
            choices = [(key, (named | ways)[key]) for key in keys]
            self.fields[name] = forms.ChoiceField(label=label, choices=choices, initial=default, required=False)
        self.fields["clean"] = forms.BooleanField(label=_("Only rows with a solution and no warning"), required=False)
        numeric = [(key, title) for key, title in named.items() if results.titles[key][1] != "text"]
        for row in range(LIMITS):
            self.fields[f"limit{row}"] = forms.ChoiceField(
                label=_("Keep"), choices=[("", "–"), *numeric], required=False
            )
            kind = results.titles.get(data.get(f"limit{row}", ""), ("", "number"))[1]
            for end, title in (("least", _("At least")), ("most", _("At most"))):
                self.fields[f"{end}{row}"] = field = Quantity(title, "number" if kind == "text" else kind, signed=True)
                field.hold("", None, units)
        self.full_clean()
        given = self.cleaned_data if self.is_bound else {}
        self.chosen = {name: given.get(name) or field.initial for name, field in self.fields.items()}
        self.limits = [
            Limit(key, given.get(f"least{row}"), given.get(f"most{row}"))
            for row in range(LIMITS)
            if (key := given.get(f"limit{row}"))
        ]

    def limit_rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{part}{row}"] for part in ("limit", "least", "most")] for row in range(LIMITS)]


def _usual_way(key: str) -> str:
    return "more" if key in ("min_pressure_m", "end_pressure_m", "cu_percent") else "less"
