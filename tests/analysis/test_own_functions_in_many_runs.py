"""Whatever makes many runs takes a user's forces and strategies, as `simulate` does."""

import pytest

from cvdash import InputError, Scenario, check, ensemble, simulate, simulate_many, sweep, thresholds

SMALL = Scenario(particles=40, smoothing=0.05, duration=2, open_mindedness=0, sample=500)


def drift(t, voters, weights, candidates):
    return 0 * voters + 0.1


def march(t, voters, weights, candidates):
    return 0.25


CALLS = {
    "sweep": lambda **own: sweep(SMALL, {"loyalty": [SMALL.loyalty]}, **own).cells[0],
    "ensemble": lambda **own: ensemble(SMALL, draws=1, **own).cells[0],
    "simulate_many": lambda **own: simulate_many([SMALL], **own)[0],
    "check": lambda **own: check(SMALL, **own).final,
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_the_ending_is_the_single_runs(call):
    own = {"forces": [drift], "strategies": {0: march}}
    ending = call(**own)
    assert (ending, ending.engine) == (simulate(SMALL, **own).final, "plain")
    assert (ending.positions[0], ending.voter_mean - call().voter_mean) == pytest.approx((-0.5, 0.2))
    with pytest.raises(InputError, match="must be a list of functions"):
        call(forces=drift)


def test_the_finer_run_of_a_check_has_them_too():
    assert check(SMALL, strategies={0: march}).finer_final.positions[0] == pytest.approx(-0.5)


def test_a_threshold_of_a_strategy():
    def to_the_nearer_end(t, voters, weights, candidates):
        return 1 if candidates[0] > 0.3 else -1

    lone = SMALL.with_changes({"candidates": 1, "time_step": 1})
    found = thresholds(lone, "candidates.0.start", -1, 1, scan=2, strategies={0: to_the_nearer_end})
    (jump,) = found.thresholds
    assert (jump.value, jump.size, found.engine) == (pytest.approx(0.3, abs=1e-4), pytest.approx(4, abs=1e-3), "plain")
