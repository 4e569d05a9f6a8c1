"""Writes rows for a spreadsheet, in which users' text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

# What a spreadsheet would take for a formula. A leading apostrophe stops that, and the table reader takes it off.
FORMULA = re.compile(r"'*\s*[=+\-@]")


def as_text(text: str) -> str:
    return f"'{text}" if FORMULA.match(text) else text


def write_csv(rows: Iterable[Sequence[object]], decimal_mark: str = ".") -> bytes:
    """UTF-8 with the mark that Excel needs. With a decimal comma, semicolons part the cells."""

    def cell(value: object) -> object:
        if isinstance(value, float):
            return f"{value:.10g}".replace(".", decimal_mark)
        return as_text(value) if isinstance(value, str) else value

    file = io.StringIO()
    csv.writer(file, delimiter="," if decimal_mark == "." else ";").writerows(map(cell, row) for row in rows)
    return file.getvalue().encode("utf-8-sig")
