"""The fast sums against plain versions."""

import numba
import numpy as np
import plain
import pytest

from cvdash import Scenario, simulate
from cvdash.model import forces
from cvdash.model.line import candidates, electorate, votes
from cvdash.model.line.density import clusters
from cvdash.model.line.interpolant import VoterState


@numba.njit
def _velocities(acting, x, weight, out):
    forces.find_velocities(acting, x, weight, x, out)


@numba.njit
def _evaluate(batch, state):
    votes.shares_and_gradients(batch[0], state)


def evaluate(x, weight, positions, velocity=0.0, **fields):
    batch = candidates.of([Scenario(candidates=[{"start": start} for start in positions], **fields)])
    _evaluate(batch, VoterState(x, weight, weight * velocity))
    return {name: batch[0][name][: len(positions)] for name in candidates.CANDIDATES.names if batch[0][name].shape}


def lumpy(seed, n=40):
    rng = np.random.default_rng(seed)
    x = np.sort(rng.choice([-0.6, 0, 0.5], n) + rng.normal(size=n) * rng.choice([0, 1e-9, 0.2], n))
    return x, rng.dirichlet(np.ones(n))


@pytest.mark.parametrize("reach", [1e-6, 0.01, 0.3, 1.1, 10])
@pytest.mark.parametrize("seed", range(3))
def test_running_sums_equal_all_pairs(seed, reach):
    x, weight = lumpy(seed, 300)
    fast = np.empty(300)
    _velocities(forces.of(Scenario(open_mindedness=reach, particles=300)), x, weight, fast)
    assert fast == pytest.approx(plain.voter_velocities(x, weight, reach), abs=1e-14 + 1e-15 / reach)


WIDTHS = [(0.7, 0.05), (0.05, 0.02), (0.01, 0.5), (30, 0.1)]
PLACES = np.array([-0.65, -0.02, 0.05, 0.52])


@pytest.mark.parametrize("turnout", ["gaussian", "exponential"])
@pytest.mark.parametrize(("loyalty", "smoothing"), WIDTHS)
class TestVotes:
    def test_shares_equal_quadrature(self, loyalty, smoothing, turnout):
        x, weight = lumpy(1)
        exact = [plain.share(x, weight, PLACES, k, loyalty, smoothing, turnout) for k in range(4)]
        found = evaluate(x, weight, PLACES, loyalty=loyalty, smoothing=smoothing, turnout=turnout)["share"]
        assert found == pytest.approx(exact, abs=1e-8)

    def test_gradients_equal_differences_of_the_integral(self, loyalty, smoothing, turnout):
        x, weight = lumpy(2)
        found = evaluate(x, weight, PLACES, loyalty=loyalty, smoothing=smoothing, turnout=turnout)["gradient"]
        for k, nudge in enumerate(np.eye(4) * 1e-5):
            up, down = (plain.share(x, weight, PLACES + d, k, loyalty, smoothing, turnout) for d in (nudge, -nudge))
            assert found[k] == pytest.approx((up - down) / 2e-5, rel=1e-5, abs=1e-6)

    def test_derivatives_equal_differences_of_the_gradient(self, loyalty, smoothing, turnout):
        x, weight = lumpy(3)
        gradient = "published" if turnout == "gaussian" else "exact"
        fields = {"loyalty": loyalty, "smoothing": smoothing, "turnout": turnout, "gradient": gradient}
        velocity = np.sin(3 * x)
        found = evaluate(x, weight, PLACES, velocity, **fields)

        def slope(voters, candidates):
            up, down = (evaluate(x + h * voters, weight, PLACES + h * candidates, **fields) for h in (1e-5, -1e-5))
            return (up["gradient"] - down["gradient"]) / 2e-5

        jacobian = np.diag(found["by_own"]) + np.diag(found["by_left"][1:], -1) + np.diag(found["by_right"][:-1], 1)
        assert jacobian == pytest.approx(np.array([slope(0, row) for row in np.eye(4)]).T, rel=1e-4, abs=1e-3)
        assert found["by_time"] == pytest.approx(slope(velocity, 0), rel=1e-4, abs=1e-3)


def test_gradient_equals_the_closed_form():
    x, weight = lumpy(4)
    found = evaluate(x, weight, PLACES, loyalty=0.3, smoothing=0.03)["gradient"]
    assert found == pytest.approx(plain.gradients(x, weight, PLACES, 0.3, 0.03), abs=1e-8)


@pytest.mark.parametrize(("gradient", "middle"), [("exact", -0.057354), ("published", -0.034367)])
def test_the_middle_candidates_gradient(gradient, middle):
    x, weight = electorate.particles(Scenario().electorate, 40)
    found = evaluate(x, weight, [-0.4, 0.1, 0.35], loyalty=0.7, smoothing=0.05, gradient=gradient)["gradient"]
    assert found[1] == pytest.approx(middle, abs=1e-6)


def test_density_is_the_sum_of_the_particles_normal_curves():
    scenario = Scenario(electorate={"shape": "camps", "camps": [{"center": 0.1, "spread": 0.01}, {"center": -0.5}]})
    run = simulate(scenario)
    x, weight = electorate.particles(scenario)
    exact = np.exp(-(((run.grid[:, None] - x) / 0.02) ** 2) / 2) @ weight / (0.02 * np.sqrt(2 * np.pi))
    assert run.density[0] == pytest.approx(exact, abs=2e-3 * exact.max())


def test_a_histogram_gives_each_cell_the_mass_that_falls_in_it():
    shape = Scenario(electorate={"shape": "histogram", "edges": [0, 0.25, 1], "weights": [1, 3]}).electorate
    x, weight = electorate.particles(shape, 10)
    assert x == pytest.approx(np.arange(10) / 10 + 0.05)
    assert weight == pytest.approx(np.full(10, 0.1))


@pytest.mark.parametrize(
    ("x", "weight", "positions"),
    [
        ([0, 0.05], [0.5, 0.5], [0.025]),
        ([0, 0.1], [0.5, 0.5], [0, 0.1]),
        ([0, 0.5, 1], [0.5, 0.004, 0.496], [0, 1]),
    ],
)
def test_clusters_need_a_deep_valley_and_some_weight(x, weight, positions):
    found = clusters(np.array(x, float), np.array(weight), 0.02)
    assert [cluster.position for cluster in found] == pytest.approx(positions)


@pytest.mark.parametrize("n", [300, 301])
@pytest.mark.parametrize("reach", [0.01, 0.3, 10])
def test_mirrored_voters_get_the_same_pull_and_density_from_half_the_work(n, reach):
    x, weight = lumpy(5, n)
    x, weight = (x - x[::-1]) / 2, (weight + weight[::-1]) / 2
    fast = np.empty(n)
    _velocities(forces.of(Scenario(open_mindedness=reach, particles=n)), x, weight, fast)
    assert fast == pytest.approx(plain.voter_velocities(x, weight, reach), abs=1e-13)
    assert np.array_equal(fast, -fast[::-1])
    even, tilted = (
        simulate(
            Scenario(
                electorate={"shape": "histogram", "edges": [-1, right], "weights": [1]},
                particles=n,
                open_mindedness=reach,
                smoothing=0.0301,
                duration=1,
            )
        ).density
        for right in (1, 1 + 1e-9)
    )
    assert np.array_equal(even, even[:, ::-1])
    assert even == pytest.approx(tilted, abs=1e-5)
