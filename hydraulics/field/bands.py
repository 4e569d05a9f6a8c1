"""Finds dry and wet bands in a can test.

Each can becomes its departure from the local trend. A bump shaped like one sprinkler's water is then slid along the
line at several widths, and each place is scored by how far the fitted bump stands above the scatter.
"""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from hydraulics.arrays import Floats
from hydraulics.field.readings import Readings

HALF_WIDTHS = (2.5, 3.5, 5.0, 7.0, 10.0, 14.0, 20.0)
# Scores are in standard errors. The best dry band is listed from the first, and any band from the second.
BEST_GUESS, POSSIBLE, LIKELY = 2.3, 3.3, 4.0
# The log odds against a lasting dip at any one place, before the baseline is seen.
LASTING_RARITY = 6
LEAST_CHANGE = 0.1
# A can this far from its neighbours' median has been dripped into, or has tipped over.
WILD = (0.5, 1.55)
# Wind moves water within this share of the line at either end.
WINDY_END = 0.12
MOST_POINTS, MOST_BANDS = 1200, 6
MAD_TO_SIGMA = 1.4826


class Band(NamedTuple):
    """`change` is at the centre, as a share of the depth around it, and is negative where it is dry."""

    centre: float
    width: float
    change: float
    score: float

    @property
    def is_likely(self) -> bool:
        return self.score >= LIKELY

    def shape(self, distance: Floats) -> Floats:
        return np.maximum(1 - (2 * (distance - self.centre) / self.width) ** 2, 0)


class Profile(NamedTuple):
    """Departures from the trend at sorted distances, and how many cans stand behind each."""

    distance: Floats
    departure: Floats
    cans: Floats

    @classmethod
    def of(cls, readings: Readings) -> "Profile | None":
        places, shares = [], []
        readings = readings.only(np.flatnonzero(readings.taken))
        order = np.lexsort((readings.distance, readings.line))
        for line in np.split(order, np.flatnonzero(np.diff(readings.line[order])) + 1):
            distance, depth = readings.distance[line], readings.value[line]
            if len(line) >= 5 and np.median(depth) > 0:
                around = median_filter(depth, 5, mode="mirror")
                tame = (depth >= WILD[0] * around) & (depth <= WILD[1] * around + 1e-12)
                places.append(distance[tame])
                shares.append(depth[tame] / np.median(depth))
        return cls.pooled(np.concatenate(places), np.concatenate(shares)) if places else None

    @classmethod
    def pooled(cls, distance: Floats, share: Floats) -> "Profile | None":
        step = max(float(np.ptp(distance)) / MOST_POINTS, 0.2)
        _, cell, cans = np.unique((distance / step).round(), return_inverse=True, return_counts=True)
        if len(cans) < 12:
            return None
        distance, share = np.bincount(cell, distance) / cans, np.bincount(cell, share) / cans
        # The trend is a running median, several times wider than a sprinkler's pattern.
        size = min(max(int(90 / np.median(np.diff(distance))), 31), len(share)) | 1
        trend = median_filter(share, size, mode="mirror")
        return cls(distance, np.clip(share / np.maximum(trend, 0.05) - 1, -0.7, 0.7), cans.astype(float))

    def bumps(self, centres: Floats, half_width: float) -> tuple[Floats, Floats, Floats]:
        """At each centre: the fitted bump's height, its standard error, and its height without its weightiest can."""
        shape = np.maximum(1 - ((self.distance - centres[:, None]) / half_width) ** 2, 0)
        weight, pull = shape**2 * self.cans, shape * self.cans * self.departure
        total = weight.sum(axis=1) + 1e-9
        height = pull.sum(axis=1) / total
        every, most = np.arange(len(centres)), (pull * np.sign(height)[:, None]).argmax(axis=1)
        share = 1 / self.cans[most]
        rest = total - weight[every, most] * share
        without = np.where(rest > 0.1, (pull.sum(axis=1) - pull[every, most] * share) / np.maximum(rest, 0.1), 0)

        steps = np.abs(np.diff(self.departure)) / np.sqrt(1 / self.cans[1:] + 1 / self.cans[:-1])
        overall = MAD_TO_SIGMA * float(np.median(steps))
        nearby = MAD_TO_SIGMA * median_filter(steps, 31, mode="mirror")
        # Scatter is often worse near the pivot. Only a marked local excess counts, as the estimate is noisy itself.
        noise = np.interp(centres, self.distance[1:], np.maximum(nearby / 1.5, max(overall, 0.01)))
        # Where neighbouring cans rise and fall together, the bumps scatter more than single cans would suggest.
        # A third of normal scatter lies within 0.43 standard errors, and real dips leave that third alone.
        error = noise / np.sqrt(total)
        return height, error * np.clip(np.quantile(np.abs(height) / error, 1 / 3) / 0.43 / 1.2, 1, 1.8), without

    def level(self, start: Floats, end: Floats) -> Floats:
        """The mean departure between two distances, or NaN with fewer than two points there."""
        first, last = np.searchsorted(self.distance, start), np.searchsorted(self.distance, end)
        sums = np.append(0, np.cumsum(self.departure))
        return np.where(last - first >= 2, (sums[last] - sums[first]) / np.maximum(last - first, 1), np.nan)


