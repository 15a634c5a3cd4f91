"""Vote shares, their gradients, and the gradients' own derivatives, all in closed form.

With u = x - c, turnout is exp(-q u²/2 - r u): Gaussian with r = 0, or on each side of the candidate
exponential with q = 0. Against one particle's bell that is again a bell, so its integral over a
stretch is its whole mass if its centre lies inside, corrected by a normal tail at each end. Only
particles near an end have a tail worth counting, and written with Mills' ratio nothing overflows.
"""

import math
from typing import NamedTuple

import numpy as np

from cvdash.model.jit import Array, Record, hot_loop, kernel
from cvdash.model.passage import Crowd
from cvdash.model.special import ROOT_TAU, count_below, exp, mills
from cvdash.scenario import Scenario

_TAIL_WIDTHS = 7.5


class _Turnout(NamedTuple):
    centre: float
    q: float
    r: float
    sigma: float


class _Tally(NamedTuple):
    share: float
    gradient: float
    by_own: float
    """The gradient's derivative by the candidate's position, with the stretch's ends held still."""
    by_low: float
    by_high: float
    by_time: float


def turnout_at(scenario: Scenario, distance: Array) -> Array:
    """The chance that a voter turns out for a candidate at this distance."""
    scaled = np.abs(distance) / scenario.loyalty
    chance: Array = np.exp(-scaled if scenario.turnout == "exponential" else -(scaled**2) / 2)
    return chance


@hot_loop
def _whole_bells(crowd: Crowd, first: int, last: int, turnout: _Turnout) -> tuple[float, float, float, float]:
    centre, q, r, sigma = turnout
    x, weight, flow = crowd.x[first:last], crowd.weight[first:last], crowd.flow[first:last]
    kappa = 1 / (1 + q * sigma**2)
    share = gradient = by_own = by_time = 0.0
    for i in range(len(x)):
        d = x[i] - centre
        mass = exp(-kappa * (d * (q / 2 * d + r) - (r * sigma) ** 2 / 2))
        slope = kappa * (q * d + r)
        bend = mass * (slope * slope - kappa * q)
        share += weight[i] * mass
        gradient += weight[i] * mass * slope
        by_own += weight[i] * bend
        by_time -= flow[i] * bend
    scale = math.sqrt(kappa)
    return scale * share, scale * gradient, scale * by_own, scale * by_time


@hot_loop
def _tails(crowd: Crowd, end: float, inside: int, gain: float, turnout: _Turnout) -> _Tally:
    """What an upper end adds to the whole bells of the first `inside` particles; a lower end subtracts it.

    `gain` is the part of the voters at the end that the candidate wins by moving toward it.
    """
    centre, q, r, sigma = turnout
    first = count_below(crowd.x, end - _TAIL_WIDTHS * sigma)
    last = count_below(crowd.x, end + _TAIL_WIDTHS * sigma)
    x, weight, flow = crowd.x[first:last], crowd.weight[first:last], crowd.flow[first:last]
    kappa = 1 / (1 + q * sigma**2)
    rho, width, u = 1 - kappa, sigma * math.sqrt(kappa), end - centre
    fall = q * u + r
    share = gradient = by_own = by_end = by_time = 0.0
    for i in range(len(x)):
        d, away = x[i] - centre, end - x[i]
        height = exp(-away * away / (2 * sigma**2))
        side = 1.0 if i < inside - first else -1.0
        z = side * (u - kappa * (d - r * sigma**2)) / width
        tail = -side * width * mills(max(z, -0.5)) * height
        slope = kappa * (q * d + r)
        own = (slope * slope - kappa * q) * tail - (rho * slope + (rho - gain) * fall) * height
        moved = ((1 - gain) * fall - gain * away / sigma**2) * height
        share += weight[i] * tail
        gradient += weight[i] * (slope * tail + (gain - rho) * height)
        by_own += weight[i] * own
        by_end += weight[i] * moved
        # Moving a particle is the same as moving everything else the other way.
        by_time -= flow[i] * (own + moved)
    scale = math.exp(-u * (q / 2 * u + r)) / (ROOT_TAU * sigma)
    return _Tally(scale * share, scale * gradient, scale * by_own, 0.0, scale * by_end, scale * by_time)


