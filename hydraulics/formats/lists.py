"""Pipes, outlets and ground profiles as tables, which people type, paste and edit."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hydraulics.formats.headers import DISTANCE, ELEVATION, FLOW, Column, unit_size
from hydraulics.formats.schema import key_unit
from hydraulics.formats.sheets import Sheet
from hydraulics.formats.tables import faults_in, raise_for_rows, read_table
from hydraulics.messages import gettext_noop as _
from hydraulics.table import Translate
from hydraulics.units import Units, as_typed, tidy

Record = dict[str, Any]


@dataclass(frozen=True)
class Field:
    """A key of the design file, its column, and the kind of unit it is shown in."""

    key: str
    title: str
    column: Column
    kind: str = ""

    def symbol(self, units: Units) -> str:
        return units[self.kind].symbol if self.kind else ""

    def header(self, units: Units, translate: Translate = str) -> str:
        return translate(self.title) + (f" ({self.symbol(units)})" if self.kind else "")

    def write(self, value: Any, units: Units) -> str:
        if value is None or value is False:
            return ""
        if isinstance(value, bool | str):
            return "yes" if value is True else _quoted(str(value))
        return as_typed(self.in_units(value, units), 5).replace(".", units.decimal_mark)

    def in_units(self, value: float, units: Units) -> float:
        return value * key_unit(self.key) / unit_size(self.column.dimension, self.symbol(units)) if self.kind else value

    def read(self, value: Any) -> Any:
        return tidy(value / key_unit(self.key)) if self.kind else value


def _quoted(text: str) -> str:
    return '"' + " ".join(text.split()).replace('"', '""') + '"' if set(text) & set(';"\n') else text


def listed(key: str, title: str, names: str, dimension: str, kind: str = "") -> Field:
    """A field whose column is known by its title, or by any of the `names` between bars."""
    return Field(key, title, Column(key, f"{title}|{names}", dimension), kind)


_DISTANCE = Field("distance_m", _("Distance"), DISTANCE, "length")
GROUND = (_DISTANCE, Field("elevation_m", _("Elevation"), ELEVATION, "height"))
PIPES = (
    listed("length_m", _("Length"), "longitud|comprimento", "length", "length"),
    listed(
        "inner_diameter_mm",
        _("Bore"),
        "inner diameter|inside diameter|diametro interior|diametro interno",
        "small",
        "bore",
    ),
    listed("hazen_williams_c", "C", "hazen williams c", "number"),
    listed("roughness_mm", _("Roughness"), "rugosidad|rugosidade", "small", "roughness"),
)
RADIALS = (listed("bearing_deg", _("Bearing"), "azimuth|rumbo|azimut|azimute|angle|angulo", "angle", "angle"), *GROUND)
MAP_POINTS = (
    listed("x_m", "x", "east|este|leste", "length", "length"),
    listed("y_m", "y", "north|norte", "length", "length"),
    GROUND[1],
)
SECTORS = (
    listed("from_deg", _("From"), "desde", "angle", "angle"),
    listed("to_deg", _("To"), "hasta", "angle", "angle"),
)
PIPE_PRICE = listed("price", _("Price"), "precio|preco", "per_length", "pipe_price")
PRICED_PIPES = (
    PIPES[1],
    PIPE_PRICE,
    *PIPES[2:],
    listed("pressure_class_m", _("Pressure class"), "clase de presion", "pressure", "pressure"),
)
OUTLETS = (
    _DISTANCE,
    Field("flow_lps", _("Flow"), FLOW, "outlet_flow"),
    listed("k_lps", "k_lps", "k lps", "number"),
    listed("exponent", _("Exponent"), "exponente|expoente", "number"),
    listed("compensates_from_m", _("Compensates from"), "compensa desde", "pressure", "pressure"),
    listed("regulator_m", _("Regulator"), "regulador|regulator setting", "pressure", "pressure"),
    listed("regulator_loss_m", _("Regulator loss"), "perdida del regulador", "pressure", "pressure"),
    listed(
        "regulator_min_flow_lps",
        _("Regulator least flow"),
        "regulator min flow|caudal minimo del regulador",
        "flow",
        "outlet_flow",
    ),
    listed(
        "regulator_max_flow_lps",
        _("Regulator most flow"),
        "regulator max flow|caudal maximo del regulador",
        "flow",
        "outlet_flow",
    ),
    listed("drop_m", _("Drop"), "bajante|pendural", "length", "height"),
    listed("loss_coefficient", _("Loss coefficient"), "coeficiente de perdida", "number"),
    listed("equivalent_length_m", _("Equivalent length"), "longitud equivalente", "length", "height"),
    listed("sprinkler", _("Model"), "sprinkler|modelo|aspersor", "text"),
    listed("nozzle_mm", _("Nozzle"), "boquilla|bocal", "small", "nozzle"),
    listed("second_nozzle_mm", _("Second nozzle"), "segunda boquilla|segundo bocal", "small", "nozzle"),
    listed("regulator", _("Regulator model"), "modelo de regulador", "text"),
    listed("id", _("Node"), "nodo", "text"),
    listed("plugged", _("Plugged"), "plug|tapon|tapado|tampado", "flag"),
)


def write_header(fields: Sequence[Field], units: Units, translate: Translate = str) -> str:
    return "; ".join(field.header(units, translate) for field in fields)


def write_list(records: Sequence[Record], fields: Sequence[Field], units: Units, translate: Translate = str) -> str:
    """Semicolon-separated text under a header, with only the columns in use."""
    if not records:
        return ""
    used = [field for field in fields if any(field.key in record for record in records)]
    rows = ("; ".join(field.write(record.get(field.key), units) for field in used) for record in records)
    return "\n".join([write_header(used, units, translate), *rows])


def read_list(
    sheet: Sheet, fields: Sequence[Field], units: Units, least: int, mark: str | None = None
) -> dict[int, Record]:
    """Records by row number. With no header, the columns are the required ones, or the first two, in `units`."""
    unheaded = {field.column.key: field.symbol(units) for field in fields[: max(least, 2)]}
    rows = read_table(sheet, [field.column for field in fields], least, unheaded, mark)
    raise_for_rows(faults_in(rows, [field.column for field in fields[:least]]))
    return {
        row.number: {
            field.key: field.read(value)
            for field in fields
            if (value := row[field.column.key]) is not None and value is not False
        }
        for row in rows
    }
