"""A dealer's sprinkler chart, read onto a machine."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.formats.design_file import parse_design
from hydraulics.formats.equipment import SAME_NOZZLE, SprinklerSpec
from hydraulics.formats.headers import DISTANCE, FLOW, PRESSURE, Column, plain
from hydraulics.formats.locating import Located
from hydraulics.formats.pivot_design import PivotDesign
from hydraulics.formats.tables import Row, faults_in, raise_for_rows, row_problem
from hydraulics.messages import InputError, Message, Problem, phrase, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.units import INCH, LPS, MM, parse_number, tidy

MODEL = Column("model", _("Model") + "|sprinkler|modelo|aspersor|sprinkler model", "text")
NOZZLE = Column(
    "nozzle", _("Nozzle") + "|nozzle size|nozzle no|boquilla|bocal|boquilla no|no de boquilla|nozzle diameter", "nozzle"
)
SECOND_NOZZLE = Column("second_nozzle", _("Second nozzle") + "|spreader|segunda boquilla|segundo bocal", "nozzle")
REQUIRED_FLOW = Column("required", _("Required flow") + "|required|caudal requerido|gasto requerido|requerido", "flow")
NOZZLE_PRESSURE = Column("nozzle_pressure", _("Nozzle pressure") + "|presion en la boquilla", "pressure")
REGULATOR = Column("regulator_m", _("Regulator") + "|regulador|regulator setting", "pressure", may_be_labelled=True)
REGULATOR_MODEL = Column("regulator", _("Regulator model") + "|modelo de regulador", "text")
DROP = Column("drop_m", _("Drop") + "|drop length|bajante|pendural", "length")
COLUMNS = (
    *(DISTANCE, MODEL, NOZZLE, SECOND_NOZZLE, FLOW, REQUIRED_FLOW, PRESSURE, NOZZLE_PRESSURE),
    *(REGULATOR, REGULATOR_MODEL, DROP),
)
REQUIRED = 3
_PLUGS = {"plug", "plugged", "tapon", "tapado", "tampao", "tampado"}


def nozzle_mm(cell: float | str, scale: int | None) -> float:
    """A nozzle as the table reader gives it: in metres, or as text such as `#24`."""
    if isinstance(cell, str):
        return round(parse_number(cell.lstrip("#")) * INCH / MM / (scale or 64), 8)
    return round(cell / MM, 8)


def _is_plug(row: Row) -> bool:
    in_nozzle_column = (
        plain(str(cast(Message, one.message.values["problem"]).values.get("cell"))) for one in row.problems
    )
    return not _PLUGS.isdisjoint([plain(row[MODEL.key] or ""), *in_nozzle_column])


@dataclass(frozen=True)
class DealerChart:
    """Its rows are in order from the pivot."""

    rows: Sequence[Row]

    @property
    def model_names(self) -> list[str]:
        return sorted({row[MODEL.key] for row in self.rows if not _is_plug(row)})

    def printed(self, column: Column) -> Floats:
        """One of the chart's own columns, with NaN where it gives nothing."""
        return np.array([row[column.key] for row in self.rows], dtype=float)

    def on(self, design: PivotDesign, models: Mapping[str, SprinklerSpec], throw: float | None) -> PivotDesign:
        """The design with the chart's outlets in place of its own. `models` is by the chart's names."""
        outlets = [self._outlet(row, models) for row in self.rows]
        last = models.get(self.rows[-1][MODEL.key])
        if last and last.role == "end gun":
            if not throw:
                raise refusal(_("The chart ends in a gun. Give its effective throw."), "throw_m")
            kept = design.gun.model_dump(include={"booster_m", "arc_deg"}, exclude_defaults=True) if design.gun else {}
            outlets[-1] |= kept | {"end_gun": True, "throw_m": throw}
        document = design.document() | {"outlets": outlets}
        listed = np.array([outlet.distance_m for outlet in design.outlets], dtype=float)
        if len(listed) != len(outlets) or np.abs(self.printed(DISTANCE) - listed).max() > 0.004:
            document.pop("layout", None)
        stated = np.nansum(self.printed(REQUIRED_FLOW)) or np.nansum(self.printed(FLOW))
        if stated and not design.design_flow_lps:
            document["design_flow_lps"] = tidy(stated / LPS)
        try:
            fitted = parse_design(document)
        except InputError as error:
            raise InputError(map(self._by_row, error.problems)) from None
        assert isinstance(fitted, PivotDesign)
        return fitted

    def _by_row(self, problem: Problem) -> Problem:
        steps = problem.key.split(".")
        if steps[0] == "outlets" and steps[1:]:
            return row_problem(self.rows[int(steps[1])].number, problem.message, ".".join(steps[2:]))
        return problem

    def _outlet(self, row: Row, models: Mapping[str, SprinklerSpec]) -> dict[str, Any]:
        outlet: dict[str, Any] = {"distance_m": tidy(row[DISTANCE.key])}
        if _is_plug(row):
            return outlet | {"plugged": True}
        model = models[row[MODEL.key]]
        size = nozzle_mm(row[NOZZLE.key], model.nozzle_scale)
        outlet |= {"sprinkler": model.name, "nozzle_mm": model.listed_size(size) or size}
        if SECOND_NOZZLE.key in row.values:
            second = nozzle_mm(row[SECOND_NOZZLE.key] or 0.0, model.nozzle_scale)
            if abs(second - (model.second_nozzle_mm or 0)) > SAME_NOZZLE:
                outlet["second_nozzle_mm"] = second
        outlet |= {column.key: tidy(row[column.key]) for column in (REGULATOR, DROP) if row[column.key]}
        return outlet | ({"regulator": row[REGULATOR_MODEL.key]} if row[REGULATOR_MODEL.key] else {})


def read_chart(table: Located) -> DealerChart:
    table.require(COLUMNS[:REQUIRED])
    rows = table.rows()
    fitted = [row for row in rows if not _is_plug(row)]
    problems = list(faults_in(fitted, COLUMNS[:REQUIRED]))
    plugs = [row for row in rows if _is_plug(row) and row[DISTANCE.key] is None]
    raise_for_rows([*problems, *(row_problem(row.number, phrase(_("This value is required."))) for row in plugs)])
    if not fitted:
        raise refusal(_("The chart has no sprinklers."))
    return DealerChart(sorted(rows, key=lambda row: row[DISTANCE.key]))
