"""The plain model's formulas, against the paper's as printed and against numerical integration."""

import subprocess
import sys

import numpy as np
import plain_plane
import pytest
from chance import lumpy
from scipy.integrate import quad
from scipy.special import erf

from cvdash import Scenario, simulate
from cvdash.model import density, electorate, neighbour_sums, timeline, voters, votes
from cvdash.model.clusters import clusters
from cvdash.model.soft_choice import Race

WIDTHS = [(0.7, 0.05), (0.05, 0.02), (0.01, 0.5), (30, 0.1)]
PLACES = np.array([-0.65, -0.02, 0.05, 0.52])


@pytest.mark.parametrize(("gamma", "sigma"), WIDTHS)
@pytest.mark.parametrize(("ell", "r"), [(-1, 1), (-0.1, 0.45), (0.3, 0.3)])
def test_two_candidates_get_equations_15_to_18_as_printed(gamma, sigma, ell, r):
    x, w = lumpy(1)
    xi = np.sqrt(gamma**2 + sigma**2)
    left, right = (gamma / sigma * ((ell + r) / 2 - x) + sign * sigma / gamma * (r - ell) / 2 for sign in (1, -1))
    bell_l, bell_r = (gamma * w * np.exp(-((x - place) ** 2) / (2 * xi**2)) for place in (ell, r))
    inside_l, inside_r = 1 - erf(-left / (np.sqrt(2) * xi)), 1 + erf(-right / (np.sqrt(2) * xi))
    edge = (gamma / sigma - sigma / gamma) / (np.sqrt(8 * np.pi) * xi**2)
    eq_15, eq_16 = np.sum(bell_l / (2 * xi) * inside_l), np.sum(bell_r / (2 * xi) * inside_r)
    eq_17 = np.sum(bell_l * ((x - ell) / (2 * xi**3) * inside_l + edge * np.exp(-(left**2) / (2 * xi**2))))
    eq_18 = np.sum(bell_r * ((x - r) / (2 * xi**3) * inside_r - edge * np.exp(-(right**2) / (2 * xi**2))))
    found = votes.shares_and_gradients(Scenario(loyalty=gamma, smoothing=sigma), x, w, np.array([ell, r], float))
    assert np.ravel(found) == pytest.approx([eq_15, eq_16, eq_17, eq_18], rel=1e-10, abs=1e-13)


def integral(scenario, x, w, positions, k):
    """Equations (20) to (22), by quadrature."""
    sigma, position = scenario.smoothing, positions[k]
    a, b = np.clip(votes.borders(positions), x[0] - 12 * sigma, x[-1] + 12 * sigma)[:, k]

    def voting(at):
        z = abs(at - position) / scenario.loyalty
        return density.density(np.array([at]), x, w, sigma)[0] * np.exp(
            -z if scenario.turnout == "exponential" else -z * z / 2
        )

    return quad(
        voting, a, b, points=[at for at in (position, *x) if a < at < b], limit=2000, epsabs=1e-13, epsrel=1e-13
    )[0]


@pytest.mark.parametrize("turnout", ["gaussian", "exponential"])
@pytest.mark.parametrize(("loyalty", "smoothing"), WIDTHS)
def test_shares_and_gradients_are_the_integral_and_its_derivative(loyalty, smoothing, turnout):
    (x, w), scenario = lumpy(2), Scenario(loyalty=loyalty, smoothing=smoothing, turnout=turnout)
    shares, gradients = votes.shares_and_gradients(scenario, x, w, PLACES)
    for k, nudge in enumerate(np.eye(4) * 1e-5):
        up, down = (integral(scenario, x, w, PLACES + d, k) for d in (nudge, -nudge))
        assert shares[k] == pytest.approx((up + down) / 2, abs=1e-8)
        assert gradients[k] == pytest.approx((up - down) / 2e-5, rel=1e-5, abs=1e-6)


@pytest.mark.parametrize(("gradient", "middle"), [("exact", -0.057354), ("published", -0.034367)])
def test_the_middle_candidates_gradient(gradient, middle):
    scenario = Scenario(particles=40, loyalty=0.7, smoothing=0.05, gradient=gradient)
    _, found = votes.shares_and_gradients(scenario, *electorate.particles(scenario), np.array([-0.4, 0.1, 0.35]))
    assert found[1] == pytest.approx(middle, abs=1e-6)


