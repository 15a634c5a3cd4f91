"""What the paper's model needs: the line, the nearest choice, and voters who do not feel the candidates."""

from typing import Any

import numpy as np
from numba import carray  # type: ignore[attr-defined]
from numpy.typing import NDArray

from cvdash.arrays import Array, Mask
from cvdash.compiled import density, time_loop
from cvdash.compiled.candidates import nearest
from cvdash.compiled.candidates.arrays import NOW, SHARES, Equation, Race, evaluate, spare_rows, uncounted_race
from cvdash.compiled.entries.signatures import EQUATION, PEERS
from cvdash.compiled.jit import Record, argument, entry
from cvdash.compiled.special import count_below
from cvdash.compiled.steps import RUNNING, Steps, interpolate, new_state, table_of
from cvdash.compiled.voters import line_peers
from cvdash.compiled.voters.arrays import Arrays, Peers


@argument(PEERS)
def peers(settings: Record, x: Any, w: Any, velocity: Any) -> None:
    n = settings.count
    line_peers.set_velocity(settings, carray(x, n), carray(w, n), carray(velocity, n))


@argument(EQUATION)
def equation(candidates: Record, state: Any, rows: int, particles: int, wanted: int) -> None:
    nearest.evaluate(candidates, carray(state, (rows, particles)), wanted)


@entry
def step_voters(peers: Peers, voters: Arrays, steps: Steps, stop: Mask) -> int:
    return time_loop.fill(peers, voters, steps, None, None, stop)


@entry
def step_candidates(equation: Equation, race: Race, steps: Steps, stop: Mask) -> None:
    race = uncounted_race(race)
    for number in range(len(steps.speed)):
        if race.records[NOW].status == RUNNING and not stop[0]:
            time_loop.follow_step(equation, race, steps, number)


@entry
def state_at(steps: Steps, number: int, time: float) -> Array:
    table, length = table_of(steps, number), steps.time[number + 1] - steps.time[number]
    state = new_state(table, 0)
    interpolate(table, length, (time - steps.time[number]) / length, state)
    return state


@entry
def densities(steps: Steps, times: Array, low: float, spacing: float, kernel: Array, out: Array) -> None:
    sums = np.zeros((4, out.shape[1] + len(kernel) - 1))
    for number in range(len(steps.speed)):
        table, start, end = table_of(steps, number), steps.time[number], steps.time[number + 1]
        state = new_state(table, 0)
        for row in range(count_below(times, start), count_below(times, end) if end < steps.time[-1] else len(times)):
            interpolate(table, end - start, (times[row] - start) / (end - start), state)
            density.find(state, low, spacing, kernel, sums, out[row])


@entry
def find_shares(equation: Equation, records: NDArray[Any], table: Array) -> None:
    evaluate(equation, records[0], new_state(table, spare_rows(records[0])), SHARES)


@entry
def landscapes(records: NDArray[Any], table: Array, places: Array, out: Array) -> None:
    state = new_state(table, 0)
    for k in range(len(out)):
        for number in range(len(places)):
            out[k, number] = nearest.share_if_moved(records[0], state, k, places[number, 0])
