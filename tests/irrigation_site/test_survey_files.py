"""Every form of table gives the clean file's result, or a message that names the cause."""

import io
import json
import re
import zipfile

import pytest
import xlsxwriter
import xlwt
from pytest import approx

CANS = [(10.5, 8.5, 9), (20, 12, 11), (30, None, 10.5), (40, 10, 7.5)]
CLEAN = [["line", "distance_m", "depth_mm"], *(["AB"[side], can[0], can[1 + side]] for side in (0, 1) for can in CANS)]
AREA = ["--can-area-cm2", "50"]


def volume(depth):
    return "---" if depth is None else depth * 5


def delimited(rows, mark=",", decimal=".", encoding="utf-8", start=""):
    cells = [
        ["" if c is None else c if isinstance(c, str) else f"{c:.9g}".replace(".", decimal) for c in row]
        for row in rows
    ]
    return (start + "\r\n".join(mark.join(row) for row in cells)).encode(encoding)


def xlsx(sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def xls(rows):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Test")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    book.save(file)
    return file.getvalue()


def ods(rows):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return (
            "<table:table-cell/>"
            if value is None
            else f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        )

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        table = f'<office:spreadsheet><table:table table:name="Test">{body}</table:table></office:spreadsheet>'
        archive.writestr(
            "content.xml", f"<office:document-content><office:body>{table}</office:body></office:document-content>"
        )
    return file.getvalue()


def headed(*headers):
    return [list(headers), *CLEAN[1:]]


SIDE_BY_SIDE = [
    ["Pivot 7 catch can test"],
    ["Wind (mph)", 3, None, "Date", "2024-06-01"],
    [],
    [None, "Line A", None, None, None, None, None, "Line B"],
    [None, *["Can", "DISTANCE FT", "VOLUME ML", "Depth (in)", "Dist x Vol", None] * 2, "Temperature (F)", 71],
    *(
        [None, n, x / 0.3048, volume(a), 0.4, 99, None, n, x / 0.3048, volume(b), 0.4, 99, None, "Crop", "corn"]
        for n, (x, a, b) in enumerate(CANS, 1)
    ),
    [None, "Total", 330, 152, None, 297, None, "Total", 330, 190],
    [],
    [None, "CU", 87.1],
    [None, "Wind at the end", 4],
]
PAIRS = [list(can) for can in CANS]
STACKED = [row[1:] for row in CLEAN]
FORMS = {
    "target-first": (
        delimited(
            [
                ["line", "distance_m", "Target depth (mm)", "Measured depth (mm)"],
                *([*r[:2], 9, r[2]] for r in CLEAN[1:]),
            ]
        ),
        [],
    ),
    "two-distances": (
        delimited(
            [
                ["Linha", "Distância entre coletores (m)", "Distância ao centro (m)", "Lâmina (mm)"],
                *([r[0], 10, *r[1:]] for r in CLEAN[1:]),
            ]
        ),
        [],
    ),
    "north-and-south": (delimited([["Radio (m)", "Lámina norte (mm)", "Lámina sur (mm)"], *PAIRS]), []),
    "merged-header": (delimited([["Distance (m)", "Depth (mm)", None], [None, "Line A", "Line B"], *PAIRS]), []),
    "subtitles": (delimited([STACKED[0], ["Line A"], *STACKED[1:5], ["Line B"], *STACKED[5:]]), []),
    "another-unit-below": (
        delimited([*STACKED[:5], ["distance_m", "depth_cm"], *([x, d / 10] for x, d in STACKED[5:])]),
        [],
    ),
    "labels-beside": (
        delimited(
            [
                ["Note", "distance_m", "Depth 1 (mm)", "Depth 2 (mm)"],
                *([note, *can] for note, can in zip(["Torre 1", None, "Mean wind", None], CANS, strict=True)),
            ]
        ),
        [],
    ),
    "footers": (
        delimited(
            [
                ["Can", "distance_m", "Depth A (mm)", "Depth B (mm)"],
                *([n, *can] for n, can in enumerate(CANS)),
                [None, 100.5, 30.5, 38],
                [],
                ["Std dev", 12.7, 1.8, 1.6],
                [],
                [None, "Time (min)", "Wind (m/s)"],
                [None, 5, 2],
            ]
        ),
        [],
    ),
    "spanish": (delimited(headed("Línea", "Distancia (m)", "Lámina (mm)"), ";", ",", "cp1252"), []),
    "portuguese": (delimited(headed("LINHA", "Raio [m]", "Lâmina (mm)"), "\t", ",", "utf-16"), []),
    "sep-line": (
        delimited([[], *([None, *row, None] for row in CLEAN), [None] * 5], ";", ",", "utf-8-sig", "sep=;\r\n"),
        [],
    ),
    "units-below": (delimited([["Line", "Radius", "Depth"], [None, "m", "mm"], *CLEAN[1:]]), []),
    "outside-in": (delimited([CLEAN[0], *CLEAN[4:0:-1], *CLEAN[:4:-1]]), []),
    "line-named-once": (
        delimited([CLEAN[0], *([row[0] if row[1] == 10.5 else None, *row[1:]] for row in CLEAN[1:])]),
        [],
    ),
    "repeated-header": (delimited([row[1:] for row in [CLEAN[0], *CLEAN[1:5], [], CLEAN[0], *CLEAN[5:]]]), []),
    "shared-distance": (
        delimited(
            [
                ["Distancia pies", "Volumen A (mL)", "Volumen B (mL)"],
                *([x / 0.3048, volume(a), volume(b)] for x, a, b in CANS),
            ]
        ),
        AREA,
    ),
    "side-by-side-csv": (delimited(SIDE_BY_SIDE), AREA),
    "xlsx": (xlsx({"Notes": [["Nothing here"]], "Test": SIDE_BY_SIDE}), AREA),
    "chosen-sheet": (xlsx({"May": CLEAN[:3], "June": CLEAN}), ["--sheet", "june"]),
    "xls": (xls(SIDE_BY_SIDE), AREA),
    "ods": (ods(SIDE_BY_SIDE), AREA),
    "told-the-unit": (delimited(headed("line", "distance", "depth_mm")), ["--unit", "distance=m"]),
    "told-the-column": (delimited(headed("line", "distance_m", "Agua")), ["--column", "depth=C", "--unit", "depth=mm"]),
}


@pytest.fixture
def survey(caudal, tmp_path):
    def run(content, *flags):
        (tmp_path / "readings").write_bytes(content)
        return caudal("survey", tmp_path / "readings", "--json", *flags)

    return run


@pytest.mark.parametrize("form", FORMS)
def test_form(survey, form):
    code, out, err = survey(FORMS[form][0], *FORMS[form][1])
    assert code == 0, err
    found = json.loads(out)
    assert [(line["readings"], line["skipped"]) for line in found["lines"]] == [(3, 1), (4, 0)]
    assert [line["mean_depth_mm"] for line in found["lines"]] == approx([729.25 / 70.5, 929.5 / 100.5])
    assert found["cu_percent"] == approx(json.loads(survey(delimited(CLEAN))[1])["cu_percent"])


def bomb():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(101 * 1024 * 1024))
    return file.getvalue()


