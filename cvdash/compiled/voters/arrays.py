"""The voters as compiled code holds them."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.arrays import Array
from cvdash.compiled import cost
from cvdash.compiled.steps import IN_PLANE, ON_GRID, ON_LINE, Steps
from cvdash.model import electorate, forces, noise, voters
from cvdash.model.campaign import Voters
from cvdash.model.effort import Effort, error_scale
from cvdash.model.geometry import as_rows
from cvdash.model.timeline import Stage
from cvdash.scenario.fields import MOST_CANDIDATES

X, VELOCITY, NEXT_X, NEXT_VELOCITY, STAGE, K2, K3, ORIGIN, WEIGHT, NEXT_WEIGHT, DRIFTING_WEIGHT, _ROWS = range(12)
"""The rows of `Arrays.rows`. In the plane, a row of points holds every first coordinate, and then every
second one. `STAGE`, `K2` and `K3` are the Runge–Kutta method's. With noise, `ORIGIN` is a node's mean origin."""

START, MIDDLE, END = range(3)
"""`Arrays.bands` as the last step's drift left them; and before and after this step's drift."""

TINY = 1e-60
"""With noise, it keeps empty nodes clear of zero, which has no mean origin, and of slow subnormal numbers."""

MOST_PULLS = 2 * MOST_CANDIDATES

# The error allowed in a step, by dimensions, as a fraction of `error_scale`.
_TOLERANCE = {1: 5e-4, 2: 2e-3}
FIRST_STEP = 0.05
# An empty cell's weight in the plane. It gives merged particles a mean, and keeps single precision clear of subnormals.
_LEAST_WEIGHT = 1e-20
_NUMBERS_PER_BLOCK, _STEPS_PER_BLOCK = 400_000, 250

SETTINGS = np.dtype(
    [
        *((name, np.int64) for name in ("dimensions", "count", "status")),
        # The step runs from `time` to `next_time`, within a stage that ends at `end`. `step` is the next length to try.
        *((name, np.float64) for name in ("time", "next_time", "end", "step", "longest_step", "tolerance", "speed")),
        ("time_step", np.float64),  # 0 under error control
        *((name, np.int64) for name in ("fixed_step", "last_fixed_step")),  # see `Stage.fixed_steps`
        ("velocity_is_known", np.bool_),  # at the start of the step
        *((name, np.float64) for name in ("work", "most_work", "particle_cost", "pair_cost")),
        ("exponential", np.bool_),  # with `reach` and `edge`, the `Interaction`
        *((name, np.float64) for name in ("reach", "edge", "power", "zero", "floor", "stubbornness", "smoothing")),
        # Points that pull: the candidates by their index, and then the outlets. On each axis, one is at a + b s + c s²
        # when the fraction s of the step has passed.
        *((name, np.float64, MOST_PULLS) for name in ("pull_strength", "pull_reach")),
        ("pull_path", np.float64, (MOST_PULLS, 2, 3)),
        ("noise", np.float64),
        ("pending", np.float64, 2),  # the diffusion that the bands at `START` and at `END` still lack
        ("prepared", np.float64),  # the length of step for which the bands at `MIDDLE` are up to date
        ("merging_cell", np.float64),  # 0 if no particles are merged
        ("centre", np.float64, 2),
        ("reached", np.float64, (2, 2)),
    ],
    align=True,
)


Peers = Callable[[Any, Any, Any, Any], None]
"""peers(settings, x, w, velocity) sets the velocity that voters give each other. It takes pointers to the arrays."""


class Arrays(NamedTuple):
    settings: NDArray[Any]
    """One record of `SETTINGS`."""
    rows: Array
    bands: Array
    """With noise: the weight by node and band. There is a row beyond each wall, for what sharing spills there."""
    band_origins: Array
    merged_into: NDArray[np.int32]
    """In the plane: for each particle that the run began with, the one that it is now part of."""

    def copy(self) -> "Arrays":
        return Arrays._make(array.copy() for array in self)

    def snapshot(self) -> Voters:
        settings = self.settings[0]
        dimensions, count = settings["dimensions"], settings["count"]
        w, reached = self.rows[WEIGHT, :count].copy(), settings["reached"][:dimensions].copy()
        if dimensions == 1:
            return Voters(self.rows[X].copy(), w, reached)
        return Voters(self.rows[X, : 2 * count].reshape(2, count).T.copy(), w, reached, self.merged_into.astype(int))

    def empty_steps(self) -> Steps:
        settings = self.settings[0]
        rows = ON_GRID if settings["noise"] else ON_LINE if settings["dimensions"] == 1 else IN_PLANE
        most = min(_STEPS_PER_BLOCK, 4 * _NUMBERS_PER_BLOCK // (len(self.merged_into) + 1) + 1)
        tables = np.empty(max(_NUMBERS_PER_BLOCK, rows * settings["count"]))
        merged_into = np.empty((most, len(self.merged_into)), np.int32)
        return Steps(rows, np.zeros(most + 1), np.zeros(most + 1, np.int64), tables, np.zeros(most), merged_into)


def _merging_cell(stage: Stage, effort: Effort) -> float:
    """The side of the cells within which particles count as one; see `merging`."""
    scenario = stage.scenario
    if scenario.dimensions == 1:
        # The variance that this drops is at most σ²/10,000.
        return 0.0 if scenario.time_step else 0.02 * scenario.smoothing
    # In the plane, merging is for good, and voters at one point may part again if they have different origins.
    if any(each.stubbornness for each in stage.all_settings):
        return 0.0
    # The step function's edge is one spacing wide, and is then the finest detail of the force.
    sides = [
        0.11 * scenario.smoothing,
        0.23 * electorate.spacing(scenario) / (4 if scenario.interaction == "step" else 1),
    ]
    for each in stage.all_settings:
        reaches = [each.open_mindedness, *(outlet.reach for outlet in each.media if outlet.strength)]
        reaches += [candidate.reach or 0 for candidate in each.candidates if candidate.charisma]
        sides += [0.02 * reach for reach in reaches if reach]
    return max(min(sides) * math.sqrt(effort.tolerance), 1e-12)


def starting(stage: Stage, effort: Effort, *, merge: bool) -> Arrays:
    scenario, settings = stage.scenario, np.zeros(1, SETTINGS)
    x, w = electorate.particles(scenario)
    bands, origins, in_the_plane = np.zeros((3, 0, 1)), np.zeros(1), scenario.dimensions == 2
    if scenario.noise:
        x, weights, origins = noise.onto_grid(stage, x, w)
        bands, w = np.zeros((3, len(x) + 2, len(origins))), weights.sum(axis=1)
        bands[START, 1:-1] = weights + TINY
    rows = np.zeros((_ROWS, x.size))
    rows[X] = rows[ORIGIN] = x.T.ravel()
    rows[WEIGHT, : len(w)] = w.clip(_LEAST_WEIGHT) if in_the_plane else w

    record, reached = settings[0], np.array([as_rows(x).min(axis=0), as_rows(x).max(axis=0)]).T
    record["dimensions"], record["count"], record["step"] = scenario.dimensions, len(w), FIRST_STEP
    record["smoothing"], record["time_step"] = scenario.smoothing, scenario.time_step or 0
    record["tolerance"] = _TOLERANCE[scenario.dimensions] * error_scale(scenario, effort)
    record["most_work"], record["pair_cost"] = effort.most_work, cost.of_pair(scenario)
    record["power"] = scenario.mean_power if abs(scenario.mean_power) >= voters.SMALLEST_POWER else 0
    record["zero"] = voters.zero_of_means(stage) if scenario.mean_power != 1 else 0
    record["floor"], record["particle_cost"] = electorate.spacing(scenario) / 2, cost.of_particle_step(stage)
    record["merging_cell"] = _merging_cell(stage, effort) if merge or in_the_plane else 0
    record["reached"][: len(reached)], record["centre"][: len(reached)] = reached, reached.mean(axis=1)
    return Arrays(settings, rows, bands, origins, np.arange(len(w) * in_the_plane, dtype=np.int32))


def begin_stage(arrays: Arrays, stage: Stage, running: list[int]) -> None:
    scenario, record = stage.scenario, arrays.settings[0]
    record["end"], record["longest_step"], record["velocity_is_known"] = stage.end, cost.longest_step(scenario), False
    record["reach"], record["edge"], record["exponential"] = voters.interaction(scenario)
    record["stubbornness"], record["noise"] = scenario.stubbornness, scenario.noise
    if scenario.time_step:
        record["fixed_step"], record["last_fixed_step"] = stage.fixed_steps()[0], stage.fixed_steps()[-1]
    pulls = {k: (scenario.candidates[k].charisma, forces.reach_of(scenario, scenario.candidates[k])) for k in running}
    record["pull_strength"] = 0
    for slot, outlet in enumerate(scenario.media, MOST_CANDIDATES):
        pulls[slot] = outlet.strength, outlet.reach
        record["pull_path"][slot, : scenario.dimensions, 0] = outlet.position
    for slot, (strength, reach) in pulls.items():
        if strength and reach >= voters.SHORTEST_REACH:
            record["pull_strength"][slot], record["pull_reach"][slot] = strength, reach
