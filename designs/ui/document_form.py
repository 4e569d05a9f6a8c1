"""A form over a design document.

A field named `inlet__pressure_m` edits the key `inlet.pressure_m`. Keys with no field pass through untouched.
A subclass whose page is arranged otherwise than the document converts in `state_of` and `document_of`.
"""

import copy
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Self, cast

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext

from designs.ui.fields import DocumentField, Listing
from hydraulics.formats.design_file import AnyDesign, parse_design
from hydraulics.formats.tables import row_problem
from hydraulics.messages import InputError, Problem
from hydraulics.units import Units

State = dict[str, Any]
BLANK_ROW = "ROW"


@dataclass
class Row:
    id: str
    fields: list[forms.BoundField]


class DocumentForm(forms.Form):
    # Lists that are edited row by row, each with a function that makes one row's fields.
    tables: ClassVar[dict[str, Callable[[], dict[str, DocumentField]]]] = {}
    use_required_attribute = False

    def __init__(self, base: State, units: Units, data: QueryDict | None = None) -> None:
        super().__init__(data)
        self.units = units if data is None else units.as_shown(data.get("units", ""))
        self.base = base
        self.state = self.state_of(copy.deepcopy(base))
        self.design: AnyDesign | None = None
        self.row_ids: dict[str, list[str]] = {}
        for table, make_fields in self.tables.items():
            # A stored row is known by its place, and a row added on the page by a name that starts with n.
            rows = self.state[table] = {str(index): row for index, row in enumerate(self.state.get(table, []))}
            ids = rows if data is None else dict.fromkeys(data.getlist(table))
            self.row_ids[table] = [name for name in ids if re.fullmatch(r"n?[0-9]{1,16}", name)]
            for name in [*self.row_ids[table], BLANK_ROW]:
                self.fields.update({f"{table}__{name}__{key}": field for key, field in make_fields().items()})
        for name, field in self._document_fields():
            field.hold(name.split("__")[-1], _get(self.state, name), self.units)

    def state_of(self, document: State) -> State:
        return document

    def document_of(self, state: State) -> State:
        """May raise InputError, whose keys are then placed by `field_key`."""
        return state

    def field_key(self, key: str) -> str:
        """The dotted path in the page's state that a dotted path in the document came from."""
        return key

    @property
    def units_shown(self) -> str:
        return str(self.units)

    @property
    def rows(self) -> dict[str, list[Row]]:
        """Each table's rows, and last the blank one that the page copies to add another."""
        return {
            table: [Row(name, [self[f"{table}__{name}__{key}"] for key in make()]) for name in [*ids, BLANK_ROW]]
            for (table, make), ids in zip(self.tables.items(), self.row_ids.values(), strict=True)
        }

    def as_data(self) -> QueryDict:
        """What the page would send back if nothing were touched."""
        data = QueryDict(mutable=True)
        data["units"] = self.units_shown
        for table in self.tables:
            data.setlist(table, list(self.state[table]))
        for name, field in self._document_fields():
            if field.initial:
                data.setlist(name, field.initial if isinstance(field.initial, list) else [field.initial])
        return data

    def carried_onto(self, newer: State) -> Self:
        """A form over a newer document, with the edits that were sent in this one. A table moves as a whole."""
        data, sent = type(self)(newer, self.units).as_data(), cast(QueryDict, self.data)
        edited = [
            name
            for name, field in self._document_fields()
            if self.applies(name) and _is_edit(field, self.cleaned_data[name])
        ]
        for table, ids in self.row_ids.items():
            if ids != list(self.state[table]) or any(name.startswith(f"{table}__") for name in edited):
                edited += [table, *(name for name in self.fields if name.startswith(f"{table}__"))]
        for name in edited:
            data.setlist(name, sent.getlist(name))
        return type(self)(newer, self.units, data)

    def offer(self, field: str, names: Iterable[str], blank: object = None) -> None:
        """Sets a field's choices to catalogue names, after a `blank` one if it has a label."""
        choices = [(name, name) for name in dict.fromkeys(names)]
        self.fields[field].choices = [("", blank), *choices] if blank else choices  # type: ignore[attr-defined]

    def _document_fields(self) -> Iterator[tuple[str, DocumentField]]:
        return ((name, field) for name, field in self.fields.items() if isinstance(field, DocumentField))

    def applies(self, name: str) -> bool:
        when = getattr(self.fields[name], "when", None)
        if f"__{BLANK_ROW}__" in name:
            return False
        return when is None or (self.applies(when[0]) and self.cleaned_data.get(when[0]) in when[1])

    def clean(self) -> dict[str, Any]:
        state, edited = copy.deepcopy(self.state), False
        for name, field in self._document_fields():
            if not self.applies(name):
                self.errors.pop(name, None)
                if not field.keep:
                    _put(state, name, None)
            elif name in self.cleaned_data:
                value = self.cleaned_data[name]
                edited = edited or _is_edit(field, value)
                _put(state, name, None if value is False else value)
        if self.errors:
            return self.cleaned_data
        for table, ids in self.row_ids.items():
            edited = edited or ids != list(self.state[table])
            state[table] = [state.get(table, {}).get(name, {}) for name in ids]
        try:
            self.design = parse_design(self.document_of(state) if edited else self.base)
        except InputError as error:
            self.report(error)
        return self.cleaned_data

    def report(self, error: InputError) -> None:
        """Puts each problem beside the field that it is about."""
        for problem in error.problems:
            name, problem = self._place(problem)
            field = self.fields.get(name)
            if isinstance(field, DocumentField):
                self.add_error(name, field.explain(problem.message))
            else:
                self.add_error(None, problem.message.render(self.units, gettext))

    def _place(self, problem: Problem) -> tuple[str, Problem]:
        steps = self.field_key(problem.key).split(".")
        if isinstance(self.fields.get("__".join(steps[:2])), Listing):
            steps[:2] = ["__".join(steps[:2])]
        index = int(steps[1]) if steps[1:] and steps[1].isdigit() else None
        listing = self.fields.get(steps[0])
        if isinstance(listing, Listing) and self.applies(steps[0]):
            if index is not None and index < len(listing.row_numbers):
                title = next((gettext(column.title) for column in listing.columns if column.key in steps[2:]), "")
                problem = row_problem(listing.row_numbers[index], problem.message, title)
            return steps[0], problem
        if index is not None and steps[0] in self.row_ids:
            steps[1] = self.row_ids[steps[0]][index]
        name = "__".join(steps)
        inside = (other for other in self.fields if f"{other}__".startswith(f"{name}__") and self.applies(other))
        return next(inside, ""), problem

    def problems(self) -> list[dict[str, str]]:
        """Every error with its field's id and label, for the list above the results."""
        return [
            {"id": self[name].auto_id, "label": str(self[name].label), "text": str(text)}
            if name in self.fields
            else {"id": "", "label": "", "text": str(text)}
            for name, texts in self.errors.items()
            for text in texts
        ]


def _is_edit(field: DocumentField, value: Any) -> bool:
    """Two numbers or lists may differ even where they would be shown alike."""
    differs = isinstance(value, float | list) and bool(value or field.stored) and value != field.stored
    return differs or (field.shown(value) or None) != (field.initial or None)


def _get(state: Any, name: str) -> Any:
    for step in name.split("__"):
        state = (state or {}).get(step)
    return state


def _put(state: State, name: str, value: Any) -> None:
    """Sets a key. None removes it, and any parent that this leaves empty."""
    step, _, rest = name.partition("__")
    if rest:
        inner = state.setdefault(step, {})
        _put(inner, rest, value)
        value = inner or None
    if value is None:
        state.pop(step, None)
    else:
        state[step] = value