def _scores(test: Profile, before: Floats | None, centres: Floats, half_width: float) -> tuple[Floats, Floats]:
    """The bumps' heights and scores. `before` holds the baseline's bumps."""
    height, error, without = test.bumps(centres, half_width)
    if before is not None:
        # The baseline has scatter of its own, so it is taken off only as far as the two tests move together.
        shared = float(np.clip(np.mean(np.sign(height) * np.sign(before)) * np.pi / 2, 0, 1))
        new = height - shared * before
        # A bump that has gone since the baseline is no fault.
        new = np.where(new * height > 0, np.sign(new) * np.minimum(np.abs(new), 1.3 * np.abs(height)), 0)
        height, without = new, without - shared * before
    sign = np.sign(height)
    size = np.minimum(np.abs(height), 1.6 * np.maximum(without * sign, 0))

    # Near an end, a band counts only as far as the cans beyond it come back to normal.
    start, end = test.distance[0], test.distance[-1]
    inner = centres - start < end - centres
    beyond = test.level(
        np.where(inner, start - 1, centres + half_width), np.where(inner, centres - half_width, end + 1)
    )
    near_end = np.minimum(centres - start, end - centres) < WINDY_END * (end - start) + half_width / 2
    recovered = np.where(np.isnan(beyond), 0.3 * size, np.clip(size - 1.5 * beyond * sign, 0, 0.85 * size))
    return height, np.where(near_end, recovered, size) / error


def _unless_lasting(score: Floats, sign: Floats, baseline: Floats) -> Floats:
    """Holds each score down to the evidence that its bump is new, and not one that the baseline has at some width."""
    before = baseline[:, 0] / baseline[:, 1]
    same_way = np.maximum(np.where(sign > 0, before.max(axis=0), -before.min(axis=0)), 0)
    grown = np.maximum(score - same_way, 0) ** 2 / 2
    return np.minimum(score, np.sqrt(grown + np.maximum(2 * LASTING_RARITY - same_way**2, 0)))


def find_bands(test: Profile | None, usual: Profile | None = None, reach: Floats | None = None) -> list[Band]:
    """Likeliest first. `usual` is the machine when sound, and `reach` its sprinklers' wetted radii, where known."""
    if test is None:
        return []
    spacing, length = float(np.median(np.diff(test.distance))), float(np.ptp(test.distance))
    centres = np.arange(test.distance[0], test.distance[-1], max(min(spacing / 2, 1), length / MOST_POINTS))
    likeliest = float(np.median(reach)) if reach is not None else max(6.0, 1.3 * spacing)
    widths = np.array([one for one in HALF_WIDTHS if spacing <= one <= length / 6] or [max(1.5 * spacing, length / 12)])
    baseline = [usual.bumps(centres, float(width)) if usual else (None,) for width in widths]
    found = [_scores(test, one[0], centres, float(width)) for one, width in zip(baseline, widths, strict=True)]
    height, score = (np.array([pair[side] for pair in found]) for side in (0, 1))
    if usual:
        score = _unless_lasting(score, np.sign(height), np.array(baseline))
    score = score * (np.abs(height) >= LEAST_CHANGE) - 0.5 * np.log(widths / likeliest)[:, None] ** 2

    bands: list[Band] = []
    for sign in (-1, 1):
        left = np.where(np.sign(height) == sign, score, 0)
        for rank in range(MOST_BANDS):
            scale, at = np.unravel_index(left.argmax(), left.shape)
            if left[scale, at] < (BEST_GUESS if (sign, rank) == (-1, 0) else POSSIBLE):
                break
            centre, half_width = float(centres[at]), float(widths[scale])
            bands.append(Band(centre, 2 * half_width, max(float(height[scale, at]), -0.95), float(left[scale, at])))
            left[np.abs(centres - centre) < half_width + widths[:, None]] = 0
    return sorted(bands, key=lambda band: -band.score)
