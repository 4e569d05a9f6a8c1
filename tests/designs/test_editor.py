"""The design page: units, edits, errors and saving."""

import plotly.graph_objects as go
import pytest
from pytest import approx

from designs.accounts.models import Preferences
from designs.examples import create_examples, read_examples
from designs.models import Design
from hydraulics.analysis import analyse
from hydraulics.figure import plain
from tests.pages import Form, errors, preview, save, shown, text

UNITS = [("metric", ""), ("us", ""), ("metric", "kPa"), ("metric", "kg/cm2"), ("us", "bar")]


@pytest.fixture
def us(owner):
    return Preferences.objects.create(user=owner, system="us")


@pytest.mark.parametrize(("system", "pressure"), UNITS)
def test_saving_changes_no_number_that_was_not_edited(client, owner, make, system, pressure):
    Preferences.objects.create(user=owner, system=system, pressure=pressure)
    examples = create_examples(read_examples(), owner).designs.all()
    for design in [*examples, make("three-regulators"), make("starved-downhill")]:
        before = design.newest().document
        assert save(client, design).status_code == 302
        assert design.head == 1
        save(client, design, name="Other")
        assert design.newest().document == before | {"name": "Other"}


def test_60_psi_comes_back_as_60_psi(client, make, us):
    design = make("citrus-64")
    save(client, design, inlet__pressure_m="60", spans__0__inner_diameter_mm="6,407")
    assert design.newest().document["inlet"] == {"pressure_m": 42.1842}
    assert design.newest().document["pipes"][0]["inner_diameter_mm"] == 162.7378
    data = shown(client, design)
    assert (data["inlet__pressure_m"], data["spans__0__inner_diameter_mm"]) == (["60"], ["6.407"])


def test_a_change_of_units_in_another_tab_does_not_alter_an_open_form(client, owner, make):
    design = make("citrus-64")
    data = shown(client, design) | {"inlet__pressure_m": "30"}
    Preferences.objects.create(user=owner, system="us")
    client.post(design.get_absolute_url(), data)
    assert design.revisions.first().document["inlet"] == {"pressure_m": 30}


def test_editing_one_row_of_a_list_leaves_the_others_alone(client, make, us):
    design = make("la-gloria-1")
    before = design.newest().document["outlets"]
    header, _, *rest = shown(client, design)["outlets"][0].splitlines()
    save(client, design, outlets="\n".join([header, "50\t3,5", *rest]))
    assert design.newest().document["outlets"] == [{"distance_m": 15.24, "flow_lps": 0.2208157}, *before[1:]]


def test_results_follow_the_ground_and_nothing_is_saved(client, make):
    design = make("citrus-64")
    response = preview(client, design, ground="0; 100\n200; 103,5")
    assert response.context["result"].solution.end_pressure == approx(19.256 - 3.5, abs=0.001)
    assert design.revisions.count() == 1


def test_spans_can_be_added_and_the_gun_moves_to_the_new_end(client, make):
    design = make("la-gloria-1")
    row = {"length_m": "12", "inner_diameter_mm": "100", "hazen_williams_c": "130", "overhang": "on"}
    save(client, design, spans=["0", "n1"], **{f"spans__n1__{key}": value for key, value in row.items()})
    document = design.newest().document
    assert len(document["pipes"]) == 11 and document["pipes"][-1]["overhang"]
    assert document["outlets"][-1]["distance_m"] == approx(396.353)


@pytest.mark.parametrize(
    ("changes", "count"),
    [
        ({"layout__type": "even", "layout__spacing_m": "4"}, 50),
        ({"layout__type": "by_span", "spans__0__outlet_count": "9"}, 9),
        ({"outlets": "10,5\n100\n200"}, 3),
        (
            {"layout__type": "citrus", "layout__row_spacing_m": "8", "layout__first_row_m": "10"}
            | {"layout__drop_offset_m": "1,5", "layout__strip_width_m": "5"},
            48,
        ),
    ],
)
def test_each_layout_delivers_the_design_flow(client, make, changes, count):
    design = make("citrus-64")
    save(client, design, design_flow_lps="25", **changes)
    solution = analyse(design.newest().parsed).solution
    assert (len(solution.outlet_flow), solution.inlet_flow) == (count, approx(0.025))


