"""The catalogue editors' forms."""

from dataclasses import replace
from typing import Any

from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalogue import columns, services
from catalogue.models import Entry, library
from catalogue.rows import cell, entries_of, entry_of, explained
from catalogue.uploads import TableForm
from hydraulics.formats import maker_table
from hydraulics.formats.cells import two_readings
from hydraulics.formats.equipment import Equipment
from hydraulics.formats.headers import unit_size
from hydraulics.formats.lists import Field
from hydraulics.formats.locating import Located
from hydraulics.messages import InputError, Measure, gettext_noop, phrase, refusal
from hydraulics.table import Fact
from hydraulics.units import METRIC, Units, parse_number

HELP = {
    "k": _("In q = K (d₁² + d₂²) √P, for gpm, inches and psi. A smooth nozzle has about 29."),
    "nozzle_scale": _("64 or 128 if the nozzles are numbered in those parts of an inch. Empty for millimetres."),
    "nozzles_mm": _("Such as “8, 9, 11 to 18” or “6 to 26 by 0.5”."),
    "wetted_diameter_m_per_lps": _("What the wetted diameter gains for each unit of flow."),
    "rated_pressure_m": _("The pressure at which the wetted diameter holds."),
    "source": _("Where these figures come from."),
    "generic": _("Not any maker's figures."),
    "points": _("Flow, head and efficiency, with their units: “0 L/s 50 m; 40 L/s 44 m 75%”."),
    "cv": _("The maker's coefficient of variation, such as 0.05."),
}
NAME_TAKEN = gettext_noop("The catalogue already has an entry with this name.")


def _choices(key: str) -> list[tuple[str, str]]:
    return [(value, gettext(label)) for value, label in columns.CHOICES[key].items()]


def _form_field(field: Field, units: Units) -> forms.Field:
    label = gettext(field.title) + (f" ({field.symbol(units)})" if field.kind else "")
    options: dict[str, Any] = {"label": label, "required": False, "help_text": HELP.get(field.key, "")}
    if field.key in columns.CHOICES:
        return forms.ChoiceField(choices=_choices(field.key), **options)
    if field.column.dimension == "flag":
        return forms.BooleanField(**options)
    is_long = field.key in ("source", "notes", "points")
    return forms.CharField(widget=forms.Textarea({"rows": 3, "cols": 60}) if is_long else None, **options)


class EntryForm(forms.ModelForm):
    """Use `of_shelf`, which adds a field for each column, in the editor's units."""

    shelf, units = "", METRIC

    class Meta:
        model = Entry
        fields = ["retired"]

    @classmethod
    def of_shelf(cls, shelf: str, units: Units) -> type["EntryForm"]:
        fields = {f"value_{field.key}": _form_field(field, units) for field in columns.COLUMNS[shelf]}
        shown = forms.CharField(initial=str(units), widget=forms.HiddenInput, required=False)
        return type("EntryForm", (cls,), fields | {"shelf": shelf, "units": units, "units_shown": shown})

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.before = self.instance.values or {}
        for field in columns.COLUMNS[self.shelf]:
            self.initial[f"value_{field.key}"] = cell(self.before, field, self.units)
        if self.instance.pk and "value_name" in self.fields and services.is_in_use(self.instance):
            self.fields["value_name"].disabled = True
            self.fields["value_name"].help_text = _("Designs know this entry by its name, so the name stays.")

    def _typed(self, field: Field) -> Any:
        typed = self.cleaned_data.get(f"value_{field.key}")
        if not typed or field.column.dimension in ("text", "flag"):
            return typed or None
        if field.key == "price" and (doubt := two_readings(typed, self.units.decimal_mark)):
            self.add_error("value_price", doubt.render(self.units, gettext))
            return None
        try:
            size = unit_size(field.column.dimension, field.symbol(self.units)) if field.kind else 1
            return field.read(parse_number(typed) * size)
        except ValueError:
            self.add_error(f"value_{field.key}", gettext("“%(text)s” is not a number.") % {"text": typed[:40]})
            return None

    def clean(self) -> dict[str, Any]:
        record = {field.key: self._typed(field) for field in columns.COLUMNS[self.shelf]}
        try:
            spec = entry_of(self.shelf, record, self.before, self.units)
            if Entry.objects.filter(shelf=self.shelf, name=spec.name).exclude(pk=self.instance.pk).exists():
                raise refusal(NAME_TAKEN, "name")
            self.instance.hold(spec)
        except InputError as error:
            for field, message in (explained(problem, self.shelf, self.units) for problem in error.problems):
                if f"value_{field.key}" not in self.errors:
                    self.add_error(f"value_{field.key}", message.render(self.units, gettext))
        return self.cleaned_data


