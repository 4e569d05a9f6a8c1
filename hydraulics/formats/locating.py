"""Finds a table in a file's sheets, as the user corrects the sheet, the columns and the units."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from hydraulics.formats import cells
from hydraulics.formats.headers import Column, Found
from hydraulics.formats.sheets import Sheet
from hydraulics.formats.tables import (
    HEADER_SEARCH_ROWS,
    MOST_COLUMNS,
    Block,
    Heading,
    Row,
    column_letter,
    find_heading,
    no_such_columns,
    read_rows,
    with_units,
)
from hydraulics.messages import InputError, Message, Problem, refusal
from hydraulics.messages import gettext_noop as _


@dataclass(frozen=True)
class Choices:
    """What the user says about a file. `columns` gives a column's index on the sheet, or None to leave it out."""

    sheet: str = ""
    columns: Mapping[str, int | None] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    decimal_mark: str | None = None


@dataclass(frozen=True)
class Located:
    sheet: Sheet
    heading: Heading
    decimal_mark: str | None = None
    # The keys of the columns that the user chose or confirmed.
    chosen: Collection[str] = ()

    @property
    def block(self) -> Block:
        return self.heading.blocks[0]

    def require(self, columns: Sequence[Column]) -> None:
        if missing := [column for column in columns if column.key not in self.block]:
            raise no_such_columns(missing)

    def rows(self, block: Block | None = None) -> list[Row]:
        return read_rows(self.sheet, self.heading.row, block or self.block, self.decimal_mark)


def sheets_with_table(sheets: Sequence[Sheet], columns: Sequence[Column], least: int) -> list[Sheet]:
    """The sheets that hold the table or, if none seems to, those that hold anything."""
    if len(sheets) == 1:
        return list(sheets)
    holding = [sheet for sheet in sheets if find_heading(sheet, columns, least)]
    return holding or [sheet for sheet in sheets if any(map(any, sheet.rows))] or list(sheets[:1])


def pick_sheet(sheets: Sequence[Sheet], columns: Sequence[Column], least: int, name: str) -> Sheet:
    if name and (len(sheets) > 1 or sheets[0].name):
        named = [sheet for sheet in sheets if sheet.name == name]
        named = named or [sheet for sheet in sheets if sheet.name.strip().casefold() == name.strip().casefold()]
        if not named:
            names = ", ".join(f"“{sheet.name}”" for sheet in sheets)
            raise refusal(_("There is no sheet “%(name)s”. The sheets are: %(names)s."), name=name, names=names)
        return named[0]
    holding = sheets_with_table(sheets, columns, least)
    if len(holding) > 1:
        text = _("Several sheets could hold the table. Choose one of: %(names)s.")
        raise InputError([Problem(Message("which_sheet", text, names=", ".join(f"“{one.name}”" for one in holding)))])
    return holding[0]


def locate(sheets: Sequence[Sheet], columns: Sequence[Column], least: int, choices: Choices) -> Located:
    """`least` is how many of the columns a header row should name. The result may still lack any of them."""
    sheet = pick_sheet(sheets, columns, least, choices.sheet)
    heading = find_heading(sheet, columns, least) or find_heading(sheet, columns) or _above_the_numbers(sheet, columns)
    first = heading.blocks[0]
    changed = {key: at for key, at in choices.columns.items() if at != (first[key].index if key in first else None)}
    lead = columns[0].key
    shifts = [block[lead].index - first[lead].index if lead in block else 0 for block in heading.blocks]
    blocks = []
    for block, shift in zip(heading.blocks, shifts, strict=True):
        chosen = {}
        for column in columns:
            at = changed.get(column.key)
            if at is not None:
                chosen[column.key] = _found(column, at + shift, heading.headers)
            elif column.key in block and column.key not in changed:
                chosen[column.key] = block[column.key]
        blocks.append(with_units(chosen, choices.units))
    return Located(sheet, replace(heading, blocks=blocks), choices.decimal_mark, set(choices.columns))


def _found(column: Column, index: int, headers: Sequence[str]) -> Found:
    header = headers[index] if index < len(headers) else ""
    return Found(column, index, header or column_letter(index), column.unit_in(header))


def _above_the_numbers(sheet: Sheet, columns: Sequence[Column]) -> Heading:
    """For headers that are not recognised: the row above the first with two numbers, so the user can name them."""
    rows = sheet.rows[:HEADER_SEARCH_ROWS]
    start = next((index for index, row in enumerate(rows) if sum(map(cells.looks_numeric, row)) > 1), 0)
    width = min(max(map(len, rows), default=0), MOST_COLUMNS)
    headers = [*(cells.as_text(cell)[:120] for cell in (rows[start - 1] if start else [])), *[""] * width][:width]
    block: Block = {}
    for column in columns:
        scores = [column.match(header)[0] for header in headers]
        if max(scores, default=0) > 1:
            block[column.key] = _found(column, scores.index(max(scores)), headers)
    return Heading(start, [block], headers)


def places_of(blocks: Sequence[Block]) -> list[tuple[Column, str]]:
    """Each column that is read, with its letters on the sheet and its unit."""
    by_column: dict[Column, dict[int, Found]] = {}
    for found in (found for block in blocks for found in block.values()):
        by_column.setdefault(found.column, {})[found.index] = found
    return [
        (column, ", ".join(column_letter(at) + (f" ({one.unit})" if one.unit else "") for at, one in places.items()))
        for column, places in by_column.items()
    ]
