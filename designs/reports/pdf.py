"""A report as a PDF, in the fonts that every reader has built in."""

import io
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

PAPERS = {"a4": A4, "letter": LETTER}
MARGIN = 40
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


def _table(table: Table, report: Report, width: float, size: float = 8) -> list[Any]:
    if not (table.rows or table.notes):
        return []
    headers, rows = table.headers(report.units, _), [table.cells(row, report.units, _) for row in table.rows]
    flow: list[Any] = [CondPageBreak(90), Spacer(0, 12), _words(_(table.title), size + 3, True, after=4)]
    if rows:
        # In units of the font's size: the longest word of the header, or the longest cell up to a limit.
        needs = [
            0.8
            + max(
                *(stringWidth(word, "Helvetica-Bold", 1) for word in header.split()),
                *(min(stringWidth(cell, "Helvetica", 1), LONGEST_CELL) for cell in set(cells)),
            )
            for header, cells in zip(headers, zip(*rows, strict=True), strict=True)
        ]
        size = min(size, width / sum(needs))
        is_text = [kind == "text" for _title, kind in table.columns]
        data = [[_words(header, size, True, not text) for header, text in zip(headers, is_text, strict=True)]]
        data += [
            [
                _words(cell, size) if stringWidth(cell, "Helvetica", 1) > LONGEST_CELL else cell.translate(PLAINER)
                for cell in row
            ]
            for row in rows
        ]
        style: list[Any] = [("FONT", (0, 0), (-1, -1), "Helvetica", size), ("VALIGN", (0, 0), (-1, -1), "BOTTOM")]
        style += [(f"{side}PADDING", (0, 0), (-1, -1), size / 4) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]
        rules = [("LINEBELOW", (0, 0), (-1, -1), 0.3, RULE), ("LINEBELOW", (0, 0), (-1, 0), 0.8, NAVY)]
        sides: list[Any] = [("ALIGN", (at, 0), (at, -1), "RIGHT") for at, text in enumerate(is_text) if not text]
        sides += [("LEFTPADDING", (at, 0), (at, -1), size / 2) for at, text in enumerate(is_text) if text]
        tints = [
            ("BACKGROUND", (0, at + 1), (-1, at + 1), colors.HexColor(TINTS[name])) for at, name in table.styles.items()
        ]
        widths = [need * width / sum(needs) for need in needs]
        flow.append(
            LongTable(data, widths, repeatRows=1, style=[*style, *rules, *sides, *tints], hAlign="LEFT", spaceAfter=4)
        )
    return flow + [_words(show(note, report.units, _), min(size, 9)) for note in table.notes]


def write_pdf(report: Report, paper: str) -> bytes:
    units, file, width = report.units, io.BytesIO(), PAPERS[paper][0] - 2 * MARGIN - 12
    title = " ".join(report.title.split())
    story: list[Any] = [
        _words(title, 20, True, after=4),
        _words(" · ".join(report.byline), after=8),
        _words(report.notes, 8, after=10),
    ]
    facts = [
        [_words(_(fact.label), 8), _words(show(fact.value, units, _), 13, True), _words(show(fact.remark, units, _), 7)]
        for fact in report.facts
    ]
    grid = [(facts[start : start + 4] + [[]] * 3)[:4] for start in range(0, len(facts), 4)]
    story.append(
        Grid(
            grid,
            [width / 4] * 4,
            style=[("VALIGN", (0, 0), (-1, -1), "TOP"), ("GRID", (0, 0), (-1, -1), 0.4, RULE)],
            spaceAfter=8,
        )
    )
    story += [_words(f"{_('Warning:')} {show(warning, units, _)}", bold=True, after=4) for warning in report.warnings]
    for table in report.lead:
        story += _table(table, report, width)

    across = 1 if len(report.figures) == 1 else 2
    cells = [
        [_words(one.title, 9, True), draw(one, width / across - 8, 170), _words(one.caption, 7)]
        for one in report.figures
    ]
    for start in range(0, len(cells), across):
        row = (cells[start : start + across] + [[]])[:across]
        story.append(Grid([row], [width / across] * across, style=[("VALIGN", (0, 0), (-1, -1), "TOP")], spaceBefore=8))
    for table in report.tables:
        story += _table(table, report, width)
    story += [CondPageBreak(60), Spacer(0, 12), _words(_("Methods"), 11, True, after=4), *map(_words, report.methods)]
    if report.card and report.card.rows:
        # About 15 by 12 cm, to be cut out.
        card = [_words(title, 14, True), *_table(report.card, report, 400, 12)[1:]]
        cut = [
            ("BOX", (0, 0), (-1, -1), 0.6, NAVY, None, (4, 3)),
            *((f"{side}PADDING", (0, 0), (-1, -1), 12) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")),
        ]
        story += [
            PageBreak(),
            _words(_("Cut this out for the control panel."), after=8),
            Grid([[card]], [424], style=cut),
        ]

    def footer(canvas: Any, document: Any) -> None:
        canvas.setFont("Helvetica", 7)
        canvas.drawString(MARGIN + 6, 24, " · ".join(["Caudal", title[:70], *report.byline])[:150])
        canvas.drawRightString(document.pagesize[0] - MARGIN - 6, 24, str(document.page))

    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), MARGIN)
    SimpleDocTemplate(file, pagesize=PAPERS[paper], title=title, author="Caudal", **margins).build(
        story, footer, footer
    )
    return file.getvalue()
