"""The interaction function η(z; ν), and sums weighted by it over voters on the line, exactly and in O(n)."""

from typing import Any, NamedTuple

import numpy as np

from cvdash.model.jit import Array, compiled, vectorised
from cvdash.model.line import electorate
from cvdash.model.plane import electorate as plane_electorate
from cvdash.model.special import exp
from cvdash.scenario import Scenario


class Interaction(NamedTuple):
    """Either η = exp(-z/reach), or η = clip((reach - z)/edge, 0, 1): the tent and the step differ only in `edge`."""

    exponential: bool
    reach: float
    edge: float


def cell_width(scenario: Scenario) -> float:
    """h: the starting interval, divided by the number of particles. In the plane, a cell's longer side."""
    if scenario.dimensions == 2:
        return plane_electorate.spacing(scenario)
    low, high = electorate.interval(scenario.electorate)
    return (high - low) / scenario.particles


def of(scenario: Scenario) -> Interaction:
    nu = scenario.open_mindedness
    if nu and scenario.interaction == "step":
        h = cell_width(scenario)
        return Interaction(False, nu + h / 2, h)
    return Interaction(scenario.interaction == "exponential", nu, nu)


def eta(scenario: Scenario, distance: Array) -> Array:
    """η(z): how much a voter is swayed by another at this distance, from 0 to 1."""
    exponential, reach, edge = of(scenario)
    z = np.abs(np.asarray(distance, np.float64))
    if not reach:
        return np.zeros_like(z)
    with np.errstate(over="ignore"):
        sway: Array = np.exp(-z / reach) if exponential else ((reach - z) / edge).clip(0, 1)
    return sway


@vectorised
def _exponential_sums(reach: float, x: Array, terms: Array, sums: Array, decay: Array) -> None:
    """Crossing a gap multiplies the sum over everyone behind by exp(-gap/ν). One pass comes from each side."""
    n = len(x)
    for i in range(n - 1):
        decay[i] = exp(min(x[i] - x[i + 1], 0.0) / reach)
    first = second = 0.0
    for i in range(n):
        sums[i, 0], sums[i, 1] = first + terms[i, 0], second + terms[i, 1]
        first, second = decay[i] * sums[i, 0], decay[i] * sums[i, 1]
    first = second = 0.0
    for i in range(n - 2, -1, -1):
        first, second = decay[i] * (first + terms[i + 1, 0]), decay[i] * (second + terms[i + 1, 1])
        sums[i, 0] += first
        sums[i, 1] += second


@vectorised
def _accumulate(x: Array, centre: float, terms: Array, falling: Any, running: Array) -> None:
    """Row j of `running`, minus row i, becomes Σ t (columns 0, 1) and Σ t (X - centre) (2, 3) from i to j - 1.

    Terms that are `falling` are summed from the right, so that a huge one does not swamp the small ones after it.
    """
    n = len(x)
    first = second = first_moment = second_moment = 0.0
    sign, row = (-1, n) if falling else (1, 0)
    running[row, 0] = running[row, 1] = running[row, 2] = running[row, 3] = 0.0
    for _ in range(n):
        i = np.uint64(row - falling)
        row += sign
        first += sign * terms[i, 0]
        second += sign * terms[i, 1]
        first_moment += sign * terms[i, 0] * (x[i] - centre)
        second_moment += sign * terms[i, 1] * (x[i] - centre)
        j = np.uint64(row)
        running[j, 0], running[j, 1], running[j, 2], running[j, 3] = first, second, first_moment, second_moment


@vectorised
def _piecewise_sums(interaction: Interaction, x: Array, centre: float, running: Array, sums: Array) -> None:
    """η is constant near a voter and linear on the two edges, so each piece is a difference of running sums."""
    _, reach, edge = interaction
    near, peak, n = max(reach - edge, 0.0), min(reach / edge, 1.0), np.uint64(len(x))
    one = np.uint64(1)
    # Particles from `a` to before `b` are on the left edge, from `b` to before `c` near, and on to `d` on the right.
    a = b = c = d = np.uint64(0)
    for i in range(n):
        while a < i and x[a] < x[i] - reach:
            a += one
        while b < i and x[b] < x[i] - near:
            b += one
        while c < n and x[c] <= x[i] + near:
            c += one
        while d < n and x[d] <= x[i] + reach:
            d += one
        own = x[i] - centre
        for k in range(2):
            left = (reach - own) * (running[b, k] - running[a, k]) + (running[b, k + 2] - running[a, k + 2])
            right = (reach + own) * (running[d, k] - running[c, k]) - (running[d, k + 2] - running[c, k + 2])
            sums[i, k] = peak * (running[c, k] - running[b, k]) + (left + right) / edge


@compiled
def weighted_sums(interaction: Interaction, x: Array, terms: Array, falling: Any, sums: Array, room: Array) -> None:
    """sums[i, k] = Σ_j η(|X_j - X_i|) terms[j, k], for k = 0 and 1. `x` rises, and `room` is n + 1 by 4.

    `falling` says that the terms may shrink by many orders of magnitude from left to right.
    """
    if interaction.exponential:
        _exponential_sums(interaction.reach, x, terms, sums, room[:, 0])
    else:
        centre = x[len(x) // 2]
        _accumulate(x, centre, terms, falling, room)
        _piecewise_sums(interaction, x, centre, room, sums)
