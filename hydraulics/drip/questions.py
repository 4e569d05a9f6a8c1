"""The questions that follow a lateral's sizing. Each answer is a table."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np
import scipy

from hydraulics.arrays import Floats
from hydraulics.drip.lateral import Lateral
from hydraulics.drip.lengths import last_true, passing_counts, strain
from hydraulics.drip.sizing import Verdict, why_not
from hydraulics.formats.drip_design import Extension, Flush
from hydraulics.formats.line_design import MOST_OUTLETS
from hydraulics.line import Ground, Inlet, Outlets, solve
from hydraulics.messages import Measure, Message, NoSolution, phrase
from hydraulics.messages import gettext_noop as _
from hydraulics.table import Table

SLOPES = (-0.04, -0.02, -0.01, 0.0, 0.01, 0.02, 0.04)
BORE, VERDICT, RANGE = (_("Bore"), "bore"), (_("Verdict"), "text"), (_("Pressure range"), "pressure")
INLET = (_("Inlet pressure"), "pressure")


def light(passes: bool) -> Message:
    return phrase(_("✓ Passes") if passes else _("✗ Fails"))


def longest_runs(lateral: Lateral, bores: Sequence[float]) -> Table:
    columns = [BORE, (_("Slope"), "percent"), (_("Longest run"), "length"), (_("Drippers"), "count")]
    table = Table(_("The longest run"), [*columns, (_("But these lengths fail"), "text")])
    for bore in bores:
        for slope in sorted({*SLOPES, lateral.slope}):
            stretches = passing_counts(lateral, bore, slope)
            most, gap = stretches[-1][1] if stretches else 0, None
            if stretches and stretches[-1][0] > 1:
                counts = stretches[0][1] + 1 if stretches[1:] else 1, stretches[-1][0] - 1
                start, end = (Measure(count * lateral.spacing, "length") for count in counts)
                gap = phrase(_("from %(start)s to %(end)s"), start=start, end=end)
            table.add(bore, slope, float(most * lateral.spacing), most, gap)
    table.notes.append(phrase(_("By the exact method, on a uniform slope. Uphill is positive.")))
    if any(row[3] == MOST_OUTLETS for row in table.rows):
        table.notes.append(phrase(_("The search stops at 20,000 drippers.")))
    return table.without_empty_columns()


def more_drippers(lateral: Lateral, bore: float, extension: Extension) -> Table:
    count = lateral.count + extension.added_count
    after = replace(
        lateral, count=count, spacing=lateral.spacing if extension.where == "end" else lateral.length / count
    )
    columns = [(_("Lateral"), "text"), VERDICT, (_("Drippers"), "count"), (_("Length"), "length")]
    columns += [
        (_("Inlet flow"), "lateral_flow"),
        (_("Mean dripper flow"), "drip_flow"),
        (_("Lowest pressure"), "pressure"),
    ]
    table = Table(_("Will it take more drippers?"), [*columns, RANGE])
    given = {"bore": Measure(bore, "bore"), "pressure": Measure(extension.inlet_pressure_m, "pressure")}
    table.notes.append(phrase(_("In the %(bore)s bore, with %(pressure)s at the inlet both times."), **given))
    for name, one in ((_("Before"), lateral), (_("After"), after)):
        solution = solve(one.line(bore), Inlet("pressure", extension.inlet_pressure_m))
        verdict, flow = Verdict.of(solution, one.limits), solution.inlet_flow
        numbers = one.count, float(one.length), flow, flow / one.count, verdict.lowest, verdict.range
        table.add(phrase(name), light(verdict.passes), *numbers, style="" if verdict.passes else "bad")
    if not verdict.passes:
        table.notes.append(why_not(after, solution))
    return table


def _scan(first: int, last: int) -> list[int]:
    return np.unique(np.linspace(first, last, 13).round().astype(int)).tolist()


def _least(cost: Callable[[int], float], first: int, last: int) -> int:
    """The cheapest number in a range, by ever finer scans around the best so far."""
    while True:
        points = _scan(first, last)
        best = min(range(len(points)), key=lambda index: cost(points[index]))
        if len(points) == last - first + 1:
            return points[best]
        first, last = points[max(best - 1, 0)], points[min(best + 1, len(points) - 1)]


def two_bores(lateral: Lateral, bores: Sequence[float]) -> Table:
    """For each bore and the next one down, the least of the larger tube that passes or, failing that, comes nearest."""
    columns = [(_("First bore"), "bore"), (_("Second bore"), "bore"), VERDICT, (_("Change at"), "length")]
    table = Table(_("Two bores in one lateral"), [*columns, (_("Drippers before it"), "count"), RANGE, INLET])
    for small, large in zip(bores, bores[1:] if lateral.count > 1 else [], strict=False):
        if strain(lateral, small) < 1 or lateral.is_hopeless(large):
            continue
        strain_at = cache(partial(_strain_with_change, lateral, large, small))
        change = _least(strain_at, 1, lateral.count - 1)
        if strain_at(change) < 1:
            change = last_true(lambda count: strain_at(count) < 1, change, 0)  # noqa: B023
        if np.isfinite(strain_at(change)):
            verdict = Verdict.of(lateral.solve(large, (change, small)), lateral.limits)
            numbers = float(change * lateral.spacing), change, verdict.range, verdict.inlet
            table.add(large, small, light(verdict.passes), *numbers, style="" if verdict.passes else "bad")
    if table.rows:
        table.notes.append(phrase(_("The best changeover uses the least of the larger tube that still passes.")))
    else:
        table.notes.append(phrase(_("No pair of these bores has anything to gain over one bore.")))
    return table


def _strain_with_change(lateral: Lateral, large: float, small: float, count: int) -> float:
    return strain(lateral, large, (count, small))


def fed_between(lateral: Lateral, bore: float, behind: int) -> tuple[float, Floats]:
    """The inlet pressure and the drippers' pressures, for a feed midway between dripper `behind` and the next."""
    at, ground, lines = (behind + 0.5) * lateral.spacing, lateral.ground, []
    for count, way in ((behind, -1), (lateral.count - behind, 1)):
        if count:
            distance = np.unique(np.append(np.maximum(way * (ground.distance - at), 0), 0))
            half = replace(lateral, count=count, ground=Ground(distance, ground.at(at + way * distance)))
            if half.is_hopeless(bore):
                return math.inf, np.array([0, math.inf])
            lines.append(half.line(bore, first=0.5))

    @cache
    def pressures(inlet: float) -> Floats:
        return np.concatenate([solve(line, Inlet("pressure", inlet)).outlet_pressure for line in lines])

    def excess(inlet: float) -> float:
        return float(pressures(inlet).mean()) - lateral.mean_pressure

    # The mean rises with the inlet pressure, but never faster, so the first step falls short.
    near, step = lateral.mean_pressure, -1.5 * excess(lateral.mean_pressure)
    while abs(step) > 1e-7 and excess(near) * excess(near + step) > 0:
        if abs(step) > 1e4:
            raise NoSolution(phrase(_("No inlet pressure gives this mean pressure.")))
        near, step = near + step, 3 * step
    inlet = float(scipy.optimize.brentq(excess, near, near + step, xtol=1e-5)) if abs(step) > 1e-7 else near
    return inlet, pressures(inlet)


