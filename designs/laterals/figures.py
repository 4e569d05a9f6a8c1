"""Figures of a lateral and of a block."""

import math
from itertools import groupby
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from designs.lines.figures import along
from hydraulics.drip.block_result import BlockResult
from hydraulics.drip.quick import FORMS
from hydraulics.drip.result import DripResult
from hydraulics.figure import BLUE, DASHES, GREY, RED, SERIES, SKY, Figure
from hydraulics.line import Solution
from hydraulics.table import Table
from hydraulics.units import Units


def ranges(result: DripResult, units: Units) -> Figure:
    limits, trials = result.lateral.limits, result.trials
    names = [units.number(trial.bore, "bore") for trial in trials]
    y = _("Pressure range") if limits.tolerance else _("Pressure"), "pressure"
    figure = Figure("ranges", _("Pressure range by bore"), units, (f"{_('Bore')} ({units['bore'].symbol})", "text"), y)
    for name, verdicts, colour in (
        (_("Quick"), [t.quick for t in trials], SKY),
        (_("Exact"), [t.exact for t in trials], BLUE),
    ):
        base = (
            {}
            if limits.tolerance
            else {"base": figure.numbers([one.lowest if one else 0 for one in verdicts], "pressure")}
        )
        figure.bars(name, names, [one.range if one else math.nan for one in verdicts], colour, **base)
    bounds = [limits.tolerance] if limits.tolerance else [one for one in (limits.least, limits.most) if one < math.inf]
    style = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "line": {"color": RED, "dash": "dash"}}
    legend = {"name": _("Tolerance") if limits.tolerance else _("Working range")}
    figure.layout["shapes"] = [
        style | legend | {"y0": level, "y1": level, "showlegend": index == 0}
        for index, level in enumerate(figure.numbers(bounds, "pressure"))
    ]
    # One hopeless bore would flatten the bars that matter.
    tallest = max(
        max(one.range if limits.tolerance else one.highest for one in (t.quick, t.exact or t.quick)) for t in trials
    )
    top = max(min(tallest * 1.05, 3 * bounds[-1] if limits.tolerance else math.inf), 1.2 * bounds[-1])
    figure.layout["yaxis"] = {"range": figure.numbers([0, top], "pressure")}
    figure.caption = _("Bars far over the tolerance are cut short.") if tallest > top else ""
    return figure


def profiles(solution: Solution, bore: str, units: Units) -> list[Figure]:
    distance, lowest = solution.line.outlets.distance, int(solution.outlet_pressure.argmin())
    pressure = along("pressure", _("Pressure, in the %(bore)s bore") % {"bore": bore}, units, _("Pressure"), "pressure")
    flow = along("flow", _("Dripper flow, in the %(bore)s bore") % {"bore": bore}, units, _("Flow"), "drip_flow")
    for figure, values in ((pressure, solution.outlet_pressure), (flow, solution.outlet_flow)):
        figure.line(_("At the drippers"), distance, values)
        figure.line(_("Mean"), distance[[0, -1]], [values.mean()] * 2, GREY, 1, dash="dot")
        figure.points(_("Lowest"), [distance[lowest]], [values[lowest]], RED, 10, symbol="diamond")
    return [pressure, flow]


def longest_runs(table: Table, units: Units) -> Figure:
    axes = (_("Slope, uphill positive"), "percent"), (_("Longest run"), "length")
    figure = Figure("longest", _("The longest run"), units, *axes, from_zero=True)
    rows: list[Any] = table.rows
    for index, (bore, group) in enumerate(groupby(rows, lambda row: row[0])):
        slopes, lengths = zip(*(row[1:3] for row in group), strict=True)
        style = {"color": SERIES[index % len(SERIES)], "dash": DASHES[index % len(DASHES)]}
        figure.add(units.text(bore, "bore"), slopes, lengths, mode="lines+markers", line=style)
    return figure


def heat_map(result: BlockResult, units: Units) -> Figure:
    pressure, distance = result.solution.pressure, result.block.sides[0].outlets.distance
    if pressure.shape[1] == 2:
        field = np.hstack([pressure[:, 1, ::-1], pressure[:, 0]])
        distance = np.concatenate([-distance[::-1], distance])
    else:
        field = pressure[:, 0]
    rows, columns = (np.unique(np.linspace(0, size - 1, 120).round().astype(int)) for size in field.shape)
    axes = (_("Along the rows"), "length"), (_("Along the manifold"), "length")
    figure = Figure("block", _("Pressure over the block"), units, *axes)
    figure.heat(distance[columns], result.block.distance[rows], field[np.ix_(rows, columns)], "pressure")
    row, column = np.unravel_index(field.argmin(), field.shape)
    figure.points(_("Lowest"), [distance[column]], [result.block.distance[row]], RED, 11, symbol="diamond")
    return figure


def context(result: DripResult, units: Units) -> dict[str, Any]:
    shown = result.shown
    return {
        "figures": [
            ranges(result, units),
            *(profiles(shown.solution, units.text(shown.bore, "bore"), units) if shown.solution else []),
        ],
        "trials": [(trial, _(FORMS[trial.form])) for trial in result.trials],
        "run_figures": [longest_runs(table, units) for key, table in result.answers.items() if key == "longest_run"],
        "block_figures": [heat_map(result.block, units)] if result.block else [],
    }
