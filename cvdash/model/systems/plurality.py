"""Plurality, or first past the post: the largest share of first preferences wins. This is the paper's model.

With shares of 40%, 35% and 20%, the first candidate wins, even if the other two are each other's second choice.
"""

from cvdash.arrays import Array
from cvdash.model.systems.ballots import TIE, Ballots, Count, decided_by
from cvdash.model.systems.chances import log_softmax


def count(ballots: Ballots) -> Count:
    """Even a lone runner needs a lead of `TIE`, over nobody."""
    counted = decided_by(ballots.first_preferences)
    return counted if max(ballots.first_preferences.values(), default=0.0) >= TIE else counted._replace(winner=None)


def sizes_of_races(count: int) -> set[int]:
    return {count}


def log_chance(table: Array, k: int, tau: float) -> float:
    """W_k = softmax(S/τ)_k."""
    return float(log_softmax(table[-1] / tau)[k])
