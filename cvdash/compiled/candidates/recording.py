"""What is kept of the candidates' steps: `model.events`, and their positions and shares at the frames."""

from cvdash.arrays import Array
from cvdash.compiled.candidates.arrays import NOW, SHARES, TRIAL, Equation, Race, evaluate
from cvdash.compiled.jit import Record, compiled
from cvdash.compiled.special import copy, count_below
from cvdash.compiled.steps import STOPPED, interpolate
from cvdash.model.collisions import STOP
from cvdash.model.events import VISIBLE_GAP, add_travel, next_soft_event

# Under the soft choice, a step's parabolas are searched for events as this many straight pieces.
_PIECES = 4

compiled(add_travel)
compiled(next_soft_event)


@compiled
def _frames_within(times: Array, start: float, end: float) -> range:
    last = count_below(times, end)
    return range(count_below(times, start), last + (last < len(times) and times[last] == end))


@compiled
def _position(before: Record, after: Record, curvature: Array, u: int, s: float) -> float:
    """Coordinate u on its parabola, when the fraction s of the step has passed."""
    if before.position[u] == after.position[u] or s == 0:
        return float(before.position[u])
    if s == 1:
        return float(after.position[u])
    return float((1 - s) * before.position[u] + s * after.position[u] + 4 * s * (1 - s) * curvature[u])


@compiled
def _log(events: Array, candidates: Record, time: float, k: int, j: int) -> None:
    row, met = candidates.meets + candidates.splits, not candidates.together[k, j]
    if row < len(events):
        events[row, 0], events[row, 1], events[row, 2], events[row, 3] = (
            time,
            met,
            candidates.index[k],
            candidates.index[j],
        )
    candidates.meets += met
    candidates.splits += not met
    candidates.together[k, j] = met


@compiled
def _soft_events(events: Array, before: Record, after: Record, curvature: Array, k: int, j: int) -> None:
    count, x, y = before.count, 0.0, 0.0
    for piece in range(_PIECES + 1):
        s = piece / _PIECES
        next_x = _position(before, after, curvature, j, s) - _position(before, after, curvature, k, s)
        next_y = _position(before, after, curvature, count + j, s) - _position(before, after, curvature, count + k, s)
        for together in (False, True):
            if piece and after.together[k, j] == together:
                part = next_soft_event(x, y, next_x - x, next_y - y, before.smoothing, together)
                if part <= 1:
                    _log(events, after, before.time + (piece - 1 + part) / _PIECES * (after.time - before.time), k, j)
        x, y = next_x, next_y


@compiled
def accept_trial(race: Race) -> None:
    """Make the trial the candidates' state, and record the positions and the events on the way to it."""
    before, after, curvature = race.records[NOW], race.records[TRIAL], race.workspace[0].curvature[:]
    for frame in _frames_within(race.times, before.time, after.time):
        s = (race.times[frame] - before.time) / (after.time - before.time) if race.times[frame] < after.time else 1.0
        for u in range(before.coordinates):
            position = _position(before, after, curvature, u, s)
            race.positions[frame, u] = (
                position if before.soft or u == 0 else max(position, race.positions[frame, u - 1])
            )
            race.order[frame, u % before.count] = after.index[u % before.count]

    if before.soft:
        for u in range(before.coordinates):
            travel, sigma = after.travel[u], after.smoothing
            add_travel(travel, before.position[u], after.position[u], before.time, after.time, after.duration, sigma)
    for k in range(before.count - 1):
        if before.soft:
            for j in range(k + 1, before.count):
                _soft_events(race.events, before, after, curvature, k, j)
            continue
        gap = after.position[k + 1] - after.position[k]
        if gap == 0:
            after.last_together[k] = after.time
        if gap > VISIBLE_GAP if after.together[k, k + 1] else gap == 0:
            _log(race.events, after, after.last_together[k], k, k + 1)
    if after.rule == STOP and after.meets:
        after.status = STOPPED
    race.records[NOW] = race.records[TRIAL]


@compiled
def record_shares(equation: Equation, race: Race, table: Array, start: float, end: float, state: Array) -> None:
    """At the frames that a step of the voters has passed, and at the end of the stage."""
    now, then = race.records[NOW], race.records[TRIAL]
    for frame in _frames_within(race.times, start, now.time):
        interpolate(table, end - start, (race.times[frame] - start) / (end - start), state)
        race.records[TRIAL] = race.records[NOW]
        copy(then.position[: now.coordinates], race.positions[frame])
        if now.count == 2 and race.order[frame, 0] != now.index[0]:
            # They have swapped sides since.
            then.opportunism[0], then.opportunism[1] = now.opportunism[1], now.opportunism[0]
        evaluate(equation, then, state, SHARES)
        copy(race.shares[frame], then.share[:])
    if now.time == now.end or now.status == STOPPED:
        interpolate(table, end - start, (now.time - start) / (end - start), state)
        evaluate(equation, now, state, SHARES)
