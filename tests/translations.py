"""Finds the marked strings. `python -m tests.translations` adds new ones to the Spanish catalogue and compiles it."""

import io
import json
import re

from babel.messages.catalog import Catalog
from babel.messages.extract import extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

from catalogue import shipped
from tests.cases import ROOT

PO = ROOT / "irrigation_site/locale/es/LC_MESSAGES/django.po"
MARKS = {"_": None, "gettext": None, "gettext_lazy": None, "gettext_noop": None, "ngettext": (1, 2)}


def marked():
    found = {}
    for folder in ("hydraulics", "catalogue", "designs", "irrigation_site"):
        for path in sorted((ROOT / folder).rglob("*.py")):
            found |= dict.fromkeys(one[1] for one in extract("python", io.BytesIO(path.read_bytes()), MARKS))
    for path in sorted(path for path in (ROOT / "templates").rglob("*") if path.is_file()):
        calls = re.findall(
            r"""(?:n?gettext|_)\((?:u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")(?:, )?)+""",
            templatize(path.read_text(encoding="utf-8")),
        )
        source = "\n".join(f"{call})" for call in calls)
        found |= dict.fromkeys(one[1] for one in extract("python", io.BytesIO(source.encode()), MARKS))
    examples = [json.loads(path.read_bytes()) for path in sorted((ROOT / "examples").glob("*.json"))]
    found |= dict.fromkeys([*(one[key] for one in examples for key in ("name", "notes")), *sorted(shipped.wording())])
    return [text[:2] if isinstance(text, tuple) else text for text in found]


def spanish():
    with PO.open("rb") as file:
        return read_po(file, locale="es")


def compiled(catalog):
    file = io.BytesIO()
    write_mo(file, catalog)
    return file.getvalue()


def write(translations):
    catalog = Catalog("es", project="Caudal", fuzzy=False, header_comment="# Spanish for Caudal. It is model-made.")
    for text in marked():
        catalog.add(text, translations.get(text))
    with PO.open("wb") as file:
        write_po(file, catalog, width=120, no_location=True)
    PO.write_text(
        re.sub(
            r'(?m)^("(Report-Msgid|Last-Trans|Language-Team|PO-Rev).*|#, python.*)\n',
            "",
            PO.read_text(encoding="utf-8"),
        ),
        encoding="utf-8",
    )
    PO.with_suffix(".mo").write_bytes(compiled(catalog))


if __name__ == "__main__":
    write({message.id: message.string for message in spanish()})
