"""How often the blocked spray is found on synthetic can tests: python -m benchmarks.faults

The peer is the usual practice: the lowest point of a five-can running mean, less the baseline's.
"""

import numpy as np
from scipy.ndimage import uniform_filter1d

from benchmarks.timing import print_row
from hydraulics.field.bands import Band, Profile, find_bands
from tests.can_tests import LINES, can_tests

# Apart from the seeds that the tests use, and that the method was tuned on.
SEEDS = range(10_000, 10_400)


def trial(seed: int, length: float, spacing: float) -> tuple[bool, bool, bool, bool]:
    def dry(blocked: bool) -> list[Band]:
        test, baseline, _ = can_tests(seed, length, spacing, blocked)
        return [band for band in find_bands(Profile.of(test), Profile.of(baseline)) if band.change < 0]

    test, baseline, fault = can_tests(seed, length, spacing)
    running = uniform_filter1d(test.value / test.value.mean() - baseline.value / baseline.value.mean(), 5)
    found, alarms = dry(True), dry(False)
    hit = bool(found) and abs(found[0].centre - fault) <= 4
    return hit, abs(test.distance[running.argmin()] - fault) <= 4, any(band.is_likely for band in alarms), bool(alarms)


if __name__ == "__main__":
    print_row(
        "Line (m)", "Cans apart (m)", "Found first (%)", "Running mean (%)", "Sound: likely (%)", "Sound: any (%)"
    )
    for line in LINES:
        print_row(*line, *(100 * np.mean([trial(seed, *line) for seed in SEEDS], axis=0)))
