"""The candidates as compiled code holds them: those who are running, in one record, which a step can copy at once.

Under the nearest choice they are listed from the left. Of K, number k has the coordinates k and K + k.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.arrays import Array, Indices
from cvdash.compiled import cost, scope
from cvdash.compiled.cost import OVERHEAD_PARTICLES
from cvdash.compiled.jit import Record, compiled, uncounted
from cvdash.compiled.voters.arrays import FIRST_STEP
from cvdash.model import collisions, events, systems
from cvdash.model.campaign import Samples
from cvdash.model.effort import Effort, error_scale
from cvdash.model.events import Candidates, Event
from cvdash.model.strategies import PARTY_SIDES
from cvdash.model.timeline import Stage
from cvdash.scenario import Scenario
from cvdash.scenario.fields import MOST_CANDIDATES

_K, _COORDINATES = MOST_CANDIDATES, 2 * MOST_CANDIDATES

# The error allowed in a step, by dimensions, as a fraction of `error_scale`.
_TOLERANCE = {1: 1e-3, 2: 2e-3}

CANDIDATES = np.dtype(
    [
        *((name, np.int64) for name in ("count", "coordinates", "status", "meets", "splits")),
        *((name, np.bool_) for name in ("soft", "exponential", "published", "fixed_steps", "exact_jacobian")),
        *((name, np.int64) for name in ("rule", "system")),
        ("race_sizes", np.int64),  # has bit n set if the chance of winning reads the races of n candidates
        *((name, np.float64) for name in ("loyalty", "smoothing", "poll_error", "duration", "tolerance")),
        *((name, np.float64) for name in ("time", "end", "work", "most_work", "particle_cost")),
        *((name, np.int64, _K) for name in ("index", "strategy")),  # in the scenario; and in `scope.STRATEGIES`
        ("party", np.int64, _K),  # −1 or 1 in a primary, and otherwise 0
        ("fixed", np.int8, _K),  # numba allows no array of booleans in a record
        *((name, np.float64, _K) for name in ("opportunism", "conviction", "valence", "share")),
        *((name, np.float64, _COORDINATES) for name in ("position", "start")),
        # G is the gradient of a share, or whatever else a strategy aims along. These are from its latest evaluation.
        *((name, np.float64, _COORDINATES) for name in ("G", "dG_dt")),
        ("dG_dC", np.float64, (_COORDINATES, _COORDINATES)),
        ("particles", np.int64),  # how many there then were, or 0 if G is out of date
        # What the step control remembers. The two means are over the last step.
        ("step", np.float64),
        *((name, np.float64, _COORDINATES) for name in ("mean_velocity", "mean_G_rate")),
        ("integral", np.float64, (_K, 2)),  # of the position over the voters' step so far, by `index` and axis
        ("together", np.int8, (_K, _K)),  # for k < j: they have met, and not split since
        ("travel", np.float64, (_COORDINATES, 4)),  # see `Candidates.travel`
        # Under the nearest choice, entry k of these is about candidates k and k + 1.
        *((name, np.int64, _K) for name in ("grouped", "regrouped")),  # see `groups`
        ("last_together", np.float64, _K),
        ("wanted", np.float64, _K),  # each one's velocity, before any collision
    ],
    align=True,
)

WORKSPACE = np.dtype(
    [
        ("size", np.int64),  # the number of unknowns
        ("unknown", np.int64, _COORDINATES),  # of each coordinate; candidates who move as a group share one
        ("coefficient", np.float64, _COORDINATES),  # of each G, in its unknown's velocity
        *((name, np.float64, _COORDINATES) for name in ("F", "dF_dt", "k1", "k2", "k3", "k4", "proposed")),
        ("curvature", np.float64, _COORDINATES),  # each coordinate's lead, halfway through a step, over a straight line
        ("factors", np.float64, (_COORDINATES, _COORDINATES)),
    ],
    align=True,
)

NOW, TRIAL, HALF, SAVED = range(4)
"""The records of `Race.records`: the state, a trial step, the midpoint rule's stage, and a state to go back to."""


SHARES, GRADIENTS, DERIVATIVES = range(3)
Equation = Callable[[Any, Any, int, int, int], None]
"""It fills in what is wanted: the shares as they are reported, or G, or G and its derivatives. See `evaluate`."""

SOFT_ROWS, SOFT_ROWS_EACH = 4, 4


@compiled
def spare_rows(candidates: Record) -> int:
    """Those of a state that the soft choice works in."""
    return int(SOFT_ROWS + SOFT_ROWS_EACH * candidates.count) if candidates.soft else 0


@compiled
def evaluate(equation: Equation, candidates: Record, state: Array, wanted: int) -> None:
    if wanted != SHARES:
        candidates.work += (state.shape[1] + OVERHEAD_PARTICLES) * candidates.particle_cost
    equation(candidates, state.ctypes, state.shape[0], state.shape[1], wanted)


@compiled
def homeward_velocity(candidates: Record, u: int) -> float:
    """What conviction adds to coordinate u's velocity."""
    return float(candidates.conviction[u % candidates.count] * (candidates.start[u] - candidates.position[u]))


