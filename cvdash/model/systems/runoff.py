"""A run-off, as for the president of France: the first two go on to a second round, which is always counted.

With shares of 40%, 35% and 20%, the second candidate wins 55% to 40%, if the third's voters all prefer them.
"""

import math

from cvdash.arrays import Array
from cvdash.model.systems.ballots import Ballots, Count, Round, decided_by, nearly_highest
from cvdash.model.systems.chances import log_add, log_chance_of_beating, log_softmax


def count(ballots: Ballots) -> Count:
    """Of those who are tied for a place in the second round, the earliest in the list takes it."""
    first = ballots.first_preferences
    leaders = nearly_highest(first)
    seconds = nearly_highest({k: share for k, share in first.items() if k != leaders[0]})
    finalists = (leaders[0], seconds[0])
    out = tuple(k for k in first if k not in finalists)
    tied = any(k in leaders or k in seconds for k in out)
    return decided_by(ballots.shares(finalists), [Round(first, out, tied)])


def sizes_of_races(count: int) -> set[int]:
    return {count, 2}


def log_of_the_rest(log_p: Array, k: int) -> float:
    """ln(1 − p_k). It is summed from the others, since p_k can round to 1."""
    total = -math.inf
    for j in range(len(log_p)):
        if j != k:
            total = log_add(total, log_p[j])
    return total


def log_chance(table: Array, k: int, tau: float) -> float:
    """W_k = Σ_j p_k p_j (1/(1 − p_k) + 1/(1 − p_j)) b_kj, with p = softmax(S/τ): k and j go through, and k beats j."""
    log_p, total = log_softmax(table[-1] / tau), -math.inf
    for j in range(len(log_p)):
        if j != k:
            both = log_p[k] + log_p[j] + log_add(-log_of_the_rest(log_p, k), -log_of_the_rest(log_p, j))
            total = log_add(total, both + log_chance_of_beating(table, k, j, tau))
    return total
