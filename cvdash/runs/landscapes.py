"""What each candidate climbs, over the places where they might stand."""

import numpy as np

from cvdash import engine
from cvdash.arrays import Array
from cvdash.model import strategies, timeline
from cvdash.model.geometry import as_rows, squared_length
from cvdash.runs.run import Run, voters_of

# One who heads for a point has no landscape of their own, so they are shown a hill of this width around it.
_HILL_WIDTH = 0.3


def landscapes(run: Run, places: Array, times: Array | None = None) -> Array:
    """By time, candidate and place, if no one else moved; by default at the run's frames. Each height is from 0 to 1.

    It is the share, under the strategy `votes`; the chance of winning, under `win`; and otherwise a hill around the
    point that the candidate heads for. In a primary it is that of the party's own race. One who is not running has 0.
    """
    voters, heights, stages = voters_of(run), engine.landscape_function(run.engine), timeline.stages(run.scenario)
    positions, _, order, running = (
        (run.positions, None, run.order, run.running) if times is None else voters.frames(times)
    )
    times = run.time if times is None else times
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
