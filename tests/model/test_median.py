"""The median voter on the line."""

import pytest
from scipy.optimize import brentq
from scipy.stats import norm

from cvdash import Scenario, count, simulate


def camps(weights, spread=0.1, **fields):
    listed = [{"center": x, "spread": spread, "weight": w} for x, w in zip((-0.5, 0.5), weights, strict=True)]
    return Scenario(electorate={"shape": "camps", "camps": listed}, candidates=[], duration=30, **fields)


@pytest.mark.parametrize("engine", ["plain", "compiled"])
@pytest.mark.parametrize(
    ("weights", "expected"), [((0.6, 0.4), -0.5), ((0.499, 0.501), 0.5), ((0.1, 0.9), 0.5), ((1, 1), 0)]
)
def test_once_two_camps_have_formed_it_is_in_the_larger(weights, expected, engine):
    run = simulate(camps(weights, 0.05), engine=engine)
    assert count(run).median_voter == pytest.approx(expected, abs=0.002)


@pytest.mark.parametrize("particles", [100, 400])
def test_it_halves_a_smooth_density(particles):
    expected = brentq(lambda x: 0.6 * norm.cdf(x, -0.5, 0.2) + 0.4 * norm.cdf(x, 0.5, 0.2) - 0.5, -1, 1)
    run = simulate(camps((0.6, 0.4), 0.2, open_mindedness=0, particles=particles))
    assert count(run).median_voter == pytest.approx(expected, abs=0.001)
