"""A report as a PDF, in the fonts that every reader has built in."""

import io
from collections.abc import Iterable
from html import escape
from typing import Any

from django.utils.translation import gettext as _
from reportlab.lib import colors
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import CondPageBreak, LongTable, PageBreak, Paragraph, SimpleDocTemplate, Spacer
from reportlab.platypus import Table as Grid

from designs.reports.content import Report
from designs.reports.drawing import draw
from hydraulics.messages import show
from hydraulics.table import Table
from hydraulics.units import Units

PAPERS = {"a4": A4, "letter": LETTER}
MARGIN = 40
# A table's first and last cell.
WHOLE = (0, 0), (-1, -1)
# In units of the font's size. A longer cell wraps.
LONGEST_CELL = 11
NAVY, RULE = colors.HexColor("#10324a"), colors.HexColor("#d5dbe0")
TINTS = {"tower": "#eef1f4", "bad": "#fbe9e5", "total": "#e8f2f9", "locked": "#e8f2f9"}
# The built-in fonts lack these.
PLAINER = str.maketrans({"⅝": " 5/8", "″": '"', "₁": "1", "₂": "2"})


def _words(text: str, size: float = 9, bold: bool = False, right: bool = False, after: float = 0) -> Paragraph:
    font = {"fontName": "Helvetica-Bold" if bold else "Helvetica", "textColor": NAVY if bold else colors.black}
    style = ParagraphStyle("", fontSize=size, leading=size * 1.25, alignment=2 * right, spaceAfter=after, **font)
    return Paragraph(escape(text.translate(PLAINER)).replace("\n", "<br/>"), style)


def _padding(points: float) -> list[Any]:
    return [(f"{side}PADDING", *WHOLE, points) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]


def _column_width(header: str, cells: Iterable[str]) -> float:
    """In units of the font's size: the header's longest word, or the longest cell up to a limit."""
    words = (stringWidth(word, "Helvetica-Bold", 1) for word in header.split())
    return 0.8 + max(*words, *(min(stringWidth(cell, "Helvetica", 1), LONGEST_CELL) for cell in set(cells)))


def _rows(table: Table, units: Units, width: float, size: float) -> LongTable:
    """The font shrinks until the columns fit."""
    headers, rows = table.headers(units, _), [table.cells(row, units, _) for row in table.rows]
    needs = list(map(_column_width, headers, zip(*rows, strict=True)))
    size, is_text = min(size, width / sum(needs)), [kind == "text" for _title, kind in table.columns]

    def fitted(cell: str) -> Any:
        return _words(cell, size) if stringWidth(cell, "Helvetica", 1) > LONGEST_CELL else cell.translate(PLAINER)

    top = [_words(header, size, bold=True, right=not text) for header, text in zip(headers, is_text, strict=True)]
    style = [("FONT", *WHOLE, "Helvetica", size), ("VALIGN", *WHOLE, "BOTTOM"), *_padding(size / 4)]
    style += [("LINEBELOW", *WHOLE, 0.3, RULE), ("LINEBELOW", (0, 0), (-1, 0), 0.8, NAVY)]
    for at, text in enumerate(is_text):
        style.append(("LEFTPADDING", (at, 0), (at, -1), size / 2) if text else ("ALIGN", (at, 0), (at, -1), "RIGHT"))
    for at, name in table.styles.items():
        style.append(("BACKGROUND", (0, at + 1), (-1, at + 1), colors.HexColor(TINTS[name])))
    widths = [need * width / sum(needs) for need in needs]
    data = [top, *(list(map(fitted, row)) for row in rows)]
    return LongTable(data, widths, repeatRows=1, style=style, hAlign="LEFT", spaceAfter=4)


def _heading(text: str, size: float = 11) -> list[Any]:
    return [CondPageBreak(90), Spacer(0, 12), _words(text, size, bold=True, after=4)]


def _table(table: Table, units: Units, width: float, size: float = 8) -> list[Any]:
    body = [_rows(table, units, width, size)] if table.rows else []
    body += [_words(show(note, units, _), min(size, 9)) for note in table.notes]
    return [*_heading(_(table.title), size + 3), *body] if body else []


def _grid(cells: list[Any], across: int, width: float, *style: Any) -> list[Grid]:
    rows = [(cells[start : start + across] + [""] * across)[:across] for start in range(0, len(cells), across)]
    return (
        [Grid(rows, [width / across] * across, style=[("VALIGN", *WHOLE, "TOP"), *style], spaceBefore=8)]
        if rows
        else []
    )


def _cover(report: Report, title: str, width: float) -> list[Any]:
    units = report.units
    facts = [
        [_words(_(label), 8), _words(show(value, units, _), 13, bold=True), _words(show(remark, units, _), 7)]
        for label, value, remark in report.facts
    ]
    return [
        _words(title, 20, bold=True, after=4),
        _words(" · ".join(report.byline), after=8),
        _words(report.notes, 8),
        *_grid(facts, 4, width, ("GRID", *WHOLE, 0.4, RULE)),
        Spacer(0, 6),
        _words(" · ".join(f"{_(title)}: {show(value, units, _)}" for title, value in report.inputs), 8, after=8),
        *(_words(f"{_('Warning:')} {show(warning, units, _)}", bold=True, after=4) for warning in report.warnings),
    ]


def _figures(report: Report, width: float) -> list[Grid]:
    across = 1 if len(report.figures) == 1 else 2
    cells = [
        [_words(figure.title, 9, bold=True), draw(figure, width / across - 8, 170), _words(figure.caption, 7)]
        for figure in report.figures
    ]
    return _grid(cells, across, width)


def _card(table: Table, title: str, units: Units) -> list[Any]:
    """About 15 by 12 cm, to be cut out."""
    card = [_words(title, 14, bold=True), *_table(table, units, 400, 12)[1:]]
    border = [("BOX", *WHOLE, 0.6, NAVY, None, (4, 3)), *_padding(12)]
    return [PageBreak(), _words(_("Cut this out for the control panel."), after=8), Grid([[card]], [424], style=border)]


def write_pdf(report: Report, paper: str) -> bytes:
    units, file, width = report.units, io.BytesIO(), PAPERS[paper][0] - 2 * MARGIN - 12
    title = " ".join(report.title.split())
    story = [
        *_cover(report, title, width),
        *(part for table in report.lead for part in _table(table, units, width)),
        *_figures(report, width),
        *(part for table in report.tables for part in _table(table, units, width)),
        *_heading(_("Methods")),
        *map(_words, report.methods),
        *(_card(report.card, title, units) if report.card and report.card.rows else []),
    ]

    def footer(canvas: Any, document: Any) -> None:
        canvas.setFont("Helvetica", 7)
        canvas.drawString(MARGIN + 6, 24, " · ".join(["Caudal", title[:70], *report.byline])[:150])
        canvas.drawRightString(document.pagesize[0] - MARGIN - 6, 24, str(document.page))

    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), MARGIN)
    document = SimpleDocTemplate(file, pagesize=PAPERS[paper], title=title, author="Caudal", **margins)
    document.build(story, footer, footer)
    return file.getvalue()
