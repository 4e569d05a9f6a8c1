"""Reads one cell of a user's table."""

import re
from collections.abc import Iterable

from hydraulics.formats.headers import find_unit, plain, unit_size
from hydraulics.formats.sheets import Cell
from hydraulics.messages import Message
from hydraulics.messages import gettext_noop as _
from hydraulics.units import INCH, parse_number

_LOST = re.compile(r"[-–—_?*.x]*|#?n/?[ad]\.?|n\.[ad]\.|s/d|nan|null|none|lost|missing|perdid[ao]", re.IGNORECASE)
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}([, '’]\d{3})+(\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}([. '’]\d{3})+(,\d*)?"),
}
_FRACTION = re.compile(r"(?:(\d) )?(\d+(?:[.,]\d+)?)/([1-9]\d*) ?(\"|”|''|in)?")
_YES = {"yes", "y", "true", "1", "x", "si", "sim", "verdadero", "verdadeiro"}
_NO = {"no", "n", "false", "0", "", "nao", "falso"}


class BadCell(ValueError):
    def __init__(self, template: str, cell: Cell) -> None:
        self.message = Message("bad_cell", template, cell=as_text(cell)[:40])


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell


def is_lost(cell: Cell) -> bool:
    """Blank, or marked as having no reading."""
    return isinstance(cell, str) and bool(_LOST.fullmatch(cell))


def looks_numeric(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(re.match(r"'?[-+−#]?[.,]?\d", cell))


def decimal_mark(cells: Iterable[Cell], delimiter: str) -> str | None:
    """The decimal mark that these cells show, or None if `1,234` among them could mean either thing."""
    marks, doubtful, whole = set(), set(), False
    for cell in cells:
        if isinstance(cell, float):
            continue
        if _AMBIGUOUS.fullmatch(cell):
            doubtful.add(cell[-4])
        elif found := re.fullmatch(r"[-+]?[\d.,' ]*([.,])\d+", cell):
            marks.add(found[1] if cell.count(found[1]) == 1 else ",."[found[1] == ","])
        else:
            whole = whole or bool(re.fullmatch(r"\d{3}", cell))
    if marks:
        return marks.pop() if len(marks) == 1 else None
    usual = "," if delimiter == ";" else "."
    if doubtful <= {usual}:
        return usual
    # Beside plain hundreds, 1,234 may well be thousands. With none about, every number has three decimals.
    return None if whole or len(doubtful) > 1 or delimiter == "," else doubtful.pop()


def number(cell: Cell, mark: str | None) -> float:
    if isinstance(cell, float):
        return cell
    text = cell.lstrip("'").replace("−", "-")
    if mark is None and _AMBIGUOUS.fullmatch(text):
        text = _("“%(cell)s” could hold a decimal mark or a thousands mark. Drop the mark, or add a fourth decimal.")
        raise BadCell(text, cell)
    for decimal in [mark] if mark else ".,":
        if _GROUPED[decimal].fullmatch(text):
            text = re.sub(rf"[^-+\d{decimal}]", "", text)
            break
    try:
        return parse_number(text)
    except ValueError:
        raise BadCell(_("“%(cell)s” is not a number."), cell) from None


def own_unit(cell: Cell, dimension: str) -> tuple[Cell, str | None]:
    """Splits a cell such as `12 m` into its number and its unit."""
    found = re.fullmatch(r"([-+\d.,]+) ?([^\W\d].*)", cell) if isinstance(cell, str) else None
    if found and (unit := find_unit(dimension, found[2])):
        return found[1], unit
    return cell, None


def measure(cell: Cell, dimension: str, unit: str | None, mark: str | None) -> float:
    """The cell in SI units."""
    if dimension == "nozzle" and (fraction := _FRACTION.fullmatch(as_text(cell))):
        return (int(fraction[1] or 0) + parse_number(fraction[2]) / int(fraction[3])) * INCH
    bare, named = own_unit(cell, dimension)
    value = number(bare, mark)
    if not (unit := named or unit):
        raise BadCell(_("“%(cell)s” has no unit, and neither has its column."), cell)
    return value * unit_size(dimension, unit)


def flag(cell: Cell) -> bool:
    word = plain(as_text(cell))
    if word not in _YES | _NO:
        raise BadCell(_("“%(cell)s” should be yes or no."), cell)
    return word in _YES


def two_readings(text: str, decimal_mark: str) -> Message | None:
    """Typed text may use either decimal mark, so `1,250` is unclear where a value can run to thousands."""
    other = "," if decimal_mark == "." else "."
    if not (found := re.search(rf"(?<![\d.,])([1-9]\d?)[{other}](\d{{3}})(?![\d.,])", text)):
        return None
    choices = {"text": found[0], "whole": found[1] + found[2], "part": found[1] + decimal_mark + found[2]}
    return Message("ambiguous", _("“%(text)s” could mean two things. Type %(whole)s or %(part)s."), **choices)
