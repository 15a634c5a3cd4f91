"""Where the model does well and where badly, in sentences that follow from the fits."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from cvdash.calibration.elections import bundled, votes
from cvdash.calibration.elections.result import ElectionFit, overall

_SIGNIFICANT = 0.05
_FAR_TOO_MANY = 1.5


class Finding(NamedTuple):
    headline: str
    evidence: str


def _joined(words: Sequence[object]) -> str:
    *first, last = map(str, words)
    return f"{', '.join(first)} and {last}" if first else last


def _shape(fits: Sequence[ElectionFit]) -> Finding:
    error, at_default_smoothing, *_ = overall(fits)
    best, worst = (pick(fits, key=lambda fit: fit.error) for pick in (min, max))
    # What one would get by ignoring opinion: everybody votes as the whole electorate did.
    blind = fmean(votes.misplaced(fit.election, fit.election.shares @ fit.election.votes) for fit in fits)
    return Finding(
        "It gets the broad shape." if error < blind else "It misses even the broad shape.",
        f"Fitted to each election, the model puts {error:.1%} of people in the wrong column, from {best.error:.1%} in "
        f"{best.year} to {worst.error:.1%} in {worst.year}. Ignoring their opinions gives {blind:.1%}, and keeping the "
        f"paper’s smoothing {at_default_smoothing:.1%}.",
    )


def _baseline(fits: Sequence[ElectionFit]) -> Finding:
    totals = overall(fits)
    model, baseline, won = totals.error_held_out, totals.error_previous, totals.better_than_previous
    return Finding(
        f"It {'beats' if model < baseline else 'loses to'} “the same as last time”.",
        f"Fitted to the other elections, its error is {model:.1%}. Repeating the previous election’s votes gives "
        f"{baseline:.1%}. The model does better in {len(won)} of {totals.compared}"
        + (f": {_joined(won)}." if won else "."),
    )


def _moves(fits: Sequence[ElectionFit]) -> Finding:
    *_, moves, agreed = overall(fits)
    inward = [
        fit.gradients[own] * (fit.election.opinions[1 - own] - fit.election.opinions[own]) > 0
        for fit in fits
        for own in (0, 1)
    ]
    how_often = "always" if all(inward) else f"{sum(inward)} times in {len(inward)}"
    by_chance = sum(math.comb(moves, heads) for heads in range(agreed, moves + 1)) / 2**moves
    predicts = by_chance < _SIGNIFICANT
    return Finding(
        f"It {'predicts' if predicts else 'does not predict'} which way candidates move.",
        f"It {how_often} sends a main party toward the other. The party’s next candidate went the model’s way in "
        f"{agreed} of {moves} cases, which is {'' if predicts else 'no '}better than tossing a coin.",
    )


def _moderates(fits: Sequence[ElectionFit]) -> Finding:
    """Pooled over the years: those at the middle of the scale against everyone else."""
    middle = np.arange(len(fits[0].election.points)) == len(fits[0].election.points) // 2
    shares = np.array([fit.election.shares for fit in fits])
    seen = np.array([fit.election.votes[:, -1] for fit in fits])
    model = np.array([votes.modelled(fit.election, *fit.parameters)[:, -1] for fit in fits])
    seen_middle, seen_rest, model_middle, model_rest = (
        np.average(at_home[:, who], weights=shares[:, who]) for at_home in (seen, model) for who in (middle, ~middle)
    )
    right = (seen_middle > seen_rest) == (model_middle > model_rest)
    return Finding(
        f"It has the {'right' if right else 'wrong'} people staying at home.",
        f"In the surveys, {seen_middle:.0%} of those in the middle of the scale did not vote, and {seen_rest:.0%} of "
        f"the rest. The model says {model_middle:.0%} and {model_rest:.0%}.",
    )


def _third_candidates(fits: Sequence[ElectionFit]) -> Finding:
    third, cases, overrated = len(bundled.MAIN_PARTIES), [], 0
    for fit in fits:
        if len(fit.election.parties) > third:
            seen, model = (
                (fit.election.shares @ each)[third]
                for each in (fit.election.votes, votes.modelled(fit.election, *fit.parameters))
            )
            overrated += model > _FAR_TOO_MANY * seen
            cases.append(f"{fit.election.parties[third].name} {model:.0%} in {fit.year} (the survey: {seen:.0%})")
    return Finding(
        f"It overrates {overrated} of the {len(cases)} third candidates." if overrated else "It fits third candidates.",
        f"Of the whole electorate, it gives {_joined(cases)}.",
    )


def findings(fits: Sequence[ElectionFit]) -> list[Finding]:
    """Of the bundled elections' fits."""
    return [finding(fits) for finding in (_shape, _baseline, _moves, _moderates, _third_candidates)]
