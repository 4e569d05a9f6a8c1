"""Form fields that show a value of the design file in the user's units, and read it back."""

import re
from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from hydraulics.formats import lists
from hydraulics.formats.cells import two_readings
from hydraulics.formats.schema import key_unit
from hydraulics.formats.sheets import read_text
from hydraulics.messages import InputError, Message
from hydraulics.units import INCH, METRIC, Units, as_typed, parse_number, tidy

# When a field applies: the name of another field, and the values of it that call for this one.
When = tuple[str, Sequence[object]]
SURE_DECIMALS = re.compile(r"\d[.,](\d\d?|\d{4,})(?!\d)|\b0[.,]\d")
MAY_BE_THOUSANDS = ("length", "flow", "lateral_flow", "whole", "money")


def _refuse_thousands(text: str, units: Units) -> None:
    if doubt := two_readings(text, units.decimal_mark):
        raise forms.ValidationError(doubt.render(units, gettext))


class DocumentField(forms.Field):
    """`keep` holds on to the stored value while the field does not apply."""

    units: Units = METRIC
    key = ""

    def __init__(self, *, when: When | None = None, keep: bool = False, required: bool = False, **options: Any) -> None:
        super().__init__(required=required, **options)
        self.when, self.keep = when, keep
        self.stored: Any = None

    def hold(self, key: str, stored: Any, units: Units) -> None:
        self.key, self.stored, self.units = key, stored, units
        self.initial = self.shown(stored)

    def shown(self, stored: Any) -> Any:
        return stored

    def explain(self, message: Message) -> str:
        return message.render(self.units, gettext)


class Quantity(DocumentField):
    """A number. Text left as it was shown keeps the stored number to its last digit."""

    def __init__(self, label: Any, kind: str = "number", placeholder: Any = "", signed: bool = False, **options: Any):
        # A phone's decimal keypad has no minus sign.
        attrs = {"inputmode": "text" if signed else "decimal", "autocomplete": "off", "placeholder": placeholder}
        super().__init__(label=label, widget=forms.TextInput(attrs), **options)
        self.kind = kind

    def hold(self, key: str, stored: Any, units: Units) -> None:
        super().hold(key, stored, units)
        if isinstance(hint := self.widget.attrs["placeholder"], str):
            self.widget.attrs["placeholder"] = hint.replace(".", units.decimal_mark)

    @property
    def symbol(self) -> str:
        return self.units[self.kind].symbol

    @property
    def _stored_unit(self) -> float:
        return key_unit(self.key) if self.symbol else 1

    def shown(self, stored: Any) -> str:
        if stored is None:
            return ""
        number = self.units[self.kind].from_si(stored * self._stored_unit)
        return as_typed(number, 5).replace(".", self.units.decimal_mark)

    def to_python(self, value: Any) -> Any:
        text = (value or "").strip()
        if text == self.initial:
            return self.stored
        if not text:
            return None
        if self.kind in MAY_BE_THOUSANDS or self.symbol in ("kPa", "ft"):
            _refuse_thousands(text, self.units)
        try:
            if self.symbol == "ft" and (inches := re.fullmatch(r'(.+?) ?(in|"|″|”)', text)):
                return tidy(parse_number(inches[1]) * INCH / self._stored_unit)
            return tidy(self.units[self.kind].to_si(parse_number(text)) / self._stored_unit)
        except ValueError:
            raise forms.ValidationError(_("“%(text)s” is not a number."), params={"text": text[:40]}) from None

    def explain(self, message: Message) -> str:
        limit = message.values.get("limit")
        if isinstance(limit, int | float):
            message = message.but(limit=f"{self.shown(limit)} {self.symbol}".strip())
        return super().explain(message)


class Whole(Quantity):
    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(label, "whole", **options)
        self.widget.attrs["inputmode"] = "numeric"

    def to_python(self, value: Any) -> Any:
        number = super().to_python(value)
        if number is not None and number != int(number):
            raise forms.ValidationError(_("This must be a whole number."))
        return None if number is None else int(number)


class Words(DocumentField, forms.CharField):
    def to_python(self, value: Any) -> Any:
        text = (value or "").replace("\r\n", "\n").strip()
        # A one-line box drops line breaks, which is no edit.
        return self.stored if text in (self.stored, re.sub(r"[\r\n]", "", self.stored or "")) else text or None


class Choice(DocumentField, forms.ChoiceField):
    def __init__(self, label: Any, choices: Any, default: str = "", **options: Any) -> None:
        super().__init__(label=label, choices=choices, **options)
        self.default = default

    def shown(self, stored: Any) -> str:
        return self.default if stored is None else stored

    def to_python(self, value: Any) -> Any:
        return super().to_python(value) or self.default or None


class Several(DocumentField, forms.MultipleChoiceField):
    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(label=label, widget=forms.CheckboxSelectMultiple({"class": "ticks"}), **options)

    def shown(self, stored: Any) -> list[str]:
        return sorted(stored or [])

    def clean(self, value: Any) -> Any:
        ticked = super().clean(value) or []
        return (self.stored if sorted(ticked) == self.initial else ticked) or None


class Switch(DocumentField, forms.BooleanField):
    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(label=label, **options)

    def shown(self, stored: Any) -> bool:
        return bool(stored)


class Listing(DocumentField):
    """Records typed or pasted as a table. A row left as it was shown keeps its stored numbers."""

    def __init__(self, label: Any, columns: Sequence[lists.Field], least: int, **options: Any) -> None:
        attrs = {"rows": 6, "wrap": "off", "spellcheck": "false", "class": "listing"}
        super().__init__(label=label, widget=forms.Textarea(attrs), **options)
        self.columns, self.least = columns, least
        # The row of the text that each record came from.
        self.row_numbers: list[int] = []

    def shown(self, stored: Any) -> str:
        self.widget.attrs["placeholder"] = lists.write_header(self.columns[: max(self.least, 2)], self.units, gettext)
        return lists.write_list(stored or [], self.columns, self.units, gettext)

    def to_python(self, value: Any) -> Any:
        lines = (value or "").replace("\t", ";").splitlines()
        if not any(line.strip() for line in lines):
            return []
        text = "\n".join(lines)
        header, *before = self.initial.splitlines() or [None]
        if lines[0] == header:
            # Rows typed among ours may use the other decimal mark.
            _refuse_thousands(text, self.units)
            text = re.sub(r"(?<=\d),(?=\d)", ".", text)
        try:
            sheet = read_text(text, lone_comma_is_decimal=self.least == 1)
            if lines[0] != header and sheet.delimiter != "," and not SURE_DECIMALS.search(text):
                _refuse_thousands(text, self.units)
            records = lists.read_list(sheet, self.columns, self.units, self.least, "." if lines[0] == header else None)
        except InputError as error:
            raise forms.ValidationError([self.explain(problem.message) for problem in error.problems[:20]]) from None
        kept = dict(zip(before, self.stored or [], strict=True)) if lines[0] == header else {}
        self.row_numbers = list(records)
        if kept and lines[1:] == before:
            return self.stored
        return [kept.get(lines[number - 1], record) for number, record in records.items()]


def hold(form: forms.Form, stored: dict[str, Any], units: Units) -> None:
    """Readies the numbers of a form that is not over a design document."""
    for name, field in form.fields.items():
        if isinstance(field, Quantity):
            field.hold(name, stored.get(name), units)
