"""Forces that users write in Python, and the particles that a run gives on request."""

import pickle
import traceback

import numpy as np
import pytest

from cvdash import InputError, Scenario, SimulationError, simulate

LINE, PLANE = Scenario(particles=120, duration=20), Scenario(dimensions=2, particles=144, smoothing=0.1, duration=20)
BOTH = pytest.mark.parametrize("scenario", [LINE, PLANE], ids=["line", "plane"])


def stubbornness(rate):
    first = []

    def force(t, voters, weights, candidates):
        if not first:
            first.append(voters)
        return rate * (first[0] - voters)

    return force


@BOTH
@pytest.mark.parametrize(("time_step", "within"), [(None, 1e-3), (0.1, 1e-7)])
def test_a_force_that_equals_stubbornness_gives_the_same_run(scenario, time_step, within):
    scenario = scenario.with_changes({"time_step": time_step})
    built_in = simulate(scenario.with_changes({"stubbornness": 0.1}))
    own = simulate(scenario, forces=[stubbornness(0.04), stubbornness(0.06)])
    assert own.engine == "plain"
    assert own.positions == pytest.approx(built_in.positions, abs=within)
    # Between fixed steps, the two engines interpolate differently.
    assert own.particles([10, 20]).positions == pytest.approx(built_in.particles([10, 20]).positions, abs=within)
    assert [warning.field for warning in own.warnings] == ["forces", *(warning.field for warning in built_in.warnings)]


@BOTH
def test_a_force_can_follow_the_candidates_as_charisma_does(scenario):
    def charisma(t, voters, weights, candidates):
        d = (candidates[0] - voters).reshape(len(voters), -1)
        return (0.3 * np.maximum(1 - np.linalg.norm(d, axis=1, keepdims=True), 0) * d).reshape(voters.shape)

    scenario = scenario.with_changes({"candidates": scenario.candidates[::-1]})
    built_in = simulate(scenario.with_changes({"candidates.0.charisma": 0.3, "candidates.0.reach": 1}))
    assert simulate(scenario, forces=[charisma]).positions == pytest.approx(built_in.positions, abs=2e-3)


@BOTH
def test_a_force_starts_on_the_starting_voters_may_scribble_on_them_and_leaves_no_history(scenario):
    calls, usual = [], simulate(scenario)

    def force(t, voters, weights, candidates):
        calls.append((t, voters.copy(), weights.copy(), candidates.copy()))
        voters[:], weights[:], candidates[:] = 9, 9, 9
        return np.zeros(voters.shape, int)

    assert simulate(scenario, forces=[force]).positions == pytest.approx(usual.positions, abs=2e-3)
    start = usual.particles(0)
    for given, wanted in zip(calls[0], (0, start.positions[0], start.weights[0], usual.positions[0]), strict=True):
        assert given == pytest.approx(wanted)
    assert all(np.array_equal(call[2], calls[0][2]) for call in calls)
    simulate(scenario, forces=[lambda t, x, w, c: -x])
    assert simulate(scenario).final == usual.final


@BOTH
def test_the_grid_follows_voters_who_leave_and_come_back(scenario):
    run = simulate(scenario, forces=[lambda t, x, w, c: np.full_like(x, np.cos(t * np.pi / 20))])
    _, (halfway,), (weight,) = run.particles(10)
    assert weight @ halfway == pytest.approx(20 / np.pi, abs=1e-3)
    assert run.final.voter_mean == pytest.approx(np.zeros_like(run.final.voter_mean), abs=1e-3)
    cell = np.diff(np.atleast_2d(run.grid))[:, 0].prod()
    assert run.density.reshape(len(run.time), -1).sum(axis=1) * cell == pytest.approx(1, abs=1e-3)


@BOTH
@pytest.mark.parametrize(
    "force", [lambda t, x, w, c: -40 * x, lambda t, x, w, c: -x * (t > 5) * 3], ids=["stiff", "sudden"]
)
def test_the_error_control_follows_a_hard_force(scenario, force):
    assert simulate(scenario, forces=[force]).final.voter_variance < 1e-6


