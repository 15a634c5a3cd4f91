"""Noise, as diffusion without random numbers: f_t + (u f)_x = D f_xx, by Strang splitting.

The particles sit on a fixed grid between two walls. A step diffuses their weights for half its
length, lets the usual stepper move them, shares each back onto the grid, and diffuses again.
Stubborn voters must remember where they began, so each node keeps its weight in bands of origin.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model.jit import Array, compiled, vectorised
from cvdash.model.line import electorate
from cvdash.scenario import Scenario

BANDS = 48
STEP = 0.2
"""The longest step, in units of the fastest force's time. It widens a camp's variance by 1.3% at most."""

# Sharing a particle among three nodes can add the same variance wherever it lands only if that is
# at least a quarter of a cell squared. It is counted as part of the diffusion.
_SHARING_VARIANCE = 0.25
# One implicit step has the right variance but tails that are too fat; several are close to a normal curve.
_IMPLICIT_STEPS = 4
# Keeps empty nodes clear of zero, which has no mean origin, and of slow subnormal numbers.
_TINY = 1e-60
_CACHE_LINE = 64


class Noise(NamedTuple):
    strength: float
    spacing: float
    origin: Array
    """Each band's mean starting opinion."""
    start: Array
    """Weight by node and band, as the last step's drift left it; then before and after this step's drift."""
    middle: Array
    end: Array
    """It has a row beyond each wall, to catch what sharing spills there."""
    pending: Array
    """The diffusion that `start` and `end` still lack. Bands are costly, so they take two halves at once."""
    total: Array
    pivots: Array
    parts: Array
    """Room for one node's bands: what each gives to three neighbouring nodes."""
    nearest: NDArray[np.int32]


