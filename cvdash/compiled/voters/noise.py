"""`model.noise`. Diffusion is by implicit steps, and a node's bands move together, apart from their stubbornness."""

import numpy as np

from cvdash.arrays import Array
from cvdash.compiled.jit import Record, compiled, inlined
from cvdash.compiled.voters.arrays import (
    DRIFTING_WEIGHT,
    END,
    MIDDLE,
    NEXT_WEIGHT,
    NEXT_X,
    ORIGIN,
    START,
    TINY,
    Arrays,
    X,
)
from cvdash.model.density import SHARING_VARIANCE

# One implicit step has the right variance but tails that are too fat; several are close to a normal curve.
_IMPLICIT_STEPS = 4


@compiled
def _variances(settings: Record, spacing: float, step: float) -> tuple[float, float]:
    """In cells squared: what sharing adds over this step, and what each half of the diffusion adds."""
    whole = 2 * settings.noise * step / spacing**2
    shared = min(whole, SHARING_VARIANCE)
    return shared, (whole - shared) / 2


@compiled
def _diffuse(weights: Array, variance: float) -> None:
    """Each column, by implicit steps (1 − rate Δ) y = b, where Δ is the second difference.

    With the reciprocal pivots p, eliminating is y_i = (b_i + rate y_(i−1)) p_i,
    and substituting back is y_i += rate p_i y_(i+1).
    """
    (n, bands), rate = weights.shape, variance / (2 * _IMPLICIT_STEPS)
    pivots, pivot = np.empty(n), 1 / (1 + rate)
    for i in range(n - 1):
        pivots[i] = pivot
        # They soon converge, and dividing is slow.
        if i == 0 or pivots[i - 1] - pivot > 1e-16:
            pivot = 1 / (1 + 2 * rate - rate * rate * pivot)
    pivots[n - 1] = 1 / (1 + rate - rate * rate * pivots[n - 2])

    flat = weights.reshape(weights.size)
    if bands == 1:
        # The matrix is its own mirror image, so elimination can start from either wall. Each pass therefore
        # substitutes for one implicit step and eliminates for the next, and they go in alternate directions.
        eliminated = 0.0
        for k in range(n):
            flat[k] = eliminated = flat[k] * pivots[k] + rate * pivots[k] * eliminated
        for step in range(_IMPLICIT_STEPS):
            solved = eliminated = 0.0
            for k in range(n):
                node = np.uint64(k if step % 2 else n - 1 - k)
                solved = flat[node] + rate * pivots[np.uint64(n - 1 - k)] * solved
                eliminated = solved * pivots[k] + rate * pivots[k] * eliminated
                flat[node] = eliminated if step < _IMPLICIT_STEPS - 1 else solved
        return
    for _ in range(_IMPLICIT_STEPS):
        for b in range(bands):
            flat[b] *= pivots[0]
        for i in range(1, n):
            row, previous, pivot = weights[i], weights[i - 1], pivots[i]
            for b in range(bands):
                row[b] = pivot * row[b] + rate * pivot * previous[b]
        for i in range(n - 2, -1, -1):
            row, following, pivot = weights[i], weights[i + 1], pivots[i]
            for b in range(bands):
                row[b] += rate * pivot * following[b]


@compiled
def _copy_bands(voters: Arrays, target: int, source: int) -> None:
    size = voters.bands[0].size
    given, entries = voters.bands[source].reshape(size), voters.bands[target].reshape(size)
    for j in range(size):
        entries[j] = given[j]


@compiled
def before_drift(voters: Arrays, step: float) -> None:
    """Diffuse for the first half of the step, and find each node's weight and mean origin."""
    settings, rows, origins, middle = voters.settings[0], voters.rows, voters.band_origins, voters.bands[MIDDLE][1:-1]
    # With charisma a step is often repeated.
    if settings.prepared == step:
        return
    settings.prepared = step
    _copy_bands(voters, MIDDLE, START)
    # The bands are costly, so they take the last step's second half and this one's first half at once.
    _diffuse(middle, settings.pending[0] + _variances(settings, rows[X, 1] - rows[X, 0], step)[1])
    for i in range(len(middle)):
        mass = moment = 0.0
        for b in range(len(origins)):
            mass, moment = mass + middle[i, b], moment + middle[i, b] * origins[b]
        rows[DRIFTING_WEIGHT, i], rows[ORIGIN, i] = mass, moment / mass


@inlined
def _shared_out(place: float, mass: float, variance: float, n: int) -> tuple[float, float, float, float]:
    """The node nearest to `place`, and what goes below it, on it and above it, to add `variance` cells squared."""
    place = min(max(place, 0.0), n - 1.0)
    node = np.floor(place + 0.5)
    offset = place - node
    outer = max(variance + offset * offset, abs(offset))
    return node, mass * (outer - offset) / 2, mass * (1 - outer), mass * (outer + offset) / 2


@compiled
def after_drift(voters: Arrays, step: float) -> None:
    """Share the moved particles back onto the grid, and find the nodes' weights at the end of the step."""
    settings, origins, middle, end = voters.settings[0], voters.band_origins, voters.bands[MIDDLE], voters.bands[END]
    grid, moved, origin, weight = voters.rows[X], voters.rows[NEXT_X], voters.rows[ORIGIN], voters.rows[NEXT_WEIGHT]
    n, bands, spacing, pull = len(grid), len(origins), grid[1] - grid[0], settings.stubbornness * step
    variance, settings.pending[1] = _variances(settings, spacing, step)
    flat, parts, stride = end.reshape(end.size), np.empty((4, bands)), np.uint64(bands)
    for j in range(len(flat)):
        flat[j] = TINY
    for i in range(n):
        # A node moved as its mean origin would. Each band departs from it in proportion to its own origin, and the
        # other forces contract that offset as they contracted the neighbouring nodes.
        left, right = max(i - 1, 0), min(i + 1, n - 1)
        contraction = (moved[right] - moved[left] - pull * (origin[right] - origin[left])) / (grid[right] - grid[left])
        per_origin = pull * (1 + min(max(contraction, 0.0), 2.0)) / 2 / spacing
        centre = (moved[i] - grid[0]) / spacing - per_origin * origin[i]
        # In two passes, since the arithmetic can use SIMD only apart from the scattered additions.
        for b in range(bands):
            parts[0, b], parts[1, b], parts[2, b], parts[3, b] = _shared_out(
                centre + per_origin * origins[b], middle[i + 1, b], variance, n
            )
        for b in range(bands):
            below = np.uint64(np.int64(parts[0, b]) * bands + b)
            flat[below] += parts[1, b]
            flat[below + stride] += parts[2, b]
            flat[below + stride + stride] += parts[3, b]
    for b in range(bands):
        end[1, b] += end[0, b]
        end[n, b] += end[n + 1, b]
    for i in range(n):
        mass = 0.0
        for b in range(bands):
            mass += end[i + 1, b]
        weight[i] = mass
    _diffuse(weight.reshape(n, 1), settings.pending[1])


@compiled
def accept(voters: Arrays) -> None:
    settings = voters.settings[0]
    settings.pending[0], settings.prepared = settings.pending[1], 0.0
    _copy_bands(voters, START, END)
