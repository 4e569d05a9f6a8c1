"""The solver against EPANET, against hand calculations, and against what must always hold."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydraulics.line import Ground, Inlet, Line, Outlets, Pipes, Riser, solve
from hydraulics.messages import NoSolution
from tests.cases import codes
from tests.epanet import Epanet
from tests.random_lines import LAWS, hard_line, ordinary_line

SEEDS = st.integers(0, 100_000)
G = 9.80665
WIDE = Pipes.of(10, 1.0, 150)


def at(line, pressure):
    return solve(line, Inlet("pressure", pressure))


def hazen_williams(length, flow, diameter, c=140):
    return 10.6668 * length * flow**1.852 / (c**1.852 * diameter**4.871)


def velocity_head(flow, diameter):
    return (flow / (math.pi / 4 * diameter**2)) ** 2 / (2 * G)


@pytest.mark.parametrize(("law", "share"), [("hazen-williams", 0.001), ("darcy-weisbach", 0.01)])
@pytest.mark.parametrize("seed", range(30))
def test_agrees_with_epanet_at_the_worst_outlet(law, share, seed):
    line, pressure = ordinary_line(seed, law)
    solution = at(line, pressure)
    with Epanet.of(line, pressure) as epanet:
        epanet.solve()
        assert np.abs(epanet.pressures() - solution.outlet_pressure).max() < share * solution.head_loss


def outlet_law(outlets, pressure):
    head = np.clip(pressure + outlets.drop - outlets.regulator_loss, 0, outlets.regulator)
    knee = np.where(outlets.exponent < 0.5, outlets.compensates_from, 1e-300)
    below = outlets.k * knee**outlets.exponent * np.sqrt(np.minimum(head, knee) / knee)
    return np.where(outlets.fixed, outlets.k, np.where(head < knee, below, outlets.k * head**outlets.exponent))


@given(SEEDS)
def test_mass_and_energy_balance_on_hard_lines(seed):
    line, pressure = hard_line(seed, 80)
    solution, grid = at(line, pressure), line.grid
    drawn = np.zeros(len(solution.flow))
    drawn[grid.outlet_nodes] = solution.outlet_flow
    assert solution.flow - np.append(solution.flow[1:], 0) == approx(drawn, abs=1e-12 * solution.inlet_flow)

    kinetic = solution.velocity**2 / (2 * G) * line.velocity_head
    start = pressure + line.ground.at(0) + kinetic[0]
    lost = np.cumsum(grid.friction.loss(solution.flow)[0] + grid.loss_coefficient * solution.velocity**2 / (2 * G))
    assert solution.hydraulic_grade + kinetic == approx(start - lost, abs=1e-4, rel=1e-9)

    low, high = (outlet_law(line.outlets, solution.outlet_pressure + slack) for slack in (-2e-6, 2e-6))
    assert np.all((low * (1 - 1e-9) <= solution.outlet_flow) & (solution.outlet_flow <= high * (1 + 1e-9)))
    assert all(map(str, solution.warnings))


@given(SEEDS, st.floats(0.01, 30))
def test_more_pressure_never_gives_less_flow(seed, extra):
    line, pressure = hard_line(seed, 60)
    assert at(line, pressure + extra).inlet_flow >= at(line, pressure).inlet_flow * (1 - 1e-6)


@given(SEEDS, st.sampled_from(LAWS), st.booleans())
def test_the_ways_of_stating_the_inlet_agree(seed, law, with_velocity_head):
    line, pressure = ordinary_line(seed, law)
    line = replace(line, velocity_head=with_velocity_head)
    first = at(line, pressure)
    inlets = [Inlet("end_pressure", first.end_pressure), Inlet("min_pressure", first.min_pressure)]
    if not line.outlets.fixed.all():
        inlets.append(Inlet("flow", first.inlet_flow))
    for inlet in inlets:
        assert solve(line, inlet).inlet_pressure == approx(pressure, abs=1e-3)


@given(SEEDS, st.sampled_from(["flow", "end_pressure", "min_pressure"]))
def test_a_hard_line_meets_its_target_or_says_why_not(seed, known):
    line, pressure = hard_line(seed, 25)
    target = at(line, pressure).inlet_flow * 0.9 + 1e-9 if known == "flow" else pressure / 2
    try:
        solution = solve(line, Inlet(known, target))
    except NoSolution as error:
        assert error.message.code in {"flow_sets_no_pressure", "flow_too_small", "out_of_reach", "not_balanced"}
    else:
        assert getattr(solution, "inlet_flow" if known == "flow" else known) == approx(target, rel=1e-4)


def test_riser_bend_and_velocity_head_by_hand():
    outlets = Outlets.of([100], 0.03, fixed=True)
    line = Line(Pipes.of(100, 0.15, 140), outlets, riser=Riser(4, 0.2, 140, 0.9), velocity_head=True)
    riser = 4 + hazen_williams(4, 0.03, 0.2) + 0.9 * velocity_head(0.03, 0.2)
    speeding_up = velocity_head(0.03, 0.15) - velocity_head(0.03, 0.2)
    assert at(line, 30).end_pressure == approx(30 - riser - hazen_williams(100, 0.03, 0.15) - speeding_up)


def test_two_bores_and_local_losses_by_hand():
    outlets = Outlets.of([30, 100], 0.01, fixed=True, loss_coefficient=[0.5, 0], equivalent_length=[0, 2])
    line = Line(Pipes.of([50, 50], [0.15, 0.1], 140), outlets, ground=Ground(np.array([0, 80]), np.array([0, 2])))
    first = 30 - hazen_williams(30, 0.02, 0.15) - 0.5 * velocity_head(0.02, 0.15)
    last = first - hazen_williams(20, 0.01, 0.15) - hazen_williams(52, 0.01, 0.1)
    assert at(line, 30).outlet_pressure == approx([first - 0.75, last - 2])


@pytest.mark.parametrize(
    ("outlet", "litres"),
    [
        ({}, 4),
        ({"exponent": 1}, 16),
        ({"drop": 9}, 5),
        ({"boost": 20}, 6),
        ({"regulator": 9}, 3),
        ({"regulator": 20, "regulator_loss": 7}, 3),
        ({"exponent": 0, "compensates_from": 5}, 1),
        ({"exponent": 0, "compensates_from": 64}, 0.5),
        ({"drop": -17}, 0),
        ({"drop": -17, "fixed": True}, 1),
    ],
)
def test_outlet_laws_at_16_metres(outlet, litres):
    assert at(Line(WIDE, Outlets.of([10], 0.001, **outlet)), 16).inlet_flow * 1000 == approx(litres, abs=1e-5)


def test_laminar_loss_follows_the_waters_temperature():
    line = Line(Pipes.of(100, 0.01), Outlets.of([100], 5e-6, fixed=True), "darcy-weisbach", temperature=5)
    poiseuille = 128 * 1.519e-6 * 100 * 5e-6 / (math.pi * G * 0.01**4)
    assert at(line, 10).head_loss == approx(poiseuille, rel=0.002)


def test_least_pressure_counts_a_hilltop_with_no_outlet():
    hill = Ground(np.array([0, 5, 10]), np.array([0, 7, 0]))
    line = Line(WIDE, Outlets.of([10], 1e-4), ground=hill)
    assert solve(line, Inlet("min_pressure", 3)).inlet_pressure == approx(10, abs=1e-5)
    assert codes(at(line, 5)) == {"suction"}


@pytest.mark.parametrize(
    ("outlet", "pipes", "expected"),
    [
        ({}, WIDE, set()),
        ({"regulator": 13}, WIDE, {"starved_regulators"}),
        ({"regulator": 12}, WIDE, set()),
        ({"regulator": 9, "regulator_max_flow": 0.002}, WIDE, {"regulator_flow_range"}),
        ({"drop": -17, "fixed": True}, WIDE, {"fixed_flow_without_pressure"}),
        ({"exponent": 0, "compensates_from": 20}, WIDE, {"not_compensating"}),
        ({}, Pipes.of(10, 0.035, 150), {"high_velocity"}),
    ],
)
def test_warnings(outlet, pipes, expected):
    assert codes(at(Line(pipes, Outlets.of([10], 0.001, **outlet)), 16)) == expected


@pytest.mark.parametrize(
    ("outlets", "inlet", "reason"),
    [
        (Outlets.of([10], 0.001, fixed=True), Inlet("flow", 0.001), "Every outlet has a fixed flow"),
        (Outlets.of([5, 10], 0.001, fixed=[True, False]), Inlet("flow", 0.0005), "fixed outlets alone take 1.00 L/s"),
        (Outlets.of([10], 0.001, regulator=9), Inlet("flow", 0.004), "at most 3.00 L/s"),
        (Outlets.of([10], 1e-6), Inlet("flow", 1.0), "No inlet pressure up to"),
    ],
)
def test_no_answer_gives_a_reason(outlets, inlet, reason):
    with pytest.raises(NoSolution, match=reason):
        solve(Line(WIDE, outlets), inlet)


def test_regulated_outlets_at_their_full_flow_get_the_least_pressure():
    solution = solve(Line(WIDE, Outlets.of([10], 0.001, regulator=9)), Inlet("flow", 0.003))
    assert solution.inlet_pressure == approx(9, abs=1e-3)
    assert "least_pressure_for_flow" in codes(solution)


def test_twenty_thousand_outlets_match_christiansens_limit():
    outlets = Outlets.of(np.arange(1, 20_001) * 0.02, 0.04 / 20_000, fixed=True)
    loss = at(Line(Pipes.of(400, 0.16, 140), outlets), 30).head_loss
    assert loss == approx(hazen_williams(400, 0.04, 0.16) * (1 / 2.852 + 1 / 40_000), rel=1e-6)
