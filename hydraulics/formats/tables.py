"""The one table reader: finds the header on a sheet, then the readings under it, in SI units."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import Any, cast

from hydraulics.formats import cells
from hydraulics.formats.body import cell_at, rows_of_readings
from hydraulics.formats.headers import UNITS, Column, Found, find_unit, unit_names
from hydraulics.formats.sheets import MOST_ROWS, Cell, Sheet, too_many_rows
from hydraulics.formats.spreadsheet import FORMULA
from hydraulics.messages import InputError, Message, Problem, phrase, refusal
from hydraulics.messages import gettext_noop as _

HEADER_SEARCH_ROWS = 200
MOST_COLUMNS = 200
MOST_PROBLEMS = 200


@dataclass(frozen=True)
class Row:
    """`values` holds None for a blank or lost cell. `part` counts the repeated headers above the row."""

    number: int
    values: dict[str, Any]
    part: int = 0
    problems: Sequence[Problem] = ()

    def __getitem__(self, key: str) -> Any:
        return self.values.get(key)


Block = dict[str, Found]


@dataclass(frozen=True)
class Heading:
    """The header's row number (0 for none), and one block of columns for each table side by side."""

    row: int
    blocks: list[Block]
    headers: list[str] = field(default_factory=list)


def row_problem(number: int, message: Message, header: str = "") -> Problem:
    template = _("Row %(row)s, %(column)s: %(problem)s") if header else _("Row %(row)s: %(problem)s")
    return Problem(Message("bad_row", template, row=number, column=header[:40], problem=message))


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def find_heading(sheet: Sheet, columns: Sequence[Column], least: int = 1) -> Heading | None:
    """The row that names the most columns. `columns[0]` must be among them; `least` is how many must."""
    best, best_score = None, 0
    for index, row in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        if not any(isinstance(cell, str) and cell and not cells.looks_numeric(cell) for cell in row):
            continue
        headers = [cells.as_text(cell)[:120] for cell in row[:MOST_COLUMNS]]
        below = sheet.rows[index + 1] if index + 1 < len(sheet.rows) else []
        readings = [(headers, index + 1)]
        if any(below) and not any(cells.looks_numeric(cell) for cell in below):
            readings.append((_joined(headers, below), index + 2))
        for names, number in readings:
            blocks = _blocks(names, columns)
            if not blocks or len(blocks[0]) < least or not _has_rows(sheet, number, blocks[0][columns[0].key]):
                continue
            score = sum(10 + found.score + 3 * bool(found.unit) for found in blocks[0].values())
            used = {found.column.key for found in blocks[0].values()}
            if number > index + 1:
                # Two rows that name more columns than the upper one alone belong together.
                named = sum(fit.column.key in used for fit in matches(names, columns))
                score += 3 * (named > len(matches(headers, columns)))
            if score > best_score:
                best, best_score = Heading(number, blocks, names), score
    return best


def _joined(upper: list[str], below: Sequence[Cell]) -> list[str]:
    """Headers whose units, or the rest of whose names, are on a second row."""
    joined, merged = [], ""
    for top, low in zip_longest(upper, map(cells.as_text, below[:MOST_COLUMNS]), fillvalue=""):
        # A name in merged cells stands over each of the lower ones.
        merged = top or merged
        joined.append(f"{merged} {low}".strip() if top or low else "")
    return joined


def _has_rows(sheet: Sheet, start: int, lead: Found) -> bool:
    below = [row[lead.index] for row in sheet.rows[start : start + 12] if len(row) > lead.index]
    return any(below) if lead.column.dimension == "text" else any(map(cells.looks_numeric, below))


def matches(headers: Sequence[str], columns: Sequence[Column]) -> list[Found]:
    """Each header with the column that it fits best."""
    found = []
    for index, header in enumerate(headers):
        fits = [
            Found(column, index, header, unit, score) for column in columns for score, unit in [column.match(header)]
        ]
        best = max(fits, key=lambda fit: (fit.score > 0 and bool(fit.unit) and fit.score > 1, fit.score))
        if header and best.score:
            found.append(best)
    return found


def _blocks(headers: Sequence[str], columns: Sequence[Column]) -> list[Block]:
    found = matches(headers, columns)
    leads = [fit for fit in found if fit.column is columns[0]]
    if not leads:
        return []
    first = max(leads, key=lambda fit: (bool(fit.unit), fit.score, -fit.index))
    leads = [fit for fit in leads if fit.score == first.score and fit.unit in (first.unit, None)]
    # Side by side, each table starts as far left of its leading column as the first one does.
    margin = first.index - min(fit.index for fit in found)
    starts = [0, *(max(lead.index - margin, before.index + 1) for before, lead in zip(leads, leads[1:], strict=False))]
    blocks = []
    for lead, start, end in zip(leads, starts, [*starts[1:], len(headers)], strict=True):
        block = {lead.column.key: lead}
        for fit in sorted(found, key=lambda fit: (not fit.unit, -fit.score, fit.index)):
            if start <= fit.index < end:
                block.setdefault(fit.column.key, fit)
        blocks.append(block)
    return [blocks[0], *(block for block in blocks[1:] if len(block) > 1)]


def with_units(block: Block, units: Mapping[str, str]) -> Block:
    """The block with the units that the user named for some of its columns."""
    chosen = dict(block)
    for key, name in units.items():
        if key in block:
            dimension = block[key].column.dimension
            if not (unit := find_unit(dimension, name)):
                text = _("“%(unit)s” is not a unit for the column “%(column)s”. Use one of: %(units)s.")
                raise refusal(text, unit=name, column=block[key].header, units=", ".join(unit_names(dimension)))
            chosen[key] = replace(block[key], unit=unit)
    return chosen


