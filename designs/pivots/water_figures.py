"""Figures of the water that a pivot leaves on the ground."""

import math

import numpy as np
from django.utils.translation import gettext as _

from designs.lines.figures import along
from hydraulics.figure import BLUE, EARTH, GREY, ORANGE, Figure
from hydraulics.pivot.result import PivotResult
from hydraulics.units import HOUR, Units

MOST_POINTS = 2000


def depth(result: PivotResult, units: Units) -> Figure:
    cover, even, watering = result.cover, result.evenness, result.watering
    assert cover and even
    is_citrus = result.machine.design.is_citrus
    title = _("Depth in the strip, row by row") if is_citrus else _("Depth along the radius")
    if watering.turn_time:
        scale = watering.turn_time * watering.in_strip
        figure = along("depth", title, units, _("Depth at 100%"), "depth", from_zero=True)
    else:
        scale = result.machine.wetted_area / (watering.flow or 1)
        figure = along("depth", title, units, _("Share of the mean depth"), "percent", from_zero=True)
    some = slice(None, None, math.ceil(len(cover.radius) / MOST_POINTS))
    radius = cover.radius[some]
    if is_citrus:
        figure.bars(_("Tree rows"), radius, cover.sprinklers[some] * scale)
    elif cover.gun.any():
        figure.line(_("Gun on"), radius, (cover.sprinklers + cover.gun)[some] * scale, ORANGE, dash="dot")
        figure.line(_("Gun off"), radius, cover.sprinklers[some] * scale)
        figure.caption = _("The sprinklers keep their flows with the gun off; in the field they gain a little.")
    else:
        figure.line(_("Depth"), radius, cover.sprinklers[some] * scale)
    mean = watering.flow / result.machine.wetted_area * scale
    figure.line(_("Gross depth"), [even.start, even.end], [mean, mean], GREY, 1.5, dash="dash")
    return figure


def peak_rate(result: PivotResult, units: Units) -> Figure:
    assert result.watering.rates
    radius, _reach, rate = result.watering.rates
    figure = along("peak-rate", _("Peak application rate"), units, _("Rate"), "rate", from_zero=True)
    # The last sprinkler's half ring makes a spike that its neighbours' overlap evens out.
    figure.line(_("Peak rate"), np.delete(radius, -2), np.delete(rate, -2))
    return figure


def runoff(result: PivotResult, units: Units) -> Figure:
    watering = result.watering
    assert watering.runoff and watering.rates
    axes = (_("Time"), "minutes"), (_("Rate"), "rate")
    figure = Figure("runoff", _("Runoff at the outer end"), units, *axes)
    if 0 < watering.longest_pass < math.inf:
        duration = watering.longest_pass
        figure.caption = _("At the least safe speed, the shaded water just fits on the surface.")
    else:
        duration = 2 * float(watering.rates[1][-1]) / watering.full_speed if watering.full_speed else HOUR / 2
    time, applied, taken = (values[::5] for values in watering.runoff.curves(duration))
    figure.add(
        "", time, np.minimum(applied, taken), mode="lines", line={"width": 0}, showlegend=False, hoverinfo="skip"
    )
    figure.add(_("Applied"), time, applied, mode="lines", line={"color": BLUE}, fill="tonexty")
    figure.line(_("Soil's intake"), time, taken, EARTH, dash="dash")
    top = max(1.4 * watering.runoff.peak, 1.2 * float(taken[-1]))
    figure.layout["yaxis"] = {"range": figure.numbers([0, top], "rate")}
    return figure


def figures(result: PivotResult, units: Units) -> list[Figure]:
    wanted = (depth, result.cover), (peak_rate, result.watering.rates), (runoff, result.watering.runoff)
    return [draw(result, units) for draw, known in wanted if known]
