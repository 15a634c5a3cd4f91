"""The paper's force, on the line: voters drift toward the mean of those whom they nearly agree with."""

from typing import NamedTuple

import numpy as np

from cvdash.model.forces import interaction, power_mean
from cvdash.model.forces.interaction import Interaction, weighted_sums
from cvdash.model.forces.power_mean import PowerMean, measured, transform, transform_back
from cvdash.model.jit import Array, compiled, vectorised
from cvdash.model.line.symmetry import is_mirrored
from cvdash.model.special import count_below
from cvdash.scenario import Scenario


class Peers(NamedTuple):
    interaction: Interaction
    mean: PowerMean
    stiffness: float
    running: Array
    """Room for running sums."""
    terms: Array
    """Room for the arguments of `weighted_sums`; `sums` is room for its results."""
    sums: Array
    values: Array
    """Room for a number for each particle."""


def of(scenario: Scenario) -> Peers:
    n, stiffness = scenario.particles, 1.0 if scenario.open_mindedness else 0.0
    running, terms, sums = np.zeros((n + 1, 4)), np.zeros((n, 2)), np.zeros((n, 2))
    return Peers(interaction.of(scenario), power_mean.of(scenario), stiffness, running, terms, sums, np.zeros(n))


@vectorised
def _add_tent(reach: float, x: Array, weight: Array, velocity: Array, running: Array) -> None:
    """`_add_arithmetic` for the paper's η, in half the time.

    With z = X_j - X_i, within reach η(|z|; ν) z = z - z|z|/ν, which is quadratic on each side. So the sum is
    Σ w z - (Σ_right w z² - Σ_left w z²)/ν, and running sums of w, wX and wX² give it.
    """
    # Unsigned indices spare each access the test for counting from the end.
    n, zero, one = np.uint64(len(x)), np.uint64(0), np.uint64(1)
    # Measuring from the middle keeps the sums small, and so their differences accurate.
    centre = x[len(x) // 2]
    mirrored = is_mirrored(x, weight, 0.0)
    # Mirrored voters on the right move opposite to those on the left, who hear nobody beyond ν.
    moving, heard = (n >> one, np.uint64(count_below(x, reach))) if mirrored else (n, n)
    mass = first = second = 0.0
    for i in range(heard):
        d = x[i] - centre
        mass += weight[i]
        first += weight[i] * d
        second += weight[i] * d * d
        running[i + one, 0], running[i + one, 1], running[i + one, 2] = mass, first, second
    low = high = zero
    for i in range(moving):
        # In reach are the particles from `low` to i - 1 on the left, and from i to `high` - 1 on the right.
        while x[low] < x[i] - reach:
            low += one
        while high < heard and x[high] <= x[i] + reach:
            high += one
        d = x[i] - centre
        linear = (running[high, 1] - running[low, 1]) - d * (running[high, 0] - running[low, 0])  # Σ w z
        # Right minus left, for each of the running sums; and so for Σ w z².
        mass = running[high, 0] + running[low, 0] - 2 * running[i, 0]
        first = running[high, 1] + running[low, 1] - 2 * running[i, 1]
        second = running[high, 2] + running[low, 2] - 2 * running[i, 2]
        quadratic = second - d * (2 * first - d * mass)
        # No pull exceeds ν/4; with a tiny ν, rounding could.
        pull = min(max(linear - quadratic / reach, -reach / 4), reach / 4)
        velocity[i] += pull
        if mirrored:
            velocity[n - one - i] -= pull


@compiled
def _add_arithmetic(peers: Peers, x: Array, weight: Array, velocity: Array) -> None:
    """dX_i/dt += Σ_j w_j η(|X_j - X_i|) (X_j - X_i)."""
    terms, sums, reach, centre = peers.terms, peers.sums, peers.interaction.reach, x[len(x) // 2]
    for i in range(len(x)):
        terms[i, 0], terms[i, 1] = weight[i], weight[i] * (x[i] - centre)
    weighted_sums(peers.interaction, x, terms, np.bool_(False), sums, peers.running)
    for i in range(len(x)):
        velocity[i] += min(max(sums[i, 1] - sums[i, 0] * (x[i] - centre), -reach), reach)


@compiled
def _add_power_mean(peers: Peers, x: Array, weight: Array, velocity: Array) -> None:
    """dX_i/dt += W_i (M_i - u_i), where W_i = Σ_j w_j η(|X_j - X_i|), and M_i is the mean of u with those weights."""
    mean, terms, sums, values = peers.mean, peers.terms, peers.sums, peers.values
    for i in range(len(x)):
        values[i] = measured(mean, x[i])
    transform(mean.power, values)
    for i in range(len(x)):
        terms[i, 0], terms[i, 1] = weight[i], weight[i] * values[i]
    weighted_sums(peers.interaction, x, terms, mean.power < 0, sums, peers.running)
    # Where W_i is as small as rounding, the quotient is noise. A mean lies between its extremes, and within reach.
    least, most = min(values[0], values[-1]), max(values[0], values[-1])
    reach = np.inf if peers.interaction.exponential else peers.interaction.reach
    for i in range(len(x)):
        values[i] = min(max(sums[i, 1] / max(sums[i, 0], 1e-300), least), most)
    transform_back(mean.power, values)
    for i in range(len(x)):
        velocity[i] += max(sums[i, 0], 0.0) * min(max(values[i] - measured(mean, x[i]), -reach), reach)


@compiled
def add(peers: Peers, x: Array, weight: Array, velocity: Array) -> None:
    """`x` rises. Every form is exact, and takes O(n)."""
    exponential, reach, edge = peers.interaction
    if reach < 1e-12:
        return
    if peers.mean.power != 1:
        _add_power_mean(peers, x, weight, velocity)
    elif exponential or edge != reach:
        _add_arithmetic(peers, x, weight, velocity)
    else:
        _add_tent(reach, x, weight, velocity, peers.running)