def read_rows(sheet: Sheet, header_row: int, block: Block, mark: str | None = None) -> list[Row]:
    """The rows under the header, without notes, totals and towers. Each carries the faults in its cells."""
    lead, *others = block.values()
    body, repeated = rows_of_readings(sheet, header_row, lead, others)
    if len(body) > MOST_ROWS:
        raise too_many_rows()
    numeric = [found for found in block.values() if found.column.dimension not in ("text", "flag")]
    mark = mark or cells.decimal_mark((cell_at(row, f.index) for _n, row, _p in body for f in numeric), sheet.delimiter)
    problems = list(_missing_units(numeric, [row for _n, row, _p in body]))
    if problems:
        raise InputError(problems)
    width = max(
        (i + 1 for row in sheet.rows[max(header_row - 2, 0) : header_row] for i in range(len(row))), default=len(block)
    )
    rows = []
    for number, row, part in body:
        values, problems = {}, []
        if (sheet.delimiter == "," or not header_row) and any(map(cells.looks_numeric, row[width : width + 1])):
            if sheet.delimiter == ",":
                text = _(
                    "It has more cells than there are columns. Are commas used between cells and as decimal marks?"
                )
            else:
                text = _("It has more cells than expected. Put a row of headers on top, with their units.")
            problems.append(row_problem(number, Message("bad_row", text)))
        for key, found in block.items():
            if unit := part in repeated and found.column.unit_in(cells.as_text(cell_at(repeated[part], found.index))):
                found = replace(found, unit=unit)
            try:
                values[key] = _value(cell_at(row, found.index), found, mark)
            except cells.BadCell as error:
                problems.append(row_problem(number, error.message, found.header))
        if values.get(lead.column.key, "bad") is None:
            problems.append(row_problem(number, Message("bad_row", _("This value is required.")), lead.header))
        rows.append(Row(number, values, part, problems))
    return rows


def raise_for_rows(problems: Iterable[Problem]) -> None:
    """Raises InputError if there are problems, in the order of their rows."""
    found = sorted(problems, key=lambda problem: cast(int, problem.message.values.get("row", 0)))
    if len(found) > MOST_PROBLEMS:
        more = Message("more_problems", _("…and %(count)s more problems."), count=len(found) - MOST_PROBLEMS)
        found[MOST_PROBLEMS:] = [Problem(more)]
    if found:
        raise InputError(found)


def faults_in(rows: Sequence[Row], required: Sequence[Column] = ()) -> Iterator[Problem]:
    for row in rows:
        yield from row.problems
        for column in required:
            if row[column.key] is None and not row.problems:
                yield row_problem(row.number, Message("bad_row", _("This value is required.")), column.title)


def _value(cell: Cell, found: Found, mark: str | None) -> Any:
    dimension = found.column.dimension
    if dimension == "flag":
        return cells.flag(cell)
    if dimension == "text":
        text = cells.as_text(cell)
        return (text[1:] if text.startswith("'") and FORMULA.match(text) else text) or None
    if cells.is_lost(cell):
        return None
    if found.column.may_be_labelled and (ending := re.search(r"(?<=\s)[\d.,]+ ?[^\W\d]\S*$", str(cell))):
        cell = ending[0] if cells.own_unit(ending[0], dimension)[1] else cell
    if dimension == "nozzle" and (numbered := re.fullmatch(r"(# ?[0-9]{1,3}([.,][0-9]+)?)( [^\W\d]+)*", str(cell))):
        return numbered[1]
    return cells.number(cell, mark) if dimension == "number" else cells.measure(cell, dimension, found.unit, mark)


def _missing_units(columns: Sequence[Found], rows: Sequence[Sequence[Cell]]) -> Iterator[Problem]:
    for found in columns:
        dimension = found.column.dimension
        if found.unit or dimension not in UNITS:
            continue
        column = [cell_at(row, found.index) for row in rows]
        if any(isinstance(cell, float) or re.fullmatch(r"[-+.,\d]*\d", cell) for cell in column):
            text = _("The column “%(column)s” has no unit. Say which it is, one of: %(units)s.")
            units = ", ".join(unit_names(dimension))
            yield Problem(Message("no_unit", text, column=found.header, units=units, key=found.column.key))


def read_table(
    sheet: Sheet, columns: Sequence[Column], least: int = 1, unheaded: Mapping[str, str] = {}, mark: str | None = None
) -> list[Row]:
    """One table, whose first `least` columns are required.

    A sheet with no header is read as the columns and units of `unheaded`, in order, if that is given.
    """
    heading = find_heading(sheet, columns)
    by_key = {column.key: column for column in columns}
    filled = next((row for row in sheet.rows if any(cell != "" for cell in row)), [])
    if heading is None and unheaded and filled and cells.looks_numeric(filled[0]):
        block = {key: Found(by_key[key], index) for index, key in enumerate(unheaded)}
        heading = Heading(0, [with_units(block, {key: unit for key, unit in unheaded.items() if unit})])
    missing = [column for column in columns[:least] if not heading or column.key not in heading.blocks[0]]
    if missing or not heading:
        raise no_such_columns(missing)
    return read_rows(sheet, heading.row, heading.blocks[0], mark)


def no_such_columns(missing: Sequence[Column]) -> InputError:
    names = phrase(
        ", ".join(f"“%({index})s”" for index in range(len(missing))),
        **{str(i): phrase(one.title) for i, one in enumerate(missing)},
    )
    text = _("No table was found with these headers and rows under them: %(names)s.")
    return InputError([Problem(Message("no_columns", text, names=names))])
