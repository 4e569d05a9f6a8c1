"""A report in each format."""

import io
import re

import xlsxwriter
from django.utils.translation import gettext as _

from designs.reports.content import Report
from designs.reports.pdf import write_pdf
from hydraulics.formats.spreadsheet import write_csv
from hydraulics.messages import Measure, show

CONTENT_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "inp": "text/plain; charset=utf-8",
}


def _xlsx(report: Report) -> bytes:
    units, file = report.units, io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}) as book:
        bold = book.add_format({"bold": True, "text_wrap": True, "valign": "bottom"})
        for number, table in enumerate(
            dict.fromkeys(filter(None, [report.main, *report.lead, *report.tables, report.card])), 1
        ):
            if not table.rows:
                continue
            sheet = book.add_worksheet(re.sub(r"[^\w ]", "", f"{number} {_(table.title)}")[:31].strip())
            for column, (_title, kind) in enumerate(table.columns):
                decimals = 0 if kind in ("text", "count") else units[kind].decimals
                sheet.set_column(
                    column, column, 24 if kind == "text" else 12, book.add_format({"num_format": f"{0:.{decimals}f}"})
                )
            sheet.write_row(0, 0, table.headers(units, _), bold)
            sheet.freeze_panes(1, 0)
            for line, row in enumerate(table.rows, 1):
                _write(sheet, line, table.values(row, units, _))
        sheet = book.add_worksheet(_("Summary"))
        sheet.set_column(0, 2, 34)
        rows: list[list[object]] = [[report.title], list(report.byline)]
        for label, value, remark in report.facts:
            unit = units[value.kind] if isinstance(value, Measure) else None
            shown = unit.from_si(value.value) if unit and isinstance(value, Measure) else show(value, units, _)
            rows.append(
                [_(label) + (f" ({unit.symbol})" if unit and unit.symbol else ""), shown, show(remark, units, _)]
            )
        rows += [[show(warning, units, _)] for warning in report.warnings]
        for line, values in enumerate(rows):
            _write(sheet, line, values)
    return file.getvalue()


def _write(sheet: xlsxwriter.worksheet.Worksheet, line: int, values: list[object]) -> None:
    """Left to itself, the library reads text such as `{=1+1}` as a formula."""
    for column, value in enumerate(values):
        if value not in (None, ""):
            (sheet.write_string if isinstance(value, str) else sheet.write_number)(line, column, value)


def write_report(report: Report, extension: str, paper: str) -> bytes:
    if extension == "pdf":
        return write_pdf(report, paper)
    if extension == "xlsx":
        return _xlsx(report)
    table, units = report.main, report.units
    return write_csv(
        [table.headers(units, _), *(table.values(row, units, _) for row in table.rows)], units.decimal_mark
    )