@kernel
def _stretch(crowd: Crowd, low: float, high: float, gains: tuple[float, float], turnout: _Turnout) -> _Tally:
    centre, q, r, sigma = turnout
    widening, shift = 1 + q * sigma**2, centre + r * sigma**2
    first = count_below(crowd.x, shift + (low - centre) * widening)
    last = count_below(crowd.x, shift + (high - centre) * widening)
    share, gradient, by_own, by_time = _whole_bells(crowd, first, last, turnout)
    nothing = _Tally(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    lower = _tails(crowd, low, first, gains[0], turnout) if low > -math.inf else nothing
    upper = _tails(crowd, high, last, gains[1], turnout) if high < math.inf else nothing
    return _Tally(
        share + upper.share - lower.share,
        gradient + upper.gradient - lower.gradient,
        by_own + upper.by_own - lower.by_own,
        -lower.by_high,
        upper.by_high,
        by_time + upper.by_time - lower.by_time,
    )


@kernel
def tally(race: Record, crowd: Crowd, left: float, centre: float, right: float) -> _Tally:
    """For a candidate at `centre`, with neighbours at `left` and `right` (infinite where there is none)."""
    # A trial step may cross two candidates; the border between them then waits at each.
    low, high = min((left + centre) / 2, centre), max((centre + right) / 2, centre)
    gamma, sigma = race.loyalty, race.smoothing
    # A border moves half as fast as the candidate does.
    gain = 0.5
    if race.exponential:
        below = _stretch(crowd, low, centre, (gain, 0.0), _Turnout(centre, 0.0, -1 / gamma, sigma))
        above = _stretch(crowd, centre, high, (0.0, gain), _Turnout(centre, 0.0, 1 / gamma, sigma))
        return _Tally(
            below.share + above.share,
            below.gradient + above.gradient,
            below.by_own + above.by_own + below.by_high + above.by_low,
            below.by_low,
            above.by_high,
            below.by_time + above.by_time,
        )
    if race.published and low > -math.inf and high < math.inf:
        # The published formula has its border terms, ½ - σ²/ξ² of the voters there, reversed.
        gain = 2 * sigma**2 / (gamma**2 + sigma**2) - 0.5
    return _stretch(crowd, low, high, (gain, gain), _Turnout(centre, 1 / gamma**2, 0.0, sigma))


@kernel
def poll(race: Record, crowd: Crowd) -> None:
    """Fill in the race's shares, gradients and derivatives, at its positions."""
    position, count = race.position, race.count
    race.polls += 1
    for k in range(count):
        left = position[k - 1] if k > 0 else -math.inf
        right = position[k + 1] if k < count - 1 else math.inf
        if left == right and race.bonded[k - 1] and race.bonded[k]:
            votes = _Tally(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
        else:
            votes = tally(race, crowd, left, position[k], right)
        race.share[k] = min(max(votes.share, 0.0), 1.0) if left < right else 0.0
        race.gradient[k] = votes.gradient
        race.by_left[k], race.by_right[k] = votes.by_low / 2, votes.by_high / 2
        race.by_own[k] = votes.by_own + (votes.by_low + votes.by_high) / 2
        race.by_time[k] = votes.by_time


@kernel
def share_if_moved(race: Record, crowd: Crowd, k: int, place: float) -> float:
    """The share that candidate k would have at `place`, with everyone else where they are."""
    left, right = -math.inf, math.inf
    for j in range(race.count):
        rival = race.position[j]
        if j != k and (rival < place or (rival == place and j < k)):
            left = max(left, rival)
        elif j != k:
            right = min(right, rival)
    return min(max(tally(race, crowd, left, place, right).share, 0.0), 1.0)
