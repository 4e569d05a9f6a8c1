"""What a survey holds: its readings, and the conditions that they were taken in."""

from dataclasses import dataclass, fields, replace
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from hydraulics.arrays import Flags, Floats, Indices
from hydraulics.formats import schema as s
from hydraulics.formats.schema import Part

Kind = Literal["gauges", "nozzle_gauges", "flows", "cans"]


class Conditions(Part):
    inlet_pressure_m: s.Head | None = None
    flow_lps: s.Flow | None = None
    timer_percent: Annotated[s.Number, Field(ge=1, le=100)] | None = None
    wind_m_per_s: Annotated[s.Number, Field(ge=0, le=50)] | None = None
    gauge_accuracy_m: s.Head | None = None
    threshold_percent: Annotated[s.Number, Field(gt=0, le=100)] = 5


@dataclass(frozen=True, eq=False)
class Readings:
    """SI values in the file's order. NaN is a lost reading, or a nozzle that was not noted.

    `line` indexes `line_names`, and `row` is the row of the file.
    """

    kind: Kind
    line_names: list[str]
    distance: Floats
    value: Floats
    nozzle: Floats
    line: Indices
    row: Indices

    @property
    def taken(self) -> Flags:
        return np.isfinite(self.value)

    def only(self, chosen: NDArray[Any]) -> Self:
        arrays = {column.name: getattr(self, column.name)[chosen] for column in fields(self)[2:]}
        return replace(self, **arrays)

    def counts(self) -> dict[str, int]:
        return {"readings": int(self.taken.sum()), "skipped": int((~self.taken).sum())}

    def document(self) -> dict[str, Any]:
        arrays = {column.name: getattr(self, column.name).tolist() for column in fields(self)[2:]}
        lists = {name: [None if value != value else value for value in values] for name, values in arrays.items()}
        return {"kind": self.kind, "line_names": self.line_names, **lists}

    @classmethod
    def of(cls, document: dict[str, Any]) -> Self:
        numbers = [np.array(document[name], dtype=float) for name in ("distance", "value", "nozzle")]
        line, row = (np.array(document[name], dtype=np.intp) for name in ("line", "row"))
        return cls(document["kind"], document["line_names"], numbers[0], numbers[1], numbers[2], line, row)
