"""Noise, as diffusion without random numbers: f_t + (u f)_x = D f_xx, by Strang splitting.

The particles sit on a fixed grid between two walls. A step diffuses their weights for half its
length, lets the usual stepper move them, shares each back onto the grid, and diffuses again.
Stubborn voters must remember where they began, so each node keeps its weight in bands of origin.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model.jit import Array, aligned_zeros, compiled, inlined, vectorised
from cvdash.model.line import electorate
from cvdash.scenario import Scenario

BANDS = 48
"""At most."""
_BLOCK = BANDS // 2
"""Bands are stored in blocks of this many. With that distance between rows fixed, loops over bands vectorise."""
STEP = 0.2
"""The longest step, in units of the fastest force's time. It widens a camp's variance by 1.3% at most."""

# Sharing a particle among three nodes can add the same variance wherever it lands only if that is
# at least a quarter of a cell squared. It is counted as part of the diffusion.
_SHARING_VARIANCE = 0.25
# One implicit step has the right variance but tails that are too fat; several are close to a normal curve.
_IMPLICIT_STEPS = 4
# Keeps empty nodes clear of zero, which has no mean origin, and of slow subnormal numbers.
_TINY = 1e-60


class Noise(NamedTuple):
    strength: float
    spacing: float
    origin: Array
    """Each band's mean starting opinion, by block."""
    start: Array
    """Weight by block, node and band, as the last step's drift left it; then before and after this step's drift."""
    middle: Array
    end: Array
    """It has a row beyond each wall, to catch what sharing spills there."""
    pending: Array
    """The diffusion that `start` and `end` still lack. Bands are costly, so they take two halves at once."""
    prepared: Array
    """The length of step for which `middle` is up to date, if any. With charisma a step is often repeated."""
    pivots: Array
    parts: Array
    """Room for one node's bands: what each gives to three neighbouring nodes."""
    nearest: NDArray[np.int32]


def _blank(strength: float, spacing: float, origin: Array, n: int) -> Noise:
    blocks, bands = origin.shape
    start, middle, end = (aligned_zeros(blocks * rows, bands).reshape(blocks, rows, bands) for rows in (n, n, n + 2))
    pending, prepared, pivots = np.zeros(2), np.zeros(1), np.zeros(n)
    parts, nearest = aligned_zeros(3, bands), np.zeros(bands, np.int32)
    return Noise(strength, spacing, origin, start, middle, end, pending, prepared, pivots, parts, nearest)


_NO_NOISE = _blank(0.0, 0.0, np.zeros((1, 1)), 0)


