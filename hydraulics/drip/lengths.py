"""The lengths that pass. On a fall there may be two stretches of them, as friction comes to offset the slope."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from hydraulics.drip.lateral import Lateral, sloping
from hydraulics.formats.line_design import MOST_OUTLETS
from hydraulics.messages import NoSolution

COUNTS = np.unique(np.geomspace(1, MOST_OUTLETS, 260).round())


def last_true(test: Callable[[int], bool], good: int, bad: int) -> int:
    """The number nearest `bad` at which `test` still holds, by halving."""
    while abs(bad - good) > 1:
        middle = (good + bad) // 2
        good, bad = (middle, bad) if test(middle) else (good, middle)
    return good


def strain(lateral: Lateral, bore: float, then: tuple[int, float] | None = None) -> float:
    if lateral.is_hopeless(bore):
        return math.inf
    try:
        return lateral.limits.strain_of(lateral.solve(bore, then).outlet_pressure)
    except NoSolution:
        return math.inf


def passing_counts(lateral: Lateral, bore: float, slope: float) -> list[tuple[int, int]]:
    """The first and last count of each stretch that passes.

    The quick method shows where to look. The exact one then decides at every edge, and at any near miss.
    """
    lateral = replace(lateral, ground=sloping(slope))

    @cache
    def passes(count: int) -> bool:
        return strain(replace(lateral, count=count), bore) < 1

    quick = lateral.quick(bore, COUNTS)
    guess = lateral.limits.strain(quick.highest, quick.lowest)
    verdicts, counts = guess < 1, COUNTS.astype(int).tolist()
    turns = np.flatnonzero((np.diff(np.sign(np.diff(guess))) != 0) & (np.abs(guess[1:-1] - 1) < 0.15)) + 1
    doubtful, decided = {0, *(turns - 1).tolist(), *turns.tolist(), *(turns + 1).tolist()}, set[int]()
    while True:
        edges = np.flatnonzero(np.diff(verdicts)).tolist()
        doubtful = (doubtful | {*edges, *(edge + 1 for edge in edges)}) - decided
        if not doubtful:
            break
        for index in doubtful:
            verdicts[index] = passes(counts[index])
        decided |= doubtful
    ends = [last_true(passes, *(counts[i], counts[i + 1])[:: 1 if verdicts[i] else -1]) for i in edges]
    ends = [1] * bool(verdicts[0]) + ends + [MOST_OUTLETS] * bool(verdicts[-1])
    return list(zip(ends[::2], ends[1::2], strict=True))