@BOTH
@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_an_exception_arrives_with_its_own_traceback(scenario, error):
    def faulty(t, voters, weights, candidates):
        if t > 3:
            raise error("mine")
        return 0 * voters

    with pytest.raises(error, match="mine") as caught:
        simulate(scenario, forces=[faulty])
    assert traceback.extract_tb(caught.tb)[-1].name == "faulty"


@BOTH
@pytest.mark.parametrize(
    ("forces", "words"),
    [
        ([lambda t, x, w, c: x[1:]], r"forces\[0\].* shape \(1\d\d,.*, but the voters have"),
        ([lambda t, x, w, c: 0.1], r"shape \(\)"),
        ([lambda t, x, w, c: None], "returned None"),
        ([lambda t, x, w, c: x * 1j], "real numbers"),
        ([lambda t, x, w, c: 0 * x, lambda t, x, w, c: x * (np.nan if t > 1 else 0)], r"forces\[1\].* NaN at t = 1"),
        ([lambda t, x, w, c: x * 0 + 1e5 * t], "beyond"),
        ([lambda t, x, w, c: x * 0 + 1e9], "beyond"),
        (lambda t, x, w, c: x, "must be a list of functions"),
        (["conformity"], "must be a list of functions"),
    ],
)
def test_a_bad_force_is_a_clear_error(scenario, forces, words):
    with pytest.raises(SimulationError, match=words) as caught:
        simulate(scenario.with_changes({"candidates": 0}), forces=forces)
    assert caught.value.field == "forces"


@pytest.mark.parametrize("time_step", [None, 0.1])
@pytest.mark.parametrize("push", [np.linspace(1, -1, 120), np.eye(120)[60] / 100], ids=["everyone", "one voter"])
def test_overtaking_on_the_line_is_an_error(push, time_step):
    with pytest.raises(SimulationError, match="overtake") as caught:
        simulate(LINE.with_changes({"time_step": time_step}), forces=[lambda t, x, w, c: push])
    assert "forces" in str(caught.value)


def test_noise_is_refused_by_name():
    with pytest.raises(SimulationError, match="must be 0 with forces") as caught:
        simulate(Scenario(noise=0.001), forces=[stubbornness(1)])
    assert caught.value.field == "noise"


def test_a_force_that_has_changed_cannot_pass_off_other_particles(monkeypatch):
    rate = 0.1
    run = simulate(LINE, forces=[lambda t, x, w, c: -rate * x])
    rate = 0.2
    assert run.particles(20).positions.var() == pytest.approx(
        simulate(LINE, forces=[lambda t, x, w, c: -0.1 * x]).particles(20).positions.var()
    )
    # A run that is too large to keep its voters has to solve for them again.
    monkeypatch.setattr("cvdash.runs.voter_record._MOST_BYTES", 0)
    run = simulate(LINE, forces=[lambda t, x, w, c: -rate * x])
    rate = 0.3
    with pytest.raises(SimulationError, match="a different run"):
        run.particles()


@pytest.mark.parametrize("link", ["", "noise=0.001", "collision=stop&loyalty=1.12", "dimensions=2&particles=400"])
def test_particles_end_as_the_run_does(link):
    run = pickle.loads(pickle.dumps(simulate(Scenario.from_link(link))))
    time, positions, weights = run.particles()
    assert np.array_equal(time, run.time)
    assert positions.shape[:2] == weights.shape == (len(time), 400)
    variance = np.sum(weights[-1] * ((positions[-1] - run.final.voter_mean) ** 2).T)
    assert variance == pytest.approx(run.final.voter_variance, abs=1e-7)
    assert run.particles(time[[7, 100]]).positions == pytest.approx(positions[[7, 100]])


@pytest.mark.parametrize("times", [[-1], [2, 1], [21], [np.nan], "soon", [[1]]])
def test_times_outside_the_run_are_refused(times):
    with pytest.raises(InputError, match="rising numbers from 0 to 20"):
        simulate(LINE).particles(times)
