"""A scale's points as bins across [−1, 1]."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.arrays import Array
from cvdash.scenario.fields import MOST_BINS
from cvdash.surveys.language.spelling import plain
from cvdash.surveys.numerals import written
from cvdash.surveys.scale.answers import Reading

_BINS_WITHOUT_POINTS = 20
_PEW_BANDS = {"consistently liberal", "mostly liberal", "mixed", "mostly conservative", "consistently conservative"}
# The bands group scores from −10 to 10, and are not equally wide.
_PEW_EDGES = np.array([-10.5, -6.5, -2.5, 2.5, 6.5, 10.5]) / 10.5
DECIMALS = 6
"""Finer than any survey, and short enough for a link."""


class Bins(NamedTuple):
    """From the left."""

    edges: list[float]
    labels: list[str]
    of_point: NDArray[np.intp]


def from_reading(reading: Reading, points: Array, notes: list[str]) -> Bins:
    low, high = map(float, reading.scale)
    if high - low < MOST_BINS and (high - low).is_integer() and not np.any((points - low) % 1):
        count, index = int(high - low) + 1, points - low
        labels = [reading.labels.get(low + step) or written(low + step) for step in range(count)]
    else:
        count = _BINS_WITHOUT_POINTS
        # The nudge keeps a value that lies on an edge from being rounded into the bin below.
        index = np.minimum((points - low) / (high - low) * count + 1e-9, count - 1)
        ends = np.linspace(low, high, count + 1).round(12) + 0.0
        labels = [f"{written(ends[step], 4)} to {written(ends[step + 1], 4)}" for step in range(count)]
        notes.append(f"The answers are not a few whole points, so they were put into {count} equal bins.")
    edges = _PEW_EDGES if count == 5 and set(map(plain, labels)) == _PEW_BANDS else np.linspace(-1, 1, count + 1)
    place = index.astype(np.intp)
    if reading.reverse:
        labels, place = labels[::-1], count - 1 - place
    return Bins((edges.round(DECIMALS) + 0.0).tolist(), labels, place)
