"""Pipes, outlets and ground profiles as tables, which people type, paste and edit."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hydraulics.formats.headers import DISTANCE, ELEVATION, FLOW, Column, unit_size
from hydraulics.formats.schema import key_unit
from hydraulics.formats.sheets import Sheet
from hydraulics.formats.tables import read_table, row_problem
from hydraulics.messages import InputError, Message
from hydraulics.messages import gettext_noop as _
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

    def write(self, value: Any, units: Units) -> str:
        if value is None or value is False:
            return ""
        if isinstance(value, bool | str):
            return "yes" if value is True else str(value)
        if self.kind:
            value *= key_unit(self.key) / unit_size(self.column.dimension, self.symbol(units))
        return as_typed(value, 5)

    def read(self, value: Any) -> Any:
        return tidy(value / key_unit(self.key)) if self.kind else value


def _field(key: str, title: str, names: str, dimension: str, kind: str = "") -> Field:
    return Field(key, title, Column(key, f"{title}|{names}", dimension), kind)


_DISTANCE = Field("distance_m", "Distance", DISTANCE, "length")
GROUND = (_DISTANCE, Field("elevation_m", "Elevation", ELEVATION, "height"))
PIPES = (
    _field("length_m", "Length", "longitud|comprimento", "length", "length"),
    _field(
        "inner_diameter_mm",
        "Bore",
        "inner diameter|inside diameter|diametro interior|diametro interno",
        "small",
        "bore",
    ),
    _field("hazen_williams_c", "C", "hazen williams c", "number"),
    _field("roughness_mm", "Roughness", "rugosidad|rugosidade", "small", "roughness"),
)
OUTLETS = (
    _DISTANCE,
    Field("flow_lps", "Flow", FLOW, "outlet_flow"),
    _field("k_lps", "k_lps", "k lps", "number"),
    _field("exponent", "Exponent", "exponente|expoente", "number"),
    _field("compensates_from_m", "Compensates from", "compensa desde", "pressure", "pressure"),
    _field("regulator_m", "Regulator", "regulador|regulator setting", "pressure", "pressure"),
    _field("regulator_loss_m", "Regulator loss", "perdida del regulador", "pressure", "pressure"),
    _field("regulator_min_flow_lps", "Regulator least flow", "regulator min flow", "flow", "outlet_flow"),
    _field("regulator_max_flow_lps", "Regulator most flow", "regulator max flow", "flow", "outlet_flow"),
    _field("drop_m", "Drop", "bajante|pendural", "length", "height"),
    _field("loss_coefficient", "Loss coefficient", "coeficiente de perdida", "number"),
    _field("equivalent_length_m", "Equivalent length", "longitud equivalente", "length", "height"),
    _field("plugged", "Plugged", "plug|tapon|tapado|tampado", "flag"),
)


def write_header(fields: Sequence[Field], units: Units) -> str:
    return "; ".join(f"{field.title} ({field.symbol(units)})" if field.kind else field.title for field in fields)


def write_list(records: Sequence[Record], fields: Sequence[Field], units: Units) -> str:
    """Semicolon-separated text under a header, with only the columns in use."""
    if not records:
        return ""
    used = [field for field in fields if any(field.key in record for record in records)]
    rows = ("; ".join(field.write(record.get(field.key), units) for field in used) for record in records)
    return "\n".join([write_header(used, units), *rows])


def read_list(
    sheet: Sheet, fields: Sequence[Field], units: Units, least: int, mark: str | None = None
) -> dict[int, Record]:
    """Records by row number. With no header, the columns are the first two fields, in `units`."""
    unheaded = {field.column.key: field.symbol(units) for field in fields[:2]}
    rows = read_table(sheet, [field.column for field in fields], least, unheaded, mark)
    blank = Message("bad_row", _("This value is required."))
    missing = [(row, field) for row in rows for field in fields[:least] if row[field.column.key] is None]
    if missing:
        raise InputError(row_problem(row.number, blank, field.title) for row, field in missing)
    return {
        row.number: {
            field.key: field.read(value)
            for field in fields
            if (value := row[field.column.key]) is not None and value is not False
        }
        for row in rows
    }