@pytest.mark.parametrize("turnout", ["gaussian", "exponential"])
@pytest.mark.parametrize(("loyalty", "smoothing"), [(0.55, 0.05), (0.1, 0.3), (30, 0.01)])
def test_the_soft_choices_gradients_equal_differences(loyalty, smoothing, turnout):
    rng = np.random.default_rng(1)
    x, w, places = rng.uniform(-1, 1, (50, 2)), rng.dirichlet(np.ones(50)), rng.uniform(-0.5, 0.5, (2, 2))
    scenario = Scenario(dimensions=2, loyalty=loyalty, smoothing=smoothing, turnout=turnout)
    race = Race(scenario, x, w, places, [0, 1])
    assert race.shares() == pytest.approx(plain_plane.shares(scenario, x, w, places), abs=1e-12)
    for u, nudge in enumerate(1e-6 * np.eye(4).reshape(4, 2, 2)):
        up, down = (plain_plane.shares(scenario, x, w, places + d)[u // 2] for d in (nudge, -nudge))
        assert race.gradients().flat[u] == pytest.approx((up - down) / 2e-6, rel=1e-5, abs=1e-8)


@pytest.mark.parametrize("nu", [1e-6, 0.01, 0.3, 1.1, 10])
@pytest.mark.parametrize("seed", range(3))
def test_running_sums_give_equation_4(seed, nu):
    x, w = lumpy(seed, 300)
    (stage,) = timeline.stages(Scenario(open_mindedness=nu))
    assert voters.peer_velocity(stage, x, w) == pytest.approx(voters.voter_velocity(x, w, nu), abs=1e-14 + 2e-15 / nu)


@pytest.mark.parametrize("eta", [(0.3, 0.3), (0.3, 0.01), (0.004, 0.01), (0.3, 0.3, True)])
def test_running_sums_need_no_order(eta):
    x, w = np.random.default_rng(0).permutation(np.transpose(lumpy(4, 300))).T
    eta, terms = neighbour_sums.Interaction(*eta), np.column_stack([w, w * x])
    assert neighbour_sums.sums(eta, x, terms) == pytest.approx(neighbour_sums.all_pairs(eta, x, terms), abs=1e-12)


@pytest.mark.parametrize("engine", ["plain", "compiled"])
def test_a_runs_density_is_equation_6(engine):
    camps = {"shape": "camps", "camps": [{"center": 0.1, "spread": 0.01}, {"center": -0.5}]}
    run = simulate(Scenario(electorate=camps, duration=1), engine=engine)
    exact = density.density(run.grid, *electorate.particles(run.scenario), 0.02)
    assert run.density[0] == pytest.approx(exact, abs=2e-3 * exact.max())


def test_a_histogram_gives_each_cell_the_mass_that_falls_in_it():
    x, w = electorate.particles(
        Scenario(particles=10, electorate={"shape": "histogram", "edges": [0, 0.25, 1], "weights": [1, 3]})
    )
    assert x == pytest.approx(np.arange(10) / 10 + 0.05)
    assert w == pytest.approx(np.full(10, 0.1))


@pytest.mark.parametrize(
    ("x", "weight", "positions"),
    [([0, 0.05], [0.5, 0.5], [0.025]), ([0, 0.1], [0.5, 0.5], [0, 0.1]), ([0, 0.5, 1], [0.5, 0.004, 0.496], [0, 1])],
)
def test_clusters_need_a_deep_valley_and_some_weight(x, weight, positions):
    found = clusters(np.array(x, float), np.array(weight), 0.02)
    assert [cluster.position for cluster in found] == pytest.approx(positions)


def test_a_poll_that_is_drawn_in_parts_is_the_same_poll(monkeypatch):
    _, w = electorate.particles(Scenario())
    whole = electorate.poll(w, 1000, 7)
    monkeypatch.setattr(electorate, "_DRAWS_AT_ONCE", 300)
    assert np.array_equal(electorate.poll(w, 1000, 7), whole)


def test_the_plain_engine_makes_the_jump_without_numba():
    code = (
        "import sys, cvdash\n"
        "runs = [cvdash.simulate(cvdash.Scenario(loyalty=gamma), engine='plain') for gamma in (1.1, 1.11)]\n"
        "print(*(len(run.final.groups) for run in runs), runs[0].engine, 'numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["2", "1", "plain", "False"]
