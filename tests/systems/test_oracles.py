"""Counts of an electorate agree with other people's counts of ballots that are drawn from it, one voter at a time."""

from itertools import combinations

import numpy as np
import pytest
from apportionment import methods as apportionment
from elsim import methods as elsim

import cvdash
from cvdash import Scenario

VOTERS = 40_000
# Four standard errors of a share of that many ballots. A closer contest could go either way.
NOISE = 0.01
RANKED = {"plurality": elsim.fptp, "runoff": elsim.runoff, "instant_runoff": elsim.irv, "borda": elsim.borda}
KINDS = {"nearest": {}, "soft": {"choice": "soft", "smoothing": 0.05}, "plane": {"dimensions": 2, "particles": 400}}


def election(random, kind, **more):
    """Three to five candidates who stand still, before two camps that have drifted for a while."""

    def place(width):
        return random.uniform(-width, width, 2 if kind == "plane" else ()).tolist()

    candidates = [
        {"start": place(0.8), "fixed": True, "valence": 0 if kind == "nearest" else random.uniform(0, 0.05)}
        for _ in range(random.integers(3, 6))
    ]
    camps = [{"center": place(0.6), "spread": 0.3, "weight": random.uniform(1, 2)} for _ in range(2)]
    electorate = {"shape": "camps", "camps": camps}
    return cvdash.simulate(Scenario(**KINDS[kind], **more, candidates=candidates, electorate=electorate, duration=2))


def distances_and_rankings(random, run):
    """A row for each voter. Rankings begin with the favourite."""
    scenario, (_, (x,), (w,)) = run.scenario, run.particles(run.final.time)
    voters = x[random.choice(len(w), VOTERS, p=w / w.sum())].reshape(VOTERS, 1, -1)
    if scenario.choice == "nearest":
        voters = voters + random.normal(0, scenario.smoothing, voters.shape)
    distances = np.linalg.norm(voters - np.reshape(run.final.positions, (-1, scenario.dimensions)), axis=2)
    if scenario.choice == "nearest":
        return distances, distances.argsort(axis=1)
    # The largest of some utilities with Gumbel noise follows the softmax, in every subset of the candidates.
    appeal = [each.valence for each in scenario.candidates] - np.hypot(distances, scenario.smoothing)
    return distances, (-appeal - random.gumbel(0, scenario.smoothing, appeal.shape)).argsort(axis=1)


def is_clear(count):
    """Whether each comparison that decides the count is wider than the noise."""
    *early, last = (sorted(share for share in each.shares if share is not None) for each in count.rounds)
    cuts = [each[-2] - each[-3] if count.system == "runoff" else each[1] - each[0] for each in early]
    return min([*cuts, last[-1] - last[-2]]) > 2 * NOISE


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_ranked_ballots_elect_the_same_candidates(kind):
    random, compared, disagreements = np.random.default_rng(1), [], 0
    for _ in range(24):
        run = election(random, kind, loyalty=100)
        rankings = distances_and_rankings(random, run)[1].astype(np.uint8)
        preferring = elsim.ranked_election_to_matrix(rankings) / VOTERS
        pairs = np.nan_to_num(np.array(cvdash.count(run).head_to_head, float))
        assert pairs == pytest.approx(preferring, abs=NOISE)
        margins = preferring - preferring.T + np.eye(len(pairs))
        theirs = {system: method(rankings, "order") for system, method in RANKED.items()}
        theirs["condorcet"] = margins.min(axis=1).argmax()
        for system, winner in theirs.items():
            if is_clear(count := cvdash.count(run, system)):
                assert count.winner == run.final.winners[system] == winner, (system, run)
                compared.append(system)
        if np.abs(margins).min() > 2 * NOISE:
            assert cvdash.count(run).beats_all == elsim.condorcet(rankings)
        disagreements += len(set(theirs.values())) > 1
    assert min(map(compared.count, theirs)) >= 8
    assert disagreements >= 3


def shares_among(members, distances, marked):
    favourite = np.array(members)[distances[:, members].argmin(axis=1)]
    return pytest.approx([np.mean((favourite == k) & marked[:, k]) for k in members], abs=NOISE)


@pytest.mark.parametrize("turnout", ["gaussian", "exponential"])
def test_voters_mark_only_those_within_their_tolerance(turnout):
    random, compared = np.random.default_rng(2), 0
    for _ in range(6):
        run = election(random, "nearest", loyalty=0.4, turnout=turnout)
        distances, rankings = distances_and_rankings(random, run)
        tolerance = (random.rayleigh if turnout == "gaussian" else random.exponential)(0.4, (VOTERS, 1))
        marked, everyone = distances < tolerance, range(distances.shape[1])
        for system in ("runoff", "instant_runoff"):
            for counted in cvdash.count(run, system).rounds:
                left = [k for k in everyone if counted.shares[k] is not None]
                assert [counted.shares[k] for k in left] == shares_among(left, distances, marked)
        approval, plurality = cvdash.count(run, "approval"), cvdash.count(run)
        for k, j in combinations(everyone, 2):
            contest = [plurality.head_to_head[k][j], plurality.head_to_head[j][k]]
            assert contest == shares_among([k, j], distances, marked)
        assert approval.rounds[0].shares == pytest.approx(marked.mean(axis=0), abs=NOISE)
        if is_clear(approval) and is_clear(plurality):
            assert approval.winner == elsim.approval(marked.astype(np.uint8))
            assert plurality.winner == elsim.fptp(rankings[marked.any(axis=1), 0])
            compared += 1
    assert compared >= 3


@pytest.mark.parametrize(("ours", "theirs"), [("sainte_lague", "saintelague"), ("dhondt", "dhondt")])
def test_seats_are_the_same(ours, theirs):
    random, shut_out = np.random.default_rng(3), 0
    for seats in (1, 2, 7, 30, 100, 598, 1000):
        for hurdle in (0, 0.05, 0.15):
            run = election(random, "nearest", seats=seats, hurdle=hurdle, apportionment=ours)
            votes = [round(1e9 * share) for share in run.final.shares]
            assert run.final.seats == list(apportionment.compute(theirs, votes, seats, threshold=hurdle))
            shut_out += run.final.seats != list(apportionment.compute(theirs, votes, seats))
            distances, rankings = distances_and_rankings(random, run)
            voting = distances.min(axis=1) < random.rayleigh(run.scenario.loyalty, VOTERS)
            cast = np.bincount(rankings[voting, 0], minlength=len(votes))
            if np.abs(cast / cast.sum() - hurdle).min() > NOISE:
                drawn = apportionment.compute(theirs, cast.tolist(), seats, threshold=hurdle)
                # The ballots move a party's quota by their noise, and rounding by one seat more.
                assert run.final.seats == pytest.approx(drawn, abs=1 + 1.5 * NOISE * seats)
    assert shut_out >= 3