REFUSALS = {
    "Both “Depth gross": lambda: b"distance_m,Depth gross (mm),Depth net (mm)\n1,2,3\n2,3,4",
    "“distance” has no unit.*--unit distance=UNIT": lambda: delimited(headed("line", "distance", "depth_mm")),
    "--can-area-cm2: .*volumes": lambda: delimited(headed("line", "distance_m", "volume_ml")),
    "“May”, “June”.*--sheet": lambda: xlsx({"May": CLEAN, "June": CLEAN}),
    "--design: ": lambda: "Distancia (m);Presión (kg/cm²)\n10;2,5".encode(),
    "(?s)Row 2.*“8.5.1”.*Row 3.*negative.*Row 4": lambda: b"distance_m,depth_mm\n1,8.5.1\n2,-3\n,4\n5,5",
    "more cells than there are columns": lambda: b"distance_m,depth_mm\n10,8,5\n20,12,5",
    "decimal mark or a thousands mark": lambda: b'distance_ft,depth_mm\n980,8\n"1,020",9',
    "limit of 100,000": lambda: b"distance_m,depth_mm\n" + b"1,2\n" * 100_001,
    "limit of 10 MB": lambda: b"1,2\n" * 3_000_000,
    "unpacks to more": bomb,
    "cannot be opened": lambda: xlsx({"Test": CLEAN})[:900],
}


@pytest.mark.parametrize("reason", REFUSALS)
def test_refusal(survey, reason):
    code, out, err = survey(REFUSALS[reason]())
    assert (code, out) == (2, "") and re.search(reason, err), err
