"""What the systems' chances of winning are built from. They are taken in logarithms, since a chance can underflow.

A `table` holds S_k(A) in row A and column k. The row's number has bit k set if k is in A, so the last row is the whole
race. The compiled engine compiles these functions and each `log_chance` as they are, so they use only simple NumPy.
"""

import math
from collections.abc import Collection

import numpy as np

from cvdash.arrays import Array


def subsets(count: int, sizes: Collection[int]) -> list[int]:
    """The rows for the races of these sizes."""
    return [subset for subset in range(1, 2**count) if subset.bit_count() in sizes]


def contains(subset: int, k: int) -> bool:
    return (subset >> k) & 1 == 1


def head_to_head(table: Array, k: int, rival: int) -> float:
    return float(table[(1 << k) | (1 << rival), k])


def log_add(one: float, other: float) -> float:
    """ln(exp(one) + exp(other)). One of them may be −∞."""
    return max(one, other) + math.log1p(math.exp(-abs(one - other)))


def log_softmax(scores: Array) -> Array:
    total = -math.inf
    for score in scores:
        total = log_add(total, score)
    return np.subtract(scores, total)


def log_chance_of_beating(table: Array, k: int, rival: int, tau: float) -> float:
    """ln b_kj, where b_kj is the logistic function of k's margin over j, in units of τ."""
    return -log_add(0.0, (head_to_head(table, rival, k) - head_to_head(table, k, rival)) / tau)
