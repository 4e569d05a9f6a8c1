"""The batch solver against the single one, and a sweep's rows against the designs that they open as."""

import csv
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from catalogue import shipped
from hydraulics.analysis import analyse
from hydraulics.formats.design_file import parse_design
from hydraulics.line import Inlet, solve
from hydraulics.line.batch import outcomes_of, solve_batch
from hydraulics.line.variations import Batch
from hydraulics.messages import InputError, NoSolution
from hydraulics.sweep.axes import Axis
from hydraulics.sweep.engine import Plan
from tests import cases
from tests.random_lines import LAWS, hard_line, ordinary_line

KNOWN = ["pressure", "pressure", "flow", "end_pressure", "min_pressure", "mean_pressure"]


@settings(max_examples=50)
@given(st.integers(0, 100_000), st.booleans(), st.sampled_from(KNOWN))
def test_batch_equals_single_solves(seed, is_hard, known):
    line, pressure = hard_line(seed, 12) if is_hard else ordinary_line(seed, LAWS[seed % 3])
    rng, count = np.random.default_rng(seed), 24
    value = (solve(line, Inlet("pressure", pressure)).inlet_flow + 1e-9 if known == "flow" else pressure) * rng.uniform(
        0.6, 1.2, count
    )
    diameter = [one * rng.uniform(0.8, 1.5, count) if rng.random() < 0.6 else None for one in line.pipes.diameter]
    slope = rng.uniform(-0.02, 0.02, count) if seed % 2 else None
    batch = Batch(line, Inlet(known, 0), value, diameter, [None] * len(diameter), slope)
    found, reasons = solve_batch(batch)
    for index in range(0, count, 4):
        try:
            expected = outcomes_of(solve(*batch.one(index)))
        except NoSolution as error:
            assert reasons[index].code == error.message.code
            continue
        assert found[1, index] == approx(expected[1], rel=5e-5)
        assert found[:, index] == approx(expected, abs=5e-5 * (1 + abs(expected[0]) + expected[7]))


EVEN = {"outlets": None, "layout": {"type": "even", "spacing_m": 6}}
PUMP = {"inlet": {"pump": {"name": "Generic pump, 65 L/s at 55 m", "lift_m": 12}}}


@pytest.mark.parametrize(
    ("case", "changes", "afresh", "varied"),
    [
        (
            "la-gloria-1",
            {},
            False,
            "pipes.*.hazen_williams_c=110:150:5 pipes.0.inner_diameter_mm=150:200:6 design_flow_lps=40,70",
        ),
        (
            "la-gloria-2-renozzle",
            {},
            False,
            "outer.from_span=1:10:10 outer.inner_diameter_mm=100,127 inlet.min_pressure_m=25,30",
        ),
        ("la-gloria-2-renozzle", {}, False, "slope_percent=-3:3:7 every_outlet.regulator_m=20:45:6 length_m=300,400"),
        ("la-gloria-2-renozzle", {}, True, "design_flow_lps=30,40 sprinkler=70CWH-BN,14070WH-BN"),
        ("la-gloria-2-renozzle", EVEN, False, "layout.spacing_m=5,8 inlet.pressure_m=35,45"),
        ("la-gloria-1-renozzle", PUMP, False, "pipes.*.inner_diameter_mm=140:200:30 inlet.pump.lift_m=5,15"),
        ("sugar-cane", {"riser": {"height_m": 3}}, False, "pipes.0.roughness_mm=0.1,1 inlet.pressure_m=20:30:30"),
        (
            "drip-level",
            {},
            False,
            "inner_diameter_mm=13.2,16 mean_pressure_m=6:12:6 slope_percent=-4:4:5 length_m=80,120",
        ),
        ("drip-level", {}, False, "spacing_m=0.5,1 dripper=Netafim_Aries_1.6_L/h,Netafim_UniRam_2.3_L/h"),
    ],
)
def test_each_row_is_the_design_that_it_opens_as(case, changes, afresh, varied):
    axes = [Axis.parse(key, values.replace("_", " ")) for key, values in (text.split("=") for text in varied.split())]
    plan = Plan(parse_design(cases.document(case, **changes)), axes, afresh, shipped.library)
    rows = plan.solve(np.arange(plan.total))
    assert len(np.unique(rows.values[:3].round(6), axis=1).T) > plan.total / 2
    for number in np.linspace(0, plan.total - 1, 5).astype(int).tolist():
        result = analyse(plan.design_at(number))
        solution = result.shown.solution if case.startswith("drip") else result.solution
        assert rows.values[1, number] == approx(solution.inlet_flow, rel=2e-5)
        lowest = result.shown.exact.lowest if case.startswith("drip") else solution.min_pressure
        assert rows.values[[0, 2], number] == approx([solution.inlet_pressure, lowest], abs=5e-4)


