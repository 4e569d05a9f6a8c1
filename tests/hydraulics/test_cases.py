"""The cases against their independent answers, and the Citrus paper's tables."""

import numpy as np
import pytest
from pytest import approx

from hydraulics.analysis import analyse
from hydraulics.formats.design_file import read_design
from hydraulics.pivot import shortcuts
from tests import cases

QUARTERS = np.array([0.25, 0.5, 0.75])
ANSWERS = [
    ("la-gloria-1", 62.362, 31.928),
    ("la-gloria-2", 42.122, 37.744),
    ("la-gloria-3", 48.261, 26.469),
    ("citrus-64", 19.5, 19.256),
    ("citrus-132", 19.5, 18.504),
    ("citrus-270", 19.5, 16.977),
    ("sugar-cane", 33.4, 19.772),
    ("dry-outlet", 0.60356, -3.000),
    ("three-regulators", 0.48817, -2.001),
    ("tiny-flow", 0.00083333, 10.000),
    ("small-exponent", 0.111412, 12.469),
    ("starved-downhill", 0.17442, 0.925),
]


@pytest.mark.parametrize(("name", "inflow", "last_pressure"), ANSWERS)
def test_case(name, inflow, last_pressure):
    solution = cases.result(name).solution
    assert solution.inlet_flow * 1000 == approx(inflow, rel=3e-5)
    assert solution.end_pressure == approx(last_pressure, abs=0.0007)


@pytest.mark.parametrize(("name", "inflow", "last_pressure"), ANSWERS[:7])
def test_example_is_its_case_and_is_credited(name, inflow, last_pressure):
    design = read_design((cases.ROOT / "examples" / f"{name}.json").read_bytes())
    solution = analyse(design).solution
    assert solution.outlet_flow == approx(cases.result(name).solution.outlet_flow, abs=1e-9)
    assert solution.end_pressure == approx(last_pressure, abs=0.0007)
    assert any(source in design.notes for source in ("Cisneros Pérez (1991)", "Fernández Hung", "field study"))


def test_sugar_cane_without_velocity_head():
    assert cases.result("sugar-cane", velocity_head=False).solution.end_pressure == approx(19.657, abs=0.0007)


@pytest.mark.parametrize(
    ("name", "flows", "warnings"),
    [
        ("dry-outlet", [0.30356, 0.30000, 0], {"dry_outlets", "suction"}),
        ("three-regulators", [0.26458, 0.22359, 0], {"dry_outlets", "suction", "starved_regulators"}),
    ],
)
def test_a_dry_outlet_gives_nothing_and_is_named(name, flows, warnings):
    result = cases.result(name)
    assert result.solution.outlet_flow * 1000 == approx(flows, abs=7e-6)
    assert cases.codes(result) == warnings
    assert "outlet 3" in str(result.warnings[0])


def test_lowest_pressure_partway_down_a_hill():
    solution = cases.result("starved-downhill").solution
    assert solution.min_pressure == approx(0.082, abs=0.0007)
    assert solution.min_pressure_at == approx(258, abs=2)


@pytest.mark.parametrize(
    ("count", "paper", "independent"),
    [
        (64, [0.553, 0.563, 0.222, 0.039], [0.5527, 0.5633, 0.2222, 0.0386]),
        (132, [0.550, 0.562, 0.221, 0.038], [0.5500, 0.5623, 0.2209, 0.0378]),
        (270, [0.549, 0.562, 0.220, 0.037], [0.5489, 0.5617, 0.2202, 0.0374]),
    ],
)
def test_citrus_tables_2_and_3(count, paper, independent):
    solution = cases.result(f"citrus-{count}").solution
    found = [shortcuts.exact_f(solution), *shortcuts.exact_h(solution, QUARTERS)]
    assert found == approx(paper, abs=0.001)
    assert found == approx(independent, abs=0.0001)
    assert shortcuts.citrus_f(count) == approx(paper[0], abs=0.001)
