"""What each candidate climbs, over the places where they might stand."""

import numpy as np

from cvdash import engine
from cvdash.arrays import Array
from cvdash.model import strategies, timeline
from cvdash.model.campaign import Frames
from cvdash.model.geometry import as_rows, squared_length
from cvdash.runs.run import Run, voters_of

# One who heads for a point has no landscape of their own, so they are shown a hill of this width around it.
_HILL_WIDTH = 0.3


def landscapes(run: Run, places: Array, times: Array | None = None) -> Array:
    """By time, candidate and place, if no one else moved; by default at the run's frames. Each height is from 0 to 1.

    It is the share, under the strategy `votes`; the chance of winning, under `win`; and otherwise a hill around the
    point that the candidate heads for. In a primary it is that of the party's own race. One who is not running has 0.
    """
    if times is None:
        return _heights(run, places, run.time, Frames(run.positions, run.shares, run.order, run.running))
    return _heights(run, places, times, voters_of(run).frames(times))


def for_playback(run: Run, places: Array) -> Array:
    """`landscapes` on the line, at evenly spaced places. Frames in which little has moved are interpolated."""
    voters_moves = np.abs(np.diff(run.density, axis=0).cumsum(axis=1)).sum(axis=1) * (run.grid[1] - run.grid[0]) ** 2
    moves = np.abs(np.diff(np.hstack((run.positions, run.shares)), axis=0)).max(axis=1, initial=0) + voters_moves
    steps = np.flatnonzero(np.diff(np.r_[0, moves.cumsum()] // (places[1] - places[0])))
    changes = np.searchsorted(run.time, timeline.times_of_change(run.scenario)).clip(1, len(run.time) - 1)
    rows = np.unique(
        np.r_[0, steps + 1, np.flatnonzero(moves > places[1] - places[0]), changes - 1, changes, len(moves)]
    )
    frames = Frames(run.positions[rows], run.shares[rows], run.order[rows], run.running[rows])
    found = _heights(run, places, run.time[rows], frames)
    at = np.interp(np.arange(len(run.time)), rows, np.arange(len(rows)))
    before, after = found[np.floor(at).astype(int)], found[np.ceil(at).astype(int)]
    blended: Array = before + (at % 1)[:, None, None] * (after - before)
    return blended


def _heights(run: Run, places: Array, times: Array, frames: Frames) -> Array:
    voters, heights, stages = voters_of(run), engine.landscape_function(run.engine), timeline.stages(run.scenario)
    positions, _, order, running = frames
    found = np.zeros((len(times), len(run.scenario.candidates), len(places)))

    def read(row: int, x: Array, w: Array) -> None:
        stage = next(stage for stage in reversed(stages) if stage.start <= times[row])
        members = [k for k in order[row].tolist() if running[row, k]]
        for contest in strategies.contests(stage, x, w, members):
            scenario = stage.scenario
            if contest.system != scenario.system:
                scenario = scenario.model_copy(update={"system": contest.system})
            climbed = heights(scenario, x, contest.w, positions[row], contest.members, places)
            for k in contest.contenders:
                found[row, k] = climbed[contest.members.index(k)]
                if scenario.candidates[k].strategy in ("base", "leader") and not scenario.candidates[k].fixed:
                    (aim,) = strategies.aims(scenario, contest._replace(contenders=[k]), x, positions[row])
                    offsets = as_rows(places) - positions[row, k] - aim
                    found[row, k] = np.exp(-squared_length(offsets) / (2 * _HILL_WIDTH**2))

    voters.each(times, read)
    return found
