"""How voters move each other: equations (4) and (5), and their variants."""

import numpy as np

from cvdash.arrays import Array
from cvdash.model import electorate, neighbour_sums
from cvdash.model.geometry import as_rows
from cvdash.model.timeline import Stage
from cvdash.scenario import Scenario

# Up to the paper's own sizes, equation (4) is evaluated as it is written. Beyond them that is too slow.
_FEW_PARTICLES = 200
SHORTEST_REACH = 1e-12
"""A reach under this counts as none, since rounding would swamp its effect."""
SMALLEST_POWER = 1e-6
"""A `mean_power` nearer to 0 than this counts as 0."""
SMALL_POWER = 1e-3


def eta(z: Array, nu: float) -> Array:
    """Equation (5): how much a voter is swayed by a view at the distance z."""
    return np.maximum(1 - z / nu, 0)


def voter_velocity(x: Array, w: Array, nu: float) -> Array:
    """Equation (4): dX_i/dt = Σ_j w_j η(|X_j − X_i|) (X_j − X_i)."""
    d = x[None, :] - x[:, None]
    return (eta(np.abs(d), nu) * d) @ w


def interaction(scenario: Scenario) -> neighbour_sums.Interaction:
    """The scenario's η. The tent is equation (5); the step is Hegselmann and Krause's, with an edge one cell wide."""
    nu = scenario.open_mindedness
    if nu < SHORTEST_REACH:
        return neighbour_sums.Interaction(reach=0.0, edge=0.0)
    if scenario.interaction == "step":
        cell = electorate.spacing(scenario)
        return neighbour_sums.Interaction(reach=nu + cell / 2, edge=cell)
    return neighbour_sums.Interaction(reach=nu, edge=nu, exponential=scenario.interaction == "exponential")


def _toward_arithmetic_mean(sway: neighbour_sums.Interaction, x: Array, w: Array) -> Array:
    """Equation (4) for any η, as Σ_j w_j η_ij X_j − X_i Σ_j w_j η_ij."""
    # Measuring from the middle keeps the two sums small, and so their difference accurate.
    centred = as_rows(x - np.median(x, axis=0))
    sums = neighbour_sums.sums(sway, x, np.column_stack([w, w[:, None] * centred]))
    return (sums[:, 1:] - sums[:, :1] * centred).clip(-sway.reach, sway.reach).reshape(x.shape)


def zero_of_means(stage: Stage) -> float:
    """A power mean needs positive numbers, so opinions are measured from this point, for the whole run."""
    outlets = (outlet.position for scenario in stage.all_settings for outlet in scenario.media)
    return float(min(-1.0, electorate.bounds(stage.scenario)[0][0], *outlets))


def to_power(u: Array, p: float) -> Array:
    """u^p, and in the limit of the geometric mean ln u. Near that limit, u^p − 1 keeps the digits that matter."""
    if abs(p) < SMALLEST_POWER:
        return np.log(u)
    return np.expm1(p * np.log(u)) if abs(p) < SMALL_POWER else u**p


def from_power(value: Array, p: float) -> Array:
    if abs(p) < SMALLEST_POWER:
        return np.exp(value)
    return np.exp(np.log1p(value) / p) if abs(p) < SMALL_POWER else value ** (1 / p)


def _toward_power_mean(stage: Stage, sway: neighbour_sums.Interaction, x: Array, w: Array) -> Array:
    """dX_i/dt = W_i (M_i − u_i), where W_i = Σ_j w_j η_ij, and M_i = (Σ_j w_j η_ij u_j^p / W_i)^(1/p)."""
    p = stage.scenario.mean_power
    u = np.maximum(x - zero_of_means(stage), electorate.spacing(stage.scenario) / 2)
    values = to_power(u, p)
    total, weighted = neighbour_sums.sums(sway, x, np.column_stack([w, w * values]), from_the_right=p < 0).T
    # Where W_i is as small as rounding, the quotient is noise. A mean lies between its extremes, and within reach.
    mean = from_power((weighted / np.maximum(total, 1e-300)).clip(values.min(), values.max()), p)
    reach = np.inf if sway.exponential else sway.reach
    velocity: Array = np.maximum(total, 0) * (mean - u).clip(-reach, reach)
    return velocity


def peer_velocity(stage: Stage, x: Array, w: Array) -> Array:
    """The part of dX_i/dt that comes from the other voters, on the line or in the plane."""
    scenario, sway = stage.scenario, interaction(stage.scenario)
    if not sway.reach:
        return np.zeros_like(x)
    if scenario.mean_power != 1:
        return _toward_power_mean(stage, sway, x, w)
    if scenario.interaction == "tent" and x.ndim == 1 and len(x) <= _FEW_PARTICLES:
        return voter_velocity(x, w, scenario.open_mindedness)
    return _toward_arithmetic_mean(sway, x, w)
