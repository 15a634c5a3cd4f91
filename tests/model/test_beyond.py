"""The terms and rules beyond the paper."""

import chance
import numpy as np
import pytest

from cvdash import Scenario, engine, simulate
from cvdash.model.effort import Effort

NARROW = {"shape": "camps", "camps": [{"center": 0, "spread": 0.08}]}


def growth(**fields):
    final = simulate(Scenario(open_mindedness=0, electorate=NARROW, candidates=[], **fields)).final
    return final.voter_variance - 0.08**2


@pytest.mark.parametrize("time_step", [None, 0.05])
@pytest.mark.parametrize("noise", [1e-4, 1e-3])
def test_noise_alone_grows_the_variance_by_2dt(noise, time_step):
    assert growth(noise=noise, duration=10, time_step=time_step) == pytest.approx(
        2 * noise * 10, rel=2e-3, abs=0.005**2 / 4
    )


@pytest.mark.parametrize(("rate", "duration"), [(0.05, 10), (0.3, 5), (0.3, 50), (2, 10)])
def test_stubbornness_holds_noise_in_check(rate, duration):
    expected = 0.005 / rate * (1 - np.exp(-2 * rate * duration))
    assert growth(noise=0.005, stubbornness=rate, duration=duration) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(("part", "grows"), [(0.8, True), (1.1, False)])
def test_ripples_grow_only_under_the_critical_noise(part, grows):
    # Far from the walls of a wide, flat electorate, a long ripple of a thousandth.
    edges = np.linspace(-10, 10, 201)
    wave = np.cos(np.pi * (edges[1:] + edges[:-1]) / 2)
    flat = {"shape": "histogram", "edges": edges, "weights": 1 + 1e-3 * wave}
    reach = 0.5
    noise = part * reach**3 / 6 / 20
    run = simulate(Scenario(open_mindedness=reach, noise=noise, electorate=flat, candidates=[], particles=2000))
    middle = np.abs(run.grid) < 3
    first, last = (np.ptp(run.density[frame, middle]) for frame in (50, -1))
    assert (last > first) == grows


def test_no_voter_leaves_through_the_walls():
    final = simulate(Scenario(open_mindedness=0, noise=0.1, candidates=[])).final
    assert final.voter_variance == pytest.approx(1 / 3, abs=1e-4)


def test_terms_that_are_off_change_nothing():
    off = Scenario.from_link("media=2&media.0.strength=0&media.1.reach=0&candidates.0.reach=1")
    assert simulate(off).final == simulate(Scenario()).final


def test_weak_noise_is_close_to_none_and_says_when_the_grid_cannot_resolve_it():
    run = simulate(Scenario(noise=1e-7, loyalty=1))
    assert run.final.positions == pytest.approx(simulate(Scenario(loyalty=1)).final.positions, abs=0.01)
    assert [warning.field for warning in run.warnings] == ["noise"]


def test_charisma_without_reach_says_so():
    run = simulate(Scenario.from_link("open_mindedness=0&candidates.1.charisma=0.2"))
    assert [warning.field for warning in run.warnings] == ["candidates.1.reach"]


def test_a_rival_pushes_a_still_candidate_but_not_a_fixed_one():
    still = Scenario(candidates=[{"start": -1}, {"start": -0.5, "opportunism": 0}])
    assert simulate(still).final.positions[1] > -0.1
    assert simulate(still.with_changes({"candidates.1.fixed": True})).final.positions == [-0.5, -0.5]


def test_a_stopped_run_ends_at_its_meet_with_a_full_film():
    run = simulate(Scenario(collision="stop"))
    assert [event.time for event in run.events] == [run.time[-1]]
    assert len(run.time) > 200


@pytest.mark.parametrize("time_step", [None, 0.01])
def test_a_candidate_can_pass_one_who_is_far_out(time_step):
    candidates = [{"start": -0.85, "opportunism": 3}, {"start": -0.8, "opportunism": 0.01}]
    run = simulate(Scenario(collision="pass", candidates=candidates, duration=5, time_step=time_step))
    assert run.final.groups == [[1], [0]]
    assert [(event.kind, event.between) for event in run.events] == [("meet", (0, 1)), ("split", (1, 0))]


def test_a_sliding_pair_shares_both_sides():
    run = simulate(Scenario.from_link("collision=pass&loyalty=1.2&candidates.1.opportunism=0.3&duration=8"))
    kept = simulate(
        Scenario(loyalty=1.2, duration=8, candidates=[{"start": run.final.positions[0], "fixed": True}] * 2)
    )
    assert run.final.turnout == pytest.approx(kept.final.turnout)
    assert kept.final.shares[1] + 0.05 < run.final.shares[0] < kept.final.shares[0] - 0.05


@pytest.mark.slow
@pytest.mark.parametrize("seed", [10, 89, 224, 330, 392, 396])
def test_a_frozen_pair_that_stutters_creeps_as_short_fixed_steps_do(seed):
    scenario = chance.scenario(seed, beyond=True)
    assert scenario.collision == "freeze"
    controlled = engine.final(scenario, Effort(most_work=200))
    fixed = engine.final(scenario.with_changes({"time_step": 2e-4}), Effort())
    assert controlled.positions == pytest.approx(fixed.positions, abs=2e-3)


def test_the_strongest_forces_are_handled():
    strongest = Scenario(
        stubbornness=5,
        media=[{"position": 0.1 * k, "strength": 5, "reach": 10} for k in range(8)],
        candidates=[{"start": 0.2 * k - 1, "charisma": 5, "reach": 10} for k in range(8)],
        duration=1,
    )
    controlled, fixed = (engine.final(strongest.with_changes({"time_step": h}), Effort()) for h in (None, 1e-4))
    assert controlled.positions == pytest.approx(fixed.positions, abs=2e-3)
    assert controlled.voter_mean == pytest.approx(fixed.voter_mean, abs=1e-3)


def test_the_density_follows_voters_whom_a_candidate_leads_out_of_their_interval():
    run = simulate(Scenario.from_link("candidates.1.charisma=0.3&candidates.1.reach=1"))
    weights = run.density * (run.grid[1] - run.grid[0])
    assert max(cluster.position for cluster in run.final.clusters) > 1.2
    assert weights.sum(axis=1) == pytest.approx(1, abs=1e-3)
    assert weights[-1] @ run.grid == pytest.approx(run.final.voter_mean, abs=1e-3)
