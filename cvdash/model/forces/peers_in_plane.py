"""The paper's force in the plane: dX_i/dt += Σ_j w_j η(|X_j - X_i|; ν) (X_j - X_i), with the Euclidean distance.

There are no running sums here, so the pairs are visited. Three things make that fast. Particles are sorted by x, and
those out of reach in x are skipped. Each pair is visited once, and pulls both ways. And the arithmetic is in single
precision, whose rounding, about 1e-7, is far below the error allowed in a step.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model.history import LONGEST_BYTES, History
from cvdash.model.jit import Array, aligned_zeros, compiled, inlined, vectorised
from cvdash.model.special import single_exp
from cvdash.scenario import Scenario

Singles = NDArray[np.float32]

# Runs of particles are made a multiple of this long, since a vectorised loop takes its remainder one at a time.
_BLOCK = 16
_PARTICLES_PER_BIN = 8
# Beyond this many ν, exp(-z/ν) is lost in single precision.
_EXPONENTIAL_REACH = 18.0


class Interaction(NamedTuple):
    """η(z) is exp(-slope z) if `exponential`, and otherwise height - slope z, clipped to between 0 and 1."""

    exponential: bool
    height: float
    slope: float
    reach: float
    least: np.float32 = np.float32(0)
    most: np.float32 = np.float32(1)
    """Written into the loop as constants, these two compile to five instructions instead of a max and a min."""


class Peers(NamedTuple):
    interaction: Interaction
    stiffness: float
    rows: Singles
    """Room for the sorted particles' x, y and weight, and the pull on them in x and in y."""
    place: NDArray[np.int64]
    """Of each particle, among the sorted ones."""
    bin_ends: NDArray[np.int64]
    pull: Singles
    """The result of one evaluation: the pull on each coordinate, and then the number of pairs visited."""
    history: Singles
    """Every such result, in order; see `history`."""
    counters: NDArray[np.int64]
    """By `READ`, `KNOWN` and `PAIRS`."""


READ, KNOWN, PAIRS = range(3)
"""How far into the history the run is, how much of it is filled in, and a running count of pairs."""


def interaction_of(scenario: Scenario, spacing: float) -> Interaction:
    nu = scenario.open_mindedness
    if nu < 1e-12:
        return Interaction(False, 0.0, 0.0, 0.0)
    if scenario.interaction == "exponential":
        return Interaction(True, 1.0, 1 / nu, _EXPONENTIAL_REACH * nu)
    if scenario.interaction == "step":
        return Interaction(False, nu / spacing + 0.5, 1 / spacing, nu + spacing / 2)
    return Interaction(False, 1.0, 1 / nu, nu)


