"""The candidates as a run goes on: where they are, who stands with whom, and whether they come to rest.

Under the nearest choice, two neighbours meet when they reach one point, and split when they leave it. Under the soft
choice, two meet when they come within σ, and split when they are then more than 2σ apart.
"""

import copy
import itertools
import math
from typing import Any, NamedTuple, Self

import numpy as np

from cvdash.arrays import Array
from cvdash.model.geometry import as_rows
from cvdash.scenario import Scenario

MOST_EVENTS = 1000
"""Meets and splits after this many are counted, but not listed."""

VISIBLE_GAP = 1e-7
"""Two who part and rejoin without ever being this far apart were parted only by the solver's error."""

# The columns of `Candidates.travel`, for one coordinate: the distance covered in the last tenth of the run; how often
# it has turned back in the last half; its direction since its last turn, as ±1; and how far it has got that way.
LATE_DISTANCE, TURNS, HEADING, FARTHEST = range(4)
_NOTICEABLE = 0.5  # the least move, in units of σ, that counts against being at rest
_TURNS_OF_A_CYCLE = 3  # one or two may be part of a long way to a resting place


class Event(NamedTuple):
    """Two candidates, whose indices are `between`, meet or split. Or one, the `candidate`, enters or leaves."""

    time: float
    kind: str
    """`meet`, `split`, `enter` or `leave`."""
    between: tuple[int, int]
    """For one who enters or leaves, both are that candidate."""

    @property
    def candidate(self) -> int | None:
        return self.between[0] if self.kind in ("enter", "leave") else None

    def to_dict(self) -> dict[str, Any]:
        """The event as it stands in a run's JSON.

        Returns:
            Its `time` and `kind`, and either `between` or `candidate`.

        >>> cvdash.simulate(cvdash.Scenario()).events[0].to_dict()["between"]
        [0, 1]
        """
        who = {"between": list(self.between)} if self.candidate is None else {"candidate": self.candidate}
        return {"time": self.time, "kind": self.kind, **who}


def next_soft_event(x: float, y: float, dx: float, dy: float, sigma: float, together: bool) -> float:
    """For a pair whose offset is (x, y) + s (dx, dy): the s from 0 to 1 at which they split or meet, or else ∞."""
    radius = 2 * sigma if together else sigma
    speed_squared, along = dx * dx + dy * dy, x * dx + y * dy
    discriminant = along * along - speed_squared * (x * x + y * y - radius * radius)
    if discriminant <= 0 or speed_squared == 0:
        return math.inf
    root = math.sqrt(discriminant)
    entering, leaving = (-along - root) / speed_squared, (-along + root) / speed_squared
    if together:
        return max(leaving, 0.0) if leaving < 1 else math.inf
    return max(entering, 0.0) if entering <= 1 and leaving > 0 else math.inf


def add_travel(
    travel: Array, before: float, after: float, start: float, end: float, duration: float, sigma: float
) -> None:
    """Take one coordinate's move, over the time from `start` to `end`, into its row of `Candidates.travel`."""
    in_last_tenth = min(max((end - 0.9 * duration) / max(end - start, 1e-300), 0.0), 1.0)
    travel[LATE_DISTANCE] += in_last_tenth * abs(after - before)
    progress = (after - travel[FARTHEST]) * travel[HEADING]
    if progress < -_NOTICEABLE * sigma:
        travel[HEADING] = -travel[HEADING]
        travel[TURNS] += end > duration / 2
    if not -_NOTICEABLE * sigma <= progress <= 0:
        travel[FARTHEST] = after


def pair(one: int, other: int) -> tuple[int, int]:
    return (one, other) if one < other else (other, one)


