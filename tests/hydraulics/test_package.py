"""Nozzle packages, measured by a method written out again here from the published formulas."""

import csv
import io
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from catalogue import shipped
from hydraulics.analysis import analyse
from hydraulics.formats import dealer_chart
from hydraulics.formats.design_file import parse_design, read_design
from hydraulics.formats.locating import Choices, locate
from hydraulics.formats.sheets import read_sheets
from hydraulics.messages import InputError
from hydraulics.pivot.comparison import compare
from tests import cases

GPM, PSI = 0.0630902, 0.70307
THESIS_TABLE = (cases.ROOT / "catalogue/data/impact-sprinklers-1991.csv").read_text()
MODELS = {row["model"]: row for row in csv.DictReader(io.StringIO(THESIS_TABLE))}
WOBBLER = "Senninger i-Wob2 (UP3 nozzles)"


def heermann_hein(outlets, length):
    s = np.linspace(0.1, 0.9, 2000) * length
    depth = sum(
        one["flow_lps"]
        / (s * one["wetted_radius_m"])
        * np.maximum(1 - ((s - one["distance_m"]) / one["wetted_radius_m"]) ** 2, 0)
        for one in outlets
    )
    return 100 * (1 - np.sum(s * abs(depth - np.average(depth, weights=s))) / np.sum(s * depth))


def renozzle(**changes):
    return cases.result("la-gloria-2-renozzle", **changes)


def low_pressure(regulator_m=7, **package):
    layout, fittings = {"type": "even", "spacing_m": 2.5}, {"regulator_m": regulator_m} if regulator_m else None
    return renozzle(outlets=None, layout=layout, every_outlet=fittings, package={"sprinklers": [WOBBLER], **package})


@pytest.mark.parametrize(("pivot", "least_cu"), [(1, 97.0), (2, 98.3), (3, 98.3)])
def test_renozzle_cases(pivot, least_cu):
    document = cases.document(f"la-gloria-{pivot}-renozzle")
    result = cases.result(f"la-gloria-{pivot}-renozzle").as_json()
    *sprinklers, gun = result["outlets"]
    length, flow = gun["distance_m"], document["design_flow_lps"]
    assert result["inlet"]["flow_lps"] == approx(flow, rel=0.01)
    assert gun["flow_lps"] == approx(flow * (1 - (length / (length + gun["wetted_radius_m"])) ** 2), rel=0.05)
    for outlet in result["outlets"]:
        row = {key: float(value or 0) for key, value in list(MODELS[outlet["sprinkler"]].items())[2:-1]}
        inches, gpm = outlet["nozzle_mm"] / 25.4, outlet["flow_lps"] / GPM
        assert inches * 64 == approx(round(inches * 64))
        assert row["min_nozzle_in"] - 1e-9 <= inches <= row["max_nozzle_in"] + 1e-9
        assert row["min_flow_gpm"] <= gpm <= row["max_flow_gpm"]
        assert gpm == approx(
            row["k"] * (inches**2 + row["fixed_second_nozzle_in"] ** 2) * (outlet["pressure_m"] / PSI) ** 0.5
        )
        radius = 0.1524 * (row["wetted_diameter_intercept_ft"] + row["wetted_diameter_ft_per_gpm"] * gpm)
        assert outlet["wetted_radius_m"] <= radius if outlet is gun else outlet["wetted_radius_m"] == approx(radius)
    assert heermann_hein(sprinklers, length) >= least_cu
    assert result["uniformity"]["cu_percent"] == approx(heermann_hein(sprinklers, length), abs=0.1)
    assert sum(one["sprinkler"] != other["sprinkler"] for one, other in pairwise(sprinklers)) <= 5


def compared(pivot, content=None):
    table = locate(read_sheets(content or cases.table(f"la-gloria-{pivot}-dispiv")), dealer_chart.COLUMNS, 3, Choices())
    chart, design = dealer_chart.read_chart(table), parse_design(cases.document(f"la-gloria-{pivot}"))
    return compare(chart, chart.on(design, shipped.library("sprinklers"), design.gun.throw_m), shipped.library)


@pytest.mark.parametrize(("pivot", "cu"), [(1, 95.9), (2, 98.1), (3, 97.6)])
def test_dispivs_own_packages(pivot, cu):
    comparison = compared(pivot)
    assert 100 * comparison.theirs.evenness.cu == approx(cu, abs=0.05)
    assert comparison.ours.evenness.cu > comparison.theirs.evenness.cu
    assert len(comparison.by_outlet().rows) == len(comparison.theirs.machine.distance)


def test_a_chart_with_towers_fractions_numbers_and_plugs():
    chart = """Carta de aspersores
Salida;Distancia (m);Modelo;Boquilla
1;15;Tapón;
2;30,5;30WH/30WSH;9/64
Torre 1;38,4;;
3;60;14070WH-BN;#13
4;90;Nelson R3000 (3TN nozzles);#24
5;120;70CWH-BN;7,94 mm
"""
    outlets = compared(1, chart.encode("cp1252")).theirs.machine.design.outlets
    assert [one.distance_m for one in outlets] == [15, 30.5, 60, 90, 120]
    assert outlets[0].plugged
    assert [one.nozzle_mm / 25.4 for one in outlets[1:]] == approx([9 / 64, 13 / 64, 24 / 128, 20 / 64])


def test_a_regulator_may_be_written_with_its_model():
    text = b"Distance (m);Model;Nozzle;Regulator\n3;A;#12;PSR-2 10 psi\n6;A;#12;15psi"
    chart = dealer_chart.read_chart(locate(read_sheets(text), dealer_chart.COLUMNS, 3, Choices()))
    assert chart.printed(dealer_chart.REGULATOR) == approx([7.0307, 10.54605])