def _aligned(rows: int, bands: int) -> Array:
    """Zeros that begin on a cache line; vector loads that straddle two take twice as long."""
    room = np.zeros(rows * bands + _CACHE_LINE // 8)
    return room[-room.ctypes.data % _CACHE_LINE // 8 :][: rows * bands].reshape(rows, bands)


def _blank(strength: float, spacing: float, origin: Array, n: int) -> Noise:
    start, middle, end, parts = (_aligned(rows, len(origin)) for rows in (n, n, n + 2, 3))
    nearest = np.zeros(len(origin), np.int32)
    return Noise(
        strength, spacing, origin, start, middle, end, np.zeros(2), np.zeros((n, 1)), np.zeros(n), parts, nearest
    )


_NO_NOISE = _blank(0.0, 0.0, np.zeros(1), 0)


def walls(scenario: Scenario) -> tuple[float, float]:
    low, high = electorate.interval(scenario.electorate)
    return min(low, -1.0), max(high, 1.0)


def weakest_resolved(scenario: Scenario, step: float) -> float:
    """Below this, sharing particles onto the grid can spread them more than the noise should."""
    low, high = walls(scenario)
    return _SHARING_VARIANCE * ((high - low) / scenario.particles) ** 2 / (2 * step)


def of(scenario: Scenario, x: Array, weight: Array) -> tuple[Noise, Array, Array]:
    """The noise, and the particles as it needs them."""
    if not scenario.noise:
        return _NO_NOISE, x, weight
    n = len(x)
    low, high = walls(scenario)
    grid, spacing = electorate.midpoints(low, high, n), (high - low) / n
    bands = BANDS if scenario.stubbornness else 1
    band = (2 * np.arange(n) + 1) * bands // (2 * n)
    # Ties fall outward on both sides, so that a mirrored electorate has mirrored bands.
    band[: n // 2] = bands - 1 - band[::-1][: n // 2]
    mass, mean = np.bincount(band, weight, bands) + _TINY, np.sum(weight * x)
    offset = np.bincount(band, weight * (x - mean), bands) / mass
    # A band forgets the spread within it; moving the bands slightly apart gives that variance back.
    origin = mean + offset * min(np.sqrt(np.sum(weight * (x - mean) ** 2) / (np.sum(mass * offset**2) + _TINY)), 1.01)
    place = ((x - grid[0]) / spacing).clip(0, n - 1)
    node = place.astype(np.intp).clip(max=n - 2)
    noise = _blank(scenario.noise, spacing, origin, n)
    noise.start.fill(_TINY)
    np.add.at(noise.start, (node, band), weight * (node + 1 - place))
    np.add.at(noise.start, (node + 1, band), weight * (place - node))
    return noise, grid, noise.start.sum(axis=1)


@compiled
def _variances(noise: Noise, step: float) -> tuple[float, float]:
    """In cells squared: what sharing adds over this step, and what each half of the diffusion adds."""
    whole = 2 * noise.strength * step / noise.spacing**2
    shared = min(whole, _SHARING_VARIANCE)
    return shared, (whole - shared) / 2


@vectorised
def _solve_one(weight: Array, rate: float, pivots: Array) -> None:
    carried = 0.0
    for i in range(len(weight)):
        carried = weight[i] * pivots[i] + rate * pivots[i] * carried
        weight[i] = carried
    for i in range(len(weight) - 2, -1, -1):
        carried = weight[i] + rate * pivots[i] * carried
        weight[i] = carried


@vectorised
def _solve_bands(weight: Array, rate: float, pivots: Array) -> None:
    """The same for every band at once. With their number fixed, the inner loops become a few vector operations."""
    for b in range(BANDS):
        weight[0, b] *= pivots[0]
    for i in range(1, len(weight)):
        rows, pivot = weight[i - 1 :].flat, pivots[i]
        for b in range(BANDS):
            rows[BANDS + b] = (rows[BANDS + b] + rate * rows[b]) * pivot
    for i in range(len(weight) - 2, -1, -1):
        rows, carry = weight[i:].flat, rate * pivots[i]
        for b in range(BANDS):
            rows[b] += carry * rows[BANDS + b]


@compiled
def _diffuse(weight: Array, variance: float, pivots: Array) -> None:
    """Add `variance` cells squared to each band, with no flux through the walls."""
    if variance <= 0:
        return
    n, bands = weight.shape
    rate = variance / (2 * _IMPLICIT_STEPS)
    pivots[0] = 1 / (1 + rate)
    for i in range(1, n):
        pivots[i] = 1 / (1 + (2 * rate if i < n - 1 else rate) - rate * rate * pivots[i - 1])
    for _ in range(_IMPLICIT_STEPS):
        if bands == 1:
            _solve_one(weight[:, 0], rate, pivots)
        else:
            _solve_bands(weight, rate, pivots)


@vectorised
def before_drift(noise: Noise, step: float, weight: Array, origin: Array) -> None:
    """Diffuse for the first half of the step, and give each node's weight and mean origin."""
    n, bands = noise.start.shape
    for i in range(n):
        for b in range(bands):
            noise.middle[i, b] = noise.start[i, b]
    _diffuse(noise.middle, noise.pending[0] + _variances(noise, step)[1], noise.pivots)
    for i in range(n):
        mass = moment = 0.0
        for b in range(bands):
            mass += noise.middle[i, b]
            moment += noise.middle[i, b] * noise.origin[b]
        weight[i], origin[i] = mass, moment / mass


@vectorised
def _shared_out(place: float, mass: float, variance: float, n: int) -> tuple[np.int32, float, float, float]:
    """The node nearest to `place`, and what goes below it, on it and above it, to add `variance` cells squared."""
    place = min(max(place, 0.0), n - 1.0)
    node = np.int32(place + 0.5)
    offset = place - float(node)
    outer = max(variance + offset * offset, abs(offset))
    return node, mass * (outer - offset) / 2, mass * (1 - outer), mass * (outer + offset) / 2


@vectorised
def _deposit(end: Array, node: np.int32, band: int, below: float, on: float, above: float) -> None:
    row = np.uint64(np.uint32(node))
    end[row, band] += below
    end[row + np.uint64(1), band] += on
    end[row + np.uint64(2), band] += above


@vectorised
def _share_bands(noise: Noise, mass: Array, centre: float, offset_per_origin: float, variance: float) -> None:
    """In two passes, since the arithmetic vectorises only apart from the scattered additions."""
    nearest, parts, n = noise.nearest, noise.parts.flat, len(noise.middle)
    for b in range(BANDS):
        nearest[b], parts[b], parts[BANDS + b], parts[2 * BANDS + b] = _shared_out(
            centre + offset_per_origin * noise.origin[b], mass[b], variance, n
        )
    for b in range(BANDS):
        _deposit(noise.end, nearest[b], b, parts[b], parts[BANDS + b], parts[2 * BANDS + b])


@vectorised
def after_drift(noise: Noise, step: float, stubbornness: float, grid: Array, moved: Array, origin: Array) -> None:
    """Share the moved particles back onto the grid."""
    n, bands = noise.start.shape
    shared, noise.pending[1] = _variances(noise, step)
    end, pull = noise.end, stubbornness * step
    for i in range(n + 2):
        for b in range(bands):
            end[i, b] = _TINY
    for i in range(n):
        # A node moved as its mean origin would. Each band departs from it in proportion to its own
        # origin, and the other forces contract that offset as they contracted the neighbouring nodes.
        left, right = max(i - 1, 0), min(i + 1, n - 1)
        contraction = (moved[right] - moved[left] - pull * (origin[right] - origin[left])) / (grid[right] - grid[left])
        offset_per_origin = pull * (1 + min(max(contraction, 0.0), 2.0)) / 2 / noise.spacing
        centre = (moved[i] - grid[0]) / noise.spacing - offset_per_origin * origin[i]
        if bands == 1:
            node, below, on, above = _shared_out(
                centre + offset_per_origin * noise.origin[0], noise.middle[i, 0], shared, n
            )
            _deposit(end, node, 0, below, on, above)
        else:
            _share_bands(noise, noise.middle[i], centre, offset_per_origin, shared)
    for b in range(bands):
        end[1, b] += end[0, b]
        end[n, b] += end[n + 1, b]


@vectorised
def final_weights(noise: Noise, weight: Array) -> None:
    """Each node's weight at the end of the step, after the second half of the diffusion."""
    for i in range(len(weight)):
        mass = 0.0
        for b in range(noise.end.shape[1]):
            mass += noise.end[i + 1, b]
        noise.total[i, 0] = mass
    _diffuse(noise.total, noise.pending[1], noise.pivots)
    for i in range(len(weight)):
        weight[i] = noise.total[i, 0]


@compiled
def accept(noise: Noise) -> None:
    noise.pending[0] = noise.pending[1]
    for i in range(noise.start.shape[0]):
        for b in range(noise.start.shape[1]):
            noise.start[i, b] = noise.end[i + 1, b]
