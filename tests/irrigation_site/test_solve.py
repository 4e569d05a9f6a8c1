"""`caudal solve`, on good files and bad."""

import json

import pytest
from pytest import approx

from tests import cases

PIPE = {"length_m": 200, "inner_diameter_mm": 162, "hazen_williams_c": 125}


def test_json_holds_the_public_keys(caudal):
    code, out, err = caudal("solve", cases.path("dry-outlet"), "--json")
    result = json.loads(out)
    assert (code, err) == (0, "")
    assert result["inlet"]["flow_lps"] == approx(0.60356, abs=1e-5)
    assert result["outlets"][-1]["pressure_m"] == approx(-3, abs=1e-3)
    assert set(result["outlets"][0]) == {"distance_m", "pressure_m", "flow_lps"}
    assert set(result["warnings"][0]) == {"code", "message"}


def test_readable_table_in_us_units(caudal):
    code, out, _ = caudal("solve", cases.path("la-gloria-1"), "--units", "us")
    assert code == 0
    assert all(text in out for text in ("60.0 psi", "45.4 psi", "Tower 10", "End gun", "Chu and Moe"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_however_it_was_saved(caudal, tmp_path, encoding):
    text = json.dumps(cases.document("citrus-64", name="Cítricos de Peña"), ensure_ascii=False, indent=1)
    (tmp_path / "design.json").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    code, out, _ = caudal("solve", tmp_path / "design.json")
    assert code == 0
    assert "Cítricos de Peña" in out and "19.26 m" in out


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"inlet": {"pressure_m": float("nan")}}, "inlet.pressure_m: This must be a finite number, not NaN"),
        ({"inlet": {"pressure_m": "20"}}, "inlet.pressure_m: This must be a number"),
        ({"inlet": {"pressure_m": 20, "flow_lps": 3}}, "inlet: Give exactly one of"),
        ({"inlet": {"flow_lps": 3}}, "inlet: Every outlet has a fixed flow"),
        ({"pipes": [PIPE | {"length_m": -200}]}, "pipes.0.length_m: This must be at least"),
        ({"pipes": [PIPE | {"length_m": 199}]}, "outlets.63.distance_m: The outlet at 200.00 m is past the end"),
        ({"pipes": [PIPE | {"lenght_m": 1}]}, "pipes.0.lenght_m: Unknown key. Did you mean “length_m”?"),
        ({"friction": "darcy-weisbach"}, "pipes.0.roughness_mm"),
        ({"format": 2}, "format: This file is in format 2, from a later Caudal"),
        ({"kind": "canal"}, "kind: "),
        ({"outlets": [{"distance_m": 1, "flow_lps": 0.001}] * 20_001}, "20001 outlets, and the limit is 20,000"),
    ],
)
def test_a_bad_value_is_named(caudal, tmp_path, changes, reason):
    (tmp_path / "design.json").write_text(json.dumps(cases.document("citrus-64", **changes)))
    code, out, err = caudal("solve", tmp_path / "design.json", "--json")
    assert (code, out) == (2, "")
    assert reason in err


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "empty"),
        (b'{"format": 1,\n "kind": }', "line 2"),
        (b"[1]", "not a design file"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"name": "a", "name": "b"}', "name: This key appears twice"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b" " * 11_000_000, "limit of 10 MB"),
        (None, "cannot be read"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named(caudal, tmp_path, content, reason):
    if content is not None:
        (tmp_path / "design.json").write_bytes(content)
    code, _, err = caudal("solve", tmp_path / "design.json")
    assert code == 2
    assert reason in err
