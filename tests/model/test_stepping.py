import numpy as np
import pytest

from cvdash import Scenario, SimulationError, engine, simulate
from cvdash.model import electorate, voters, votes
from cvdash.model.effort import Cancelled, Effort, step_too_long
from cvdash.runs.landscapes import landscapes

STIFF = Scenario.from_link("open_mindedness=0.27&loyalty=0.13&candidates.0.opportunism=2&candidates.1.opportunism=0.3")


def warned(scenario):
    return [warning.field for warning in simulate(scenario).warnings]


def test_a_fixed_step_is_the_midpoint_rule():
    x, weight = electorate.particles(Scenario(particles=100))
    c, opportunism = np.array([-1.0, 1.0]), np.array([1, 0.1])

    def rates(x, c):
        return voters.voter_velocity(x, weight, 0.3), opportunism * votes.shares_and_gradients(
            Scenario(), x, weight, c
        )[1]

    for _ in range(20):
        dx, dc = rates(x, c)
        dx, dc = rates(x + 0.25 * dx, c + 0.25 * dc)
        x, c = x + 0.5 * dx, c + 0.5 * dc
    final = simulate(Scenario(particles=100, time_step=0.5, duration=10)).final
    assert final.positions == pytest.approx(c, abs=1e-8)
    assert final.voter_variance == pytest.approx(weight @ x**2, abs=1e-12)


@pytest.mark.parametrize("link", ["", "candidates.0.charisma=0.2&stubbornness=0.1&media=1"])
def test_a_fixed_step_is_second_order(link):
    scenario = Scenario.from_link(link + "&duration=4&smoothing=0.1")
    ends = [simulate(scenario.with_changes({"time_step": step})).final.positions[0] for step in (0.2, 0.1, 0.05)]
    assert np.log2((ends[0] - ends[1]) / (ends[1] - ends[2])) == pytest.approx(2, abs=0.25)


def test_frames_agree_with_runs_that_end_there():
    run = simulate(Scenario())
    for frame in (3, 60, 124, 140):
        final = simulate(Scenario(duration=run.time[frame])).final
        assert run.positions[frame] == pytest.approx(final.positions, abs=1e-3)
        assert run.shares[frame] == pytest.approx(final.shares, abs=5e-3)


def test_a_coarse_step_says_so():
    assert warned(STIFF.with_changes({"time_step": 0.1})) == ["time_step"]
    assert warned(STIFF.with_changes({"time_step": 0.002})) == []


def test_sparse_particles_say_so():
    assert warned(Scenario(particles=99)) == ["particles"]
    assert warned(Scenario(particles=100)) == []


def test_the_advice_on_a_step_is_shorter_than_the_step():
    with pytest.raises(SimulationError, match=r"time_step is 0\.5, .* Try 0\.25 or less"):
        raise step_too_long(Scenario(time_step=0.5), 1.0)


def test_overtaking_is_an_error_that_names_the_step():
    with pytest.raises(SimulationError, match="time_step is 10, so long that voters overtake"):
        simulate(Scenario(time_step=10))


def test_events_past_the_logs_size_are_counted_but_not_kept(monkeypatch):
    monkeypatch.setattr("cvdash.model.events.MOST_EVENTS", 4)
    run = simulate(Scenario.from_preset("fig6a"))
    assert (len(run.events), run.final.meets, run.final.splits) == (4, 3, 3)
    assert "first 4 meets and splits" in run.warnings[0].message


def test_work_is_bounded():
    with pytest.raises(SimulationError, match=r"did not converge.*work limit"):
        engine.final(Scenario(duration=5000), Effort(most_work=1))


def test_a_run_can_be_cancelled():
    effort = Effort()
    effort.cancel()
    with pytest.raises(Cancelled):
        engine.final(Scenario(particles=200_000, time_step=1e-5), effort)


def test_those_who_start_together_have_no_meet_and_keep_their_listed_sides():
    run = simulate(Scenario(candidates=[{"start": 0.1}, {"start": 0.1}, {"start": 0.1}]))
    assert run.events == []
    assert run.final.groups == [[0, 1, 2]]
    assert run.final.shares[1] == 0


def test_a_tie_has_no_winner():
    assert simulate(Scenario(candidates=[{"start": -1}, {"start": 1}])).final.winner is None


def test_results_follow_the_scenarios_order():
    forward = simulate(Scenario())
    backward = simulate(Scenario(candidates=Scenario().candidates[::-1]))
    assert np.array_equal(backward.positions, forward.positions[:, ::-1])
    assert backward.events[0].between == (1, 0)
    assert (backward.final.groups, backward.final.winner) == ([[1], [0]], 1)


def test_a_candidate_balanced_in_a_valley_does_not_stall_the_run():
    camps = {"shape": "camps", "camps": [{"center": -0.2, "spread": 0.02}, {"center": 0.2, "spread": 0.02}]}
    scenario = Scenario(electorate=camps, loyalty=0.1, candidates=[{"start": 0, "opportunism": 100}], duration=5000)
    assert engine.final(scenario.with_changes({"open_mindedness": 0}), Effort(most_work=200)).time == 5000


def test_a_landscape_passes_through_the_candidates_own_share():
    run = simulate(Scenario())
    hills = landscapes(run, run.positions[50].copy())
    assert np.diag(hills[50]) == pytest.approx(run.shares[50])
