"""Reports and spreadsheets, in both languages."""

import gettext
import io
import re

import pytest
from pypdf import PdfReader
from pytest import approx
from python_calamine import CalamineWorkbook

from designs.accounts.models import Preferences
from designs.examples import create_examples, read_examples
from designs.surveys.models import Survey
from tests import cases, translations
from tests.pages import save, send_again, shown, text, upload


def pages(content):
    return [page.extract_text() for page in PdfReader(io.BytesIO(content)).pages]


def test_every_string_has_its_spanish():
    catalog = translations.spanish()
    for english in translations.marked():
        english = english[0] if isinstance(english, tuple) else english
        assert english in catalog and all(spanish := catalog[english].string) and spanish, english
        spanish = spanish[0] if isinstance(spanish, tuple) else spanish
        assert sorted(re.findall(r"%\(\w+\)s|%%", english)) == sorted(re.findall(r"%\(\w+\)s|%%", spanish)), english


def test_the_compiled_spanish_is_current():
    with translations.PO.with_suffix(".mo").open("rb") as file:
        compiled = gettext.GNUTranslations(file)
    assert all(
        compiled.gettext(one.id) == one.string for one in translations.spanish() if one.id and not one.pluralizable
    )


def test_no_template_has_unmarked_words():
    for path in (cases.ROOT / "templates").rglob("*.html"):
        bare = re.sub(
            r"(?s){% blocktranslate.*?endblocktranslate %}|{% block width %}\w+|{%.*?%}|{{.*?}}|<code>.*?</code>",
            "",
            path.read_text(encoding="utf-8"),
        )
        words = set(re.findall(r"[A-Za-z]{3,}", re.sub(r"(?s)<.*?>", "", bare)))
        assert words <= {"Caudal", "PDF", "CSV", "EPANET", "Excel", "xlsx", "inp", "json"}, path


def test_every_example_in_spanish_as_a_page_and_a_pdf(client, owner):
    Preferences.objects.create(user=owner, language="es")
    for design in create_examples(read_examples(), owner).designs.all():
        before = design.newest().document
        save(client, design, name="Otro")
        assert design.newest().document == before | {"name": "Otro"}
        assert "Presión de entrada" in pages(client.get(f"/designs/{design.pk}/report.pdf").content)[0]
        if design.kind == "pivot":
            assert re.search(r"\d,\d\d m</dd>", text(client.get(design.get_absolute_url())))
    for survey in Survey.objects.all():
        first = pages(client.get(f"/surveys/{survey.pk}/report.pdf").content)[0]
        assert survey.kind != "cans" or first.index("Tabla del porcentual") < first.index("Reparaciones")
        assert client.get(f"/surveys/{survey.pk}/report.xlsx").status_code == 200


def test_a_list_edited_in_spanish(client, owner, make):
    Preferences.objects.create(user=owner, language="es")
    design = make("three-regulators")
    outlets = shown(client, design)["outlets"][0]
    assert outlets.startswith("Distancia (m)")
    save(client, design, outlets=outlets.replace("0,5", "0.46"))
    assert {one.exponent for one in design.newest().parsed.outlets} == {0.46}


def test_a_pivots_pdf(client, owner, make):
    Preferences.objects.create(user=owner, system="us")
    content = client.get(
        f"/designs/{make('la-gloria-1-renozzle', name='<b>North</b> & co').pk}/report.pdf?paper=letter"
    ).content
    assert PdfReader(io.BytesIO(content)).pages[0].mediabox[2:] == [612, 792]
    cover, *middle, card = pages(content)
    assert all(
        words in cover
        for words in (
            "<b>North</b> & co",
            "60.0 psi",
            "End gun",
            "revision 1",
            "owner",
            "Warning",
            "C: 140",
            "Totals by span",
        )
    )
    assert all(words in "".join(middle) for words in ("Sprinkler chart", "Tower 10", "Parts list", "Methods"))
    assert "Timer table" in card and "48.3" in card


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.parametrize(("system", "language"), [("metric", "es"), ("us", "en")])
def test_an_exported_chart_imports_unchanged(client, owner, make, extension, system, language):
    Preferences.objects.create(user=owner, system=system, language=language)
    model = {
        "name": "=1+1",
        "source": "Synthetic",
        "k": 28,
        "nozzles_mm": [3.3, 4, 5, 6, 7, 8.15],
        "wetted_diameter_m": 20,
    }
    package = {
        "sprinklers": ["=1+1", "70CSPH"],
        "end_guns": ["85EWPSH-BN"],
        "regulators": ["Senninger PMR-MF"],
        "plug_inner": True,
    }
    design = make(
        "la-gloria-2-renozzle",
        package=package,
        catalogue={"sprinklers": [model]},
        every_outlet={"regulator_m": 25, "drop_m": 1.5},
    )
    save(client, design, locks=["n1"], locks__n1__outlet="21", locks__n1__plugged="on")
    before = client.get(design.get_absolute_url()).context["result"]
    assert before.design.outlets[20].locked
    content = client.get(f"/designs/{design.pk}/report.{extension}").content
    if extension == "xlsx":
        rows = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
        assert isinstance(rows[1][1], float) and "(" in rows[0][1] and any("=1+1" in row for row in rows)
    else:
        assert b"'=1+1" in content
    throw = "60" if system == "us" else "18,288"
    send_again(client, upload(client, f"/designs/{design.pk}/chart/", content, throw_m=throw), accept="theirs")
    after = client.get(design.get_absolute_url()).context["result"]
    assert design.revisions.count() == 3 and after.solution.outlet_flow == approx(before.solution.outlet_flow, rel=1e-7)
    assert [one.sprinkler for one in after.design.outlets] == [one.sprinkler for one in before.design.outlets]


@pytest.mark.parametrize("extension", ["pdf", "xlsx", "csv", "inp"])
@pytest.mark.parametrize("case", ["citrus-64", "drip-steep-fall", "three-regulators"])
def test_the_command_writes_each_format(caudal, tmp_path, case, extension):
    assert caudal("export", cases.path(case), "-o", tmp_path / f"out.{extension}", "--language", "es")[0] == 0
    start = {"pdf": b"%PDF", "xlsx": b"PK", "csv": b"\xef\xbb\xbf", "inp": b"[TITLE]"}[extension]
    assert (tmp_path / f"out.{extension}").read_bytes().startswith(start)
