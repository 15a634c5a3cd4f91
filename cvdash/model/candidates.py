"""How candidates want to move, and the shares that they get.

`positions` holds every candidate, in the scenario's order. `running` lists the indices of those who are in the race,
and under the nearest choice it lists them from the left.
"""

from collections.abc import Sequence

import numpy as np

from cvdash.arrays import Array
from cvdash.model import soft_choice, strategies, votes
from cvdash.model.geometry import as_rows
from cvdash.model.timeline import Stage
from cvdash.scenario import Scenario


def opportunism(scenario: Scenario, running: Sequence[int]) -> Array:
    """The paper's α and β, and κ for a middle candidate. It is 0 for one who holds their ground."""
    return np.array([0.0 if scenario.candidates[k].fixed else scenario.candidates[k].opportunism for k in running])


def candidate_velocity(scenario: Scenario, x: Array, w: Array, positions: Array, running: Sequence[int]) -> Array:
    """Equations (13) and (23): dℓ/dt = α ∂S_L/∂ℓ, and likewise for each of those who are running."""
    _, gradients = votes.shares_and_gradients(scenario, x, w, positions[list(running)])
    return opportunism(scenario, running) * gradients


def wanted_velocities(stage: Stage, x: Array, w: Array, positions: Array, running: Sequence[int]) -> Array:
    """An array like `positions`: dC_k/dt before any collision.

    Under the soft choice, equation (13) becomes dC_k/dt = opportunism_k u_k + conviction_k (start_k − C_k).
    """
    scenario, velocities = stage.scenario, np.zeros_like(positions)
    if scenario.choice == "nearest":
        velocities[list(running)] = candidate_velocity(scenario, x, w, positions, running)
        return velocities
    for contest in strategies.contests(stage, x, w, running):
        for k, aim in zip(contest.contenders, strategies.aims(scenario, contest, x, positions), strict=True):
            if not (candidate := scenario.candidates[k]).fixed:
                homeward = candidate.start - positions[k]
                as_rows(velocities)[k] = candidate.opportunism * aim + candidate.conviction * homeward
    return velocities


def shares(scenario: Scenario, x: Array, w: Array, positions: Array, members: Sequence[int]) -> Array:
    """S_k for each of `members`, if only they run."""
    if scenario.choice == "soft":
        return soft_choice.Race(scenario, x, w, positions, members).shares()
    return votes.shares_and_gradients(scenario, x, w, positions[list(members)])[0]


def turnout(scenario: Scenario, distance: Array) -> Array:
    """g: the chance that a voter turns out for a candidate at this distance."""
    if scenario.choice == "soft":
        return soft_choice.turnout(scenario, distance)
    return votes.turnout(distance, scenario.loyalty, scenario.turnout)
