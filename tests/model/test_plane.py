"""The plane, against reference endings, plain NumPy, and its own symmetries."""

import json

import chance
import numpy as np
import plain_plane
import pytest

from cvdash import Scenario, SimulationError, engine, simulate
from cvdash.model import electorate
from cvdash.model.clusters import clusters
from cvdash.model.effort import Effort
from cvdash.runs.landscapes import landscapes

SMALL = Scenario(dimensions=2, particles=400, duration=40)


@pytest.mark.parametrize("interaction", ["tent", "step", "exponential"])
@pytest.mark.parametrize("open_mindedness", [0.12, 0.6, 5])
def test_a_fixed_step_is_the_midpoint_rule_over_all_pairs(interaction, open_mindedness):
    scenario = Scenario.from_link(
        "dimensions=2&particles=440&duration=1&time_step=0.25&electorate.shape=paper&stubbornness=0.1&media=1"
        f"&candidates.0.charisma=0.3&candidates.0.reach=1.2&interaction={interaction}&open_mindedness={open_mindedness}"
    )
    run = simulate(scenario)
    (start, end), weight = run.particles([0, 1]).positions, run.particles(0).weights[0]
    points, places = plain_plane.midpoint(scenario, start, weight, spacing=2 / 21)
    assert end == pytest.approx(points, abs=1e-6)
    assert run.positions[-1] == pytest.approx(places, abs=1e-6)


def test_with_fixed_voters_who_all_vote_candidates_meet_at_the_geometric_median():
    camps = [{"center": [-0.5, 0]}, {"center": [0.5, 0.2], "weight": 0.6}]
    scenario = Scenario(dimensions=2, open_mindedness=0, loyalty=100, electorate={"shape": "camps", "camps": camps})
    run = simulate(scenario)
    (points,), (weight,) = run.particles(0)[1:]
    median = np.zeros(2)
    for _ in range(500):  # Weiszfeld's iteration
        pull = weight / np.sqrt(np.sum((points - median) ** 2, axis=1) + 0.05**2)
        median = pull @ points / pull.sum()
    assert median == pytest.approx([-0.2886, 0.0423], abs=1e-3)
    assert run.positions[-1] == pytest.approx(np.array([median, median]), abs=1e-3)
    assert run.final.voter_mean == pytest.approx([-0.125, 0.075], abs=1e-4)


def transformed(scenario, transpose):
    """Transposed, or else mirrored in x."""
    data = scenario.to_dict()
    voters = data["electorate"]
    for entry in (*data["candidates"], *data["media"], *voters.get("camps", ())):
        for name in {"start", "position", "center"} & set(entry):
            x, y = entry[name]
            entry[name] = [y, x] if transpose else [-x, y]
    if "edges" in voters:
        x, y = voters["edges"]
        voters["edges"] = [y, x] if transpose else [np.negative(x)[::-1], y]
        voters["weights"] = np.transpose(voters["weights"]) if transpose else voters["weights"][::-1]
    return Scenario.from_dict(data)


@pytest.mark.parametrize("seed", range(20))
def test_a_mirrored_or_transposed_scenario_gives_such_a_run(seed):
    scenario = chance.plane_scenario(seed)
    run, mirrored, transposed = map(simulate, (scenario, transformed(scenario, False), transformed(scenario, True)))
    # The step function's sharp edge lets rounding change the choice of steps, and so their errors.
    within = 5e-3 if scenario.interaction == "step" else 2e-4
    assert mirrored.positions * [-1, 1] == pytest.approx(run.positions, abs=within)
    assert transposed.positions[..., ::-1] == pytest.approx(run.positions, abs=within)
    for other in (mirrored, transposed):
        assert other.shares == pytest.approx(run.shares, abs=max(5e-3, 2 * within))
        assert (other.final.groups, len(other.final.clusters)) == (run.final.groups, len(run.final.clusters))


@pytest.mark.parametrize("seed", range(30))
def test_any_scenario_keeps_its_weight_and_has_no_nan(seed):
    scenario = chance.plane_scenario(seed, wide=True, particles=150)
    run = simulate(scenario)
    json.dumps(run.to_dict(), allow_nan=False)
    assert run.shares.min(initial=0) >= 0
    assert run.turnout.max() <= 1
    assert run.density.sum(axis=(1, 2)) * np.diff(run.grid)[:, 0].prod() == pytest.approx(1, abs=1e-3)
    assert Scenario.from_link(scenario.to_link()) == scenario
    _, points, weights = simulate(scenario.with_changes({"candidates": 0, "media": 0, "stubbornness": 0})).particles()
    means = np.einsum("ti,tia->ta", weights, points)
    assert means == pytest.approx(np.broadcast_to(means[0], means.shape), abs=1e-10)
    variances = np.einsum("ti,tia->t", weights, (points - means[0]) ** 2)
    assert np.diff(variances).max() < 1e-4 * variances[0]


@pytest.mark.parametrize("seed", range(8))
def test_tighter_steps_and_finer_merging_change_little(seed):
    usual, tight = (engine.final(chance.plane_scenario(seed), Effort(tolerance=factor)) for factor in (1, 0.02))
    assert np.array(usual.positions) == pytest.approx(np.array(tight.positions), abs=1e-3)


