"""EPANET files both ways, run through owa-epanet."""

import json
import re
import warnings

import numpy as np
import pytest
from epanet import toolkit as en
from pytest import approx

from hydraulics.analysis import analyse, solution_of
from hydraulics.formats.epanet.reader import read_inp
from hydraulics.formats.epanet.writer import write_inp
from hydraulics.messages import InputError
from tests import cases

SMALL = """[title]
Línea de prueba
[Pipes]
p2  B  A  {long}  {bore}  {wall}  2.5
p1  R  A  {long}  {bore}  {wall}
p3  B  C  {long}  {bore}  {wall}  0  Open
[junctions]
C  3  {q}
A  1  0   ; draws nothing
B  2  {q}
D  1
[RESERVOIRS]
R  {head}
[VALVES]
v  C  D  {bore}  PRV  12  0
[EMITTERS]
B  {k}
D  {k}
[QUALITY]
A  1
[OPTIONS]
Units {units}
Emitter Exponent 0.46
Accuracy 0.00001
{more}
[END]
"""
# One litre a second in each of EPANET's flow units.
FLOWS = {"CFS": 0.0353, "GPM": 15.85, "MGD": 0.0228, "IMGD": 0.019, "AFD": 0.07}
FLOWS |= {"LPS": 1, "LPM": 60, "MLD": 0.0864, "CMH": 3.6, "CMD": 86.4, "CMS": 0.001}


def small(units="LPS", wall=140, more=""):
    sizes = {"long": 300, "bore": 3, "head": 130} if units in list(FLOWS)[:5] else {"long": 90, "bore": 75, "head": 40}
    return SMALL.format(units=units, q=FLOWS[units], k=FLOWS[units] * 0.2, wall=wall, more=more, **sizes)


@pytest.fixture
def epanet(tmp_path):
    """Each node's pressure in metres, by its id."""

    def run(content):
        (tmp_path / "model.inp").write_bytes(content)
        project = en.createproject()
        en.open(project, str(tmp_path / "model.inp"), str(tmp_path / "report"), "")
        metre = 0.3048 if en.getflowunits(project) < en.LPS else 1
        with warnings.catch_warnings(action="ignore"):
            en.openH(project), en.initH(project, 0), en.runH(project)
        nodes, value = range(1, en.getcount(project, en.NODECOUNT) + 1), en.getnodevalue
        found = {
            en.getnodeid(project, i): metre * (value(project, i, en.HEAD) - value(project, i, en.ELEVATION))
            for i in nodes
        }
        en.deleteproject(project)
        return found

    return run


def random_result(seed):
    rng = np.random.default_rng(seed)
    wall = {"hazen_williams_c": rng.uniform(110, 150), "roughness_mm": rng.uniform(0, 0.2)}
    laws = [
        lambda: {"flow_lps": rng.uniform(0.1, 0.3)},
        lambda: {"k_lps": 0.04, "exponent": 0.5, "drop_m": float(rng.choice([0, 2]))},
        lambda: {"k_lps": 0.1, "exponent": rng.uniform(0, 0.6), "loss_coefficient": 0.3},
        lambda: {"k_lps": 0.05, "exponent": 0.5, "regulator_m": rng.uniform(10, 40), "regulator_loss_m": 1},
    ]
    outlets = [{"distance_m": x, **laws[rng.integers(4)]()} for x in rng.uniform(1, 200, rng.integers(3, 40)).tolist()]
    pump = {
        "name": "Generic pump, 30 L/s at 35 m",
        "lift_m": 6,
        "supply": {"length_m": 50, "inner_diameter_mm": 100, **wall},
    }
    return cases.result(
        "tiny-flow",
        friction=["hazen-williams", "darcy-weisbach", "blasius"][seed % 3],
        inlet={"pump": pump} if seed % 4 == 0 else {"pressure_m": 35},
        pipes=[{"length_m": 100, "inner_diameter_mm": bore, **wall} for bore in (90, 60)],
        ground=[{"distance_m": x, "elevation_m": rng.uniform(95, 105)} for x in (0, 70, 200)],
        outlets=outlets,
        velocity_head=seed % 5 == 0,
    )


def in_epanet(result, epanet):
    solution, pressures = solution_of(result), epanet(write_inp(result)[0])
    slack = 0.001 + solution.head_loss * (0.01 if result.design.friction == "darcy-weisbach" else 0.001)
    assert [pressures[f"N{node}"] for node in range(len(solution.pressure))] == approx(solution.pressure, abs=slack)


@pytest.mark.parametrize("seed", range(30))
def test_round_trip(epanet, seed):
    result = random_result(seed)
    in_epanet(result, epanet)
    back = analyse(read_inp(write_inp(result)[0])[0]).solution
    assert back.outlet_flow == approx(result.solution.outlet_flow, rel=2e-4)
    assert back.outlet_pressure == approx(result.solution.outlet_pressure, abs=0.003)


