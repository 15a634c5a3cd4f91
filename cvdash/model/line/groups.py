"""Who moves with whom: "Groups" in docs/model.md.

Candidate k wants the velocity v_k = α_k G_k, where α is opportunism and G the gradient of their share. Those who
stand at one point get the non-decreasing velocities nearest to the wanted ones. After a step, everyone gets the
non-decreasing positions nearest to the proposed ones. Both are isotonic regressions, which `_pool` solves.
"""

from cvdash.model import space
from cvdash.model.jit import Array, Record, compiled, copy, implements
from cvdash.model.line.candidates import CANDIDATES, FREEZE, PASS
from cvdash.model.line.interpolant import VoterState
from cvdash.model.line.votes import shares_alone, shares_and_gradients

# Candidates part only when their wanted velocities differ by more than rounding could explain.
_INDIFFERENCE = 1e-10

# A value of `grouped`, besides 0 and 1, for a frozen pair that creeps; see `_creeps`.
_CREEPING = 2
_CREEP_GAIN = 1e3
_CREEP_GAP = 1e-5


@compiled
def last_of_group(grouped: Array, first: int, count: int) -> int:
    last = first
    while last < count - 1 and grouped[last]:
        last += 1
    return last


@compiled
def _pool(candidates: Record, tie: float) -> None:
    """Pool adjacent violators: set `pooled` to the non-decreasing sequence nearest to `target`.

    The targets are wanted velocities in `would_regroup`, and proposed positions in `project`.

    Neighbours k and k + 1 are `joined` into one pool if they `may_join`, and their values fall or rise by no more
    than `tie`. A pool's value is its members' mean, weighted by `mass`; or the `held_value` of one who is `held`.
    """
    count, target, pooled, joined = candidates.count, candidates.target, candidates.pooled, candidates.joined
    merged = True
    while merged:
        first = 0
        while first < count:
            last = last_of_group(joined, first, count)
            total = mass = 0.0
            held = -1
            for k in range(first, last + 1):
                total += candidates.mass[k] * target[k]
                mass += candidates.mass[k]
                if candidates.held[k] and (held < 0 or candidates.fixed[k]):
                    held = k
            value = candidates.held_value[held] if held >= 0 else total / mass if last > first else target[first]
            for k in range(first, last + 1):
                pooled[k] = value
            first = last + 1
        # The worst violation is mended first, so that a mirrored scenario gives the mirrored result.
        worst, violation = -1, -tie
        for k in range(count - 1):
            if candidates.may_join[k] and not joined[k] and pooled[k] - pooled[k + 1] >= violation:
                worst, violation = k, pooled[k] - pooled[k + 1]
        merged = worst >= 0
        if merged:
            joined[worst] = True


@compiled
def _pool_by_rule(candidates: Record, tie: float) -> None:
    """`_pool`, with the masses and the held members that the collision rule calls for."""
    for k in range(candidates.count):
        candidates.joined[k], candidates.held[k], candidates.mass[k] = False, candidates.fixed[k], 1.0
        if candidates.rule == PASS:
            # Weights of 1/α and 1/β make the mean of α G_L and β G_R the sliding velocity, αβ (G_L + G_R)/(α + β).
            candidates.mass[k] = 1 / (candidates.opportunism[k] + 1e-100)
    _pool(candidates, tie)
    if candidates.rule == FREEZE:
        # Those who push into each other are held still, which may stop others in turn.
        for k in range(candidates.count - 1):
            touching = candidates.position[k] == candidates.position[k + 1]
            if candidates.joined[k] and touching and candidates.grouped[k] != _CREEPING:
                candidates.held[k] = candidates.held[k + 1] = True
        _pool(candidates, tie)


@compiled
def _wants_to_pass(candidates: Record, left_gradient: float, right_gradient: float) -> bool:
    """Whether the two, once they had swapped sides and so gradients, would draw apart: α G_R > β G_L."""
    parting = candidates.opportunism[0] * right_gradient - candidates.opportunism[1] * left_gradient
    return bool(candidates.rule == PASS and candidates.count == 2 and parting > _INDIFFERENCE)


@compiled
def _creeps(candidates: Record, k: int) -> bool:
    """Whether the frozen pair k, k + 1 would stop and start without end (chatter).

    They do if the voters' motion raises p = v_(k+1) - v_k while they stand still, but their own motion lowers it
    again before they have parted by `_CREEP_GAP`. In the limit they creep together, at the speed that keeps p at 0.
    """
    may_join, wanted, rate = candidates.may_join, candidates.target, candidates.gradient_rate
    alone = (k == 0 or not may_join[k - 1]) and not may_join[k + 1]
    if not (may_join[k] and alone) or candidates.fixed[k] or candidates.fixed[k + 1]:
        return False
    alpha, beta = candidates.opportunism[k], candidates.opportunism[k + 1]
    p = wanted[k + 1] - wanted[k]
    # The derivative of p by the pair's position; then dp/dt if they stood still, and if they moved as they want.
    by_position = beta * (candidates.by_left[k + 1] + candidates.by_own[k + 1])
    by_position -= alpha * (candidates.by_own[k] + candidates.by_right[k])
    if_still = beta * rate[k + 1] - alpha * rate[k] - by_position * candidates.mean_velocity[k]
    if_free = if_still + by_position * (wanted[k] + wanted[k + 1]) / 2
    begun = p > 0 or candidates.grouped[k] == _CREEPING
    # Moving freely, they would part by p² / (2 |if_free|) before turning back.
    return bool(begun and if_still > 0 and p**2 < -2 * if_free * _CREEP_GAP)