def band_count(scenario: Scenario) -> int:
    """Half as many do if noise, which spreads a band over √(D/λ), would blur any finer ones together."""
    if not scenario.stubbornness:
        return 1
    low, high = electorate.interval(scenario.electorate)
    return _BLOCK if (high - low) / _BLOCK < 2 / 3 * math.sqrt(scenario.noise / scenario.stubbornness) else BANDS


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
    bands = band_count(scenario)
    band = (2 * np.arange(n) + 1) * bands // (2 * n)
    # Ties fall outward on both sides, so that a mirrored electorate has mirrored bands.
    band[: n // 2] = bands - 1 - band[::-1][: n // 2]
    mass, mean = np.bincount(band, weight, bands) + _TINY, np.sum(weight * x)
    offset = np.bincount(band, weight * (x - mean), bands) / mass
    # A band forgets the spread within it; moving the bands slightly apart gives that variance back.
    origin = mean + offset * min(np.sqrt(np.sum(weight * (x - mean) ** 2) / (np.sum(mass * offset**2) + _TINY)), 1.01)
    place = ((x - grid[0]) / spacing).clip(0, n - 1)
    node = place.astype(np.intp).clip(max=n - 2)
    noise = _blank(scenario.noise, spacing, origin.reshape(-1, min(bands, _BLOCK)), n)
    noise.start.fill(_TINY)
    block, band = np.divmod(band, _BLOCK)
    np.add.at(noise.start, (block, node, band), weight * (node + 1 - place))
    np.add.at(noise.start, (block, node + 1, band), weight * (place - node))
    return noise, grid, noise.start.sum(axis=(0, 2))


@compiled
def _variances(noise: Noise, step: float) -> tuple[float, float]:
    """In cells squared: what sharing adds over this step, and what each half of the diffusion adds."""
    whole = 2 * noise.strength * step / noise.spacing**2
    shared = min(whole, _SHARING_VARIANCE)
    return shared, (whole - shared) / 2


@compiled
def _factor(rate: float, pivots: Array) -> None:
    """The reciprocal pivots p_i of one implicit step, (1 - rate Δ) y = b, where Δ is the second difference."""
    n, pivot, i = len(pivots), 1 / (1 + rate), 0
    # They soon converge, and dividing is slow.
    while i < n - 1 and (i == 0 or pivots[i - 1] - pivot > 1e-16):
        pivots[i], pivot, i = pivot, 1 / (1 + 2 * rate - rate * rate * pivot), i + 1
    pivots[i:] = pivot
    pivots[n - 1] = 1 / (1 + rate - rate * rate * pivots[n - 2])


@vectorised
def _diffuse_one(weight: Array, rate: float, pivots: Array) -> None:
    """Eliminating is y_i = (b_i + rate y_(i-1)) p_i, and substituting back is y_i += rate p_i y_(i+1).

    The matrix is its own mirror image, so elimination can start from either wall. Each pass therefore substitutes
    for one implicit step and eliminates for the next, and they go in alternate directions.
    """
    n, eliminated = len(weight), 0.0
    for j in range(n):
        weight[j] = eliminated = weight[j] * pivots[j] + rate * pivots[j] * eliminated
    for step in range(_IMPLICIT_STEPS):
        solved = eliminated = 0.0
        for k in range(n):
            i = np.uint64(k if step % 2 else n - 1 - k)
            solved = weight[i] + rate * pivots[np.uint64(n - 1 - k)] * solved
            eliminated = solved * pivots[k] + rate * pivots[k] * eliminated
            weight[i] = eliminated if step < _IMPLICIT_STEPS - 1 else solved


@vectorised
def _solve_block(weight: Array, rate: float, pivots: Array) -> None:
    """One implicit step, for a block of bands at once."""
    # A loop of a fixed, short length would be unrolled, and then not vectorised.
    n, bands = weight.shape
    for b in range(bands):
        weight[0, b] *= pivots[0]
    for i in range(1, n):
        rows, pivot, carry = weight[i - 1 :].flat, pivots[i], rate * pivots[i]
        for b in range(bands):
            rows[_BLOCK + b] = pivot * rows[_BLOCK + b] + carry * rows[b]
    for i in range(n - 2, -1, -1):
        rows, carry = weight[i:].flat, rate * pivots[i]
        for b in range(bands):
            rows[b] += carry * rows[_BLOCK + b]


@compiled
def _copy_rows(target: Array, source: Array) -> None:
    entries, given = target.flat, source.flat
    for j in range(target.size):
        entries[j] = given[j]


@vectorised
def _add_bands(block: Array, origin: Array, weight: Array, moment: Array) -> None:
    """Add each node's weight in this block, and its weight times origin."""
    for i in range(len(weight)):
        mass = first = 0.0
        for b in range(len(origin)):
            mass += block[i, b]
            first += block[i, b] * origin[b]
        weight[i] += mass
        moment[i] += first


@compiled
def before_drift(noise: Noise, step: float, weight: Array, origin: Array) -> None:
    """Diffuse for the first half of the step, and give each node's weight and mean origin."""
    if noise.prepared[0] == step:
        return
    noise.prepared[0] = step
    # An implicit step adds a variance of 2 rate, in cells squared.
    rate = (noise.pending[0] + _variances(noise, step)[1]) / (2 * _IMPLICIT_STEPS)
    _factor(rate, noise.pivots)
    weight[:], origin[:] = 0.0, 0.0
    for k in range(len(noise.middle)):
        block = noise.middle[k]
        _copy_rows(block, noise.start[k])
        if block.shape[1] == 1:
            _diffuse_one(block[:, 0], rate, noise.pivots)
        else:
            for _ in range(_IMPLICIT_STEPS):
                _solve_block(block, rate, noise.pivots)
        _add_bands(block, noise.origin[k], weight, origin)
    for i in range(len(weight)):
        origin[i] /= weight[i]


@vectorised
def _shared_out(place: float, mass: float, variance: float, n: int) -> tuple[np.int32, float, float, float]:
    """The node nearest to `place`, and what goes below it, on it and above it, to add `variance` cells squared."""
    place = min(max(place, 0.0), n - 1.0)
    node = np.int32(place + 0.5)
    offset = place - float(node)
    outer = max(variance + offset * offset, abs(offset))
    return node, mass * (outer - offset) / 2, mass * (1 - outer), mass * (outer + offset) / 2


@inlined
def _deposit(end: Array, bands: int, node: np.int32, band: int, parts: tuple[float, float, float]) -> None:
    """`end` has `bands` columns. Giving that as a constant spares three multiplications."""
    entries, first = end.flat, np.uint64(np.uint32(node)) * np.uint64(bands) + np.uint64(band)
    for row in range(3):
        entries[first + np.uint64(row * bands)] += parts[row]


@vectorised
def _share_block(noise: Noise, k: int, pull: float, variance: float, grid: Array, moved: Array, origin: Array) -> None:
    """`pull` is the stubbornness times the step."""
    middle, end, origins, nearest, parts = (
        noise.middle[k],
        noise.end[k],
        noise.origin[k],
        noise.nearest,
        noise.parts.flat,
    )
    n, bands = middle.shape
    entries = end.flat
    for j in range(end.size):
        entries[j] = _TINY
    for i in range(n):
        # A node moved as its mean origin would. Each band departs from it in proportion to its own
        # origin, and the other forces contract that offset as they contracted the neighbouring nodes.
        left, right = max(i - 1, 0), min(i + 1, n - 1)
        contraction = (moved[right] - moved[left] - pull * (origin[right] - origin[left])) / (grid[right] - grid[left])
        offset_per_origin = pull * (1 + min(max(contraction, 0.0), 2.0)) / 2 / noise.spacing
        centre, mass = (moved[i] - grid[0]) / noise.spacing - offset_per_origin * origin[i], middle[i]
        if bands == 1:
            node, below, on, above = _shared_out(centre + offset_per_origin * origins[0], mass[0], variance, n)
            _deposit(end, 1, node, 0, (below, on, above))
            continue
        # In two passes, since the arithmetic vectorises only apart from the scattered additions.
        for b in range(bands):
            nearest[b], parts[b], parts[_BLOCK + b], parts[2 * _BLOCK + b] = _shared_out(
                centre + offset_per_origin * origins[b], mass[b], variance, n
            )
        for b in range(_BLOCK):
            _deposit(end, _BLOCK, nearest[b], b, (parts[b], parts[_BLOCK + b], parts[2 * _BLOCK + b]))
    for b in range(bands):
        end[1, b] += end[0, b]
        end[n, b] += end[n + 1, b]


@compiled
def after_drift(noise: Noise, step: float, stubbornness: float, grid: Array, moved: Array, origin: Array) -> None:
    """Share the moved particles back onto the grid."""
    shared, noise.pending[1] = _variances(noise, step)
    for k in range(len(noise.end)):
        _share_block(noise, k, stubbornness * step, shared, grid, moved, origin)


@compiled
def final_weights(noise: Noise, weight: Array) -> None:
    """Each node's weight at the end of the step, after the second half of the diffusion."""
    weight[:] = 0.0
    for k in range(len(noise.end)):
        # The moments are not wanted, and the pivots are about to be overwritten.
        _add_bands(noise.end[k][1:], noise.origin[k], weight, noise.pivots)
    rate = noise.pending[1] / (2 * _IMPLICIT_STEPS)
    _factor(rate, noise.pivots)
    _diffuse_one(weight, rate, noise.pivots)


@compiled
def accept(noise: Noise) -> None:
    noise.pending[0], noise.prepared[0] = noise.pending[1], 0.0
    for k in range(len(noise.end)):
        _copy_rows(noise.start[k], noise.end[k][1:])