@pytest.mark.parametrize(
    "name", ["la-gloria-3-renozzle", "sugar-cane", "three-regulators", "dry-outlet", "small-exponent", "drip-uphill"]
)
def test_epanet_gives_our_pressures(epanet, name):
    in_epanet(cases.result(name, name='[END]; "x"\n[PIPES]'), epanet)


def test_a_block_of_compensating_drippers_is_refitted_and_says_so(epanet):
    block = {"rows": 6, "row_spacing_m": 2, "sides": 2, "slope_percent": 2}
    result = cases.result("drip-uphill", emitter=None, dripper="Netafim UniRam 2.3 L/h", block=block)
    content, notes = write_inp(result)
    pressures = epanet(content)
    found = [[[pressures[f"R{row}{side}_{n}"] for n in range(1, 101)] for side in "AB"] for row in range(1, 7)]
    assert found == approx(result.block.solution.pressure, abs=0.002) and "refitted" in {note.code for note in notes}


def agrees(text, epanet, slack=0.004):
    # EPANET itself wants the nodes before the links.
    sections = re.split(r"(?m)^(?=\[)", text)
    ordered = "".join(sorted(sections, key=lambda one: not one.upper().startswith(("[JUNC", "[RESE"))))
    outlets, theirs = analyse(read_inp(text.encode())[0]).as_json()["outlets"], epanet(ordered.encode())
    assert [one["id"] for one in outlets] == ["B", "C", "D"]
    assert [one["pressure_m"] for one in outlets] == approx([theirs[node] for node in "BCC"], abs=slack)


@pytest.mark.parametrize("units", FLOWS)
def test_every_flow_unit(epanet, units):
    agrees(small(units), epanet)
    agrees(small(units, 0.5, "Headloss D-W"), epanet, 0.01)


@pytest.mark.parametrize("points", [["4 30"], ["0 40", "4 33", "8 15"], ["2 40", "4 33", "8 15"], ["1 36", "3 33"]])
def test_each_form_of_pump_curve(epanet, points):
    pump = "[PUMPS]\nu R S HEAD c SPEED 0.9\n[JUNCTIONS]\nS 0\n[CURVES]\n" + "\n".join(f"c {point}" for point in points)
    agrees(small(more=pump).replace("p1  R", "p1  S").replace("R  40", "R  -2"), epanet, 0.01)


def test_patterns_demands_and_kilopascals(epanet):
    text = small(more="Pressure KPA\nDemand Multiplier 1.2\n[PATTERNS]\n1 1.5 1\n[DEMANDS]\nC 0.4\nC 0.3").replace(
        "PRV  12", "PRV  120"
    )
    agrees(text, epanet)
    assert [one.code for one in read_inp(text.encode())[1]] == ["pressure_unit", "ignored"]


@pytest.mark.parametrize(
    ("units", "more"),
    [
        ("LPS", "[PATTERNS]\n1 2 0.5\n1 1.4\n[TIMES]\nPattern Timestep 30 MIN\nPattern Start 2:30"),
        ("LPS", "[CONTROLS]\nLINK v 5 AT TIME 0\nLINK p3 CLOSED AT TIME 4"),
        ("GPM", "Specific Gravity 1.2"),
        ("LPS", "Specific Gravity 1.2"),
    ],
)
def test_the_state_at_time_zero(epanet, units, more):
    agrees(small(units, more=more), epanet)


def test_a_control_that_is_not_run_is_warned_of():
    warnings = read_inp(small(more="[CONTROLS]\nLINK p3 CLOSED IF NODE A ABOVE 1").encode())[1]
    assert warnings[0].code == "controls_not_run"


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_decimal_commas_and_code_pages_through_the_command(caudal, tmp_path, encoding):
    (tmp_path / "a.INP").write_bytes(small().replace(".", ",").replace("\n", "\r\n").encode(encoding))
    found = json.loads(caudal("solve", tmp_path / "a.INP", "--json")[1])
    assert found["outlets"] == analyse(read_inp(small().encode())[0]).as_json()["outlets"]
    assert found["warnings"][0]["message"] == "Left out: [QUALITY]."


def test_a_c_under_darcy_weisbach_is_warned_of():
    assert "implausible_roughness" in cases.codes(analyse(read_inp(small(more="Headloss D-W").encode())[0]))


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        ("[PIPES]\np4 A C 9 50 140", "loop at node “[ABC]”"),
        ("[JUNCTIONS]\nE 0 1\n[PIPES]\np4 A E 9 50 140", "branches at node “A”"),
        ("[TANKS]\nT 1 1 0 2 5 0", "“T” is a tank"),
        ("[PIPES]\np4 C Z 9 50 140", "Line 26: There is no node “Z”"),
        ("[JUNCTIONS]\nE 0 1\n[PIPES]\np4 C E -9 50 140", "Line 28: p4: This must be at least"),
        ("[EMITTERS]\nA nan", "“nan” is not a number"),
        ("Headloss C-M", "H-W, D-W"),
    ],
)
def test_refusals_name_the_node_or_line(more, reason):
    with pytest.raises(InputError, match=reason):
        read_inp(small(more=more).encode())
