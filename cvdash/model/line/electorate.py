"""Where the voters start."""

import numpy as np

from cvdash.arrays import Array
from cvdash.scenario.fields import Electorate

_CAMP_SPREADS = 5


def interval(electorate: Electorate) -> tuple[float, float]:
    if electorate.shape == "camps":
        return (
            min(camp.center - _CAMP_SPREADS * camp.spread for camp in electorate.camps),
            max(camp.center + _CAMP_SPREADS * camp.spread for camp in electorate.camps),
        )
    if electorate.shape == "histogram":
        return electorate.edges[0], electorate.edges[-1]
    return -1.0, 1.0


def midpoints(low: float, high: float, count: int) -> Array:
    # Counting from the middle makes a symmetric electorate symmetric to the last bit.
    return (low + high) / 2 + (np.arange(count, dtype=np.float64) - (count - 1) / 2) * ((high - low) / count)


def particles(electorate: Electorate, count: int) -> tuple[Array, Array]:
    """Rising opinions, and weights that sum to 1."""
    low, high = interval(electorate)
    x = midpoints(low, high, count)
    if electorate.shape == "paper":
        size = np.abs(x)
        weight = (1 - size) ** 2 * (1 + 2 * size)
    elif electorate.shape == "camps":
        # In logarithms, since narrow camps can fall between particles and underflow everywhere.
        logs = np.array(
            [
                np.log(camp.weight) - np.log(camp.spread) - ((x - camp.center) / camp.spread) ** 2 / 2
                for camp in electorate.camps
            ]
        )
        weight = np.exp(logs - logs.max()).sum(axis=0)
    elif electorate.shape == "histogram":
        below = np.concatenate(([0], np.cumsum(np.divide(electorate.weights, max(electorate.weights)))))
        weight = np.diff(np.interp(np.linspace(low, high, count + 1), electorate.edges, below)).clip(0)
    else:
        weight = np.ones(count)
    return x, weight / weight.sum()
