"""The Borda count (1781): a candidate gets a point from a voter for each rival whom that voter ranks lower.

The score is scaled to be the mean of the head-to-head shares. With 60% against one rival and 30% against the other,
it is 45%.
"""

from statistics import fmean

import numpy as np

from cvdash.arrays import Array
from cvdash.model.systems.ballots import Ballots, Count, decided_by
from cvdash.model.systems.chances import head_to_head, log_softmax


def count(ballots: Ballots) -> Count:
    return decided_by({k: fmean(ballots.head_to_head(k, j) for j in ballots.rivals(k)) for k in ballots.running})


def sizes_of_races(count: int) -> set[int]:
    return {2}


def log_chance(table: Array, k: int, tau: float) -> float:
    """W_k = softmax(scores/τ)_k."""
    scores = np.zeros(table.shape[1])
    for j in range(len(scores)):
        for rival in range(len(scores)):
            if rival != j:
                scores[j] += head_to_head(table, j, rival) / (len(scores) - 1)
    return float(log_softmax(scores / tau)[k])
