"""Who moves with whom under the nearest choice, by `model.collisions`; and when that will next change.

The velocities jump at a meet and have a corner at a split, so steps end there. Entry k of `grouped` says whether
candidates k and k + 1 move as one in this step: 0, 1, or `_CREEPING`.
"""

import math

import numpy as np

from cvdash.arrays import Array
from cvdash.compiled.jit import Record, compiled
from cvdash.compiled.special import copy
from cvdash.model import collisions
from cvdash.model.collisions import CREEP_GAIN, FREEZE, INDIFFERENCE, PASS, TOGETHER, keep_order, wants_to_pass

_CREEPING = 2
_CREEP_GAP = 1e-5

# A step aims to end at most this long after an event, and is accepted if it ends within `LEEWAY` times its aim.
_EVENT_TIME = 0.003
LEEWAY = 3.0

for _function in (collisions.pool_adjacent_violators, keep_order, wants_to_pass):
    compiled(_function)


@compiled
def _pool(candidates: Record, values: Array, are_velocities: bool) -> Array:
    """`keep_order`, which leaves those who are joined in `regrouped`."""
    count, position = candidates.count, candidates.position
    still, masks = np.empty(count), np.empty((2, count), np.bool_)
    for k in range(count):
        touching, still[k] = k < count - 1 and position[k] == position[k + 1], 0.0 if are_velocities else position[k]
        masks[0, k], masks[1, k] = touching or not are_velocities, touching and candidates.grouped[k] != _CREEPING
    opportunism, fixed, tie = candidates.opportunism[:count], candidates.fixed[:count], INDIFFERENCE * are_velocities
    pooled, joined = keep_order(candidates.rule, opportunism, fixed, values, still, masks[0], masks[1], tie)
    for k in range(count):
        candidates.regrouped[k] = joined[k]
    return pooled


@compiled
def _pair_would_pass(candidates: Record, ahead: float) -> bool:
    if not (candidates.rule == PASS and candidates.count == 2 and candidates.regrouped[0]):
        return False
    gradient, rate, opportunism = candidates.G, candidates.mean_G_rate, candidates.opportunism
    return wants_to_pass(opportunism[0], opportunism[1], gradient[0] + ahead * rate[0], gradient[1] + ahead * rate[1])


@compiled
def _creeps(candidates: Record, wanted: Array, k: int) -> bool:
    """Whether the frozen pair k, k + 1 would stop and start without end; see `CREEP_GAIN`.

    They do if the voters' motion raises p = v_(k+1) − v_k while they stand still, but their own motion lowers it
    again before they have parted by `_CREEP_GAP`.
    """
    position, rate, jacobian = candidates.position, candidates.mean_G_rate, candidates.dG_dC
    alone = (k == 0 or position[k - 1] < position[k]) and (
        k + 2 == candidates.count or position[k + 1] < position[k + 2]
    )
    if position[k] != position[k + 1] or not alone or candidates.fixed[k] or candidates.fixed[k + 1]:
        return False
    alpha, beta, p = candidates.opportunism[k], candidates.opportunism[k + 1], wanted[k + 1] - wanted[k]
    # The derivative of p by the pair's position; then dp/dt if they stood still, and if they moved as they want.
    slope = beta * (jacobian[k + 1, k] + jacobian[k + 1, k + 1]) - alpha * (jacobian[k, k] + jacobian[k, k + 1])
    if_still = beta * rate[k + 1] - alpha * rate[k] - slope * candidates.mean_velocity[k]
    if_free = if_still + slope * (wanted[k] + wanted[k + 1]) / 2
    # Moving freely, they would part by p² / (2 |if_free|) before turning back.
    return bool((p > 0 or candidates.grouped[k] == _CREEPING) and if_still > 0 and p**2 < -2 * if_free * _CREEP_GAP)