class ImportForm(TableForm):
    least = 2

    source = forms.CharField(label=_("Source, for new rows that name none"), required=False, max_length=500)

    def __init__(self, request: HttpRequest, shelf: str) -> None:
        self.shelf, self.columns = shelf, [field.column for field in columns.readable_columns(shelf)]
        self.specs: list[Equipment] = []
        super().__init__(request)

    def read(self, table: Located) -> None:
        table.require(self.columns[:1])
        self.existing = {name: spec.document() for name, spec in library(self.shelf).items()}
        source = self.cleaned_data.get("source", "")
        self.specs = entries_of(self.shelf, table.rows(), self.existing, source, self.units)

    def outcomes(self) -> list[tuple[str, str]]:
        """Each entry's name, and what the import would do to it."""

        def outcome(spec: Equipment) -> str:
            if spec.name not in self.existing:
                values = spec.document()
                given = [(field, cell(values, field, self.units)) for field in columns.COLUMNS[self.shelf][1:]]
                shown = [
                    f"{gettext(field.title)}: {text} {field.symbol(self.units)}".strip()
                    for field, text in given
                    if text
                ]
                return "; ".join([gettext("New"), *shown])
            changes = services.differences(self.shelf, self.existing[spec.name], spec.document(), self.units)
            return "; ".join(changes) or gettext("No change")

        return [(spec.name, outcome(spec)) for spec in self.specs]


class FitForm(TableForm):
    columns, least = maker_table.COLUMNS, maker_table.REQUIRED

    name = forms.CharField(label=_("Name"), max_length=200)
    source = forms.CharField(label=_("Source"), max_length=500, help_text=HELP["source"])
    role = forms.ChoiceField(label=_("Role"), choices=lambda: _choices("role"))
    pattern = forms.ChoiceField(label=_("Pattern"), choices=lambda: _choices("pattern"))
    scale = forms.TypedChoiceField(
        label=_("A nozzle written as #24 counts in"), coerce=int, choices=[(64, "1/64 in"), (128, "1/128 in")]
    )
    fit: maker_table.MakerFit | None = None

    def read(self, table: Located) -> None:
        self.fit = maker_table.fit_maker_table(table, self.cleaned_data.get("scale", 64))
        if self.errors:
            return
        if Entry.objects.filter(shelf="sprinklers", name=self.cleaned_data["name"]).exists():
            raise refusal(NAME_TAKEN, "name")
        typed = {key: self.cleaned_data[key] for key in ("name", "source", "role", "pattern")}
        try:
            self.spec = entry_of("sprinklers", self.fit.values() | typed, {}, self.units)
        except InputError as error:
            field, message = explained(error.problems[0], "sprinklers", self.units)
            text = gettext_noop(
                "The fit gives an unusable value for “%(column)s”. %(problem)s Check the table's units."
            )
            raise refusal(text, column=gettext(field.title), problem=message) from None

    def facts(self) -> list[Fact]:
        assert self.fit
        intercept, slope = self.fit.diameter_line
        worst = Measure(float(abs(self.fit.flow_residual).max()), "percent")
        line = [
            f"{units.number(units['height'].from_si(intercept), 'number')} {units['height'].symbol} + "
            f"{units.text(slope, 'spread')}"
            for units in (self.units, replace(self.units, system="metric" if self.units.system == "us" else "us"))
        ]
        return [
            Fact("K", Measure(self.fit.k, "hundredths"), phrase(gettext_noop("for gpm, inches and psi"))),
            Fact(gettext_noop("Wetted diameter"), line[0], phrase("%(line)s", line=line[1])),
            Fact(gettext_noop("Worst error in flow"), worst),
        ]
