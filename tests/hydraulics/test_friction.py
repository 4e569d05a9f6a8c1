import math

import numpy as np
import pytest
from pytest import approx

from hydraulics.line.friction import DarcyWeisbach, blasius, friction, hazen_williams, viscosity
from tests.random_lines import LAWS


def one(value):
    return np.array([float(value)])


def test_hazen_williams_by_hand():
    # 10.6668 * 100 * 0.05^1.852 / (140^1.852 * 0.16^4.871) = 1066.68 * 0.0038948 / (9432.6 * 0.00013282)
    assert hazen_williams(one(100), one(0.16), one(140)).loss(one(0.05))[0] == approx(3.316, abs=0.001)


def test_blasius_by_hand():
    assert blasius(one(100), one(0.016)).loss(one(400 / 3.6e6))[0] == approx(0.473 * 100 * 400**1.75 / 16**4.75)


@pytest.mark.parametrize(("reynolds", "factor"), [(1000, 0.064), (2000, 0.032), (3000, 0.03307), (4000, 0.04055)])
def test_smooth_pipe_through_the_transition(reynolds, factor):
    velocity = reynolds * 1.004e-6 / 0.02
    loss = DarcyWeisbach(one(10), one(0.02), one(0), 1.004e-6).loss(one(velocity * math.pi * 0.01**2))[0]
    assert loss / (10 / 0.02 * velocity**2 / (2 * 9.80665)) == approx(factor, abs=6e-6)


@pytest.mark.parametrize("law", LAWS)
def test_slope_is_the_derivative(law):
    flow = np.geomspace(1e-6, 1e-2, 80)
    pipe = friction(law, one(10), one(0.02), one(140 if law == "hazen-williams" else 1e-4), 1e-6)
    difference = (pipe.loss(flow * 1.000001)[0] - pipe.loss(flow * 0.999999)[0]) / (2e-6 * flow)
    assert pipe.loss(flow)[1] == approx(difference, rel=1e-5)


@pytest.mark.parametrize(("celsius", "handbook"), [(5, 1.519), (20, 1.004), (30, 0.801), (40, 0.658)])
def test_viscosity(celsius, handbook):
    assert viscosity(celsius) * 1e6 == approx(handbook, rel=0.002)
