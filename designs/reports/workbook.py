"""A report as an XLSX workbook: a sheet for each table, and a summary."""

import io
import re
from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _
from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from designs.reports.content import Report
from hydraulics.messages import Measure, show
from hydraulics.table import Fact, Table, heading
from hydraulics.units import Units


def _write(sheet: Worksheet, rows: Iterable[Sequence[object]], start: int) -> None:
    """Left to itself, the library reads text such as `{=1+1}` as a formula."""
    for line, row in enumerate(rows, start):
        for column, value in enumerate(row):
            if value not in (None, ""):
                (sheet.write_string if isinstance(value, str) else sheet.write_number)(line, column, value)


def _digits(book: Workbook, kind: str, units: Units) -> Format:
    decimals = 0 if kind in ("text", "count") else units[kind].decimals
    return book.add_format({"num_format": f"{0:.{decimals}f}"})


def _add_table(book: Workbook, number: int, table: Table, units: Units) -> None:
    sheet = book.add_worksheet(re.sub(r"[^\w ]", "", f"{number} {_(table.title)}")[:31].strip())
    for column, (_title, kind) in enumerate(table.columns):
        sheet.set_column(column, column, 24 if kind == "text" else 12, _digits(book, kind, units))
    bold = book.add_format({"bold": True, "text_wrap": True, "valign": "bottom"})
    sheet.write_row(0, 0, table.headers(units, _), bold)
    sheet.freeze_panes(1, 0)
    _write(sheet, (table.values(row, units, _) for row in table.rows), 1)


def _fact_row(fact: Fact, units: Units) -> list[object]:
    label, value, remark = fact
    if isinstance(value, Measure):
        return [heading(label, value.kind, units, _), units[value.kind].from_si(value.value), show(remark, units, _)]
    return [_(label), show(value, units, _), show(remark, units, _)]


def write_workbook(report: Report) -> bytes:
    units, file = report.units, io.BytesIO()
    tables = dict.fromkeys(one for one in (report.main, *report.lead, *report.tables, report.card) if one and one.rows)
    with Workbook(file, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}) as book:
        for number, table in enumerate(tables, 1):
            _add_table(book, number, table, units)
        summary = book.add_worksheet(_("Summary"))
        summary.set_column(0, 2, 34)
        facts = [*report.facts, *(Fact(*given) for given in report.inputs)]
        for line, (_label, value, _remark) in enumerate(facts, 2):
            summary.set_row(line, None, _digits(book, value.kind if isinstance(value, Measure) else "text", units))
        rows = [_fact_row(fact, units) for fact in facts]
        _write(summary, [[report.title], report.byline, *rows, *([show(one, units, _)] for one in report.warnings)], 0)
    return file.getvalue()