@pytest.mark.parametrize(
    ("changes", "field", "reason"),
    [
        ({"inlet__pressure_m": "sixty"}, "inlet__pressure_m", "“sixty” is not a number"),
        ({"inlet__pressure_m": "nan"}, "inlet__pressure_m", "not a number"),
        ({"inlet__pressure_m": "1e308"}, "inlet__pressure_m", "at most 2844.7 psi"),
        ({"inlet__pressure_m": ""}, "inlet__pressure_m", "required"),
        ({"design_flow_lps": "1,250"}, "design_flow_lps", "Type 1250 or 1.250"),
        ({"spans__0__length_m": "-5"}, "spans__0__length_m", "at least"),
        ({"spans__0__count": "0"}, "spans__0__count", "at least one span"),
        ({"spans__0__count": "9"}, "outlets", "Row 46, Distance: The outlet at 1145.50 ft is past the end"),
        ({"friction": "darcy-weisbach"}, "spans__0__roughness_mm", "needs a roughness"),
        ({"ground": "0;1\n5;x5\n9;2"}, "ground", "Row 2"),
        ({"gun__throw_m": "0"}, "gun__throw_m", "more than 0 ft"),
        ({"riser__inner_diameter_mm": "8"}, "riser__height_m", "required"),
        ({"layout__type": "even", "layout__spacing_m": "10"}, "design_flow_lps", "design flow is needed"),
        (
            {"layout__type": "even", "layout__spacing_m": "0.01", "design_flow_lps": "900"},
            "layout__spacing_m",
            "20,000",
        ),
    ],
)
def test_bad_input_is_shown_beside_its_field_and_kept(client, make, us, changes, field, reason):
    design = make("la-gloria-1")
    response = save(client, design, notes="Typed with care", **changes)
    assert reason in errors(response)[field]
    kept = Form(response).data
    assert all(kept[name][0].replace("\r", "") == value for name, value in changes.items())
    assert kept["notes"] == ["Typed with care"] and design.head == 1


def test_a_design_with_no_solution_is_saved_and_says_why(client, make):
    design = make("citrus-64")
    save(client, design, known="flow_lps", inlet__flow_lps="10")
    assert design.head == 2
    assert "Every outlet has a fixed flow" in text(client.get(design.get_absolute_url()))


def test_the_second_to_save_sees_what_changed_and_keeps_their_work(client, make):
    design = make("citrus-64")
    stale = shown(client, design) | {"inlet__pressure_m": "31"}
    save(client, design, inlet__pressure_m="25", spans__0__inner_diameter_mm="200")
    response = client.post(design.get_absolute_url(), stale)
    assert response.status_code == 409 and design.revisions.count() == 2
    assert response.context["conflict"].rows == [
        ("Inlet pressure", "20 m", "25 m"),
        ("Spans, row 1: Bore", "162 mm", "200 mm"),
    ]
    client.post(design.get_absolute_url(), Form(response).data)
    assert [one.document["inlet"]["pressure_m"] for one in design.revisions.all()] == [31, 25, 20]
    assert design.revisions.first().document["pipes"][0]["inner_diameter_mm"] == 200


def test_a_new_pivot_needs_only_a_length_and_a_flow(client, workspace, us):
    data = {"name": "Quarter", "length_m": "1300", "design_flow_lps": "800"}
    page = client.post(f"/workspaces/{workspace.pk}/new-pivot/", data, follow=True)
    assert "1300.0 ft of pipe" in text(page)
    # Seven spans of at most 56 m (183.7 ft), and 1300 - 7 x 183 over.
    fields = shown(client, Design.objects.get())
    assert (fields["spans__0__count"], fields["spans__0__length_m"]) == (["7"], ["183"])
    assert (fields["spans__1__length_m"], fields["spans__1__overhang"]) == (["19"], ["on"])


def test_figures_are_valid_plotly_and_names_stay_text(client, make):
    response = client.get(make("la-gloria-3", name="<script>alert(1)</script>").get_absolute_url())
    assert b"<script>alert" not in response.content
    figures = [*response.context["figures"], *response.context["shortcut_figures"]]
    drawn = {figure.key: go.Figure(figure.plotly) for figure in figures}
    assert drawn["pressure"].data[0].y[-1] == approx(26.469, abs=0.001)
    assert [trace.name for trace in drawn["shortcuts"].data] == [
        "Exact",
        "Citrus",
        "Chu and Moe",
        "Keller and Bliesner",
    ]
    assert plain("<a href='x'>%{y}\nb") == "&lt;a href='x'&gt;&#37;{y} b"
