"""Lines, a heat map and the Pareto front of a sweep."""

from itertools import cycle
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from designs.sweeps.results import Results
from hydraulics.arrays import Indices
from hydraulics.figure import DASHES, RED, SERIES, SKY, Figure
from hydraulics.pivot.least_cost import front
from hydraulics.sweep.axes import positions
from hydraulics.table import translated
from hydraulics.units import Units


def _spread(count: int, most: int) -> Indices:
    return np.unique(np.linspace(0, count - 1, min(count, most)).round().astype(np.intp))


def figures(results: Results, kept: Indices, best: int, chosen: dict[str, Any], units: Units) -> list[Figure]:
    """Lines and the heat map pass through the `best` row. Rows that are not `kept` leave gaps."""
    axis_of = {key: (translated(title, _), kind) for key, (title, kind) in results.titles.items()}
    value, (across, by) = chosen["draw"], (int(chosen[name].removeprefix("axis")) for name in ("x", "by"))
    axes, shown = results.axes, np.full(int(np.prod([len(axis) for axis in results.axes])), np.nan, np.float32)
    shown[results.numbers[kept]] = results.column(value, kept)

    def ticks(index: int, most: int) -> tuple[Indices, Any]:
        axis = axes[index]
        at = np.argsort(axis.numbers, kind="stable")[_spread(len(axis), most)]
        return at, results.axis_values(index)[at] if axis.is_numeric else [str(axis[one]) for one in at.tolist()]

    def grid(columns: Indices, rows: Indices) -> Any:
        places: list[Any] = [int(one[0]) for one in positions(axes, results.numbers[[best]])]
        places[by] = rows[:, None]
        places[across] = columns[None, :]
        return shown[np.ravel_multi_index(np.broadcast_arrays(*places), [len(axis) for axis in axes])]

    held = _("The other inputs are held at the best row's.") if len(axes) > len({across, by}) else ""
    lines = Figure("lines", axis_of[value][0], units, axis_of[chosen["x"]], axis_of[value], held)
    (columns, x), (rows, names) = ticks(across, 300), ticks(by, 6 if by != across else 1)
    for values, name, colour, dash in zip(grid(columns, rows), names, SERIES, cycle(DASHES), strict=False):
        label = name if isinstance(name, str) else units.text(name, axis_of[chosen["by"]][1])
        lines.add(
            label, x, values, mode="lines+markers" if len(x) < 30 else "lines", line={"color": colour, "dash": dash}
        )
    drawn = [lines]
    if by != across:
        (columns, x), (rows, y) = ticks(across, 80), ticks(by, 80)
        drawn.append(
            Figure(
                "heat",
                _("%(title)s, mapped") % {"title": axis_of[value][0]},
                units,
                lines.x,
                axis_of[chosen["by"]],
                held,
            )
        )
        drawn[-1].heat(x, y, grid(columns, rows), axis_of[value][1])

    value = chosen["sort"]
    one, other = (results.column(key, kept) for key in (chosen["against"], value))
    solved = np.flatnonzero(np.isfinite(one) & np.isfinite(other))
    signs = [1 if chosen[name] == "less" else -1 for name in ("against_way", "way")]
    edge = solved[front(one[solved] * signs[0], other[solved] * signs[1])] if len(solved) else solved
    pareto = Figure("pareto", _("The Pareto front"), units, axis_of[chosen["against"]], axis_of[value])
    some = np.random.default_rng(0).choice(solved, min(len(solved), 1500), replace=False)
    pareto.points(_("Rows"), one[some], other[some], SKY, 3)
    edge = edge[_spread(len(edge), 500)]
    pareto.add(_("None beats these on both"), one[edge], other[edge], mode="lines+markers", line={"color": RED})
    return [*drawn, pareto]
