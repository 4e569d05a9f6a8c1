"""Gauges, flows and cans, against the published table and hand calculations."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from hydraulics.field.bands import Profile, find_bands
from hydraulics.field.readings import Conditions, Readings
from hydraulics.field.regressions import Regression
from hydraulics.field.survey import analyse_survey
from hydraulics.messages import InputError
from hydraulics.units import METRIC, Units
from tests import cases
from tests.can_tests import LINES, can_tests

EXAMPLES = cases.ROOT / "examples"


def readings(kind, distance, value):
    rows = np.arange(len(distance))
    return Readings(kind, ["1"], np.array(distance, float), np.array(value, float), rows * np.nan, rows * 0, rows + 2)


@pytest.mark.parametrize(
    ("pivot", "mape", "c", "fitted", "left_out"),
    [(1, 3.99, 128.4, 1.42, 1.50), (2, 1.55, 130.9, 1.18, 1.34), (3, 6.02, 133.8, 1.55, 1.65)],
)
def test_la_gloria_gauges(caudal, pivot, mape, c, fitted, left_out):
    files = EXAMPLES / f"la-gloria-{pivot}-gauges.csv", "--design", cases.path(f"la-gloria-{pivot}")
    result = json.loads(caudal("survey", *files, "--json")[1])
    calibrated = result["calibrated"]
    found = result["mape_percent"], calibrated["mape_percent"], calibrated["cross_validated_mape_percent"]
    assert found == approx((mape, fitted, left_out), abs=0.006)
    assert calibrated["hazen_williams_c"] == approx(c, abs=0.05) and calibrated["determined"]
    assert "Citrus" in caudal("survey", *files, "--method", "citrus")[1]


def test_calibration_recovers_a_known_roughness_and_inlet_pressure():
    pipes = [pipe | {"roughness_mm": 0.6} for pipe in cases.document("sugar-cane")["pipes"]]
    distance = np.linspace(10, 500, 80)
    true = cases.result("sugar-cane", pipes=pipes, inlet={"pressure_m": 25}).solution.pressure_at(distance)
    fit = analyse_survey(
        readings("gauges", distance, true), cases.result("sugar-cane"), Conditions(), fit_inlet=True
    ).calibration
    assert (fit.value, fit.solution.inlet_pressure) == approx((0.0006, 25), rel=1e-3)


def test_the_interval_holds_the_true_c_about_19_times_in_20():
    design, rng, distance = cases.result("la-gloria-1"), np.random.default_rng(0), np.linspace(40, 380, 61)
    true = design.solution.pressure_at(distance)
    fits = [
        analyse_survey(readings("gauges", distance, true + rng.normal(0, 0.5, 61)), design, Conditions()).calibration
        for _ in range(100)
    ]
    assert 89 <= sum(fit.interval[0] <= 140 <= fit.interval[1] for fit in fits) <= 99


@pytest.mark.parametrize(
    ("distance", "pressure", "code"),
    [([2, 4, 6, 8], [20.3, 19.6, 20.2, 19.7], "undetermined"), ([50, 100], [19.7, 19.4], "not_calibrated")],
)
def test_readings_that_cannot_determine_c(distance, pressure, code):
    assert cases.codes(
        analyse_survey(readings("gauges", distance, pressure), cases.result("citrus-64"), Conditions())
    ) == {code}


def test_gauges_at_the_nozzle_read_past_the_drop():
    design = cases.result("citrus-64", every_outlet={"drop_m": 2})
    assert analyse_survey(readings("nozzle_gauges", [199.5], [21]), design, Conditions()).calculated == approx(
        21.256, abs=0.001
    )
    with pytest.raises(InputError, match="Row 3: 600.0 m is past the end"):
        analyse_survey(readings("gauges", [100, 600], [19, 19]), design, Conditions())


def test_flows_rebuild_the_pressures_and_flag_outlets():
    design = cases.result("sugar-cane")
    distance, flow = design.machine.distance, design.solution.outlet_flow.copy()
    sound = analyse_survey(readings("flows", distance, flow), design, Conditions(inlet_pressure_m=24.458))
    assert sound.rebuilt.end_pressure == approx(20.772, abs=0.001) and not sound.faults and len(sound.regressions) == 3
    flow[[20, 90, 120]] *= [1.2, 0.7, 0]
    faults = analyse_survey(readings("flows", distance + 0.4, flow), design, Conditions()).faults
    assert faults == {20: "worn", 90: "partly_blocked", 120: "blocked"}


def test_regressions_recover_their_equations():
    flow, distance = np.linspace(1e-4, 4e-4, 9), np.linspace(0, 400, 9)
    exponential = Regression.fit("outlet_flow", flow, 24 * np.exp(-500 * flow))
    assert exponential.equation(METRIC) == "P = 24 e^(-0.5 q)  [m; L/s]" and exponential.errors.r2 == approx(1)
    quadratic = Regression.fit("distance", distance, 30 - 0.02 * distance + 2e-5 * distance**2)
    assert quadratic.coefficients(Units("us", "m")) == approx([30, -0.02 * 0.3048, 2e-5 * 0.3048**2])
    assert quadratic.outside(300) is None and "0.0 m to 400.0 m" in str(quadratic.outside(450))


def test_field_emission_uniformity():
    flows = readings("flows", [10, 30, 60, 90], np.array([3, 4, 4, 5]) / 3.6e6)
    assert analyse_survey(flows, cases.result("drip-level"), Conditions()).as_json()[
        "emission_uniformity_percent"
    ] == approx(75)


def test_cans_by_hand_with_and_without_an_excluded_one():
    cans = readings("cans", [10, 20, 30, 40, 50], np.array([8, 12, np.nan, 10, 50]) / 1000)
    result = analyse_survey(
        cans, cases.result("la-gloria-1"), Conditions(timer_percent=50, flow_lps=63.09), excluded=[4]
    )
    found, mean = result.as_json(), 720 / 70
    assert (found["readings"], found["skipped"], found["mean_depth_mm"]) == (3, 1, approx(mean))
    assert found["cu_percent"] == approx(100 * (1 - (10 * (mean - 8) + 20 * (12 - mean) + 40 * (mean - 10)) / 720))
    assert found["du_percent"] == approx(100 * (10 * 8 + 7.5 * 10) / 17.5 / mean)
    assert found["with_excluded"]["mean_depth_mm"] == approx(3220 / 120)
    assert found["pumped_depth_mm"] == approx(2 * 20.9, abs=0.1)
    assert result.timer_table().rows[0][-1] * 1000 == approx(mean / 2)


def test_the_blocked_spray_comes_first_nine_times_in_ten():
    hits = alarms = 0
    for seed in range(100):
        test, baseline, fault = can_tests(seed, *LINES[seed % 4])
        dry = [band for band in find_bands(Profile.of(test), Profile.of(baseline)) if band.change < 0]
        hits += bool(dry) and abs(dry[0].centre - fault) <= 4
        test, baseline, _ = can_tests(seed, *LINES[seed % 4], blocked=False)
        alarms += any(band.is_likely for band in find_bands(Profile.of(test), Profile.of(baseline)))
    assert hits >= 90 and alarms <= 10


def test_the_synthetic_example_names_its_outlet(caudal):
    files = EXAMPLES / "synthetic-cans-blocked.csv", "--design", EXAMPLES / "low-pressure-slope.json"
    band = json.loads(caudal("survey", *files, "--baseline", EXAMPLES / "synthetic-cans-sound.csv", "--json")[1])[
        "dry_bands"
    ][0]
    assert band["centre_m"] == approx(250, abs=4) and 100 in band["outlets"] and band["span"] == 5
    assert 0 < band["cu_gain_percent"] < 2


@pytest.mark.parametrize("count", [1, 4, 13, 40])
def test_even_or_tiny_tests_have_no_bands(count):
    cans = readings("cans", np.arange(1, count + 1), [0.01] * count)
    for one in (cans, replace(cans, distance=cans.distance * 0 + 5)):
        result = analyse_survey(one, None, Conditions(), baseline=one).as_json()
        assert result["dry_bands"] == [] and result["cu_percent"] == approx(100)