def test_a_block_is_swept_whole():
    design = parse_design(cases.document("drip-level", block={"rows": 4, "row_spacing_m": 2}))
    plan = Plan(design, [Axis("block.rows", [5, 20]), Axis("block.inner_diameter_mm", [30, 46])])
    rows = plan.solve(np.arange(4))
    # A hundred drippers of 4 L/h in each row, at their nominal pressure on average.
    assert rows.values[1] * 3.6e6 == approx([2000, 2000, 8000, 8000], rel=0.005)
    block = analyse(plan.design_at(2)).as_json()["block"]
    assert rows.values[[0, 2], 2] == approx([block["inlet"]["pressure_m"], block["min_pressure_m"]], abs=1e-6)


def test_an_in_line_drippers_bore_cannot_be_varied():
    design = parse_design(cases.document("drip-level", emitter=None, dripper="Netafim Aries 1.6 L/h"))
    with pytest.raises(InputError, match="its own tube"):
        Plan(design, [Axis("inner_diameter_mm", [12, 16])], library=shipped.library)


def test_the_command_writes_a_row_for_every_combination(caudal, tmp_path):
    varied = "--vary", "pipes.0.inner_diameter_mm=0,162,50", "--vary", "inlet.pressure_m=20:49:30"
    assert caudal("sweep", cases.path("citrus-64"), *varied, "-o", tmp_path / "out.csv")[0] == 0
    rows = list(csv.DictReader((tmp_path / "out.csv").open()))
    assert [row["status"] for row in rows] == ["invalid"] * 30 + ["ok"] * 60
    assert "at least 1" in rows[0]["reason"] and rows[0]["inlet_flow_lps"] == ""
    assert [float(rows[31][key]) for key in ("inlet.pressure_m", "inlet_flow_lps", "min_pressure_m")] == approx(
        [21, 19.5, 20.256], abs=0.001
    )
    assert float(rows[60]["min_pressure_m"]) == approx(20 - 0.744 * (162 / 50) ** 4.871, abs=0.3)
    assert rows[60]["warnings"] == "suction high_velocity"


def test_no_solution_is_a_row_with_its_reason(caudal, tmp_path):
    caudal("sweep", cases.path("tiny-flow"), "--vary", "inlet.flow_lps=0.0005,5000", "-o", tmp_path / "out.csv")
    first, second = csv.DictReader((tmp_path / "out.csv").open())
    assert (first["status"], second["status"]) == ("ok", "no_solution") and "No inlet pressure" in second["reason"]


@pytest.mark.parametrize(
    ("varied", "reason"),
    [
        ("inlet.presure_m=1,2", "inlet.presure_m: Unknown key. Did you mean “pressure_m”"),
        ("pipes.7.length_m=1,2", "pipes.7.length_m: .*no entry “7”"),
        ("inlet.pressure_m=1:2", "start:stop:count"),
        ("inlet.pressure_m=nan,2", "must be a number"),
        ("length_m=long", "not a number"),
        ("inlet.pressure_m=1:2:1001 slope_percent=0:1:1000", "1001000 configurations"),
        ("inlet.pressure_m=1:2:1e15", "limit is 1,000,000"),
        ("pipes.0.roughness_mm=1,2", "change nothing"),
        ("water_temperature_c=10,30", "change nothing"),
        ("outer.inner_diameter_mm=120 outer.from_span=0,1", "whole span numbers, from 1 to 2"),
    ],
)
def test_a_mistake_is_refused(caudal, tmp_path, varied, reason):
    code, _, err = caudal("sweep", cases.path("citrus-64"), "--vary", *varied.split(), "-o", tmp_path / "out.csv")
    assert code == 2 and re.search(reason, err) and not list(tmp_path.iterdir())
