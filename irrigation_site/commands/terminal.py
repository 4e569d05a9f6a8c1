"""What the commands share: reading a file, and printing results."""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING

from hydraulics.formats.text import MOST_BYTES
from hydraulics.messages import refusal, show
from hydraulics.table import Table
from hydraulics.units import PRESSURE_UNITS, Units

if TYPE_CHECKING:
    from hydraulics.analysis import Result
    from hydraulics.field.survey import SurveyResult


def read_file(path: Path) -> bytes:
    """Stops just past the size limit, which the readers then report."""
    try:
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise refusal("This file cannot be read: %(reason)s.", str(path), reason=error.strerror) from None


def add_output_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, which is always metric")
    parser.add_argument("--units", choices=["metric", "us"], default="metric", help="units of the readable output")
    parser.add_argument("--pressure-unit", choices=list(PRESSURE_UNITS), default="")


def solved(path: Path) -> "Result":
    from catalogue import shipped
    from hydraulics.analysis import analyse
    from hydraulics.formats.design_file import read_design

    return analyse(read_design(read_file(path)), shipped.library)


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def print_result(title: str, result: "Result | SurveyResult", options: argparse.Namespace) -> None:
    if options.json:
        print(json.dumps(result.as_json(), indent=1, allow_nan=False))
        return
    units, facts = Units(options.units, options.pressure_unit), result.facts()
    print(_printable(title), end="\n\n")
    width = max((len(fact.label) for fact in facts), default=0)
    for fact in facts:
        remark = f"  ({show(fact.remark, units)})" if fact.remark else ""
        print(_printable(f"{fact.label:<{width}}  {show(fact.value, units)}{remark}"))
    for warning in result.warnings:
        print(f"\nWarning: {_printable(warning.render(units))}")
    for table in result.tables():
        if table.rows or table.notes:
            print_table(table, units)


def print_table(table: Table, units: Units) -> None:
    lines = [table.headers(units), *(table.cells(row, units) for row in table.rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    sides = ["<" if kind == "text" else ">" for _, kind in table.columns]
    print(f"\n{table.title}")
    for line in lines:
        cells = (f"{cell:{side}{width}}" for cell, side, width in zip(line, sides, widths, strict=True))
        print(_printable("  ".join(cells)).rstrip())
    for note in table.notes:
        print(f"Note: {_printable(note.render(units))}")