def feed_points(lateral: Lateral, bores: Sequence[float]) -> Table:
    columns = [BORE, VERDICT, (_("Feed at"), "length"), (_("Drippers behind"), "count"), (_("Drippers ahead"), "count")]
    table = Table(_("The best feed point for a pair"), [*columns, RANGE, INLET])
    for bore in bores:
        fed = cache(partial(fed_between, lateral, bore))
        try:
            behind = _least(lambda count: float(np.ptp(fed(count)[1])), 0, lateral.count)  # noqa: B023
            inlet, pressure = fed(behind)
        except NoSolution:
            inlet = math.inf
        if math.isinf(inlet):
            table.add(bore, light(False), *[None] * 5, style="bad")
            continue
        passes, at = lateral.limits.strain_of(pressure) < 1, (behind + 0.5) * lateral.spacing
        numbers = at, behind, lateral.count - behind, float(np.ptp(pressure)), float(inlet)
        table.add(bore, light(passes), *numbers, style="" if passes else "bad")
    text = _("The same row, split in two where the pressure range is least. The distance is from the present inlet.")
    table.notes.append(phrase(text))
    return table


def flushing(lateral: Lateral, bores: Sequence[float], flush: Flush) -> Table:
    columns = [BORE, INLET, (_("Inlet flow"), "lateral_flow"), (_("Flow from the end"), "lateral_flow")]
    table = Table(_("Flushing"), columns)
    for bore in bores:
        line, out = lateral.line(bore), flush.velocity_m_per_s * np.pi / 4 * bore**2
        end = Outlets.of([lateral.length], out, fixed=True)
        try:
            if lateral.is_hopeless(bore):
                raise NoSolution(phrase(_("Out of reach")))
            solution = solve(
                replace(line, outlets=line.outlets.followed_by(end)), Inlet("min_pressure", flush.end_pressure_m)
            )
            table.add(bore, float(solution.inlet_pressure), solution.inlet_flow, out)
        except NoSolution:
            table.add(bore, phrase(_("Out of reach")), None, out, style="bad")
    given = {
        "velocity": Measure(flush.velocity_m_per_s, "velocity"),
        "pressure": Measure(flush.end_pressure_m, "pressure"),
    }
    table.notes.append(phrase(_("For %(velocity)s out of the open end, and at least %(pressure)s all along."), **given))
    return table
