"""Writes rows for a spreadsheet, in which users' text stays text."""

import re
from collections.abc import Iterable, Sequence

# What a spreadsheet would take for a formula. A leading apostrophe stops that, and the table reader takes it off.
FORMULA = re.compile(r"'*\s*[=+\-@]")


def as_text(text: str) -> str:
    return f"'{text}" if FORMULA.match(text) else text


def quoted(text: str) -> str:
    """In quotation marks if it holds anything that some spreadsheet would split on."""
    text = as_text(text)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[,;|"\t\r\n]', text) else text


def write_csv(rows: Iterable[Sequence[object]], decimal_mark: str = ".") -> bytes:
    """UTF-8 with the mark that Excel needs. With a decimal comma, semicolons part the cells."""

    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{value:.10g}".replace(".", decimal_mark)
        return quoted(value) if isinstance(value, str) else "" if value is None else str(value)

    delimiter = "," if decimal_mark == "." else ";"
    return "".join(delimiter.join(map(cell, row)) + "\r\n" for row in rows).encode("utf-8-sig")
