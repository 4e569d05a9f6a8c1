"""Analyse field readings: gauges, outlet flows or catch cans."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from hydraulics.messages import InputError, Message, Problem, refusal
from hydraulics.units import parse_number
from irrigation_site.commands import terminal

if TYPE_CHECKING:
    from hydraulics.analysis import Result
    from hydraulics.field.readings import Readings
    from hydraulics.field.survey import SurveyResult

CONDITIONS = ("inlet_pressure_m", "flow_lps", "timer_percent", "wind_m_per_s", "threshold_percent")
KEYS = "distance, pressure, nozzle_pressure, depth, volume, time, flow, line, nozzle"
HINTS = {
    "which_sheet": "Use --sheet NAME, or --baseline-sheet NAME for the baseline.",
    "no_unit": "Use --unit %(key)s=UNIT.",
    "no_columns": "If a column has another name, use --column KEY=LETTER.",
}


def number(text: str) -> float:
    return parse_number(text)


def pair(text: str) -> tuple[str, str]:
    key, _, value = text.partition("=")
    if key not in KEYS.split(", ") or not value:
        raise argparse.ArgumentTypeError(f"write KEY=VALUE, with KEY one of: {KEYS}")
    return key, value


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV, XLSX, XLS or ODS")
    parser.add_argument("--design", type=Path, metavar="FILE")
    terminal.add_output_arguments(parser)
    add_reading_arguments(parser)


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--baseline", type=Path, metavar="FILE", help="an earlier can test of the same machine")
    parser.add_argument("--sheet", default="", metavar="NAME")
    parser.add_argument("--baseline-sheet", default="", metavar="NAME")
    parser.add_argument("--can-area-cm2", type=number, metavar="N")
    parser.add_argument("--kind", choices=["gauges", "nozzle_gauges", "flows", "cans"], help="default: by the columns")
    parser.add_argument("--column", type=pair, action="append", default=[], metavar="KEY=LETTER", help=f"KEY: {KEYS}")
    parser.add_argument("--unit", type=pair, action="append", default=[], metavar="KEY=UNIT")
    parser.add_argument("--decimal-mark", choices=[".", ","])
    parser.add_argument(
        "--exclude", type=int, action="append", default=[], metavar="ROW", help="leave out a row's cans"
    )
    parser.add_argument(
        "--method", default="exact", help="exact, citrus, chu_moe, keller_bliesner, citrus_8 or citrus_9"
    )
    parser.add_argument("--fit-inlet", action="store_true", help="calibrate the inlet pressure too")
    for key in CONDITIONS:
        parser.add_argument(f"--{key.replace('_', '-')}", type=number, metavar="N")


def _index(letters: str) -> int | None:
    if letters == "-":
        return None
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 2):
        raise refusal("Give a column's letter, or - to leave it out.", "--column")
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()))) - 1


def _read(path: Path, sheet: str, options: argparse.Namespace, fallback: str = "") -> "Readings":
    from hydraulics.formats import survey_file
    from hydraulics.formats.locating import Choices, locate, places_of
    from hydraulics.formats.sheets import read_sheets

    area = options.can_area_cm2
    if area is not None and not 0.1 <= area <= 1e5:
        raise refusal("This must be from 0.1 to 100,000.", "--can-area-cm2")
    sheets = read_sheets(terminal.read_file(path))
    sheet = sheet or next((one.name for one in sheets if one.name == fallback), "")
    choices = Choices(sheet, {key: _index(at) for key, at in options.column}, dict(options.unit), options.decimal_mark)
    table = locate(sheets, survey_file.COLUMNS, survey_file.LEAST_COLUMNS, choices)
    readings = survey_file.read_survey(table, options.kind, area and area * 1e-4)
    if not options.json:
        blocks = survey_file.columns_read(table, options.kind, area)[2]
        print("Columns read: " + "; ".join(f"{column.key} in {places}" for column, places in places_of(blocks)))
    return readings


def _with_flags(problem: Problem) -> Problem:
    message, key = problem.message, problem.key
    if message.code in HINTS:
        message = Message(message.code, f"{message.template} {HINTS[message.code]}", **message.values)
    is_flag = key in (*CONDITIONS, "can_area_cm2", "design", "baseline", "method")
    return Problem(message, f"--{key.replace('_', '-')}" if is_flag else key)


def analysed(path: Path, design: "Result | None", options: argparse.Namespace) -> "SurveyResult":
    from hydraulics.field.readings import Conditions
    from hydraulics.field.survey import analyse_survey
    from hydraulics.formats.schema import validated

    try:
        conditions = validated(
            Conditions, {key: value for key in CONDITIONS if (value := getattr(options, key)) is not None}
        )
        readings, baseline = _read(path, options.sheet, options), None
        if options.baseline:
            same_name = "" if options.baseline == path else options.sheet
            baseline = _read(options.baseline, options.baseline_sheet, options, same_name)
        excluded = [index for index, row in enumerate(readings.row.tolist()) if row in options.exclude]
        return analyse_survey(
            readings,
            design,
            conditions,
            baseline=baseline,
            excluded=excluded,
            method=options.method,
            fit_inlet=options.fit_inlet,
        )
    except InputError as error:
        raise InputError(map(_with_flags, error.problems)) from None


def run(options: argparse.Namespace) -> None:
    result = analysed(options.file, terminal.solved(options.design) if options.design else None, options)
    terminal.print_result(options.file.name, result, options)