@compiled
def _would_regroup(candidates: Record, ahead: float) -> bool:
    """Whether the groups would change, with the gradients extrapolated by the time `ahead`, which may be negative."""
    wanted, is_plain, changed = candidates.wanted[: candidates.count], True, False
    for k in range(candidates.count):
        wanted[k] = candidates.opportunism[k] * (candidates.G[k] + ahead * candidates.mean_G_rate[k])
    # Usually everyone who touches a neighbour pushes into them, and the paper's rule then needs no pooling.
    for k in range(candidates.count - 1):
        candidates.regrouped[k] = candidates.position[k] == candidates.position[k + 1]
        is_plain &= not candidates.regrouped[k] or (wanted[k] >= wanted[k + 1] and candidates.rule == TOGETHER)
    if not is_plain:
        _pool(candidates, wanted, True)
        for k in range(candidates.count - 1):
            if candidates.rule == FREEZE and _creeps(candidates, wanted, k):
                candidates.regrouped[k] = _CREEPING
    for k in range(candidates.count - 1):
        changed |= candidates.regrouped[k] != candidates.grouped[k]
    return changed or _pair_would_pass(candidates, ahead)


@compiled
def swap_sides(candidates: Record) -> None:
    index, opportunism, fixed, velocity = (
        candidates.index,
        candidates.opportunism,
        candidates.fixed,
        candidates.mean_velocity,
    )
    index[0], index[1], opportunism[0], opportunism[1] = index[1], index[0], opportunism[1], opportunism[0]
    fixed[0], fixed[1], velocity[0], velocity[1] = fixed[1], fixed[0], velocity[1], velocity[0]


@compiled
def regroup(candidates: Record) -> None:
    """Group those who stand at one point and push into each other, by the latest gradients."""
    if not candidates.soft and _would_regroup(candidates, 0.0):
        if _pair_would_pass(candidates, 0.0):
            swap_sides(candidates)
            candidates.regrouped[0] = 0
        for k in range(candidates.count - 1):
            candidates.grouped[k] = candidates.regrouped[k]


@compiled
def move_in_order(candidates: Record, proposed: Array) -> bool:
    """Move to the positions nearest to `proposed` that are in order. Returns whether two want to pass instead."""
    count, crossed = candidates.count, False
    for k in range(0 if candidates.soft else count - 1):
        crossed |= proposed[k] > proposed[k + 1]
    copy(
        candidates.position[: candidates.coordinates],
        _pool(candidates, proposed[:count], False) if crossed else proposed,
    )
    return crossed and _pair_would_pass(candidates, 0.0)


@compiled
def coefficient(candidates: Record, k: int, first: int, last: int) -> float:
    """The coefficient of G_k in the velocity of the group of candidates `first` to `last`."""
    alpha, gradient = candidates.opportunism, candidates.G
    if first == last:
        return float(alpha[k])
    if candidates.grouped[first] == _CREEPING:
        forward = alpha[first] * gradient[first] + alpha[last] * gradient[last] > 0
        return float(alpha[k] * (CREEP_GAIN if forward == (k == last) else -CREEP_GAIN))
    for member in range(first, last + 1):
        if candidates.fixed[member] or candidates.rule == FREEZE:
            return 0.0
    if candidates.rule == PASS:
        return float(alpha[0] * alpha[1] / (alpha[0] + alpha[1] + 1e-100))
    return float(alpha[k] / (last - first + 1))


@compiled
def time_to_meet(gap: float, closing_speed: float, tolerance: float) -> tuple[float, float]:
    """When a gap closes, and how much later a step may end: the error is that delay times the closing speed."""
    if closing_speed <= 0:
        return math.inf, 0.0
    return gap / closing_speed, min(_EVENT_TIME, tolerance / LEEWAY / closing_speed)


@compiled
def time_to_split(candidates: Record, early: float, late: float) -> tuple[float, float]:
    """When between `early` and `late`, counted from now, the groups change, by bisection.

    Also how much later a step may end: the error is about that delay squared, times the acceleration.
    """
    any_group, acceleration = False, 1e-100
    for k in range(candidates.count):
        any_group |= candidates.grouped[k] != 0
        acceleration = max(acceleration, abs(candidates.opportunism[k] * candidates.mean_G_rate[k]))
    if not any_group or not _would_regroup(candidates, late):
        return math.inf, 0.0
    for _ in range(12):
        middle = (early + late) / 2
        early, late = (early, middle) if _would_regroup(candidates, middle) else (middle, late)
    return late, min(_EVENT_TIME, math.sqrt(candidates.tolerance / acceleration) / LEEWAY)
