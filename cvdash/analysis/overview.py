"""Sweeps for someone who is watching: coarse first, and fine only where it shows."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from cvdash.analysis import cells, jumps, story
from cvdash.analysis.axes import Axis, Span
from cvdash.analysis.cells import Cell, Failure
from cvdash.analysis.driver import Place
from cvdash.analysis.sweeps import place
from cvdash.model.effort import Effort
from cvdash.model.outcome import farthest_move
from cvdash.scenario import Scenario

STRIP_RUNS = 50
_STRIP_SAMPLES = 21
_VISIBLE_JUMP = 0.2
_STRIDES = (16, 8, 4, 2, 1)
_CHUNK_WORK = 120.0


def corners(spans: Sequence[Span]) -> list[dict[str, float]]:
    ends = itertools.product(*((span.low, span.high) for span in spans))
    return [{span.path: value for span, value in zip(spans, corner, strict=True)} for corner in ends]


class Plan:
    """A map's cells in chunks: every 16th along each axis, then those that halve the stride, and so on."""

    def __init__(self, scenario: Scenario, varied: Sequence[Axis]) -> None:
        self._varied = varied
        sizes, shared = [len(axis.values) for axis in varied], cells.shared_axes(scenario, varied)
        indices = np.indices(sizes).reshape(len(sizes), -1)
        # Within a stride, cells that share their voters come together.
        indices = indices[:, np.lexsort([indices[k] for k in sorted(range(len(sizes)), key=lambda k: not shared[k])])]
        finest = np.gcd(np.bitwise_or.reduce(indices), _STRIDES[0])
        self._chunks = []
        for stride in _STRIDES:
            level = indices[:, finest == stride].T
            sharing = math.prod(math.ceil(size / stride / 2) for size in itertools.compress(sizes, shared))
            size = cells.chunk_size(scenario, sharing, _CHUNK_WORK)
            self._chunks += [(stride, level[first : first + size]) for first in range(0, len(level), size)]
        self.parts = len(self._chunks)

    def chunk(self, part: int) -> tuple[int, list[Place]]:
        stride, indices = self._chunks[part]
        return stride, [place(self._varied, each) for each in indices.tolist()]


def looks_different(scenario: Scenario, one: Cell, other: Cell) -> bool:
    if isinstance(one, Failure) or isinstance(other, Failure):
        return isinstance(one, Failure) != isinstance(other, Failure)
    regrouped = story.grouping(scenario, one) != story.grouping(scenario, other)
    return regrouped or (farthest_move(one, other) > _VISIBLE_JUMP and not jumps.never_settle(one, other))


def along_slider(
    scenario: Scenario, path: str, slider: tuple[float, float, float], effort: Effort
) -> list[tuple[float, Cell]]:
    """Outcomes at some of a slider's stops, halving down to single stops where they change."""
    low, high, step = slider
    found: dict[int, Cell] = {}
    wanted = sorted(set(np.linspace(0, (high - low) / step, _STRIP_SAMPLES).round().astype(int).tolist()))
    while wanted := wanted[: STRIP_RUNS - len(found)]:
        results = cells.run_chunk(scenario, [{path: round(low + stop * step, 9)} for stop in wanted], effort)
        found.update(zip(wanted, results, strict=True))
        wanted = [
            (left + right) // 2
            for left, right in itertools.pairwise(sorted(found))
            if right - left > 1 and looks_different(scenario, found[left], found[right])
        ]
    return [(round(low + stop * step, 9), found[stop]) for stop in sorted(found)]