@compiled
def swap_sides(candidates: Record) -> None:
    index, opportunism, fixed = candidates.index, candidates.opportunism, candidates.fixed
    index[0], index[1] = index[1], index[0]
    opportunism[0], opportunism[1] = opportunism[1], opportunism[0]
    fixed[0], fixed[1] = fixed[1], fixed[0]
    candidates.mean_velocity[0], candidates.mean_velocity[1] = candidates.mean_velocity[1], candidates.mean_velocity[0]


@compiled
def would_regroup(candidates: Record, ahead: float) -> bool:
    """Whether the groups would change, with the gradients extrapolated by the time `ahead`, which may be negative.

    It leaves the new groups in `joined`.
    """
    gradient, rate = candidates.gradient, candidates.gradient_rate
    touching = False
    for k in range(candidates.count):
        candidates.target[k] = candidates.opportunism[k] * (gradient[k] + ahead * rate[k])
        candidates.held_value[k] = 0.0
        candidates.may_join[k] = k < candidates.count - 1 and candidates.position[k] == candidates.position[k + 1]
        candidates.joined[k] = False
        touching |= candidates.may_join[k] != 0
    if touching:
        _pool_by_rule(candidates, _INDIFFERENCE)
    changed = False
    for k in range(candidates.count - 1):
        if candidates.rule == FREEZE and _creeps(candidates, k):
            candidates.joined[k] = _CREEPING
        changed |= candidates.joined[k] != candidates.grouped[k]
    left, right = gradient[0] + ahead * rate[0], gradient[1] + ahead * rate[1]
    return bool(changed or (candidates.joined[0] and _wants_to_pass(candidates, left, right)))


@implements(space.regroup, CANDIDATES)
@compiled
def regroup(candidates: Record) -> None:
    """Group those who stand at one point and push into each other."""
    if would_regroup(candidates, 0.0):
        if candidates.joined[0] and _wants_to_pass(candidates, candidates.gradient[0], candidates.gradient[1]):
            swap_sides(candidates)
            candidates.joined[0] = False
        for k in range(candidates.count - 1):
            candidates.grouped[k] = candidates.joined[k]


@compiled
def project(candidates: Record, proposed: Array) -> bool:
    """Move to the positions nearest to `proposed` that are in order. Returns whether two want to pass instead."""
    for k in range(candidates.count):
        candidates.target[k], candidates.held_value[k] = proposed[k], candidates.position[k]
        candidates.may_join[k] = True
    _pool_by_rule(candidates, 0.0)
    copy(candidates.position, candidates.pooled)
    return bool(candidates.joined[0] and _wants_to_pass(candidates, candidates.gradient[0], candidates.gradient[1]))


@compiled
def gradient_coefficient(candidates: Record, k: int, first: int, last: int) -> float:
    """The coefficient of G_k in the velocity of the group of candidates `first` to `last`."""
    alpha, gradient = candidates.opportunism, candidates.gradient
    if first == last:
        return float(alpha[k])
    if candidates.grouped[first] == _CREEPING:
        # The velocity is ±_CREEP_GAIN (v_last - v_first), in the direction that both want, which holds p near 0.
        forward = alpha[first] * gradient[first] + alpha[last] * gradient[last] > 0
        return float(alpha[k] * (_CREEP_GAIN if forward == (k == last) else -_CREEP_GAIN))
    for member in range(first, last + 1):
        if candidates.fixed[member] or candidates.rule == FREEZE:
            return 0.0
    if candidates.rule == PASS:
        return float(alpha[0] * alpha[1] / (alpha[0] + alpha[1] + 1e-100))
    # The mean of the wanted velocities.
    return float(alpha[k] / (last - first + 1))


@implements(space.final_shares, CANDIDATES)
@compiled
def final_shares(candidates: Record, state: VoterState) -> None:
    """A pair that slides keeps swapping sides, so each has the other side's share for part of the time."""
    if not (candidates.rule == PASS and candidates.count == 2 and candidates.position[0] == candidates.position[1]):
        shares_alone(candidates, state)
    else:
        shares_and_gradients(candidates, state)
        alpha, beta = candidates.opportunism[0], candidates.opportunism[1]
        left, right = candidates.gradient[0], candidates.gradient[1]
        # The time spent each way round is inversely proportional to the speed at which they then close the gap.
        closing, closing_swapped = alpha * left - beta * right, beta * left - alpha * right
        if closing > 0 and closing_swapped > 0:
            moved = (candidates.share[1] - candidates.share[0]) * closing / (closing + closing_swapped)
            candidates.share[0] += moved
            candidates.share[1] -= moved
