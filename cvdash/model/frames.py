"""What every space's recording needs: which frames a step passes, and a bounded log of events.

Frames are read off the steps and never shorten one, so a run is the same with or without them.
"""

from typing import Any, NamedTuple

import numpy as np

from cvdash.model.jit import Array, Record, compiled
from cvdash.model.outcome import Final
from cvdash.model.special import count_below

MOST_EVENTS = 1000
MEET, SPLIT = 0, 1


class Frames(NamedTuple):
    """What a space gives for a `Run` to be made from. See there for the shapes."""

    positions: Array
    shares: Array
    order: Any
    grid: Array
    density: Array | None
    events: Array
    final: Final
    state: Any
    """The voters at the end."""


class Particles(NamedTuple):
    """The voters at some times. `positions` and `weights` have a row for each time, and a column for each particle."""

    time: Array
    positions: Array
    weights: Array


def event_log(frames: int) -> Array:
    """Rows of time, kind, and the two candidates' indices in the scenario. A run without frames only counts events."""
    return np.zeros((MOST_EVENTS if frames else 0, 4))


@compiled
def log_event(events: Array, candidates: Record, time: float, meeting: bool, one: int, other: int) -> None:
    row = candidates.meets + candidates.splits
    if row < len(events):
        events[row, 0], events[row, 1], events[row, 2], events[row, 3] = time, MEET if meeting else SPLIT, one, other
    candidates.meets += meeting
    candidates.splits += not meeting


@compiled
def frames_within(times: Array, start: float, end: float) -> tuple[int, int]:
    """The range of the frames from `start` to `end`, both included."""
    first, last = count_below(times, start), count_below(times, end)
    return first, last + (last < len(times) and times[last] == end)


@compiled
def position_at(before: Record, after: Record, bend: Array, k: int, time: float) -> float:
    """Coordinate k, on its parabola through a step of the candidates."""
    if before.position[k] == after.position[k]:
        return float(before.position[k])
    s = (time - before.time) / max(after.time - before.time, 1e-300)
    return float((1 - s) * before.position[k] + s * after.position[k] + 4 * s * (1 - s) * bend[k])
