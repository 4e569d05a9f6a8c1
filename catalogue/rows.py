"""Entries to and from rows of cells, for the admin's form, the import and the export."""

from collections.abc import Iterator, Sequence
from typing import Any

from catalogue.columns import CHOICES, COLUMNS, NAME, readable_columns
from catalogue.notation import nozzle_step, read_curve, read_nozzles, write_curve, write_nozzles
from hydraulics.formats.equipment import SHELVES, Equipment
from hydraulics.formats.headers import plain
from hydraulics.formats.lists import Field
from hydraulics.formats.schema import raise_any, validated
from hydraulics.formats.tables import Row, row_problem
from hydraulics.messages import InputError, Message, Problem
from hydraulics.messages import gettext_noop as _
from hydraulics.units import Units, as_typed


def cell(values: dict[str, Any], field: Field, units: Units) -> str | bool:
    """One of an entry's values, as it is shown for editing."""
    value = values.get(field.key)
    if field.column.dimension == "flag":
        return bool(value)
    if field.key == "nozzles_mm" and value:
        return write_nozzles(value, values.get("nozzle_scale"))
    if field.key == "points" and value:
        return write_curve(value, units)
    if isinstance(value, int | float):
        return as_typed(field.in_units(value, units), 6)
    return value or ""


def as_rows(shelf: str, entries: Sequence[dict[str, Any]], units: Units) -> Iterator[list[object]]:
    """A header, then a row for each entry's values."""
    fields = COLUMNS[shelf]
    yield [field.header(units) for field in fields]
    for values in entries:
        row: list[object] = []
        for field in fields:
            shown = cell(values, field, units)
            is_number = shown and field.column.dimension not in ("text", "flag")
            row.append(float(shown) if is_number else "yes" if shown is True else shown or "")
        yield row


def entry_of(shelf: str, record: dict[str, Any], before: dict[str, Any], units: Units) -> Equipment:
    """The entry that a row describes, on top of the values it had `before`. None in the row clears a value.

    A value that reads as it was shown in `units` keeps its stored digits.
    """
    record = dict(record)
    ends = record.pop("min_nozzle_mm", None), record.pop("max_nozzle_mm", None)
    if all(ends) and not record.get("nozzles_mm"):
        first, last = (int(size / nozzle_step(64) + 0.01) for size in ends)
        record |= {"nozzle_scale": 64, "nozzles_mm": f"{first} to {last}"}
    for field in COLUMNS[shelf]:
        key, old, new = field.key, before.get(field.key), record.get(field.key)
        if isinstance(new, float) and old is not None and cell(record, field, units) == cell(before, field, units):
            record[key] = old
        elif isinstance(new, str) and key in CHOICES:
            record[key] = next((word for word in CHOICES[key] if plain(word) == plain(new)), new)
        elif isinstance(new, str) and isinstance(old, str) and new.split() == old.split():
            record[key] = old
    values = {key: value for key, value in (before | record).items() if value is not None}
    if values.get("nozzle_scale") in (64, 128):
        values["nozzle_scale"] = int(values["nozzle_scale"])
    if isinstance(text := values.get("nozzles_mm"), str):
        scale = values.get("nozzle_scale")
        unchanged = before and text == write_nozzles(before["nozzles_mm"], scale)
        values["nozzles_mm"] = before["nozzles_mm"] if unchanged else read_nozzles(text, scale)
    if isinstance(text := values.get("points"), str):
        values["points"] = (
            before["points"] if before and text == write_curve(before["points"], units) else read_curve(text)
        )
    entry = validated(SHELVES[shelf], values)
    raise_any(entry.problems())
    return entry


def explained(problem: Problem, shelf: str, units: Units) -> tuple[Field, Message]:
    """The column that a problem is about, and its message with any limit in the reader's units."""
    field = next((field for field in COLUMNS[shelf] if field.key == problem.key.split(".")[0]), NAME)
    limit = problem.message.values.get("limit")
    if field.kind and isinstance(limit, int | float):
        return field, problem.message.but(limit=f"{field.write(limit, units)} {field.symbol(units)}")
    return field, problem.message


def entries_of(shelf: str, rows: Sequence[Row], existing: dict[str, Any], source: str, units: Units) -> list[Equipment]:
    """The entries in a table, or InputError with every bad row. `source` is for new entries that name none."""
    entries, problems, seen = [], list[Problem](), set()
    spelt = {name.casefold(): name for name in existing}
    for row in rows:
        fields = [field for field in readable_columns(shelf) if field.key in row.values]
        record = {field.key: None if row[field.key] is None else field.read(row[field.key]) for field in fields}
        if name := record.get("name"):
            record["name"] = name if name in existing else spelt.setdefault(name.casefold(), name)
        before = existing.get(record.get("name") or "", {})
        record["source"] = record.get("source") or before.get("source") or source or None
        problems += row.problems
        if record.get("name") in seen:
            problems.append(row_problem(row.number, Message("bad_row", _("This name appears twice."))))
        seen.add(record.get("name") or object())
        try:
            entries.append(entry_of(shelf, record, before, units))
        except InputError as error:
            for field, message in (explained(problem, shelf, units) for problem in error.problems):
                if not (row.problems and message.code == "missing"):
                    problems.append(row_problem(row.number, message, field.title))
    if problems:
        raise InputError(problems)
    return entries