class Race(NamedTuple):
    records: NDArray[Any]
    workspace: NDArray[Any]
    events: Array
    """Rows of time, 1 for a meet or 0 for a split, and the two candidates' indices in the scenario."""
    times: Array
    """At which the next three are sampled. Frames never shorten a step, so a run is the same without them."""
    order: Indices
    positions: Array
    shares: Array


@compiled
def uncounted_race(race: Race) -> Race:
    state = uncounted(race.records), uncounted(race.workspace), uncounted(race.events)
    return Race(*state, uncounted(race.times), uncounted(race.order), uncounted(race.positions), uncounted(race.shares))


def records_for(scenario: Scenario, positions: Array, members: Sequence[int], copies: int = 1) -> NDArray[Any]:
    """The first record has all that it takes to count votes."""
    records, count = np.zeros(copies, CANDIDATES), len(members)
    record = records[0]
    record["count"], record["coordinates"] = count, count * scenario.dimensions
    record["loyalty"], record["smoothing"] = scenario.loyalty, scenario.smoothing
    record["exponential"], record["published"] = scenario.turnout == "exponential", scenario.gradient == "published"
    record["position"][: count * scenario.dimensions] = positions[list(members)].T.ravel()
    if scenario.choice == "soft":
        sizes = systems.SYSTEMS[scenario.system].sizes_of_races(count)
        record["soft"], record["poll_error"] = True, scenario.poll_error
        record["system"], record["race_sizes"] = scope.SYSTEMS.index(scenario.system), sum(1 << size for size in sizes)
        record["valence"][:count] = [scenario.candidates[k].valence for k in members]
        record["strategy"][:count] = [scope.STRATEGIES.index(scenario.candidates[k].strategy) for k in members]
    return records


def begin_stage(stage: Stage, now: Candidates, effort: Effort, times: Array) -> Race:
    scenario, running, count = stage.scenario, now.running, len(now.running)
    records, listed = records_for(scenario, now.positions, running, 4), [scenario.candidates[k] for k in running]
    record, coordinates = records[NOW], count * scenario.dimensions
    record["time"], record["end"], record["step"] = stage.start, stage.end, FIRST_STEP
    record["rule"], record["fixed_steps"] = collisions.RULES[scenario.collision], bool(scenario.time_step)
    record["tolerance"] = _TOLERANCE[scenario.dimensions] * error_scale(scenario, effort)
    record["most_work"], record["particle_cost"] = effort.most_work, cost.of_particle_aims(scenario)
    record["index"][:count], record["fixed"][:count] = running, [each.fixed for each in listed]
    record["opportunism"][:count] = [0 if each.fixed else each.opportunism for each in listed]
    for pair, last_together in now.together.items():
        k, j = sorted(map(running.index, pair))
        record["together"][k, j], record["last_together"][k] = True, last_together
    if scenario.choice == "soft":
        record["duration"], record["exact_jacobian"] = scenario.duration, cost.has_exact_jacobian(stage)
        record["conviction"][:count] = [0 if each.fixed else each.conviction for each in listed]
        record["start"][:coordinates] = np.array([each.start for each in listed]).T.ravel()
        record["party"][:count] = [
            PARTY_SIDES[each.party] if each.party and stage.before_primary else 0 for each in listed
        ]
        record["travel"][:coordinates] = now.travel[running].swapaxes(0, 1).reshape(-1, 4)
    log, frames = np.empty((max(events.MOST_EVENTS - now.meets - now.splits, 0), 4)), len(times)
    samples = np.zeros((frames, count), np.int64), np.zeros((frames, coordinates)), np.zeros((frames, count))
    return Race(records, np.zeros(1, WORKSPACE), log, times, *samples)


def end_stage(race: Race, now: Candidates) -> tuple[Samples, list[float]]:
    """Bring `now` up to date."""
    record, count, dimensions = race.records[NOW], len(now.running), now.scenario.dimensions
    now.time, now.running = float(record["time"]), record["index"][:count].tolist()
    now.positions, ends = now.positions.copy(), record["position"][: count * dimensions]
    now.positions[now.running] = ends if dimensions == 1 else ends.reshape(2, count).T
    together, last_together = zip(*record["together"].nonzero(), strict=True), record["last_together"].tolist()
    now.together = {events.pair(now.running[k], now.running[j]): last_together[k] for k, j in together}
    meets, splits = int(record["meets"]), int(record["splits"])
    now.meets, now.splits = now.meets + meets, now.splits + splits
    for time, met, one, other in race.events[: meets + splits].tolist():
        now.events.append(Event(time, "meet" if met else "split", (int(one), int(other))))
    if record["soft"]:
        now.travel[now.running] = record["travel"][: count * dimensions].reshape(dimensions, count, 4).swapaxes(0, 1)
    positions = race.positions if dimensions == 1 else race.positions.reshape(len(race.times), 2, count).swapaxes(1, 2)
    return Samples(race.order, positions, race.shares), record["share"][:count].tolist()
