"""Results of others, for voters who stand still and all turn out."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import norm, qmc

import cvdash
from cvdash import Scenario

STILL = {"open_mindedness": 0, "loyalty": 100}
FLAT = {"shape": "uniform"}


def four_on_a_flat_electorate(strategy):
    candidates = [{"start": start, "strategy": strategy} for start in (-0.9, -0.3, 0.2, 0.8)]
    scenario = Scenario(**STILL, choice="soft", electorate=FLAT, candidates=candidates, duration=100)
    return sorted(cvdash.simulate(scenario).final.positions)


def test_downs_two_candidates_find_the_median_voter():
    median = brentq(lambda x: norm.cdf(x, [-0.5, 0.5], 0.2) @ [0.6, 0.4] - 0.5, -1, 1)
    run = cvdash.simulate(Scenario.from_preset("downs"))
    assert cvdash.count(run).median_voter == pytest.approx(median, abs=0.001)
    assert run.final.positions == pytest.approx([-0.304, -0.304], abs=0.002)
    assert run.final.positions == pytest.approx([median, median], abs=0.004)


def test_eaton_and_lipsey_four_candidates_pair_up_at_the_quartiles():
    assert four_on_a_flat_electorate("votes") == pytest.approx([-0.495, -0.495, 0.495, 0.495], abs=0.002)


def test_laver_and_sergenti_aggregators_end_at_the_centres_of_their_own_voters():
    assert four_on_a_flat_electorate("base") == pytest.approx([-0.75, -0.25, 0.25, 0.75], abs=0.004)


@pytest.mark.slow
def test_tomlinson_ugander_and_kleinberg_an_instant_runoff_elects_more_moderate_winners():
    places, three = qmc.Sobol(3, rng=0).random(1024), [{"start": 0, "fixed": True}] * 3
    base = Scenario(**STILL, electorate=FLAT, candidates=three, duration=0.01, particles=100)
    scenarios = [base.with_changes({f"candidates.{k}.start": 2 * x - 1 for k, x in enumerate(row)}) for row in places]
    endings = [final.winners for final in cvdash.simulate_many(scenarios)]
    for system, variance in [("plurality", 23 / 540), ("instant_runoff", 25 / 864)]:
        won = [row[each[system]] for row, each in zip(places, endings, strict=True) if each[system] is not None]
        assert len(won) > 0.99 * len(places)
        assert np.var(won) == pytest.approx(variance, rel=0.03)
