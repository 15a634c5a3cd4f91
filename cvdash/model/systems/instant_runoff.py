"""Instant run-off, as in Australia: the last candidate goes out, and their votes pass on, until one is left.

With 36% on the left, 28% in the centre and 33% on the right, the centre goes out first, though it would beat either.
"""

import math

import numpy as np

from cvdash.arrays import Array
from cvdash.model.systems.ballots import Ballots, Count, Round, decided_by, nearly_highest
from cvdash.model.systems.chances import contains, log_add


def count(ballots: Ballots) -> Count:
    """Of those who are tied for last place, the latest in the list goes out."""
    shares, rounds = ballots.first_preferences, []
    while len(shares) > 2:
        last = nearly_highest({k: -share for k, share in shares.items()})
        rounds.append(Round(shares, out=(last[-1],), tied=len(last) > 1))
        shares = ballots.shares(k for k in shares if k != last[-1])
    return decided_by(shares, rounds)


def sizes_of_races(count: int) -> set[int]:
    return set(range(2, count + 1))


def log_chance(table: Array, k: int, tau: float) -> float:
    """W_k(A) = Σ_e softmax(−S(A)/τ)_e W_k(A without e), over the rivals e who might go out; and W_k({k}) = 1."""
    log_chances = np.zeros(len(table))
    # A set's row comes after those of its subsets.
    for subset in range(len(table)):
        if contains(subset, k) and subset != 1 << k:
            everyone = rivals = -math.inf
            for e in range(table.shape[1]):
                if contains(subset, e):
                    everyone = log_add(everyone, -table[subset, e] / tau)
                    if e != k:
                        rivals = log_add(rivals, -table[subset, e] / tau + log_chances[subset - (1 << e)])
            log_chances[subset] = rivals - everyone
    return float(log_chances[-1])
