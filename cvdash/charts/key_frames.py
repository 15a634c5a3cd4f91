"""The plane's voters in few enough numbers to send: their particles at key frames, between which they move straight."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.arrays import Array
from cvdash.runs import Run

PEOPLE = 500
"""How many voters are drawn as dots."""
TOLERANCE = 0.005
"""How far a dot may lie from its true path, while there is room for more key frames: about a pixel."""
_LEVELS = 4095
_WIDEST_SIDE = 50
_MOST_POINTS = 48_000
"""Of particles times key frames. Each takes four bytes before it is compressed."""
_TRIAL_TIMES = 56
_PLASTIC_NUMBER = 1.324717957


class KeyFrames(NamedTuple):
    time: Array
    positions: NDArray[np.float32]
    """By key frame, axis and particle."""
    weights: Array
    people: Any
    """The particle that each dot follows."""

    def at(self, times: Array) -> Array:
        """The positions at any times, by time, axis and particle."""
        place = np.interp(times, self.time, np.arange(len(self.time)))
        before, after = self.positions[np.floor(place).astype(int)], self.positions[np.ceil(place).astype(int)]
        found: Array = before + (place % 1).astype(np.float32)[:, None, None] * (after - before)
        return found

    def message(self) -> dict[str, Any]:
        """As assets/stage/plane/voters.js reads it. A row of `levels` has every x, and then every y."""
        low = float(self.positions.min())
        unit = (float(self.positions.max()) - low) / _LEVELS or 1.0
        levels = np.rint((self.positions - low) / unit).astype(np.uint16).reshape(len(self.time), -1)
        return {
            "time": self.time,
            "levels": levels,
            "low": low,
            "unit": unit,
            "weights": self.weights,
            "people": self.people.tolist(),
        }


def fewest_frames(time: Array, tracks: Array, tolerance: float, most: int) -> list[int]:
    """The rows of `tracks` from which linear interpolation gives the others, by Douglas and Peucker's method."""

    def worst(first: int, last: int) -> tuple[float, int]:
        if last - first < 2:
            return 0.0, first
        part = (time[first:last] - time[first]) / (time[last] - time[first])
        straight = tracks[first] + part[:, None] * (tracks[last] - tracks[first])
        errors = np.abs(tracks[first:last] - straight).max(axis=1)
        return float(errors.max()), first + int(errors.argmax())

    stretches = {(0, len(time) - 1): worst(0, len(time) - 1)}
    while len(stretches) < most - 1:
        (first, last), (error, middle) = max(stretches.items(), key=lambda stretch: stretch[1])
        if error <= tolerance:
            break
        del stretches[first, last]
        stretches |= {ends: worst(*ends) for ends in pairwise((first, middle, last))}
    return sorted({row for ends in stretches for row in ends})


def _thinned(weights: Array) -> tuple[Any, Array]:
    """Of a fine grid of particles, one from each block of cells, with the whole block's weight; as square tables."""
    side = math.isqrt(len(weights))
    starts = np.arange(0, side, math.ceil(side / _WIDEST_SIDE))
    middles = (starts + np.append(starts[1:], side)) // 2
    summed = np.add.reduceat(np.add.reduceat(weights.reshape(side, side), starts, axis=0), starts, axis=1)
    return middles[:, None] * side + middles, summed


def _sample(weights: Array) -> Any:
    """Cells of a table, in proportion to their weights. Two irrational rotations spread them evenly, with no chance."""
    across, upward = (0.5 + np.arange(PEOPLE) / _PLASTIC_NUMBER ** np.array([[1], [2]])) % 1
    columns = np.searchsorted(np.cumsum(weights.sum(axis=1)), across * weights.sum())
    below = np.cumsum(weights[columns], axis=1)
    return columns * len(weights) + (below < upward[:, None] * below[:, -1:]).sum(axis=1)


def from_run(run: Run) -> KeyFrames:
    # Camps form early, so the times to choose from are closer together there.
    found = run.particles(np.unique(np.linspace(0, 1, _TRIAL_TIMES) ** 2 * run.final.time))
    kept, weights = _thinned(found.weights[0])
    kept, people = kept.ravel(), _sample(weights)
    tracks = found.positions[:, kept[people]].reshape(len(found.time), -1)
    rows = fewest_frames(found.time, tracks, TOLERANCE, _MOST_POINTS // len(kept))
    positions = np.ascontiguousarray(found.positions[rows][:, kept].transpose(0, 2, 1), np.float32)
    return KeyFrames(found.time[rows], positions, weights.ravel(), people)
