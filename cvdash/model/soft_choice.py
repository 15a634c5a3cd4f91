"""The soft choice, which is not in the paper: a voter near a border is torn between two candidates.

The plane needs it, since there the border between two candidates swings without bound as they meet. On the line it
lets candidates pass each other. With v_k the valence, and g the turnout:

    ρ_ik = √(|X_i − C_k|² + σ²)          P_ik = exp((v_k − ρ_ik)/σ) / Σ_j exp((v_j − ρ_ij)/σ)
    S_k  = Σ_i w_i P_ik g_ik
    ∇_k S_k = Σ_i w_i P_ik g_ik [F_ik + (1 − P_ik)/(σ ρ_ik)] (X_i − C_k)

F_ik is 1/γ² for Gaussian turnout. Exponential turnout is g_ik = exp((σ − ρ_ik)/γ), and then F_ik = 1/(γ ρ_ik).
"""

from collections.abc import Sequence

import numpy as np

from cvdash.arrays import Array
from cvdash.model import votes
from cvdash.model.geometry import offsets, squared_length
from cvdash.scenario import Scenario


def turnout(scenario: Scenario, distance: Array) -> Array:
    """g, at the plain distance |X_i − C_k|."""
    if scenario.turnout == "exponential":
        distance = np.hypot(distance, scenario.smoothing) - scenario.smoothing
    return votes.turnout(distance, scenario.loyalty, scenario.turnout)


class Race:
    """The candidates `members`, before the voters. Arrays have a row for each member."""

    def __init__(self, scenario: Scenario, x: Array, w: Array, positions: Array, members: Sequence[int]) -> None:
        self.scenario, self.w = scenario, w
        self.toward_voters = offsets(positions[list(members)], x)
        squares = squared_length(self.toward_voters)
        self.rho = np.sqrt(squares + scenario.smoothing**2)
        self.g = turnout(scenario, np.sqrt(squares))
        valence = np.array([scenario.candidates[k].valence for k in members])
        self.appeal = (valence[:, None] - self.rho) / scenario.smoothing

    def choices(self, rows: slice | list[int] = slice(None)) -> Array:
        """P_ik, if only these members run. The largest exponent is taken out, so that they cannot all underflow."""
        odds = np.exp(self.appeal[rows] - self.appeal[rows].max(axis=0, initial=-np.inf))
        chances: Array = odds / odds.sum(axis=0)
        return chances

    def shares(self, rows: slice | list[int] = slice(None)) -> Array:
        """S_k, if only these members run."""
        return (self.choices(rows) * self.g[rows]) @ self.w

    def sum_over_own_voters(self, factor: Array | float = 1.0) -> Array:
        """Σ_i w_i P_ik g_ik factor_ik (X_i − C_k)."""
        total: Array = np.einsum("ki,kia->ka", self.w * self.choices() * self.g * factor, self.toward_voters)
        return total

    def gradients(self) -> Array:
        """∇_k S_k."""
        gamma, sigma = self.scenario.loyalty, self.scenario.smoothing
        from_turnout = 1 / (gamma * self.rho) if self.scenario.turnout == "exponential" else 1 / gamma**2
        return self.sum_over_own_voters(from_turnout + (1 - self.choices()) / (sigma * self.rho))
