"""The plane, the soft choice with its strategies, and voters who feel the candidates."""

from typing import Any

from numba import carray  # type: ignore[attr-defined]
from numpy.typing import NDArray

from cvdash.arrays import Array, Mask
from cvdash.compiled import time_loop
from cvdash.compiled.candidates import soft, strategies
from cvdash.compiled.candidates.arrays import DERIVATIVES, SHARES, Equation, Race, spare_rows
from cvdash.compiled.entries.signatures import EQUATION, PEERS
from cvdash.compiled.jit import Record, argument, entry
from cvdash.compiled.steps import Steps, new_state
from cvdash.compiled.voters import plane_peers
from cvdash.compiled.voters.arrays import Arrays, Peers


@argument(PEERS)
def peers(settings: Record, x: Any, w: Any, velocity: Any) -> None:
    n = settings.count
    plane_peers.set_velocity(settings, carray(x, 2 * n), carray(w, n), carray(velocity, 2 * n))


@argument(EQUATION)
def equation(candidates: Record, numbers: Any, rows: int, particles: int, wanted: int) -> None:
    state = carray(numbers, (rows, particles))
    if wanted != SHARES and not candidates.exact_jacobian:
        strategies.find_aims(candidates, state)
        return
    soft.shares_and_gradients(candidates, state)
    if wanted == DERIVATIVES:
        soft.find_derivatives(candidates, state)


@entry
def step_both(peers: Peers, voters: Arrays, steps: Steps, equation: Equation, race: Race, stop: Mask) -> int:
    return time_loop.fill(peers, voters, steps, equation, race, stop)


@entry
def landscapes(records: NDArray[Any], table: Array, places: Array, out: Array) -> None:
    candidates = records[0]
    state = new_state(table, spare_rows(candidates))
    for k in range(len(out)):
        soft.find_distances(candidates, state, k)
    for k in range(len(out)):
        if candidates.strategy[k] == strategies.WIN:
            strategies.chances_if_moved(candidates, state, k, places, out[k])
        else:
            soft.shares_if_moved(candidates, state, k, places, out[k])
