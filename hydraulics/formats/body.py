"""Tells a table's readings from the titles, towers, totals and notes among them."""

import math
import re
import statistics
from collections.abc import Sequence
from typing import NamedTuple

from hydraulics.formats import cells
from hydraulics.formats.headers import Found, plain
from hydraulics.formats.sheets import Cell, Sheet

_SUMMARY = re.compile(
    r"(sub ?)?tota(l|ls|les|is)\b|(sum|suma|soma|sumatoria|somatorio|mean|average|avg|media|promedio|min|max"
    r"|minimum|maximum|minimo|maximo|cu|cuc|cuh|du|cud)\b"
)
_TOWER = re.compile(r"(tower|torre)\b")
_SUBTITLE = re.compile(r"(line|linea|linha|transect|transecto|row|fila)\b")


class Line(NamedTuple):
    """A row of the sheet. `part` counts the repeated headers and subtitles above it."""

    number: int
    cells: list[Cell]
    part: int


def cell_at(row: Sequence[Cell], index: int) -> Cell:
    return row[index] if index < len(row) else ""


def _is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and not cells.looks_numeric(cell) and not cells.is_lost(cell)


def rows_of_readings(
    sheet: Sheet, header_row: int, lead: Found, others: Sequence[Found]
) -> tuple[list[Line], dict[int, list[Cell]]]:
    """The rows that hold readings, or that should and are faulty; and the repeated header over each part."""
    readings = [found.index for found in others if found.column.dimension not in ("text", "flag")]
    kept: list[Line] = []
    doubtful: list[Line] = []
    repeated: dict[int, list[Cell]] = {}
    part, has_ended = 0, False
    for number, row in enumerate(sheet.rows[header_row:], header_row + 1):
        first, filled = cell_at(row, lead.index), [cell for cell in row if cell != ""]
        if lead.header and _is_word(first) and lead.column.match(str(first)[:120])[0] >= min(lead.score, 4):
            part, doubtful, has_ended = part + 1, [], False
            repeated[part] = row
        elif lead.column.dimension == "text":
            if sum(bool(str(cell_at(row, found.index)).strip("-–—")) for found in (lead, *others)) > 1:
                kept.append(Line(number, row, part))
        elif len(filled) == 1 and _SUBTITLE.match(plain(str(filled[0])[:40])):
            part += 1
            repeated |= {part: repeated[part - 1]} if part - 1 in repeated else {}
        elif kept and _is_word(first) and _is_header(row, sheet.rows[number - 2], lead):
            has_ended = True
        elif has_ended or _is_tower(row, lead, others):
            continue
        elif cells.looks_numeric(first):
            kept += [*doubtful, Line(number, row, part)]
            doubtful = []
        elif any(_SUMMARY.match(word) for word in _labels(row, lead, others).values()):
            continue
        elif any(cells.looks_numeric(cell_at(row, i)) for i in readings) or (first and not header_row):
            # A reading with no distance is a fault if more readings follow, and a footer if none do.
            doubtful.append(Line(number, row, part))
    # A footer has words or nothing where the distance would be. A mistyped distance still has its digits.
    kept += [
        one
        for one in doubtful
        if not header_row or re.fullmatch(r"\S{0,2}\d\S{0,8}", cells.as_text(cell_at(one.cells, lead.index)))
    ]
    return (kept if lead.column.dimension == "text" else _without_summaries(kept, lead, others, readings)), repeated


def _is_header(row: Sequence[Cell], above: Sequence[Cell], lead: Found) -> bool:
    """Another table's header: words alone, after a gap or a title."""
    words = sum(map(_is_word, row[lead.index : lead.index + 2]))
    return words == 2 and not any(map(cells.looks_numeric, above[lead.index : lead.index + 2]))


def _labels(row: Sequence[Cell], lead: Found, others: Sequence[Found]) -> dict[int, str]:
    """The words in and just left of the table, up to its leading column, that belong to no column."""
    own = {found.index for found in others}
    reach = range(max(min(own | {lead.index}) - 2, 0), lead.index + 1)
    return {i: plain(str(cell)[:60]) for i in reach if i not in own and _is_word(cell := cell_at(row, i))}


def _is_tower(row: Sequence[Cell], lead: Found, others: Sequence[Found]) -> bool:
    """A row for the tower itself, and not for a sprinkler or a reading that stands at one."""
    if not any(_TOWER.match(word) for word in _labels(row, lead, others).values()):
        return False
    telling = [found for found in others if found.column.key == "model"] or others
    return all(cell_at(row, found.index) == "" for found in telling)


def _rough_number(cell: Cell) -> float:
    found = re.match(r"[-+]?\d+([.,]\d+)?", cell) if isinstance(cell, str) else None
    return cell if isinstance(cell, float) else float(found[0].replace(",", ".")) if found else math.nan


def _without_summaries(lines: list[Line], lead: Found, others: Sequence[Found], readings: list[int]) -> list[Line]:
    """A labelled row stays only if its leading value carries on the run of those around it."""
    labels = [
        _labels(line.cells, lead, others) if cells.looks_numeric(cell_at(line.cells, lead.index)) else {}
        for line in lines
    ]
    usual = {i for i in set().union(*labels) if 2 * sum(i in words for words in labels) > len(lines)}
    suspect = [
        any(_SUMMARY.match(word) or (i not in usual and not _TOWER.match(word)) for i, word in words.items())
        for words in labels
    ]
    values = [_rough_number(cell_at(line.cells, lead.index)) for line in lines]
    plain_values = [value for value, odd in zip(values, suspect, strict=True) if not odd]
    steps = [
        after - before for before, after in zip(plain_values, plain_values[1:], strict=False) if abs(after - before) > 0
    ]
    step = statistics.median_low(steps) if steps else 0

    def follows(index: int, other: int) -> bool:
        same_part = 0 <= other < len(lines) and lines[other].part == lines[index].part
        next_to = same_part and not suspect[other] and abs(lines[other].number - lines[index].number) == 1
        return next_to and bool(step) and 0 < (values[index] - values[other]) / (index - other) / step <= 4

    for order in (range(len(lines)), reversed(range(len(lines)))):
        for i in order:
            between = 0 < i < len(lines) - 1 and min(values[i - 1], values[i + 1]) < values[i] < max(
                values[i - 1], values[i + 1]
            )
            if suspect[i] and (
                follows(i, i - 1) or follows(i, i + 1) or (between and not (suspect[i - 1] or suspect[i + 1]))
            ):
                suspect[i] = False
    kept = [line for line, odd in zip(lines, suspect, strict=True) if not odd]

    # A total with no label ends its part, and is the sum of the rows above it in the leading column and the next.
    ends = [i for i, line in enumerate(kept) if i + 1 == len(kept) or kept[i + 1].part != line.part]
    totals = set()
    for start, end in zip([0, *(end + 1 for end in ends)], ends, strict=False):
        columns = (
            [_rough_number(cell_at(line.cells, i)) for line in kept[start : end + 1]]
            for i in [lead.index, *readings[:1]]
        )
        if (
            end - start > 2
            and readings
            and all(math.isclose(sum(v for v in column[:-1] if v == v), column[-1], rel_tol=0.01) for column in columns)
        ):
            totals.add(end)
    return [line for i, line in enumerate(kept) if i not in totals]
