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


def _rounded(value: float) -> float:
    """To four digits, which is more than the data can tell."""
    return float(f"{value:.4g}")


def _descend(error: Callable[[Parameters], float], start: Parameters, free: int) -> Parameters:
    """Moves the first `free` of the parameters."""
    from scipy.optimize import minimize

    low, high = np.log(LEAST[:free]), np.log(MOST[:free])

    def at(logarithms: Array) -> list[float]:
        # Mirrored at the limits: a simplex that was clipped would collapse against them.
        inside = high - np.abs(high - low - np.abs(logarithms - low))
        return [*np.exp(inside.clip(low, high)).tolist(), *start[free:]]

    first = np.log(start[:free])
    options = {"initial_simplex": np.vstack([first, first + 0.2 * np.eye(free)]), "xatol": 1e-4, "fatol": 1e-6}
    found = minimize(lambda each: error(Parameters(*at(each))), first, method="Nelder-Mead", options=options)
    return Parameters(*map(_rounded, at(found.x)))


def _loyalty_for(election: Election, smoothing: float) -> float:
    """The given loyalty, or the one that yields the given turnout; the nearer limit, if none does."""
    from scipy.optimize import brentq

    def excess(logarithm: float) -> float:
        assert election.turnout
        return votes.turnout(election, Parameters(np.exp(logarithm), smoothing)) - election.turnout

    if election.loyalty:
        return election.loyalty
    low, high = np.log([LEAST.loyalty, MOST.loyalty])
    if excess(low) >= 0:
        return LEAST.loyalty
    return MOST.loyalty if excess(high) <= 0 else _rounded(np.exp(brentq(excess, low, high, xtol=1e-6)))


def _best_smoothing(election: Election) -> float:
    """Where a turnout or a loyalty is given, the loyalty follows from the smoothing, which alone is searched for."""
    from scipy.optimize import minimize_scalar

    def error(smoothing: float) -> float:
        return votes.error(election, Parameters(_loyalty_for(election, smoothing), smoothing))

    at = int(np.argmin([error(each) for each in _SMOOTHINGS]))
    neighbours = _SMOOTHINGS[max(at - 1, 0) : at + 2][[0, -1]]
    refined = minimize_scalar(error, bounds=neighbours, method="bounded", options={"xatol": 1e-5}).x
    return min(map(_rounded, (_SMOOTHINGS[at], refined)), key=error)


def at_limits(election: Election, parameters: Parameters) -> list[str]:
    """The names of the fitted parameters that ended at a limit of the search."""
    each = zip(Parameters._fields, parameters, LEAST, MOST, strict=True)
    ended = [name for name, value, least, most in each if not 1.001 * least < value < most / 1.001]
    return [name for name in ended if not (name == "loyalty" and election.loyalty)]


def best(elections: Sequence[Election], smoothing: float | None = None) -> Parameters:
    """One pair of parameters for the least mean error of these elections. A `smoothing` that is given is kept."""

    def error(parameters: Parameters) -> float:
        return sum(votes.error(election, parameters) for election in elections) / len(elections)

    if (first := elections[0]).turnout or first.loyalty:
        smoothing = smoothing or _best_smoothing(first)
        return Parameters(_loyalty_for(first, smoothing), smoothing)
    smoothings = _SMOOTHINGS if smoothing is None else np.array([smoothing])
    errors = np.mean([_on_the_grid(election, smoothings) for election in elections], axis=0)
    starts = [Parameters(_LOYALTIES[i], smoothings[j]) for i, j in _valleys(errors)]
    return min((_descend(error, start, free=2 if smoothing is None else 1) for start in starts), key=error)
