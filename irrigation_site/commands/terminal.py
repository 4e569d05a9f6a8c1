"""What the commands share: reading a file, and printing results."""

import argparse
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from hydraulics.formats.text import MOST_BYTES
from hydraulics.messages import Message, refusal, show
from hydraulics.table import Table
from hydraulics.units import PRESSURE_UNITS, Units

if TYPE_CHECKING:
    from hydraulics.analysis import Result
    from hydraulics.field.survey import SurveyResult
    from hydraulics.formats.design_file import AnyDesign


@contextmanager
def on_the_site() -> Iterator[None]:
    """Starts Django, and reports a database that cannot be used as bad input."""
    import django
    from django.db import OperationalError

    os.environ["DJANGO_SETTINGS_MODULE"] = "irrigation_site.settings"
    django.setup()
    try:
        yield
    except OperationalError as error:
        raise refusal("The site's database cannot be used: %(reason)s", reason=str(error).strip()) from None


def read_file(path: Path) -> bytes:
    """Stops just past the size limit, which the readers then report."""
    try:
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise refusal("This file cannot be read: %(reason)s.", str(path), reason=error.strerror) from None


def add_output_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, which is always metric")
    add_unit_arguments(parser)


def add_unit_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--units", choices=["metric", "us"], default="metric", help="units of the readable output")
    parser.add_argument("--pressure-unit", choices=list(PRESSURE_UNITS), default="")


def design_in(path: Path) -> "tuple[AnyDesign, list[Message]]":
    from hydraulics.formats.any_file import read_any

    return read_any(read_file(path))


def solved(path: Path) -> "Result":
    from catalogue import shipped
    from hydraulics.analysis import analyse

    design, warnings = design_in(path)
    result = analyse(design, shipped.library)
    result.warnings[:0] = warnings
    return result


@contextmanager
def writing(path: Path, source: Path | None = None) -> Iterator[BinaryIO]:
    """A file that takes its name only once it is whole, so that a failure leaves any earlier one as it was."""
    if source and path.resolve() == source.resolve():
        raise refusal("This would write over the input file.", str(path))
    is_device = path.exists() and not path.is_file() and not path.is_dir()
    partial = path if is_device else path.parent / f".{path.name}.{os.getpid()}.partial"
    try:
        with partial.open("wb") as file:
            yield file
        if not is_device:
            partial.replace(path)
    except OSError as error:
        raise refusal("This file cannot be written: %(reason)s.", str(path), reason=error.strerror) from None
    finally:
        if not is_device:
            partial.unlink(missing_ok=True)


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
