"""The factorial study of Fernández Hung et al. (2024), run again on any row layout."""

from collections.abc import Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.line import Inlet, Line, Outlets, Pipes, solve
from hydraulics.line.friction import VISCOSITY_AT_20C
from hydraulics.messages import gettext_noop as _
from hydraulics.messages import phrase
from hydraulics.pivot import layout, shortcuts
from hydraulics.table import Table
from hydraulics.units import Units

COUNTS, FLOW_NUMBERS = (64, 132, 270), (6.2e4, 1.2e5, 1.8e5)
QUARTERS = np.array([0.25, 0.5, 0.75])


class Fit(NamedTuple):
    coefficients: Floats
    r2: float
    standard_error: float
    points: int

    @classmethod
    def of(cls, terms: Sequence[Floats], y: Floats, fixed: float = 0.0) -> "Fit":
        matrix = np.column_stack(terms)
        coefficients = np.linalg.lstsq(matrix, y - fixed)[0].astype(float)
        left = float(np.sum((matrix @ coefficients + fixed - y) ** 2))
        return cls(
            coefficients, 1 - left / float(np.sum((y - y.mean()) ** 2)), (left / (len(y) - len(terms))) ** 0.5, len(y)
        )


class CitrusStudy:
    """`counts` are numbers of drops, two to a row, and `flow_numbers` are values of Q/(νD)."""

    def __init__(
        self,
        row_spacing: float = 6,
        first_row: float = 12,
        offset: float = 2,
        counts: Sequence[int] = COUNTS,
        flow_numbers: Sequence[float] = FLOW_NUMBERS,
        bore: float = 0.162,
    ) -> None:
        columns = [("N", "count"), (_("Length"), "length"), ("Q/(νD)", "whole"), ("F", "factor")]
        self.runs = Table(_("F and H for each run"), [*columns, *((f"H({x:g})", "factor") for x in QUARTERS)])
        self.f_points, xs, hs = [], [], []
        for count, number in product(counts, flow_numbers):
            length = first_row + (count // 2 - 1) * row_spacing + offset
            drops = layout.citrus_drops(first_row, row_spacing, offset, length)
            rows = layout.row_radii(drops)
            outlets = Outlets.of(drops, number * VISCOSITY_AT_20C * bore * rows / rows.sum(), fixed=True)
            solution = solve(Line(Pipes.of(length, bore, 125), outlets), Inlet("end_pressure", 20))
            self.f_points.append((1 / len(drops), shortcuts.exact_f(solution)))
            xs.append(np.append(0, drops) / length)
            hs.append(shortcuts.exact_h(solution, xs[-1]))
            self.runs.add(
                len(drops), float(length), float(number), self.f_points[-1][1], *shortcuts.exact_h(solution, QUARTERS)
            )
        inverse, f = np.array(self.f_points).T
        self.x, self.h = np.concatenate(xs), np.concatenate(hs)
        self.f_fit = Fit.of([np.ones(len(f)), inverse], f)
        self.h_fit = Fit.of([self.x, self.x**3, self.x**5], self.h, 1)

    def fits(self) -> Table:
        columns = [
            (_("Source"), "text"),
            (_("Equation"), "text"),
            ("R²", "factor"),
            (_("Standard error"), "fine_factor"),
        ]
        table = Table(_("Shortcut equations"), [*columns, (_("Points"), "count")])
        a, b = self.f_fit.coefficients
        own = f"F = {a:.4f} {b:+.3f}/N", "H = 1 {:+.3f}x {:+.3f}x³ {:+.3f}x⁵".format(*self.h_fit.coefficients)
        published = "F = 0.548 +0.322/N", "H = 1 -1.82x +1.13x³ -0.31x⁵"
        for fit, *equations in zip((self.f_fit, self.h_fit), own, published, strict=True):
            ours, theirs = (partial(Units.equation, text=text) for text in equations)
            table.add(phrase(_("This run")), ours, *fit[1:], style="total")
            table.add(phrase(_("Published")), theirs, None, None, None)
        return table
