"""The loyalty and smoothing with the least error: a grid finds the valleys, and Nelder–Mead descends them.

The error is a sum of absolute values, and has kinks, so no derivative is used. Both steps work in logarithms.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cvdash.arrays import Array
from cvdash.calibration.elections import votes
from cvdash.calibration.elections.election import Election, Parameters

LEAST = Parameters(loyalty=0.05, smoothing=0.02)
MOST = Parameters(loyalty=100.0, smoothing=1.0)

_LOYALTIES = np.geomspace(LEAST.loyalty, MOST.loyalty, 30)
_SMOOTHINGS = np.geomspace(LEAST.smoothing, MOST.smoothing, 12)
_MOST_VALLEYS = 3
_NEARLY_AS_DEEP = 0.02


def _on_the_grid(election: Election, smoothings: Array) -> Array:
    """Errors, by loyalty and smoothing."""
    each = [votes.misplaced(election, votes.modelled(election, _LOYALTIES, smoothing)) for smoothing in smoothings]
    return np.column_stack(each)


def _valleys(errors: Array) -> list[tuple[int, int]]:
    """The lowest few cells that are no higher than any of their neighbours."""
    around = sliding_window_view(np.pad(errors, 1, constant_values=np.inf), (3, 3)).min(axis=(2, 3))
    cells = np.argwhere((errors == around) & (errors <= errors.min() + _NEARLY_AS_DEEP))
    return sorted(((int(i), int(j)) for i, j in cells), key=lambda cell: errors[cell])[:_MOST_VALLEYS]


def _descend(error: Callable[[Parameters], float], start: Parameters, free: int) -> Parameters:
    """Moves the first `free` of the parameters. The result has four digits, which is more than the data can tell."""
    from scipy.optimize import minimize

    low, high = np.log(LEAST[:free]), np.log(MOST[:free])

    def at(logarithms: Array) -> list[float]:
        # Mirrored at the limits: a simplex that was clipped would collapse against them.
        inside = high - np.abs(high - low - np.abs(logarithms - low))
        return [*np.exp(inside.clip(low, high)).tolist(), *start[free:]]

    first = np.log(start[:free])
    options = {"initial_simplex": np.vstack([first, first + 0.2 * np.eye(free)]), "xatol": 1e-4, "fatol": 1e-6}
    found = minimize(lambda each: error(Parameters(*at(each))), first, method="Nelder-Mead", options=options)
    return Parameters(*(float(f"{value:.4g}") for value in at(found.x)))


def best(elections: Sequence[Election], smoothing: float | None = None) -> Parameters:
    """One pair of parameters for the least mean error of these elections. A `smoothing` that is given is kept."""

    def error(parameters: Parameters) -> float:
        return sum(votes.error(election, parameters) for election in elections) / len(elections)

    smoothings = _SMOOTHINGS if smoothing is None else np.array([smoothing])
    errors = np.mean([_on_the_grid(election, smoothings) for election in elections], axis=0)
    starts = [Parameters(_LOYALTIES[i], smoothings[j]) for i, j in _valleys(errors)]
    return min((_descend(error, start, free=2 if smoothing is None else 1) for start in starts), key=error)
