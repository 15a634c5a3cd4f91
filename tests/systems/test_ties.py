"""Ties, and races with one runner, no runner or no turnout."""

import pytest

import cvdash
from cvdash import Scenario
from cvdash.model import systems
from cvdash.model.systems import Ballots, proportional

EVERY_SYSTEM = pytest.mark.parametrize("system", systems.SYSTEMS)
WITHIN, BEYOND = 0.9e-4, 1.1e-4


def count(system, **blocs):
    """Each keyword is a ranking of the candidates a, b, c …, and its value is the share of voters who cast it."""
    ranked = {tuple(ord(letter) - ord("a") for letter in ranking): share for ranking, share in blocs.items()}
    everyone = sorted({k for ranking in ranked for k in ranking})

    def race(members):
        favourites = {ranking: next((k for k in ranking if k in members), None) for ranking in ranked}
        return [sum(share for ranking, share in ranked.items() if favourites[ranking] == k) for k in members]

    return systems.count(Ballots(everyone, dict(zip(everyone, race(everyone), strict=True)), race), system)


def run(*starts, **fields):
    candidates = [{"fixed": True} | (each if isinstance(each, dict) else {"start": each}) for each in starts]
    return cvdash.simulate(Scenario(open_mindedness=0, duration=2, candidates=candidates, **fields))


@EVERY_SYSTEM
def test_a_lead_must_be_a_hundredth_of_a_point(system):
    # Condorcet's scores are margins, which differ by twice the lead.
    scale = 0.5 if system == "condorcet" else 1
    tied = count(system, a=0.4, b=0.4 + scale * WITHIN)
    assert (tied.winner, tied.rounds[-1].tied) == (None, True)
    won = count(system, a=0.4, b=0.4 + scale * BEYOND)
    assert (won.winner, won.rounds[-1].tied) == (1, False)


@pytest.mark.parametrize("system", ["runoff", "instant_runoff"])
def test_a_tie_in_the_last_round_gives_no_winner(system):
    counted = count(system, a=0.5, b=0.3, cb=0.2)
    assert (counted.winner, [each.tied for each in counted.rounds]) == (None, [False, True])


@pytest.mark.parametrize("system", ["runoff", "instant_runoff"])
@pytest.mark.parametrize(("lead", "out", "winner", "tied"), [(WITHIN, 2, 1, True), (BEYOND, 1, 2, False)])
def test_of_two_who_tie_for_second_place_the_earlier_goes_on(system, lead, out, winner, tied):
    counted = count(system, a=0.4, bc=0.29, cb=0.29 + lead)
    assert (counted.rounds[0].out, counted.winner, counted.rounds[0].tied) == ((out,), winner, tied)


def test_a_tie_is_measured_from_the_extreme_and_not_along_a_chain():
    chain = {"a": 0.2, "b": 0.2 + WITHIN, "c": 0.2 + 2 * WITHIN}
    assert count("instant_runoff", **chain).rounds[0].out == (1,)
    assert count("runoff", **chain).rounds[0].out == (0,)


def test_a_tie_between_the_two_finalists_settles_nothing():
    counted = count("runoff", a=0.4, b=0.4, cb=0.2)
    assert (counted.winner, [each.tied for each in counted.rounds]) == (1, [False, False])


def test_the_second_round_is_counted_even_after_a_majority():
    assert [each.scores for each in count("runoff", a=0.75, b=0.125, cb=0.0625).rounds][1:] == [{0: 0.75, 1: 0.1875}]


def test_in_a_cycle_the_least_bad_defeat_wins():
    assert count("condorcet", abc=0.3, bca=0.38, cab=0.32).winner == 1
    assert count("condorcet", abc=0.33, bca=0.33, cab=0.33).winner is None


def test_a_count_says_when_nobody_beats_all():
    camps = [{"center": center, "spread": 0.02} for center in ([-0.5, -0.3], [0.5, -0.3], [0, 0.55])]
    camps[0]["weight"] = 1.2
    electorate = {"shape": "camps", "camps": camps}
    # Each candidate is on the way from one camp to the next.
    cycle = run([-0.2, -0.3], [0.35, -0.04], [-0.15, 0.3], dimensions=2, loyalty=100, electorate=electorate)
    counted = cvdash.count(cycle, "condorcet")
    assert (counted.beats_all, counted.winner) == (None, 0)


@EVERY_SYSTEM
def test_mirror_images_tie(system):
    final = run(-0.3, 0.3, system=system, seats=5).final
    assert (final.winner, final.seats) == (None, [3, 2])


@EVERY_SYSTEM
def test_a_lone_runner_wins_and_those_who_are_out_are_not_counted(system):
    alone = run({"start": 0, "leaves": 1}, 0.9, {"start": 0.1, "enters": 2}, system=system)
    assert (alone.final.winner, alone.final.seats, alone.final.running) == (1, [0, 100, 0], [False, True, False])
    (only,) = cvdash.count(alone).rounds
    assert [share is not None for share in only.shares] == [False, True, False]


@EVERY_SYSTEM
@pytest.mark.parametrize("starts", [(), ({"start": 0, "leaves": 1},), (5,), (5, -6, 7)], ids=str)
def test_with_no_runner_or_no_turnout_there_is_no_winner_and_there_are_no_seats(system, starts):
    nothing = run(*starts, system=system, loyalty=0.1)
    counted = cvdash.count(nothing)
    assert set(nothing.final.winners.values()) == {nothing.final.winner, counted.winner, counted.beats_all} == {None}
    assert nothing.final.seats == counted.seats == counted.shares_of_votes_cast == [0] * len(starts)


def seats(shares, total, hurdle=0.0, method="sainte_lague"):
    return list(proportional.seats(dict(enumerate(shares)), total, hurdle, method).values())


def test_the_hurdle_is_a_share_of_the_votes_cast_and_reaching_it_is_enough():
    assert seats([0.19, 0.01], 100, 0.05) == [95, 5]
    assert seats([0.19, 0.00999], 100, 0.05) == [100, 0]


def test_the_largest_party_always_qualifies():
    assert seats([0.3, 0.4, 0.3], 10, 0.5) == [0, 10, 0]


def test_equal_quotients_favour_the_earlier_party():
    assert seats([0.2, 0.2 * (1 + 1e-10)], 1) == [1, 0]
    assert seats([0.2, 0.2 * (1 + 1e-8)], 1) == [0, 1]
    assert seats([0.1, 0.3], 2) == [1, 1]
    assert seats([0.3, 0.1], 2) == [2, 0]
    assert seats([0.1, 0.2], 2, method="dhondt") == [1, 1]
    assert seats([0.2, 0.1], 2, method="dhondt") == [2, 0]
