"""Ground profiles and outlet lists as people paste them."""

import pytest

from hydraulics.formats import lists
from hydraulics.formats.sheets import read_text
from hydraulics.messages import InputError
from hydraulics.units import METRIC, PRESSURE_UNITS, Units


def ground(text, units=METRIC):
    records = lists.read_list(read_text(text), lists.GROUND, units, 2).values()
    return [(record["distance_m"], record["elevation_m"]) for record in records]


@pytest.mark.parametrize(
    "text",
    [
        "0;100\n30.48;98.5",
        "0 100\n30,48 98,5",
        "0,100\n30.48,98.5\n",
        "0\t100\r\n30,48\t98,5\r\n\r\n",
        "sep=;\nPerfil del terreno\n\n;Cota (m);Distancia (m)\n;100;0\n;98,5;30,48\n;;",
        "distance_ft,elevation_cm\n0,10000\n100,9850",
    ],
)
def test_forms_of_the_same_ground(text):
    assert ground(text) == [(0, 100), (30.48, 98.5)]


def test_with_no_header_the_users_units_hold():
    assert ground("100;10", Units("us")) == [(30.48, 3.048)]


@pytest.mark.parametrize(
    ("text", "reasons"),
    [
        ("0;1\n10;abc\n20;\n30;x1", ["Row 2", "Row 4"]),
        ("0;1\n20;", ["Row 2, Elevation"]),
        ("Distance;Elevation\n0;1", ["has no unit"]),
        ("0,0,1,5\n10,5,2,5", ["Row 1", "more cells"]),
        ("0;1\n10 2\n20;3", ["Row 2"]),
        ("0;1\n10;2\n2o;3", ["Row 3"]),
        ("0;1\n10;2\nl0;3", ["Row 3"]),
        ("Distance (m);Elevation (m)\nn/a;1\n10;2", ["Row 2"]),
        ("hello", ["No table"]),
    ],
)
def test_faults_are_listed_by_row(text, reasons):
    with pytest.raises(InputError) as raised:
        ground(text)
    assert all(reason in str(raised.value) for reason in reasons)


@pytest.mark.parametrize("pressure", PRESSURE_UNITS)
@pytest.mark.parametrize("system", ["metric", "us"])
def test_every_column_reads_back(system, pressure):
    units = Units(system, pressure)
    record = {field.key: {"flag": True, "text": 'A; "b"'}.get(field.column.dimension, 0.75) for field in lists.OUTLETS}
    read = lists.read_list(read_text(lists.write_list([record], lists.OUTLETS, units)), lists.OUTLETS, units, 1)
    for key in ("sprinkler", "regulator", "id"):
        assert read[2].pop(key) == record.pop(key)
    assert read == {2: pytest.approx(record, rel=1e-4)}
