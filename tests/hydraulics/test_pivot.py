"""Layouts, required flows, rigid spans and the shortcuts."""

import numpy as np
import pytest
from pytest import approx

from hydraulics.messages import InputError
from hydraulics.pivot import shortcuts
from tests import cases

SPAN = {"length_m": 50, "inner_diameter_mm": 160, "hazen_williams_c": 140}
CITRUS = {"type": "citrus", "row_spacing_m": 6, "first_row_m": 12, "drop_offset_m": 2, "strip_width_m": 4}


def pivot(**changes):
    plain = {"pipes": [SPAN, SPAN], "design_flow_lps": 10, "layout": {"type": "even", "spacing_m": 25}, "outlets": None}
    return cases.result("citrus-64", **plain | changes)


def test_even_layout_shares_the_flow_by_ring():
    result = pivot()
    assert result.machine.distance.tolist() == [25, 50, 75, 100]
    edges = np.array([0, 37.5, 62.5, 87.5, 100])
    assert result.solution.outlet_flow * 1000 == approx(10 * np.diff(edges**2) / 100**2)


def test_layout_by_span():
    pipes = [SPAN | {"outlet_count": 1}, SPAN | {"outlet_count": 2}]
    assert pivot(pipes=pipes, layout={"type": "by_span"}).machine.distance.tolist() == [25, 62.5, 87.5]


def test_gun_takes_the_ring_beyond_the_pipe():
    result = pivot(outlets=[{"end_gun": True, "throw_m": 25}])
    assert result.machine.distance[-1] == 100
    assert result.solution.outlet_flow[-1] * 1000 == approx(10 * (1 - 0.8**2))
    assert result.solution.inlet_flow * 1000 == approx(10)


def test_required_flows_match_dispivs_chart():
    required = cases.result("la-gloria-1", design_flow_lps=63.0902).required_flow / 0.0630902e-3
    assert required[-1] == approx(117.072, abs=0.002)
    # DISPIV's ring is r (r₊ - r₋), which is ours wherever the spacing is even.
    assert required[[17, 18, 22]] == approx([15.991, 16.686, 12.702], abs=0.002)
    assert required.sum() == approx(1000)


def test_a_plugged_outlets_ring_goes_to_its_neighbours():
    outlets = [{"distance_m": 25, "plugged": True}, {"distance_m": 50}, {"distance_m": 100}]
    assert pivot(layout=None, outlets=outlets).solution.outlet_flow * 1000 == approx([0, 5.625, 4.375])


def test_booster_raises_the_guns_pressure_alone():
    gun = {"end_gun": True, "throw_m": 20, "k_lps": 0.5, "exponent": 0.5, "booster_m": 15}
    solution = pivot(outlets=[gun], every_outlet={"regulator_m": 7}).solution
    assert solution.nozzle_pressure[-2:] == approx([7, solution.end_pressure + 15])
    assert solution.outlet_flow[-1] * 1000 == approx(0.5 * (solution.end_pressure + 15) ** 0.5)


def test_spans_bridge_a_hollow_and_the_overhang_keeps_the_last_slope():
    ground = [{"distance_m": x, "elevation_m": z} for x, z in [(0, 0), (25, -9), (50, 0), (100, 5), (125, -20)]]
    pipes = [SPAN, SPAN, SPAN | {"length_m": 25, "overhang": True}]
    solution = pivot(pipes=pipes, ground=ground, design_flow_lps=0.001).solution
    assert solution.outlet_pressure == approx([20, 20, 17.5, 15, 12.5], abs=1e-4)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"layout": {"type": "even", "spacing_m": 0.001}}, "limit is 20,000"),
        ({"layout": {"type": "even", "spacing_m": 500}}, "no outlet"),
        ({"layout": CITRUS | {"drop_offset_m": 3}}, "half the row spacing"),
        ({"design_flow_lps": None}, "design flow is needed"),
        ({"outlets": [{"distance_m": 30}]}, "not where the layout puts them"),
    ],
)
def test_a_layout_that_cannot_work(changes, reason):
    with pytest.raises(InputError, match=reason):
        pivot(**changes)


def test_shortcuts_by_hand():
    by_key = {one.key: one for one in cases.result("citrus-64").estimates}
    full = 10.6668 * 200 * 0.0195**1.852 / (125**1.852 * 0.162**4.871)
    assert by_key["chu_moe"].head_loss == approx(0.548 * full, rel=1e-4)
    assert by_key["keller_bliesner"].head_loss_error == approx(0.555 / 0.5527 - 1, abs=2e-4)
    assert by_key["citrus"].pressure[-1] == approx(20 - (0.548 + 0.322 / 64) * full, abs=1e-4)
    assert by_key["citrus_8"].head_loss / by_key["citrus"].head_loss == approx(1.006, abs=0.0005)
    assert shortcuts.printed_short_loss(200, 0.02, 0.16) == approx(
        shortcuts.printed_loss(0.551, 200, 0.02, 0.16, 123), rel=0.005
    )
    assert shortcuts.citrus_h(np.array([0, 0.5, 1])) == approx([1, 0.2215625, 0])
    assert shortcuts.chu_moe_h(np.array([0, 0.5, 1])) == approx([1, 0.20703125, 0])


def test_notes_say_when_a_design_is_outside_a_shortcuts_range():
    inside = cases.result("citrus-132", layout=CITRUS)
    assert {note.code for note in inside.shortcut_notes} == {"not_full_cover"}
    outside = cases.result(
        "la-gloria-1", pipes=[SPAN | {"length_m": 200}, SPAN | {"length_m": 185, "inner_diameter_mm": 150}]
    )
    expected = {"several_pipes", "end_gun", "not_citrus", "outlet_count", "flow_number"}
    assert {note.code for note in outside.shortcut_notes} == expected