def of(scenario: Scenario, count: int, spacing: float, history: History | None) -> Peers:
    """For `count` particles. Without a `history` to read, it writes one."""
    known = 0 if history is None else len(history)
    return Peers(
        interaction_of(scenario, spacing),
        1.0 if scenario.open_mindedness else 0.0,
        aligned_zeros(6, (count // _BLOCK + 2) * _BLOCK, np.float32),
        np.zeros(count, np.int64),
        np.zeros(count // _PARTICLES_PER_BIN + 2, np.int64),
        np.zeros(2 * count + 1, np.float32),
        np.empty(LONGEST_BYTES // 4, np.float32) if history is None else history,
        np.array([0, known, 0], np.int64),
    )


@compiled
def _sort_by_x(peers: Peers, x: Array, weight: Array) -> tuple[int, float]:
    """A counting sort into equal bins. Returns their number and their width."""
    n, rows, ends, place = len(weight), peers.rows, peers.bin_ends, peers.place
    low = high = x[0]
    for i in range(n):
        low, high = min(low, x[i]), max(high, x[i])
    bins = n // _PARTICLES_PER_BIN + 1
    width = (high - low) / bins + 1e-100
    for b in range(bins + 1):
        ends[b] = 0
    for i in range(n):
        place[i] = min(max(int((x[i] - low) / width), 0), bins - 1)
        ends[place[i] + 1] += 1
    for b in range(bins):
        ends[b + 1] += ends[b]
    # Measuring from the middle leaves single precision the most digits.
    middle_x, middle_y = (low + high) / 2, (x[n] + x[2 * n - 1]) / 2
    for i in range(n):
        j = ends[place[i]]
        ends[place[i]] = j + 1
        place[i] = j
        rows[0, j], rows[1, j], rows[2, j] = x[i] - middle_x, x[n + i] - middle_y, weight[i]
    for j in range(n + _BLOCK):
        rows[3, j] = rows[4, j] = 0.0
    for j in range(n, n + _BLOCK):
        rows[2, j] = 0.0
    return bins, width


@inlined
def _pull(dx: np.float32, dy: np.float32, interaction: Interaction, exponential: bool) -> tuple[np.float32, np.float32]:
    """η(|d|) d."""
    decline = np.float32(interaction.slope) * np.sqrt(dx * dx + dy * dy)
    if exponential:
        eta = single_exp(-decline)
    else:
        eta = np.float32(interaction.height) - decline
        eta = eta if eta > interaction.least else interaction.least
        eta = eta if eta < interaction.most else interaction.most
    return eta * dx, eta * dy


@vectorised
def _pull_pairs(rows: Singles, first: int, last: int, interaction: Interaction, exponential: bool) -> None:
    """Between each of a block of sorted particles, from `first` on, and each particle from there to before `last`."""
    run = slice(first, last)
    x, y, weight, pull_x, pull_y = rows[0][run], rows[1][run], rows[2][run], rows[3][run], rows[4][run]
    # A pair within the block is visited twice, so each visit must pull one way only.
    own_weights = rows[5]
    for i in range(_BLOCK):
        own_weights[i], weight[i] = weight[i], 0.0
    for i in range(_BLOCK):
        own_x, own_y, own_weight = x[i], y[i], own_weights[i]
        sum_x = sum_y = np.float32(0)
        for j in range(len(x)):
            toward_x, toward_y = _pull(x[j] - own_x, y[j] - own_y, interaction, exponential)
            sum_x, sum_y = sum_x + weight[j] * toward_x, sum_y + weight[j] * toward_y
            pull_x[j] -= own_weight * toward_x
            pull_y[j] -= own_weight * toward_y
        pull_x[i] += sum_x
        pull_y[i] += sum_y


@compiled
def _evaluate(peers: Peers, x: Array, weight: Array) -> None:
    n, rows, ends = len(weight), peers.rows, peers.bin_ends
    bins, width = _sort_by_x(peers, x, weight)
    bins_in_reach = int(min(peers.interaction.reach / width + 1, bins))
    pairs = b = 0
    for first in range(0, n, _BLOCK):
        while ends[b] < min(first + _BLOCK, n):
            b += 1
        # Any extra particles are out of reach, or are padding that has no weight.
        length = (ends[min(b + bins_in_reach, bins - 1)] - first + _BLOCK - 1) // _BLOCK * _BLOCK
        # To numba a literal is a type, so this compiles a loop for each kind of η, with no choice left inside it.
        if peers.interaction.exponential:
            _pull_pairs(rows, first, first + length, peers.interaction, True)
        else:
            _pull_pairs(rows, first, first + length, peers.interaction, False)
        pairs += _BLOCK * length
    for i in range(n):
        peers.pull[i], peers.pull[n + i] = rows[3, peers.place[i]], rows[4, peers.place[i]]
    peers.pull[2 * n] = pairs


@vectorised
def add(peers: Peers, x: Array, weight: Array, velocity: Array) -> None:
    if peers.interaction.reach == 0:
        return
    n, counters = len(weight), peers.counters
    first, last = counters[READ], counters[READ] + 2 * n + 1
    counters[READ] = last
    pull = peers.history[first:last]
    if last > counters[KNOWN]:
        _evaluate(peers, x, weight)
        if last <= len(peers.history):
            for i in range(len(pull)):
                pull[i] = peers.pull[i]
            counters[KNOWN] = last
        pull = peers.pull[: 2 * n + 1]
    counters[PAIRS] += int(pull[2 * n])
    for axis in range(2):
        along, total = pull[axis * n :], velocity[axis * n :]
        # The pulls cancel in pairs. Taking out what rounding leaves keeps the mean opinion exactly.
        drift = 0.0
        for i in range(n):
            drift += weight[i] * along[i]
        for i in range(n):
            total[i] += along[i] - drift
