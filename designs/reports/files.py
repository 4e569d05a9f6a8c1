"""A report in each format."""

from django.utils.translation import gettext as _

from designs.reports.content import Report
from designs.reports.pdf import write_pdf
from designs.reports.workbook import write_workbook
from hydraulics.formats.spreadsheet import write_csv

CONTENT_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "inp": "text/plain; charset=utf-8",
}


def write_report(report: Report, extension: str, paper: str) -> bytes:
    if extension == "pdf":
        return write_pdf(report, paper)
    if extension == "xlsx":
        return write_workbook(report)
    table, units = report.main, report.units
    rows = [table.values(row, units, _) for row in table.rows]
    return write_csv([table.headers(units, _), *rows], units.decimal_mark)
