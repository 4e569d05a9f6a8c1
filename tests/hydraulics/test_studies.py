"""The Citrus study, least cost, the whole circle, and pumps."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from hydraulics.messages import InputError
from hydraulics.pivot.citrus_study import CitrusStudy
from tests import cases

PRICES = {127: 20, 147: 26, 163: 30, 198: 45}
ECONOMICS = {
    "pipes": [{"inner_diameter_mm": bore, "price": price} for bore, price in PRICES.items()],
    "hours_a_year": 2000,
}
ECONOMICS |= {"tariff": 0.15, "interest_percent": 10, "life_years": 10, "min_pressure_m": 15}


def test_the_citrus_study_gives_the_published_coefficients():
    study = CitrusStudy()
    # The paper gives F to three decimals, which fixes its slope on 1/N only to about 0.04.
    counts, (a, b) = np.array([64, 132, 270]), study.f_fit.coefficients
    assert a + b / counts == approx(0.548 + 0.322 / counts, abs=0.001) and study.f_fit.r2 > 0.99
    assert study.h_fit.coefficients == approx([-1.82, 1.13, -0.31], abs=0.02) and study.h_fit.points == 1407
    assert [row[1] for row in study.runs.rows[::3]] == [200, 404, 818]


def test_least_cost_is_the_best_of_every_layout():
    ground = [{"distance_m": x, "elevation_m": z} for x, z in [(0, 0), (220, 4), (502, -3)]]

    def machine(bores, **changes):
        pipes = [{"length_m": 125.5, "inner_diameter_mm": bore, "roughness_mm": 0.15} for bore in bores]
        return cases.result("sugar-cane", pipes=pipes, ground=ground, velocity_head=False, **changes)

    def yearly(bores):
        solution = machine(bores, inlet={"min_pressure_m": 15}).solution
        energy = 9.80665 * 0.0334 * solution.inlet_pressure / 0.7 * 2000 * 0.15
        return 0.162745 * 125.5 * sum(map(PRICES.get, bores)) + energy + 1e9 * (solution.velocity.max() > 3)

    found = machine([163] * 4, economics=ECONOMICS).as_json()["least_cost"]
    best = min(product(PRICES, repeat=4), key=yearly)
    assert (tuple(found["inner_diameters_mm"]), found["cost_a_year"]) == (best, approx(yearly(best), rel=1e-4))
    with pytest.raises(InputError, match="velocity limit in span 1"):
        machine([163] * 4, economics=ECONOMICS | {"max_velocity_m_per_s": 0.5}).as_json()


@pytest.mark.parametrize(
    "ground",
    [
        {"slope_percent": 2, "uphill_deg": 90},
        {"points": [{"x_m": x, "y_m": y, "elevation_m": 50 + 0.02 * x} for x in (-300, 300) for y in (-300, 300)]},
        {
            "radials": [
                {"bearing_deg": b, "distance_m": r, "elevation_m": z * r}
                for b, z in [(0, 0), (90, 0.02), (180, 0), (270, -0.02)]
                for r in (0, 200)
            ]
        },
    ],
)
def test_three_ways_to_give_a_field_that_rises_to_the_east(ground):
    found = cases.result("citrus-64", circle=ground).as_json()["circle"]
    assert found["worst_bearing_deg"] == 90 and found["regulators_needed"]
    assert [found["bearings"][index]["min_pressure_m"] for index in (0, 9)] == approx([19.256, 15.256], abs=0.001)


def test_the_gun_runs_only_in_its_sectors():
    result = cases.result("la-gloria-1", circle={"gun_sectors": [{"from_deg": 350, "to_deg": 20}]})
    found, pipe, throw = result.as_json()["circle"], result.machine.length, result.machine.throw
    assert result.circle.area == approx(np.pi * (pipe**2 * 11 + (pipe + throw) ** 2) / 12)
    assert [one["bearing_deg"] for one in found["bearings"] if one["gun_on"]] == [0, 10, 350]
    assert [found["bearings"][index]["inlet_flow_lps"] for index in (0, 9)] == approx(
        [62.362, 62.362 - 7.399], abs=0.001
    )
    assert not found["regulators_needed"]


def pumped(points, case="citrus-64", changes=(), **pump):
    curve = [dict(zip(["flow_lps", "head_m", "efficiency_percent"], point, strict=False)) for point in points]
    return cases.result(case, inlet={"pump": {"points": curve, **pump}}, **dict(changes))


def test_a_pump_by_hand():
    supply = {"length_m": 300, "inner_diameter_mm": 150, "hazen_williams_c": 150}
    result = pumped(
        [(0, 50, 70), (39, 30, 70)], changes={"last_tower_speed_m_per_min": 2}, lift_m=10, supply=supply
    ).as_json()
    assert result["inlet"]["pressure_m"] == approx(
        40 - 10 - 10.6668 * 300 * (0.0195 / 150) ** 1.852 / 0.15**4.871, abs=1e-4
    )
    assert result["pump"]["power_kw"] == approx(9.80665 * 0.0195 * 40 / 0.7, rel=1e-4)
    assert result["pump"]["energy_kwh"] == approx(result["pump"]["power_kw"] * np.pi * 200 / 60)


def test_a_pump_that_cannot_reach_the_inlet_says_so():
    with pytest.raises(ValueError, match="at most 43.75 m, which does not reach up the lift of 80.00 m"):
        cases.result("tiny-flow", inlet={"pump": {"name": "Generic pump, 30 L/s at 35 m", "lift_m": 80}})


def test_least_cost_counts_the_pumps_lift():
    economics = {"pipes": [{"inner_diameter_mm": 162, "price": 30}], "hours_a_year": 1000, "tariff": 0.1}
    found = pumped([(0, 30), (19.5, 30), (40, 10)], changes={"economics": economics}, lift_m=10).as_json()
    assert found["least_cost"]["energy_a_year"] == approx(9.80665 * 0.0195 * 30 / 0.7 * 1000 * 0.1, rel=1e-4)


def test_flat_topped_and_humped_curves():
    assert pumped([(0, 30), (20, 30), (40, 20)]).solution.inlet_pressure == approx(30)
    assert pumped([(0, 27), (20, 30), (40, 20)]).solution.inlet_pressure == approx(30)
    assert "pump_off_curve" in cases.codes(pumped([(0, 30), (15, 25)]))


def test_a_drive_saves_the_head_that_the_easier_bearings_do_not_need():
    circle = {"slope_percent": 2, "step_deg": 90}
    result = pumped([(0, 30, 70), (200, 30, 70), (300, 10, 70)], changes={"circle": circle})
    # The lowest pressure is 25.256 m uphill. The other bearings need 26 m, 26 m and, downhill, 25.256 m at the inlet.
    assert result.pumping.saving == approx(1 - (30 + 26 + 26 + 25.256) / 120 / 0.97, abs=1e-3)


def test_with_one_pipe_on_offer_the_present_one_costs_the_same():
    bore = cases.document("citrus-64")["pipes"][0]
    pipes = [{key: bore[key] for key in ("inner_diameter_mm", "hazen_williams_c")} | {"price": 30}]
    result = cases.result("citrus-64", economics={"pipes": pipes, "hours_a_year": 1000, "tariff": 0.1})
    found = result.as_json()["least_cost"]
    # 8% over 20 years is 0.101852 a year.
    yearly = 30 * result.machine.length * 0.101852 + found["energy_a_year"]
    assert f"costs {yearly:.0f} a year" in str(result.least_cost.table().notes[-1])
