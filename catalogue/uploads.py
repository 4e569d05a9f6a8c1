"""The form behind every table that users bring: a file or a paste, then a preview that they can correct."""

import base64
import hashlib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django import forms
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from hydraulics.formats import cells
from hydraulics.formats.headers import Column, unit_names
from hydraulics.formats.locating import Choices, Located, locate, places_of, sheets_with_table
from hydraulics.formats.sheets import Sheet, read_sheets
from hydraulics.formats.tables import Block, column_letter
from hydraulics.formats.text import MOST_BYTES, check_size
from hydraulics.messages import InputError, gettext_noop, refusal
from hydraulics.units import METRIC, Units

PREVIEW_ROWS, PREVIEW_COLUMNS = 6, 24


class TableForm(forms.Form):
    """The file travels in the page until it is accepted, so nothing is stored for an import that is given up.

    `located` is the table as found and corrected. `is_seen` says that the user has been shown this very table.
    """

    columns: Sequence[Column] = ()
    least = 1
    use_required_attribute = False

    file = forms.FileField(label=_("File"), required=False, help_text=_("CSV, XLSX, XLS or ODS, up to 10 MB."))
    paste = forms.CharField(
        label=_("Or paste or type the table, with its headers"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 5, "wrap": "off", "class": "listing", "spellcheck": "false"}),
    )
    kept = forms.CharField(required=False, widget=forms.HiddenInput)
    file_name = forms.CharField(required=False, widget=forms.HiddenInput)
    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, request: HttpRequest, **options: Any) -> None:
        self.sent = request.POST.copy() if request.method == "POST" else QueryDict(mutable=True)
        super().__init__(self.sent if request.method == "POST" else None, **options)
        self.units: Units = getattr(request, "units", METRIC).as_shown(self.sent.get("units", ""))
        self.located: Located | None = None
        self.content, self.is_seen = b"", False
        self._fault: InputError | None = None
        if self.is_bound:
            try:
                self.content = self._content(request)
                self._locate(read_sheets(self.content))
            except InputError as error:
                self._fault = error

    def _content(self, request: HttpRequest) -> bytes:
        sent = self.sent
        if upload := request.FILES.get("file"):
            check_size(upload.size or 0)
            content = upload.read(MOST_BYTES)
            sent["kept"], sent["file_name"], sent["paste"] = base64.b64encode(content).decode(), upload.name or "", ""
        elif sent.get("paste", "").strip():
            content, sent["kept"], sent["file_name"] = str(sent["paste"]).replace("\r\n", "\n").encode(), "", ""
        else:
            try:
                content = base64.b64decode(sent.get("kept", ""))
            except ValueError:
                content = b""
        if not content.strip():
            raise refusal(gettext_noop("Choose a file that is not empty, or paste a table."))
        return content

    def _locate(self, sheets: list[Sheet]) -> None:
        sent, names = self.sent, [sheet.name for sheet in sheets]
        if sent.get("sheet") not in names:
            sent["sheet"] = sheets_with_table(sheets, self.columns, self.least)[0].name
        if len(sheets) > 1:
            self.fields["sheet"] = forms.ChoiceField(label=_("Sheet"), choices=[(name, name) for name in names])
        digest = hashlib.sha256(self.content + str(sent["sheet"]).encode()).hexdigest()
        self.is_seen, sent["seen"] = sent.get("seen") == digest, digest
        self.located = locate(sheets, self.columns, self.least, self._choices())
        if not (self.located.heading.row or self.located.block):
            self.located = locate(sheets, self.columns, self.least, replace(self.unheaded(), sheet=str(sent["sheet"])))

        headers = self.located.heading.headers
        places = [(str(index), f"{column_letter(index)}: {header[:40]}") for index, header in enumerate(headers)]
        for column in self.columns:
            found = self.located.block.get(column.key)
            self._add_choice(f"column_{column.key}", gettext(column.title), places, str(found.index) if found else "")
            if units := unit_names(column.dimension):
                label = _("%(column)s: unit") % {"column": gettext(column.title)}
                self._add_choice(f"unit_{column.key}", label, [(u, u) for u in units], found and found.unit)
        marks = [(".", _("Point: 1,234.5")), (",", _("Comma: 1.234,5"))]
        self._add_choice("decimal_mark", _("Decimal mark"), marks, self.located.decimal_mark)
        sent["shown"] = " ".join(
            f"{name}={sent[name]}" for name in self.fields if name.startswith(("column_", "unit_"))
        )
        self.fields["shown"] = forms.CharField(required=False, widget=forms.HiddenInput)

    def unheaded(self) -> Choices:
        """What the columns are taken to be in a table with no header."""
        return Choices()

    def _choices(self) -> Choices:
        sent, sheet = self.sent, str(self.sent["sheet"])
        if not self.is_seen:
            return Choices(sheet)
        shown = f" {sent.get('shown', '')} "
        columns, units = {}, {}
        for key in (column.key for column in self.columns if f"column_{column.key}" in sent):
            at, unit = str(sent[f"column_{key}"]), sent.get(f"unit_{key}", "")
            columns[key] = int(at) if at.isascii() and at.isdigit() and len(at) < 4 else None
            # A unit that was only found, not chosen, must not follow the user to another column.
            moved = f" column_{key}={at} " not in shown
            if unit and not (moved and f" unit_{key}={unit} " in shown):
                units[key] = unit
        mark = sent.get("decimal_mark")
        return Choices(sheet, columns, units, mark if mark in (".", ",") else None)

    def _add_choice(self, name: str, label: Any, choices: list[tuple[str, Any]], chosen: Any) -> None:
        self.fields[name] = forms.ChoiceField(label=label, choices=[("", "–"), *choices], required=False)
        self.sent[name] = chosen or ""

    def clean(self) -> dict[str, Any]:
        try:
            if self._fault:
                raise self._fault
            assert self.located
            self.read(self.located)
        except InputError as error:
            self.report(error)
        return self.cleaned_data

    def read(self, table: Located) -> None:
        """Reads the table onto the form, or raises InputError."""
        raise NotImplementedError

    def report(self, error: InputError) -> None:
        for problem in error.problems:
            self.add_error(
                problem.key if problem.key in self.fields else None, problem.message.render(self.units, gettext)
            )

    def column_fields(self) -> list[tuple[forms.BoundField, forms.BoundField | None]]:
        names = [(f"column_{column.key}", f"unit_{column.key}") for column in self.columns]
        return [(self[place], self[unit] if unit in self.fields else None) for place, unit in names]

    def blocks_read(self) -> list[Block]:
        assert self.located
        return [self.located.block]

    def found(self) -> str:
        """The columns and units in use, in a line."""
        return "; ".join(f"{gettext(column.title)}: {places}" for column, places in places_of(self.blocks_read()))

    def passed_over(self) -> str:
        assert self.located
        used = {found.index for block in self.blocks_read() for found in block.values()}
        headers = [header[:40] for at, header in enumerate(self.located.heading.headers) if header and at not in used]
        return ", ".join(f"“{header}”" for header in headers[:PREVIEW_COLUMNS])

    def preview(self) -> dict[str, Any]:
        """The header and the first rows, as they stand in the file."""
        assert self.located
        start = max(self.located.heading.row - 1, 0)
        rows = [row[:PREVIEW_COLUMNS] for row in self.located.sheet.rows[start : start + PREVIEW_ROWS]]
        return {
            "letters": [column_letter(index) for index in range(max(map(len, rows), default=0))],
            "rows": [
                (number, [cells.as_text(cell)[:40] for cell in row]) for number, row in enumerate(rows, start + 1)
            ],
        }