class Candidates:
    """Arrays hold every candidate, in the scenario's order. One who is not running stays where they are."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.time, count = scenario, 0.0, len(scenario.candidates)
        starts = np.array([each.start for each in scenario.candidates], np.float64)
        self.positions: Array = starts if scenario.dimensions == 1 else starts.reshape(count, 2)
        self.running: list[int] = []
        """Under the nearest choice they are listed from the left, and otherwise in the scenario's order."""
        self.together: dict[tuple[int, int], float] = {}
        """The pairs who have met and not split, each with the last time at which they were seen together."""
        self.events: list[Event] = []
        self.meets = self.splits = 0
        self.travel = np.zeros((count, scenario.dimensions, 4))
        self.travel[..., HEADING], self.travel[..., FARTHEST] = 1, as_rows(self.positions)

    def copy(self) -> Self:
        twin = copy.copy(self)
        for name in ("positions", "running", "together", "events", "travel"):
            setattr(twin, name, getattr(self, name).copy())
        return twin

    @property
    def stopped(self) -> bool:
        return self.scenario.collision == "stop" and self.meets > 0

    def change_race(self, leaving: list[int], entering: list[int]) -> None:
        """An entrant stands to the right of anyone at the same point. That is no meet, and to leave is no split."""
        if self.time:
            self.events += [Event(self.time, "leave", (k, k)) for k in leaving]
            self.events += [Event(self.time, "enter", (k, k)) for k in entering]
        running, places = [k for k in self.running if k not in leaving] + entering, self.positions.tolist()
        if self.scenario.choice == "nearest":
            self.running = sorted(running, key=places.__getitem__)
            close = [pair(*two) for two in itertools.pairwise(self.running) if places[two[0]] == places[two[1]]]
        else:
            self.running, points = sorted(running), as_rows(self.positions)
            close = [
                (k, j)
                for k, j in itertools.combinations(self.running, 2)
                if (k, j) in self.together or math.dist(points[k], points[j]) <= self.scenario.smoothing
            ]
        self.together = dict.fromkeys(close, self.time)

    def _log(self, time: float, one: int, other: int) -> None:
        meeting = self.together.pop(pair(one, other), None) is None
        if meeting:
            self.together[pair(one, other)] = time
        if self.meets + self.splits < MOST_EVENTS:
            self.events.append(Event(float(time), "meet" if meeting else "split", (one, other)))
        self.meets, self.splits = self.meets + meeting, self.splits + (not meeting)

    def move_to(self, time: float, positions: Array) -> None:
        """Go straight to these positions, and note the meets and splits on the way."""
        if self.scenario.choice == "nearest":
            for left, right in itertools.pairwise(self.running):
                gap, last_together = positions[right] - positions[left], self.together.get(pair(left, right))
                if gap == 0 and last_together is None:
                    self._log(time, left, right)
                elif gap == 0:
                    self.together[pair(left, right)] = time
                elif gap > VISIBLE_GAP and last_together is not None:
                    self._log(last_together, left, right)
        else:
            self._move_softly(time, as_rows(self.positions), as_rows(positions))
        self.time, self.positions = float(time), positions

    def _move_softly(self, time: float, before: Array, after: Array) -> None:
        duration, sigma = self.scenario.duration, self.scenario.smoothing
        for k, axis in np.ndindex(before.shape):
            add_travel(
                self.travel[k, axis], before.item(k, axis), after.item(k, axis), self.time, time, duration, sigma
            )
        for k, j in itertools.combinations(self.running, 2):
            (x, y, *_), (next_x, next_y, *_) = ([*(each[j] - each[k]), 0.0] for each in (before, after))
            # Along a straight line there can be a meet and then a split, but not the reverse.
            for together in (False, True):
                part = next_soft_event(x, y, next_x - x, next_y - y, sigma, together)
                if ((k, j) in self.together) == together and part <= 1:
                    self._log(self.time + part * (time - self.time), k, j)

    def groups(self) -> list[list[int]]:
        """The chains of candidates who have met and not split, in the order of `running`."""
        group_of = {k: frozenset([k]) for k in self.running}
        for one, other in self.together:
            joined = group_of[one] | group_of[other]
            group_of |= dict.fromkeys(joined, joined)
        return [[k for k in self.running if k in group] for group in dict.fromkeys(group_of.values())]

    def motion(self) -> str:
        """Under the soft choice: `settled`, `drifting` or `cycling`."""
        travel = self.travel[self.running]
        moving = np.linalg.norm(travel[..., LATE_DISTANCE], axis=1) > _NOTICEABLE * self.scenario.smoothing
        if not moving.any():
            return "settled"
        return "cycling" if (travel[moving, :, TURNS] >= _TURNS_OF_A_CYCLE).any() else "drifting"
