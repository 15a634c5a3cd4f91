"""Noise, which is not in the paper. It adds diffusion to equation (8): f_t + (c f)_x = D f_xx, between two walls.

It is solved without random numbers, by Strang splitting. The particles become the nodes of a fixed grid. A step
diffuses their weights for half of its length, moves them by the voters' equation, shares each back onto the grid, and
diffuses again. Stubborn voters must remember where they began, so each node keeps its weight in bands of origin.
"""

import math
from collections.abc import Callable

import numpy as np

from cvdash.arrays import Array
from cvdash.model import electorate
from cvdash.model.density import SHARING_VARIANCE, share_out
from cvdash.model.timeline import Stage
from cvdash.scenario import Scenario

LONGEST_STEP = 0.2
"""In units of the fastest force's time. A step this long widens a camp's variance by 1.3% at most."""

_MOST_BANDS = 48


def walls(scenario: Scenario) -> tuple[float, float]:
    ((low, high),) = electorate.bounds(scenario)
    return min(low, -1.0), max(high, 1.0)


def band_count(stage: Stage) -> int:
    """Half as many do if noise, which spreads a band over √(D/λ), would blur any finer ones together."""
    spreads = [math.sqrt(each.noise / each.stubbornness) for each in stage.all_settings if each.stubbornness]
    if not spreads:
        return 1
    ((low, high),) = electorate.bounds(stage.scenario)
    return _MOST_BANDS // 2 if (high - low) / (_MOST_BANDS // 2) < 2 / 3 * min(spreads) else _MOST_BANDS


def onto_grid(stage: Stage, x: Array, w: Array) -> tuple[Array, Array, Array]:
    """The grid's nodes; the weight in each node (a row) and band (a column); and each band's mean starting opinion."""
    n, bands = len(x), band_count(stage)
    nodes = electorate.midpoints(*walls(stage.scenario), n)
    band = (2 * np.arange(n) + 1) * bands // (2 * n)
    # Ties fall outward on both sides, so that a mirrored electorate has mirrored bands.
    band[: n // 2] = bands - 1 - band[::-1][: n // 2]

    mass, mean = np.bincount(band, w, bands) + 1e-60, np.sum(w * x)
    offset = np.bincount(band, w * (x - mean), bands) / mass
    # A band forgets the spread within it. Moving the bands slightly apart gives that variance back.
    stretch = np.sqrt(np.sum(w * (x - mean) ** 2) / (np.sum(mass * offset**2) + 1e-60))
    return nodes, share_out(nodes, x, w, band, bands, variance=0.0), mean + offset * min(stretch, 1.01)


def diffuse(weights: Array, variance: float) -> Array:
    """Spread each column by `variance` cells squared. Cosines are the modes of diffusion between two walls."""
    from scipy.fft import dct, idct

    decay = np.exp(-variance * (1 - np.cos(np.pi * np.arange(len(weights)) / len(weights))))
    spread: Array = idct(decay[:, None] * dct(weights, axis=0), axis=0).clip(0)
    return spread


def nodes_moved(before: Array, after: Array) -> float:
    """About how many nodes the voters have moved in a step, where that is most: what passed a node, over its weight.

    Where drift and diffusion balance it is 0, so a settled electorate takes long steps.
    """
    passed = largest = 0.0
    for i in range(len(before)):
        passed += before[i] - after[i]
        largest = max(largest, abs(passed) / (max(before[i], after[i]) + 0.01 / len(before)))
    return largest


def step(nodes: Array, weights: Array, strength: float, length: float, drift: Callable[[Array, Array], Array]) -> Array:
    """The weights one step later. `drift(x, w)` gives where particles move to in that step, without noise."""
    (n, bands), variance = weights.shape, 2 * strength * length / (nodes[1] - nodes[0]) ** 2
    # What sharing adds is counted as part of the diffusion.
    by_sharing = min(variance, SHARING_VARIANCE)
    w = diffuse(weights, (variance - by_sharing) / 2).ravel()
    weights = share_out(nodes, drift(np.repeat(nodes, bands), w), w, np.tile(np.arange(bands), n), bands, by_sharing)
    return diffuse(weights, (variance - by_sharing) / 2)
