"""The design that a survey is set against, running as it was on the day."""

from dataclasses import dataclass

import numpy as np

from hydraulics.analysis import Result, solution_of
from hydraulics.arrays import Floats, Indices
from hydraulics.drip.result import DripResult
from hydraulics.field.readings import Conditions, Readings
from hydraulics.formats.tables import raise_for_rows, row_problem
from hydraulics.line import Inlet, Solution, solve
from hydraulics.messages import Measure, NoSolution, phrase
from hydraulics.messages import gettext_noop as _
from hydraulics.pivot.result import PivotResult

# m. Farther than any end gun on a pivot.
LONGEST_THROW = 70


@dataclass(frozen=True, eq=False)
class Subject:
    solution: Solution
    pivot: PivotResult | None
    drip: DripResult | None

    @classmethod
    def of(cls, result: Result, conditions: Conditions) -> "Subject":
        drip = result if isinstance(result, DripResult) else None
        solution = solution_of(result)
        if solution is None:
            raise NoSolution(phrase(_("The design has no solution to set the readings against.")))
        if conditions.inlet_pressure_m:
            solution = solve(solution.line, Inlet("pressure", conditions.inlet_pressure_m))
        pivot = PivotResult(result.design, solution, result.machine) if isinstance(result, PivotResult) else None
        return cls(solution, pivot, drip)

    def nearest_outlet(self, distance: Floats) -> Indices:
        outlets = self.solution.line.outlets.distance
        return np.searchsorted((outlets[1:] + outlets[:-1]) / 2, distance)

    def check_reach(self, readings: Readings) -> None:
        """A distance well past the end is in the wrong unit, or from another machine. Cans may stand under a gun."""
        length = self.solution.line.length
        reach = 1.1 * length + LONGEST_THROW if readings.kind == "cans" else 1.005 * length + 0.5
        beyond = readings.taken & (readings.distance > reach)
        text, end = _("%(at)s is past the end of the pipe, at %(end)s."), Measure(length, "length")
        places = zip(readings.row[beyond].tolist(), readings.distance[beyond], strict=True)
        raise_for_rows(row_problem(row, phrase(text, at=Measure(at, "length"), end=end)) for row, at in places)
