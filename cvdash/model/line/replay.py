"""The line's entry in `history`: the outcome of each step that the voters tried, in order, rejected ones included.

Their steps do not depend on the candidates, so a run that reads them back asks for the same steps in the same order.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model.history import LONGEST_BYTES, History, depends_on_candidates
from cvdash.model.jit import Array, compiled, copy
from cvdash.scenario import Scenario

_SPARE = 5
"""Room is made for this many times the steps that are expected. Memory that is never written to costs nothing."""


class Replay(NamedTuple):
    known: bool
    """Whether `rows` are to be read, or else written."""
    rows: Array
    """One for each step: its error estimate, and then two or three numbers for each particle."""
    tried: NDArray[np.int64]
    """The number of steps so far."""


def reading(history: History) -> Replay:
    return Replay(True, history, np.zeros(1, np.int64))


def writing(scenario: Scenario, expected_steps: float) -> Replay:
    # Only a fixed step needs its stage again.
    width = 1 + (3 if scenario.time_step else 2) * scenario.particles
    rows = min(
        scenario.duration / scenario.time_step + 1 if scenario.time_step else _SPARE * expected_steps,
        LONGEST_BYTES / (8 * width),
    )
    # Steps that depend on the candidates would serve no other run.
    return Replay(False, np.empty((0 if depends_on_candidates(scenario) else int(rows), width)), np.zeros(1, np.int64))


def finished(replay: Replay) -> History | None:
    """None if it did not fit: without every step, the rest of the run could not be taken up."""
    if replay.tried[0] > len(replay.rows):
        return None
    return replay.rows[: replay.tried[0]].copy()


@compiled
def exchange(replay: Replay, error: float, first: Array, second: Array, third: Array) -> float:
    """Write one step's error and arrays; or, if the step is known, overwrite them with it. Returns the error."""
    number, n = replay.tried[0], len(first)
    replay.tried[0] += 1
    if number >= len(replay.rows):
        return error
    row, start = replay.rows[number], 1
    for values in (first, second, third):
        stored = row[start : start + n]
        if replay.known:
            copy(values[: len(stored)], stored)
        else:
            copy(stored, values)
        start += n
    if not replay.known:
        row[0] = error
    return float(row[0])
