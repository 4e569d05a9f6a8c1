"""Laterals against their independent answers and against brute force, and a block against EPANET."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hydraulics.drip import questions
from hydraulics.drip.lateral import sloping
from hydraulics.drip.lengths import passing_counts, strain
from hydraulics.drip.quick import barb_length
from hydraulics.messages import InputError
from tests import cases
from tests.epanet import Epanet

KEYS = ["head_loss_m", "inlet_pressure_m", "max_pressure_m", "min_pressure_m"]
ANSWERS = [
    ("level", 13.2, [3.412, 12.559, 12.559, 9.147], [3.284, 12.434, 12.342, 9.151], [16, 18, 20.4, 28]),
    ("uphill", 16.0, [1.321, 11.491, 11.491, 9.170], [1.286, 11.457, 11.411, 9.171], [18, 20.4, 28]),
    ("gentle-fall", 18.0, [0.734, 10.051, 10.316, 9.891], [0.737, 10.037, 10.301, 9.878], [16, 18, 20.4, 28]),
    ("steep-fall", 28.0, [0.087, 8.565, 11.478, 8.565], [0.090, 8.551, 11.461, 8.578], [13.2, 16]),
]
UNIRAM = {"emitter": None, "dripper": "Netafim UniRam 2.3 L/h", "tolerance_m": None}


def level(**changes):
    return cases.result("drip-level", **changes)


@pytest.mark.parametrize(("name", "bore", "quick", "exact", "passing"), ANSWERS)
def test_case_through_the_command(caudal, name, bore, quick, exact, passing):
    result = json.loads(caudal("solve", cases.path(f"drip-{name}"), "--json")[1])
    by_bore = {one["inner_diameter_mm"]: one for one in result["diameters"]}
    assert [by_bore[bore]["quick"][key] for key in KEYS] == approx(quick, abs=0.0006)
    assert [by_bore[bore]["exact"][key] for key in KEYS] == approx(exact, abs=0.0006)
    assert by_bore[bore]["quick"]["form"] == name.replace("-", "_")
    assert [size for size, one in by_bore.items() if one["exact"]["passes"]] == passing
    assert result["recommended_mm"] == passing[0]
    assert f"{passing[0]:.1f} mm" in caudal("solve", cases.path(f"drip-{name}"))[1]


@pytest.mark.parametrize(
    "changes",
    [
        {"count": None, "length_m": 100},
        {"spacing_m": None, "length_m": 100},
        {"tolerance_m": None, "tolerance_flow_percent": 10},
        {
            "slope_percent": None,
            "ground": [{"distance_m": 0, "elevation_m": 50}, {"distance_m": 100, "elevation_m": 51}],
        },
    ],
)
def test_other_ways_to_say_the_same(changes):
    other, plain = cases.result("drip-uphill", **changes), cases.result("drip-uphill")
    for one, same in zip(other.trials, plain.trials, strict=True):
        assert [*one.quick, *one.exact] == approx([*same.quick, *same.exact], abs=1e-6)


def test_a_barb_between_two_bores_is_interpolated_on_logs():
    assert barb_length("large", math.sqrt(13.2 * 16) / 1000) == approx(math.sqrt(0.20 * 0.14))


def test_where_the_methods_disagree_the_exact_one_decides():
    result = level(tolerance_m=3.3)  # At 13.2 mm the ranges are 3.412 and 3.191.
    assert result.recommended.bore_mm == 13.2 and cases.codes(result) == {"methods_disagree"}


def test_an_in_line_compensating_dripper_by_hand():
    [trial] = level(**UNIRAM, count=200, spacing_m=0.5).trials
    flows = 2.3 * np.arange(1, 201)
    local = 1.3 * (flows / 3.6e6 / (math.pi / 4 * 0.0142**2)) ** 2 / (2 * 9.80665)
    loss = (0.473 * 0.5 * flows**1.75 / 14.2**4.75 + local).sum()
    assert (trial.bore_mm, trial.exact.head_loss, trial.quick.head_loss) == approx((14.2, loss, loss), rel=1e-4)
    assert trial.passes and trial.exact.range > 3
    assert level(**UNIRAM, count=420, spacing_m=0.5).shown.reason.code == "outside_working_range"


@pytest.mark.parametrize(
    ("changes", "reason"),
    [({"count": 20_000}, "far too long"), ({"count": 200, "slope_percent": 20}, "above the head")],
)
def test_a_hopeless_lateral_is_explained(changes, reason):
    result = level(**changes)
    assert result.recommended is None and reason in str(result.warnings[0])
    assert all(trial.solution is None or trial.solution.outlet_flow.min() >= 0 for trial in result.trials)
    json.dumps(result.as_json(), allow_nan=False)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"length_m": 150}, "disagree"),
        ({"count": None}, "any two"),
        ({"count": None, "length_m": 0.5}, "shorter than one spacing"),
        ({"count": None, "length_m": 30_000}, "limit is 20,000"),
        ({"tolerance_m": None}, "Give a tolerance"),
        ({"count": 2000, "block": {"rows": 500, "row_spacing_m": 1}}, "500,000"),
    ],
)
def test_bad_input(changes, reason):
    with pytest.raises(InputError, match=reason):
        level(**changes)


@pytest.mark.parametrize(("slope", "stretches"), [(0.02, 1), (0, 1), (-0.02, 1), (-0.0473, 2), (-0.08, 1)])
def test_the_lengths_that_pass_are_those_found_by_trying_each(slope, stretches):
    lateral = replace(level().lateral, ground=sloping(slope))
    found = passing_counts(lateral, 0.0132, slope)
    tried = [count for count in range(1, 160) if strain(replace(lateral, count=count), 0.0132) < 1]
    assert [count for first, last in found for count in range(first, last + 1)] == tried
    assert len(found) == stretches


def test_more_drippers_at_the_pressure_at_hand():
    extension = {"inlet_pressure_m": 11.457, "added_count": 40}
    before, after = (
        cases.result("drip-uphill", inner_diameter_mm=16, tolerance_m=2.5, extension=extension)
        .answers["extension"]
        .rows
    )
    assert (str(before[1]), before[6]) == ("✓ Passes", approx(9.171, abs=0.001))
    assert (str(after[1]), after[2], after[3]) == ("✗ Fails", 140, 140)


def test_the_best_changeover_is_the_first_that_passes():
    result = level(two_bores=True)
    row = next(row for row in result.answers["two_bores"].rows if row[:2] == approx((0.016, 0.0132)))
    assert row[4] == next(count for count in range(1, 100) if strain(result.lateral, 0.016, (count, 0.0132)) < 1)


def test_a_pair_is_fed_in_the_middle_on_the_level_and_higher_up_on_a_slope():
    assert {row[3] for row in level(feed_point=True).answers["feed_point"].rows} == {50}
    lateral = level(count=150, slope_percent=1).lateral
    [row] = questions.feed_points(lateral, [0.0132]).rows
    assert 75 < row[3] == min(range(151), key=lambda count: np.ptp(questions.fed_between(lateral, 0.0132, count)[1]))


def test_flushing_by_hand():
    [row] = level(**UNIRAM, count=1, flush={"velocity_m_per_s": 0.5, "end_pressure_m": 6}).answers["flush"].rows
    area = math.pi / 4 * 0.0142**2
    flow = 0.5 * area + 2.3 / 3.6e6
    loss = 0.473 * (flow * 3.6e6) ** 1.75 / 14.2**4.75 + 1.3 * (flow / area) ** 2 / (2 * 9.80665)
    assert row[1:3] == approx((6 + loss, flow), rel=1e-6)


@pytest.mark.parametrize(("sides", "manifold"), [(1, 37), (2, 46)])
def test_a_block_agrees_with_epanet_at_its_worst_dripper(sides, manifold):
    spec = {"rows": 20, "row_spacing_m": 3, "sides": sides, "slope_percent": -1, "inner_diameter_mm": manifold}
    result = cases.result("drip-uphill", count=60, friction="hazen-williams", inner_diameter_mm=13.2, block=spec).block
    epanet = Epanet("hazen-williams", 0.5)
    runs = [("m0" if row == 1 else f"m{row - 1}", f"m{row}", -0.03 * row, 3, manifold) for row in range(1, 21)]
    for row in range(1, 21):
        for way in (1, -1)[:sides]:
            names = [f"m{row}", *(f"d{row}_{way}_{n}" for n in range(1, 61))]
            runs += [(names[n - 1], names[n], -0.03 * row + 0.01 * way * n, 1.15, 13.2) for n in range(1, 61)]
    for _, end, elevation, *_ in runs:
        epanet.junction(end, elevation)
    epanet.reservoir("m0", result.solution.manifold.inlet_pressure)
    for start, end, _, length, bore in runs:
        epanet.pipe(start, end, length, bore / 1000, 150)
        if end.startswith("d"):
            epanet.outlet(end, 4 / 3.6e6 / 10**0.5)
    with epanet:
        epanet.solve()
        assert np.abs(epanet.pressures() - result.solution.pressure.ravel()).max() < 0.001
        assert epanet.pressures().mean() == approx(10, abs=0.001)


@settings(max_examples=15)
@given(st.integers(0, 10_000))
def test_a_hard_block_balances(seed):
    rng = np.random.default_rng(seed)
    spec = {"rows": int(rng.integers(1, 30)), "row_spacing_m": 4, "sides": int(rng.integers(1, 3))}
    spec |= {"slope_percent": rng.uniform(-15, 15), "bores_mm": [float(rng.choice([20, 40]))]}
    changes = {"count": int(rng.integers(1, 150)), "slope_percent": rng.uniform(-12, 12), "block": spec}
    found = level(**changes, **UNIRAM if rng.random() < 0.5 else {}).block.solution
    assert found.pressure.mean() == approx(10, abs=1e-3)
    assert found.flow.sum(axis=(1, 2)) == approx(found.manifold.outlet_flow, abs=1e-4 * found.manifold.inlet_flow)
