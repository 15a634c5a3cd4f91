"""Approval voting (Brams and Fishburn, 1978): a voter marks everyone whom they would turn out for. The most marks win.

A candidate's approval is the share that they would get if they ran alone, so a rival nearby takes nothing from it.
"""

import numpy as np

from cvdash.arrays import Array
from cvdash.model.systems.ballots import Ballots, Count, decided_by
from cvdash.model.systems.chances import log_softmax


def count(ballots: Ballots) -> Count:
    return decided_by({k: ballots.shares([k])[k] for k in ballots.running})


def sizes_of_races(count: int) -> set[int]:
    return {1}


def log_chance(table: Array, k: int, tau: float) -> float:
    """W_k = softmax(approvals/τ)_k."""
    approvals = np.zeros(table.shape[1])
    for j in range(len(approvals)):
        approvals[j] = table[1 << j, j]
    return float(log_softmax(approvals / tau)[k])
