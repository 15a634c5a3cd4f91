"""What candidates do when they meet, under the nearest choice. Arrays list them from the left.

Equation (19): two who push into each other move together, at the mean of the velocities that they want, for as long as
they push. For any number, that is the non-decreasing sequence nearest to the wanted velocities.

The other values of `collision` are not in the paper. Under `freeze`, those who push stand still. Under `stop`, the run
ends at the first meet. Under `pass`, two may swap sides. A `fixed` candidate stops anyone who pushes against them.

The compiled engine compiles these functions as they are, so they use only loops and simple arrays.
"""

import numpy as np

from cvdash.arrays import Array, Indices, Mask

TOGETHER, FREEZE, STOP, PASS = range(4)
RULES = {"together": TOGETHER, "freeze": FREEZE, "stop": STOP, "pass": PASS}

INDIFFERENCE = 1e-10
"""Candidates part only when their wanted velocities differ by more than rounding could explain."""

CREEP_GAIN = 1e3
"""A frozen pair may want to part whenever it stands, and to push again as soon as it moves. In the limit it creeps, at
the speed that keeps it indifferent. Moving at this multiple of the speed at which they want to part does that."""

_FREE, _FROZEN, _FIXED = range(3)


def pool_adjacent_violators(
    values: Array, weights: Array, held: Indices, still: Array, may_join: Mask, joined: Mask, tie: float
) -> Array:
    """The non-decreasing sequence nearest to `values`. Entry k of the two masks is about neighbours k and k + 1.

    Neighbours are `joined` into one pool if they may be, and their values fall, or rise by no more than `tie`. A pool's
    value is its members' weighted mean; or, if any is `held`, the entry of `still` for the one who is held hardest.
    """
    count, pooled = len(values), np.empty(len(values))
    while True:
        first = 0
        while first < count:
            last, hardest, total, weight = first, first, weights[first] * values[first], weights[first]
            while last < count - 1 and joined[last]:
                last += 1
                total, weight = total + weights[last] * values[last], weight + weights[last]
                hardest = last if held[last] > held[hardest] else hardest
            for k in range(first, last + 1):
                pooled[k] = still[hardest] if held[hardest] else total / weight if last > first else values[k]
            first = last + 1
        # The worst violation is pooled first, so that a mirrored scenario gives the mirrored result.
        worst, violation = -1, -tie
        for k in range(count - 1):
            if may_join[k] and not joined[k] and pooled[k] - pooled[k + 1] >= violation:
                worst, violation = k, pooled[k] - pooled[k + 1]
        if worst < 0:
            return pooled
        joined[worst] = True


def keep_order(
    rule: int, opportunism: Array, fixed: Mask, values: Array, still: Array, may_join: Mask, touching: Mask, tie: float
) -> tuple[Array, Mask]:
    """The values that the rule allows, and which neighbours move as one.

    The `values` are wanted velocities, and then `still` is 0. Or they are the positions after a step, and then `still`
    holds the positions before it.
    """
    count = len(values)
    weights, held, joined = np.empty(count), np.empty(count, np.int64), np.empty(count, np.bool_)
    for k in range(count):
        # Two who may pass usually want to swap back at once, so they slide at αβ (G_L + G_R)/(α + β), where G is the
        # gradient on each side. That is the mean of α G_L and β G_R, with the weights 1/α and 1/β.
        weights[k] = 1 / (opportunism[k] + 1e-100) if rule == PASS else 1.0
        held[k], joined[k] = _FIXED if fixed[k] else _FREE, False
    pooled = pool_adjacent_violators(values, weights, held, still, may_join, joined, tie)
    if rule == FREEZE:
        # Those who push into each other stand still, which may stop others in turn.
        for k in range(count - 1):
            if joined[k] and touching[k]:
                held[k], held[k + 1] = max(held[k], _FROZEN), max(held[k + 1], _FROZEN)
        pooled = pool_adjacent_violators(values, weights, held, still, may_join, joined, tie)
    return pooled, joined


def wants_to_pass(alpha: float, beta: float, left_gradient: float, right_gradient: float) -> bool:
    """Whether two would draw apart once they had swapped sides, and so gradients: α G_R > β G_L."""
    return alpha * right_gradient - beta * left_gradient > INDIFFERENCE


def time_swapped(alpha: float, beta: float, left_gradient: float, right_gradient: float) -> float:
    """The part of the time that a sliding pair spends the other way round, each with the other's share.

    The time spent each way round is inversely proportional to the speed at which they then close the gap.
    """
    closing, swapped = alpha * left_gradient - beta * right_gradient, beta * left_gradient - alpha * right_gradient
    return closing / (closing + swapped) if closing > 0 and swapped > 0 else 0.0
