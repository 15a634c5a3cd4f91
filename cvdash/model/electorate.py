"""Where the voters start: equations (1) to (3) replace a density by particles X_i with weights w_i that sum to 1.

The particles stand at the midpoints of equal cells: n of them on the line, and √n × √n in the plane.
"""

import math

import numpy as np

from cvdash.arrays import Array
from cvdash.scenario import Scenario
from cvdash.scenario.fields import Electorate

# How many standard deviations of each camp the particles cover, by the number of dimensions.
_CAMP_SPREADS = {1: 5, 2: 4}
_DRAWS_AT_ONCE = 1_000_000


def hill(x: Array) -> Array:
    """Equation (7): the paper's starting density, 2|x|³ − 3x² + 1 on [−1, 1]."""
    density: Array = (1 - np.abs(x)) ** 2 * (1 + 2 * np.abs(x))
    return density


def bounds(scenario: Scenario) -> list[tuple[float, float]]:
    """The least and the greatest starting opinion, on each axis."""
    electorate, on_the_line = scenario.electorate, scenario.dimensions == 1
    if electorate.shape == "camps":
        margins = [_CAMP_SPREADS[scenario.dimensions] * camp.spread for camp in electorate.camps]
        axes = zip(*([camp.center] if on_the_line else camp.center for camp in electorate.camps), strict=True)
        return [(float(np.subtract(axis, margins).min()), float(np.add(axis, margins).max())) for axis in axes]
    if electorate.shape == "histogram":
        return [(edges[0], edges[-1]) for edges in ([electorate.edges] if on_the_line else electorate.edges)]
    return [(-1.0, 1.0)] * scenario.dimensions


def cells_per_axis(scenario: Scenario) -> int:
    return scenario.particles if scenario.dimensions == 1 else round(math.sqrt(scenario.particles))


def spacing(scenario: Scenario) -> float:
    """The paper's Δx: the width of a cell, and in the plane its longer side."""
    return max(high - low for low, high in bounds(scenario)) / cells_per_axis(scenario)


def midpoints(low: float, high: float, count: int) -> Array:
    # Counting from the middle makes a symmetric electorate symmetric to the last bit.
    return (low + high) / 2 + (np.arange(count, dtype=np.float64) - (count - 1) / 2) * ((high - low) / count)


def _camps_on_the_line(electorate: Electorate, x: Array) -> Array:
    """A sum of normal densities. It is taken in logarithms, since a narrow camp can underflow at every particle."""
    logs = np.array(
        [
            np.log(camp.weight) - np.log(camp.spread) - ((x - camp.center) / camp.spread) ** 2 / 2
            for camp in electorate.camps
        ]
    )
    w: Array = np.exp(logs - logs.max()).sum(axis=0)
    return w


def _camps_in_the_plane(electorate: Electorate, axes: list[Array]) -> Array:
    """Each camp shares its weight among the cells, in proportion to a normal density."""
    w, largest = np.zeros((len(axes[0]), len(axes[1]))), max(camp.weight for camp in electorate.camps)
    for camp in electorate.camps:
        exponents = [((axis - center) / camp.spread) ** 2 / 2 for axis, center in zip(axes, camp.center, strict=True)]
        bell = np.outer(*(np.exp(exponent.min() - exponent) for exponent in exponents))
        w += camp.weight / largest * bell / bell.sum()
    return w


def _rebinned(masses: Array, edges: Array, cells: int) -> Array:
    """Equation (2): the mass that falls in each of some equal cells, if each bin's is spread evenly over that bin."""
    below = np.concatenate(([0], np.cumsum(masses)))
    return np.diff(np.interp(np.linspace(edges[0], edges[-1], cells + 1), edges, below)).clip(0)


def _histogram(electorate: Electorate, cells: int) -> Array:
    w: Array = np.array(electorate.weights) / np.max(electorate.weights)
    for axis, edges in enumerate([electorate.edges] if w.ndim == 1 else electorate.edges):
        w = np.apply_along_axis(_rebinned, axis, w, np.array(edges), cells)
    return w


def poll(w: Array, people: int, seed: int) -> Array:
    """The weights in a random sample. A uniform draw goes to the first particle whose cumulative weight exceeds it."""
    stream, cumulative, counts = np.random.RandomState(seed), np.cumsum(w), np.zeros(len(w))
    for drawn in range(0, people, _DRAWS_AT_ONCE):
        draws = stream.random_sample(min(_DRAWS_AT_ONCE, people - drawn))
        counts += np.bincount(np.searchsorted(cumulative, draws, side="right").clip(max=len(w) - 1), minlength=len(w))
    return counts / people


def particles(scenario: Scenario) -> tuple[Array, Array]:
    """The starting X_i and w_i. They are in order of x, and in the plane then of y."""
    electorate, cells = scenario.electorate, cells_per_axis(scenario)
    axes = [midpoints(low, high, cells) for low, high in bounds(scenario)]
    on_the_line = len(axes) == 1
    x = axes[0] if on_the_line else np.column_stack([np.repeat(axes[0], cells), np.tile(axes[1], cells)])
    if electorate.shape == "paper":
        w = hill(x) if on_the_line else hill(x).prod(axis=1)
    elif electorate.shape == "camps":
        w = _camps_on_the_line(electorate, x) if on_the_line else _camps_in_the_plane(electorate, axes)
    elif electorate.shape == "histogram":
        w = _histogram(electorate, cells)
    else:
        w = np.ones(len(x))
    w = w.ravel() / w.sum()
    return x, poll(w, scenario.sample, scenario.seed) if scenario.sample else w
