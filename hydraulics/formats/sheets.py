"""A user's file or paste as sheets of cells: CSV and its relatives, XLSX, XLS and ODS."""

import csv
import io
import re
import zipfile
from collections import Counter
from dataclasses import dataclass

from python_calamine import CalamineError, CalamineWorkbook

from hydraulics.formats.text import check_size, decode
from hydraulics.messages import gettext_noop as _
from hydraulics.messages import refusal

MOST_ROWS = 100_000
# Room for titles, notes and blank rows around the readings.
MOST_LINES = 2 * MOST_ROWS + 1000
MOST_CELLS = 5_000_000
MOST_UNPACKED_BYTES = 100 * 1024 * 1024

Cell = str | float


@dataclass(frozen=True)
class Sheet:
    """`rows[0]` is the file's row 1. Cells are numbers, or text with no space around it."""

    name: str
    rows: list[list[Cell]]
    delimiter: str = ""


def read_sheets(data: bytes) -> list[Sheet]:
    check_size(len(data))
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _read_workbook(data)
    return [read_text(decode(data))]


def too_many_rows() -> Exception:
    return refusal(_("The table is over the limit of 100,000 rows."))


def read_text(text: str, lone_comma_is_decimal: bool = False) -> Sheet:
    """Splits text into cells. `lone_comma_is_decimal` settles a list such as `10,5`: one number, not two."""
    lines = text.replace("\r\n", "\n").split("\n")
    if len(lines) > MOST_LINES:
        raise too_many_rows()
    if declared := re.fullmatch(r'"?sep=(.)"?[;,\s]*', lines[0], re.IGNORECASE):
        delimiter, lines[0] = declared[1], ""
    else:
        delimiter = _delimiter([line for line in lines if line.strip()][:300], lone_comma_is_decimal)
    if delimiter == " ":
        return Sheet("", [list(_split_on_spaces(line)) for line in lines], delimiter)
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows: list[list[Cell]] = []
    try:
        for row in reader:
            if any(cell.count("\n") > 5 for cell in row):
                raise csv.Error
            rows.append([_clean(cell) for cell in row])
    except csv.Error:
        text = _("Row %(row)s cannot be read. It may have a quotation mark that is never closed.")
        raise refusal(text, row=len(rows) + 1) from None
    return Sheet("", rows, delimiter)


def _delimiter(lines: list[str], lone_comma_is_decimal: bool) -> str:
    """The mark that splits the rows of numbers. A comma comes last, as it may be a decimal mark."""
    bare = [re.sub(r'"[^"]*"', "0", line) for line in lines]
    numeric = [line for line in bare if len(re.findall(r"\d", line)) * 2 > len(re.findall(r"[^\W\d]", line))] or bare
    for mark in "\t;|":
        if 2 * sum(mark in line for line in numeric) > len(numeric):
            return mark
    number = r"[-+]?\d+([.,]\d+)?"
    if 2 * sum(bool(re.fullmatch(rf"\s*{number}( +{number})+\s*", line)) for line in numeric) > len(numeric):
        return " "
    commas = Counter(line.count(",") for line in numeric).most_common(1)
    if not commas or commas[0][0] == 0:
        return "\t"
    headed = any("," in line for line in bare if line not in numeric)
    single = all(re.fullmatch(r"\s*[-+]?\d+(,\d+)?\s*", line) for line in numeric)
    return "\t" if lone_comma_is_decimal and single and not headed else ","


def _split_on_spaces(line: str) -> list[str]:
    """A bracketed unit stays with the word before it. Headers set apart by wide gaps keep their own spaces."""
    wide = re.search(r"[^\W\d]", line) and re.search(r"\S {2,}\S", line)
    return [_clean(cell) for cell in re.split(r"\s{2,}" if wide else r"\s+(?![(\[\s])", line.strip())]


def _clean(text: str) -> str:
    return " ".join(text.replace("\u200b", "").replace("\ufeff", "").split())


def _read_workbook(data: bytes) -> list[Sheet]:
    try:
        if data.startswith(b"PK"):
            _check_unpacked_size(data)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets, cells = [], 0
        for name in workbook.sheet_names:
            sheet = workbook.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            if last_row > MOST_LINES or cells > MOST_CELLS:
                raise too_many_rows()
            rows = sheet.to_python(skip_empty_area=False)
            sheets.append(Sheet(name, [[_cell(value) for value in row] for row in rows]))
    except (CalamineError, zipfile.BadZipFile, NotImplementedError, RuntimeError):
        raise refusal(_("This workbook cannot be opened. It may be damaged or protected by a password.")) from None
    return sheets


def _check_unpacked_size(data: bytes) -> None:
    """The workbook library lays each sheet out in full, so a stray far-off cell is caught before it does."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise refusal(_("This workbook unpacks to more than the limit of 100 MB."))
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                xml = archive.read(name)
                columns = set(re.findall(rb'<c r="([A-Z]{1,3})', xml))
                width = max((26 ** (len(c) - 1) * (c[0] - 63) for c in columns), default=1)
                last = re.match(rb'<c r="[A-Z]+(\d+)', xml[max(xml.rfind(b'<c r="'), 0) :][:40])
                if last and int(last[1]) * width > 10 * MOST_CELLS:
                    raise too_many_rows()


def _cell(value: object) -> Cell:
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else _clean(str(value))
