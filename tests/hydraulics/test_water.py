"""Depth, uniformity and agronomy."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydraulics.pivot import agronomy, depth
from hydraulics.units import FOOT, GPM, HOUR, INCH
from tests import cases

SPAN = {"inner_diameter_mm": 200, "hazen_williams_c": 140}
CITRUS = {"type": "citrus", "row_spacing_m": 6, "first_row_m": 12, "drop_offset_m": 2, "strip_width_m": 4}


@given(st.integers(0, 10_000), st.sampled_from(["elliptical", "triangular"]), st.booleans())
def test_the_water_on_the_ground_is_the_water_pumped(seed, pattern, with_gun):
    rng = np.random.default_rng(seed)
    length = float(rng.choice([8, 40, 400]))
    model = {"name": "Test", "source": "Synthetic", "k": 28, "nozzles_mm": [5], "pattern": pattern}
    model |= {"wetted_diameter_m": rng.uniform(1, 40), "wetted_diameter_m_per_lps": rng.uniform(0, 10)}
    distances = np.sort(rng.uniform(0, length, rng.integers(1, 30))).tolist()
    outlets = [{"distance_m": x, "sprinkler": "Test", "nozzle_mm": rng.uniform(2, 9)} for x in distances]
    gun = {
        "end_gun": True,
        "throw_m": rng.uniform(3, 50),
        "arc_deg": rng.uniform(30, 180),
        "sprinkler": "Test",
        "nozzle_mm": 20,
    }
    pipes, catalogue = [SPAN | {"length_m": length}], {"sprinklers": [model]}
    result = cases.result("citrus-64", pipes=pipes, outlets=outlets + [gun] * with_gun, catalogue=catalogue)
    cover, flow = result.cover, result.solution.outlet_flow
    area = 2 * math.pi * cover.radius * cover.width
    assert cover.sprinklers @ area == approx(flow[: len(outlets)].sum(), rel=0.005)
    assert cover.gun @ area == approx(flow[len(outlets) :].sum(), rel=0.005)
    assert not cover.gun[cover.radius < length - cover.width].any()


@pytest.mark.parametrize(("triangular", "peak"), [(False, 1.5), (True, 3)])
def test_true_arcs_at_their_two_limits(triangular, peak):
    kind, a = np.array([triangular]), np.array([10.0])
    assert depth.along_the_arc(np.array([1e-6]), np.array([0.0]), a, kind) == approx(peak / (math.pi * 100), rel=1e-4)
    s = np.linspace(4991, 5009, 7)
    straight = depth.across_the_path((s - 5000) / 10, kind) / (2 * math.pi * s * 10)
    assert depth.along_the_arc(s, np.array([5000.0]), a, kind) == approx(straight, rel=0.002)


def dillons_machine(**changes):
    plain = {
        "pipes": [SPAN | {"length_m": 1250 * FOOT}, SPAN | {"length_m": 80 * FOOT, "overhang": True}],
        "outlets": None,
        "layout": {"type": "even", "spacing_m": 3},
        "design_flow_lps": 750 * GPM * 1000,
        "last_tower_speed_m_per_min": 9 * FOOT,
    }
    return cases.result("citrus-64", **plain | changes)


def test_timer_table_on_a_full_and_a_half_circle():
    full, half = dillons_machine().as_json()["timer"], dillons_machine(arc_deg=180).as_json()["timer"]
    assert (full[0]["percent"], full[0]["hours"]) == (100, approx(14.54, abs=0.005))
    assert full[0]["depth_mm"] / 25.4 == approx(0.19, abs=0.005)
    assert full[5]["net_depth_mm"] == approx(2 * 0.85 * full[0]["depth_mm"])
    assert (half[0]["hours"], half[0]["depth_mm"]) == approx((7.272, full[0]["depth_mm"]), abs=0.001)


def test_la_gloria_1_pumps_20_9_mm():
    # 20.9 mm is for the design flow, 63.09 L/s. The chart gives 62.362.
    assert cases.result("la-gloria-1").as_json()["timer"][0]["depth_mm"] == approx(20.9 * 62.362 / 63.09, abs=0.05)


def test_published_constants():
    acre = 43560 * FOOT**2
    assert agronomy.capacity(INCH / (24 * HOUR), acre, 1, 1) / GPM == approx(18.9, abs=0.05)
    assert agronomy.peak_rate(GPM, FOOT, FOOT, FOOT) / (INCH / HOUR) == approx(122.5, abs=0.06)
    assert [agronomy.surface_storage(s) / INCH for s in (0.01, 0.02, 0.05, 0.06)] == approx([0.5, 0.3, 0.1, 0])


def test_runoff_against_a_steady_intake_by_hand():
    # Above half its peak, an ellipse of unit height and width holds π/6 - √3/8.
    runoff = agronomy.Runoff(peak=100 / HOUR, intake=50 / HOUR, decay=0, storage=10)
    assert runoff.longest_pass() / HOUR == approx(10 / (100 * (math.pi / 6 - 3**0.5 / 8)), rel=1e-4)
    assert agronomy.Runoff(1, 2, 0, 0).longest_pass() == math.inf


def test_runoff_starts_where_the_ellipse_touches_the_intake_curve():
    # 2 √(u (1 - u)) × √(u t) peaks at u = 2/3, at 4 √t / √27.
    runoff = agronomy.Runoff(peak=100 / HOUR, intake=20 / HOUR, decay=0.5, storage=0)
    assert runoff.longest_pass() / HOUR == approx((20 / 100) ** 2 * 27 / 16, rel=1e-3)


def test_soil_and_crop_limits_reach_the_result():
    crop = {"peak_use_mm_per_day": 10, "efficiency_percent": 80, "root_zone_mm": 20}
    spray = {"package": {"sprinklers": ["Nelson R3000 (3TN nozzles)"]}, "every_outlet": {"regulator_m": 10.5}}
    heavy = dillons_machine(agronomy=crop | {"intake_mm_per_h": 4, "slope_percent": 4}, **spray)
    assert {"under_capacity", "runoff"} <= cases.codes(heavy)
    light = dillons_machine(agronomy=crop | {"intake_mm_per_h": 900}, **spray)
    assert "runoff" not in cases.codes(light)
    assert light.as_json()["agronomy"]["greatest_depth_mm"] == approx(25)
    assert light.as_json()["agronomy"]["capacity_lps"] == approx(10 * math.pi * (1330 * FOOT) ** 2 / 0.8 / 86400)


def test_the_greatest_depth_is_the_one_at_the_least_safe_speed():
    spray = {"package": {"sprinklers": ["Nelson R3000 (3TN nozzles)"]}, "every_outlet": {"regulator_m": 10.5}}
    found = dillons_machine(agronomy={"intake_mm_per_h": 15}, **spray).as_json()
    limits, at_full_speed = found["agronomy"], found["timer"][0]["depth_mm"]
    assert limits["greatest_depth_mm"] == approx(at_full_speed * 9 * FOOT / limits["least_speed_m_per_min"])


def test_citrus_depth_in_the_strip_and_litres_a_tree():
    result = cases.result("citrus-64", layout=CITRUS | {"tree_spacing_m": 4}, last_tower_speed_m_per_min=2)
    first = result.as_json()["timer"][0]
    seconds = 2 * math.pi * 200 / 2 * 60
    assert first["strip_depth_mm"] == approx(19.5 * seconds / (math.pi * 200**2) * 6 / 4, rel=1e-5)
    assert first["litres_a_tree"] == approx(2 * 0.034821 * seconds / (2 * math.pi * 12 / 4), rel=1e-4)
    assert result.evenness.cu == approx(1, abs=1e-4)