def test_the_default_voters_form_four_camps_and_their_particles_merge():
    final, _, voters, _ = engine.solve(Scenario(dimensions=2), Effort())
    corners = [[x, y] for x in (-0.433, 0.433) for y in (-0.433, 0.433)]
    assert np.array([camp.position for camp in final.clusters]) == pytest.approx(np.array(corners), abs=1e-3)
    assert [camp.weight for camp in final.clusters] == pytest.approx([0.25] * 4)
    assert len(voters.w) == 4


@pytest.mark.parametrize(
    ("points", "weight", "found"),
    [
        ([[0, 0], [0.1, 0.1]], [0.5, 0.5], [[0.05, 0.05]]),
        ([[0, 0], [0.15, 0.15]], [0.5, 0.5], [[0, 0], [0.15, 0.15]]),
        ([[0, 0], [0, 0.5], [0, 1]], [0.5, 0.004, 0.496], [[0, 0], [0, 1]]),
    ],
)
def test_clusters_need_a_deep_saddle_and_some_weight(points, weight, found):
    camps = clusters(np.array(points, float), np.array(weight), 0.05)
    assert np.array([camp.position for camp in camps]) == pytest.approx(np.array(found))


def test_a_narrow_camp_keeps_its_weight():
    camps = [{"center": [-3, 0.011], "spread": 0.005}, {"center": [3, 3], "spread": 2, "weight": 3}]
    x, weight = electorate.particles(
        Scenario(dimensions=2, particles=100, electorate={"shape": "camps", "camps": camps})
    )
    assert weight[np.argmin(np.hypot(x[:, 0] + 3, x[:, 1]))] == pytest.approx(0.25, abs=2e-3)


def test_the_chase_has_its_period_and_events_lie_at_their_distances():
    run = simulate(Scenario.from_preset("chase"))
    meets = [event.time for event in run.events if event.kind == "meet"]
    assert (run.final.motion, len(meets), run.final.splits) == ("cycling", 30, 30)
    assert meets[-1] - meets[-7] == pytest.approx(21.5, abs=0.2)
    for event, apart in zip(run.events[:2], (0.05, 0.1), strict=True):
        positions = simulate(run.scenario.with_changes({"duration": event.time})).positions[-1]
        assert np.linalg.norm(positions[1] - positions[0]) == pytest.approx(apart, abs=2e-3)


@pytest.mark.parametrize(("link", "motion"), [("", "settled"), ("duration=3", "drifting"), ("loyalty=1", "cycling")])
def test_a_run_tells_whether_the_candidates_came_to_rest(link, motion):
    assert simulate(Scenario.from_link(f"dimensions=2&{link}")).final.to_dict()["motion"] == motion


def test_a_group_is_a_chain_and_those_at_one_point_share_its_voters():
    starts = [[0.08, 0], [1, 1], [0, 0], [0.04, 0], [1, 1]]
    run = simulate(SMALL.with_changes({"candidates": [{"start": start, "fixed": True} for start in starts]}))
    assert (run.final.groups, run.events, run.final.positions) == ([[0, 2, 3], [1, 4]], [], starts)
    assert run.final.shares[1] == run.final.shares[4] > 0


def test_frames_and_landscapes_agree_with_runs_that_end_there():
    run = simulate(SMALL)
    for frame in (3, 130):
        final = simulate(SMALL.with_changes({"duration": run.time[frame]})).final
        assert run.positions[frame] == pytest.approx(np.array(final.positions), abs=1e-3)
        assert run.shares[frame] == pytest.approx(final.shares, abs=1e-3)
        (hills,) = landscapes(run, run.positions[frame], run.time[[frame]])
        assert np.diag(hills) == pytest.approx(run.shares[frame])


def test_the_density_is_the_sum_of_the_particles_normal_curves():
    run = simulate(SMALL.with_changes({"electorate.shape": "camps", "smoothing": 0.1}))
    (points,), (weight,) = run.particles(run.time[40])[1:]
    x, y = (np.exp(-(((axis[:, None] - along) / 0.1) ** 2) / 2) for axis, along in zip(run.grid, points.T, strict=True))
    assert run.density[40] == pytest.approx((x * weight) @ y.T / (2 * np.pi * 0.1**2), abs=1e-3)


def test_warnings_errors_and_limits():
    def warned(**changes):
        return [warning.field for warning in simulate(SMALL.with_changes(changes)).warnings]

    assert (warned(), warned(particles=361), warned(time_step=0.05)) == ([], ["particles"], [])
    assert warned(time_step=2, loyalty=1.3) == ["time_step"]
    with pytest.raises(SimulationError, match="time_step is 10, so long that voters overshoot"):
        simulate(SMALL.with_changes({"time_step": 10, "open_mindedness": 5}))
    with pytest.raises(SimulationError, match="work limit"):
        engine.final(Scenario(dimensions=2), Effort(most_work=5))
    assert sum(engine.estimated_work(Scenario(dimensions=2, particles=25_600))) > 100 * sum(
        engine.estimated_work(SMALL)
    )
