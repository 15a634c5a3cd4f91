"""Who moves with whom: one pooling rule, for velocities and for positions alike."""

from cvdash.model.jit import Array, Record, copy, kernel
from cvdash.model.race import FREEZE, PASS

# Candidates part only when their wanted velocities differ by more than rounding could explain.
_INDIFFERENCE = 1e-10

# A bond of this kind is a frozen pair that creeps; see `_creeps`.
_CREEPING = 2
_CREEP_LAG = 1e-3
_CREEP_GAP = 1e-5


@kernel
def _pool(race: Record, tie: float) -> None:
    """Pool adjacent violators: make `wanted` non-decreasing, as `pooled`, adding to `joined`.

    A pool stands at its members' mean, or at the `rest` of a member who is `held`.
    """
    count = race.count
    merged = True
    while merged:
        first = 0
        while first < count:
            last = last_of_group(race.joined, first, count)
            total = mass = 0.0
            anchor = -1
            for k in range(first, last + 1):
                total += race.mass[k] * race.wanted[k]
                mass += race.mass[k]
                if race.held[k] and (anchor < 0 or race.fixed[k]):
                    anchor = k
            value = race.rest[anchor] if anchor >= 0 else total / mass if last > first else race.wanted[first]
            for k in range(first, last + 1):
                race.pooled[k] = value
            first = last + 1
        # Worst first, so that the result is the same seen in a mirror.
        worst, overlap = -1, -tie
        for k in range(count - 1):
            if race.may_join[k] and not race.joined[k] and race.pooled[k] - race.pooled[k + 1] >= overlap:
                worst, overlap = k, race.pooled[k] - race.pooled[k + 1]
        merged = worst >= 0
        if merged:
            race.joined[worst] = True


@kernel
def last_of_group(bonded: Array, first: int, count: int) -> int:
    last = first
    while last < count - 1 and bonded[last]:
        last += 1
    return last


@kernel
def _settle(race: Record, tie: float) -> None:
    for k in range(race.count):
        race.joined[k], race.held[k], race.mass[k] = False, race.fixed[k], 1.0
        if race.rule == PASS:
            # Each is outvoted in proportion to their own haste; that gives the sliding velocity.
            race.mass[k] = 1 / (race.opportunism[k] + 1e-100)
    _pool(race, tie)
    if race.rule == FREEZE:
        for k in range(race.count - 1):
            if race.joined[k] and race.position[k] == race.position[k + 1] and race.bonded[k] != _CREEPING:
                race.held[k] = race.held[k + 1] = True
        _pool(race, tie)


@kernel
def _wants_to_pass(race: Record, left_gradient: float, right_gradient: float) -> bool:
    """Whether the two, once they had swapped sides, would draw apart."""
    parting = race.opportunism[0] * right_gradient - race.opportunism[1] * left_gradient
    return bool(race.rule == PASS and race.count == 2 and parting > _INDIFFERENCE)


@kernel
def _creeps(race: Record, k: int) -> bool:
    """Whether a frozen pair would stop and start without end: they want to part, but not after the least move.

    The limit of that stutter is a creep that keeps their wanted velocities equal.
    """
    alone = (k == 0 or not race.may_join[k - 1]) and not race.may_join[k + 1]
    if not (race.may_join[k] and alone) or race.fixed[k] or race.fixed[k + 1]:
        return False
    left, right = race.opportunism[k], race.opportunism[k + 1]
    parting = race.wanted[k + 1] - race.wanted[k]
    by_move = right * (race.by_left[k + 1] + race.by_own[k + 1]) - left * (race.by_own[k] + race.by_right[k])
    if_still = right * race.gradient_pace[k + 1] - left * race.gradient_pace[k] - by_move * race.pace[k]
    if_free = if_still + by_move * (race.wanted[k] + race.wanted[k + 1]) / 2
    begun = parting > 0 or race.bonded[k] == _CREEPING
    return bool(begun and if_still > 0 and parting**2 < -2 * if_free * _CREEP_GAP)


@kernel
def swap_sides(race: Record) -> None:
    race.who[0], race.who[1] = race.who[1], race.who[0]
    race.opportunism[0], race.opportunism[1] = race.opportunism[1], race.opportunism[0]
    race.fixed[0], race.fixed[1] = race.fixed[1], race.fixed[0]
    race.pace[0], race.pace[1] = race.pace[1], race.pace[0]


@kernel
def would_regroup(race: Record, ahead: float) -> bool:
    """Whether the bonds would change, were the gradients to keep their pace for `ahead` (or back, if negative)."""
    touching = False
    for k in range(race.count):
        race.wanted[k] = race.opportunism[k] * (race.gradient[k] + ahead * race.gradient_pace[k])
        race.rest[k] = 0.0
        race.may_join[k] = k < race.count - 1 and race.position[k] == race.position[k + 1]
        race.joined[k] = False
        touching |= race.may_join[k] != 0
    if touching:
        _settle(race, _INDIFFERENCE)
    changed = False
    for k in range(race.count - 1):
        if race.rule == FREEZE and _creeps(race, k):
            race.joined[k] = _CREEPING
        changed |= race.joined[k] != race.bonded[k]
    left, right = race.gradient[0] + ahead * race.gradient_pace[0], race.gradient[1] + ahead * race.gradient_pace[1]
    return bool(changed or (race.joined[0] and _wants_to_pass(race, left, right)))


@kernel
def regroup(race: Record) -> None:
    """Bond those who stand at one point and push into each other, by the latest poll."""
    if would_regroup(race, 0.0):
        if race.joined[0] and _wants_to_pass(race, race.gradient[0], race.gradient[1]):
            swap_sides(race)
            race.joined[0] = False
        for k in range(race.count - 1):
            race.bonded[k] = race.joined[k]


@kernel
def move_to(race: Record, proposed: Array) -> bool:
    """Move to the nearest positions that are in order. Returns whether two passed each other instead."""
    for k in range(race.count):
        race.wanted[k], race.rest[k], race.may_join[k] = proposed[k], race.position[k], True
    _settle(race, 0.0)
    copy(race.position, race.pooled)
    return bool(race.joined[0] and _wants_to_pass(race, race.gradient[0], race.gradient[1]))


@kernel
def say_in_group(race: Record, k: int, first: int, last: int) -> float:
    """What candidate k's gradient is multiplied by, in the velocity of the group `first` to `last`."""
    if first == last:
        return float(race.opportunism[k])
    if race.bonded[first] == _CREEPING:
        forward = race.opportunism[first] * race.gradient[first] + race.opportunism[last] * race.gradient[last] > 0
        return float(race.opportunism[k] / (_CREEP_LAG if forward == (k == last) else -_CREEP_LAG))
    for member in range(first, last + 1):
        if race.fixed[member] or race.rule == FREEZE:
            return 0.0
    if race.rule == PASS:
        return float(race.opportunism[0] * race.opportunism[1] / (race.opportunism[0] + race.opportunism[1] + 1e-100))
    return float(race.opportunism[k] / (last - first + 1))


@kernel
def share_sides(race: Record) -> None:
    """A pair that slides keeps swapping sides, so each has both shares for part of the time."""
    if race.rule == PASS and race.count == 2 and race.position[0] == race.position[1]:
        alpha, beta, left, right = race.opportunism[0], race.opportunism[1], race.gradient[0], race.gradient[1]
        closing, closing_swapped = alpha * left - beta * right, beta * left - alpha * right
        if closing > 0 and closing_swapped > 0:
            moved = (race.share[1] - race.share[0]) * closing / (closing + closing_swapped)
            race.share[0] += moved
            race.share[1] -= moved
