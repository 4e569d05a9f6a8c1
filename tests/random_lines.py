"""Seeded synthetic lines."""

import numpy as np

from hydraulics.line import Ground, Line, Outlets, Pipes, Riser

LAWS = ["hazen-williams", "darcy-weisbach", "blasius"]


def _pipes(rng, law, length, diameter):
    count = int(rng.integers(1, 5))
    shares = rng.uniform(0.3, 1, count)
    roughness = rng.uniform(100, 150, count) if law == "hazen-williams" else rng.uniform(0, 2e-4, count)
    return Pipes.of(length * shares / shares.sum(), diameter * rng.uniform(0.85, 1.2, count), roughness)


def ordinary_line(seed, law):
    """A line that EPANET can also model, with every outlet wet, and its inlet pressure."""
    rng = np.random.default_rng(seed)
    count, diameter = int(rng.integers(2, 120)), float(rng.choice([0.016, 0.05, 0.16]))
    length = diameter * rng.uniform(800, 2500)
    pressure, exponent = rng.uniform(25, 50), float(rng.choice([0.3, 0.5, 0.5, 0.8, 1.0]))
    flow = rng.uniform(0.5, 1.5, count) * rng.uniform(0.6, 1.8) * np.pi / 4 * diameter**2 / count
    fixed = rng.random(count) < 0.2
    outlets = Outlets.of(
        np.sort(rng.uniform(0.01, 1, count)) * length,
        np.where(fixed, flow, flow / pressure**exponent),
        exponent=exponent,
        fixed=fixed,
        loss_coefficient=rng.choice([0, 0.2]),
    )
    ground = Ground(np.linspace(0, length, 5), rng.uniform(-3, 3, 5))
    return Line(_pipes(rng, law, length, diameter), outlets, law, ground), pressure


def hard_line(seed, most_outlets=300):
    """A line with every feature, often starved or over a hill, and its inlet pressure."""
    rng = np.random.default_rng(seed)
    law = LAWS[seed % 3]
    count, diameter = int(rng.integers(1, most_outlets)), 10 ** rng.uniform(-2, -0.7)
    length, pressure = 10 ** rng.uniform(1, 3.2), 10 ** rng.uniform(0, 1.9)
    flow = rng.uniform(0.5, 1.5, count) * 10 ** rng.uniform(-1, 1.1) * np.pi / 4 * diameter**2 / count

    def sometimes(share):
        return rng.random(count) < rng.choice([0, 0, share, 1])

    exponent = rng.uniform(0, 1, count) if rng.random() < 0.3 else rng.choice([0, 0.01, 0.46, 0.5, 1])
    fixed = rng.random(count) < rng.choice([0, 0, 0.1])
    regulated = sometimes(0.5)
    outlets = Outlets.of(
        np.sort(rng.uniform(0, 1, count)) * length,
        np.where(fixed, flow, flow / pressure**exponent) * (rng.random(count) > 0.03),
        exponent=exponent,
        fixed=fixed,
        compensates_from=rng.choice([0.1, 5]),
        regulator=np.where(regulated, rng.uniform(4, 20), np.inf),
        regulator_loss=regulated * rng.choice([0, 1.5]),
        drop=sometimes(0.5) * 2.0,
        loss_coefficient=sometimes(0.5) * 0.4,
        equivalent_length=sometimes(0.5) * 0.15,
    )
    pipes = _pipes(rng, law, length, diameter)
    points = int(rng.choice([2, 2, 4, 9]))
    ground = Ground(np.linspace(0, length, points), rng.uniform(-1, 1, points) * pressure * rng.choice([0, 0.2, 1.5]))
    riser = Riser(3.0, diameter * 1.3, pipes.roughness[0], 0.9) if rng.random() < 0.2 else None
    return Line(pipes, outlets, law, ground, riser, rng.random() < 0.25, rng.uniform(5, 35)), pressure