def test_a_stored_package_needs_no_catalogue_and_gives_the_same_numbers():
    first = renozzle()
    assert analyse(parse_design(first.design.document())).as_json() == first.as_json()


def test_a_given_nozzle_stays_and_its_neighbours_make_up_for_it():
    outlets, free = cases.document("la-gloria-2-renozzle")["outlets"], renozzle()
    outlets[25] |= {"sprinkler": "30WH/30WSH", "nozzle_mm": 4.7625}
    result = renozzle(outlets=outlets)
    assert result.machine.nozzle_mm[25] == 4.7625
    assert result.solution.outlet_flow[[24, 26]].sum() > free.solution.outlet_flow[[24, 26]].sum()


def test_plugs_are_offered_and_then_used_near_the_pivot():
    offered, plugged = low_pressure(), low_pressure(plug_inner=True)
    assert "smallest_too_large" in cases.codes(offered) and offered.machine.is_open.all()
    assert 0 < plugged.machine.distance[~plugged.machine.is_open].max() < 40
    assert plugged.cover.evenness(0, 40).cu > offered.cover.evenness(0, 40).cu + 0.1


def test_a_model_too_large_for_most_of_the_machine_still_waters_its_centre():
    layout = {"outlets": None, "layout": {"type": "even", "spacing_m": 1.5}, "design_flow_lps": 42}
    machine = cases.result(
        "la-gloria-2-renozzle", package={"sprinklers": ["30H-20"], "plug_inner": True}, **layout
    ).machine
    assert machine.distance[machine.is_open][0] < 40


def test_a_citrus_rows_two_nozzles_are_at_most_a_size_apart():
    rows = {"type": "citrus", "row_spacing_m": 6, "first_row_m": 12, "drop_offset_m": 2, "strip_width_m": 4}
    changes = {"outlets": None, "layout": rows, "design_flow_lps": 35, "package": {"sprinklers": ["Generic rotator"]}}
    sizes = cases.result("citrus-132", **changes).machine.nozzle_mm.reshape(-1, 2)
    assert abs(sizes[:, 0] - sizes[:, 1]).max() <= 25.4 / 128 + 1e-6


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"every_outlet": {"drop_m": 24}}, "implausible_drop"),
        ({"pipes": [{"length_m": 200, "inner_diameter_mm": 4267, "hazen_williams_c": 140}]}, "implausible_bore"),
        ({"ground": [{"distance_m": 0, "elevation_m": 0}, {"distance_m": 90, "elevation_m": 2}]}, "ground_stops_short"),
        ({"inlet": {"min_pressure_m": 15}, "circle": {"slope_percent": 2}}, "below_least_pressure"),
    ],
)
def test_a_likely_slip_is_warned_of(changes, code):
    assert cases.codes(cases.result("citrus-64", **changes)) == {code}


def test_each_outlet_gets_a_regulator_that_holds_its_flow():
    result = low_pressure(plug_inner=True, regulators=["Senninger PMR-MF", "Senninger PSR-2"])
    for name, flow in zip(result.machine.regulator_names, result.solution.outlet_flow * 1000 / GPM, strict=True):
        assert name == (None if flow == 0 else "Senninger PMR-MF" if flow >= 2 else "Senninger PSR-2")
    counts = [row[3] for row in result.parts_list().rows if str(row[0]) == "Regulator"]
    assert sum(counts) == result.machine.is_open.sum()


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: low_pressure(None), "No nozzle fits 138 outlets between 2.5 m and 345.0 m: 42.*too high.*regulators"),
        (lambda: low_pressure(2), "2.00 m is too low"),
        (lambda: renozzle(inlet={"pressure_m": 3}), "No allowed end gun works"),
        (lambda: renozzle(inlet={"flow_lps": 42}), "needs a pressure"),
        (lambda: renozzle(package={"sprinklers": ["70cwh bn"]}), "package.sprinklers.0: .*Did you mean “70CWH-BN”"),
    ],
)
def test_where_nothing_fits(make, reason):
    with pytest.raises(InputError, match=reason):
        make()


def test_a_model_too_small_is_named_with_its_outlets():
    result = renozzle(package={"sprinklers": ["L2020H-BN"]})
    assert {"largest_too_small", "design_flow_missed", "gun_not_chosen"} <= cases.codes(result)


def test_the_low_pressure_example_is_regulated_on_a_slope():
    result = analyse(read_design((cases.ROOT / "examples/low-pressure-slope.json").read_bytes()), shipped.library)
    assert result.solution.nozzle_pressure == approx(10 * PSI) and np.ptp(result.solution.outlet_pressure) > 10
    assert result.solution.inlet_flow == approx(0.05, rel=0.01) and not result.warnings


def test_a_line_takes_catalogue_sprinklers():
    outlets = [{"distance_m": 0, "sprinkler": "70CSPH", "nozzle_mm": 6.35}]
    solution = cases.result("tiny-flow", outlets=outlets, inlet={"pressure_m": 49 * PSI}).solution
    assert solution.inlet_flow * 1000 / GPM == approx(28.46 * (0.25**2 + 0.125**2) * 7)


def test_totals_by_span_add_up_the_outlets_on_each():
    outlets = [{"distance_m": at, "flow_lps": flow} for at, flow in ((20, 1), (50, 2), (70, 4))]
    pipes = [{"length_m": 50, "inner_diameter_mm": 150, "hazen_williams_c": 140}] * 2
    rows = cases.result("citrus-64", pipes=pipes, outlets=outlets).span_totals().rows
    assert [row[3] for row in rows] == [2, 1, 3] and [row[-1] for row in rows] == approx([0.003, 0.004, 0.007])
