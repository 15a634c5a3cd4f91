"""The parameters that a fit can move, their ranges, and the histograms that given values lead to."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from cvdash.arrays import Array
from cvdash.calibration.fitting.observed import Observed
from cvdash.model import noise
from cvdash.model.density import Grid
from cvdash.model.effort import Effort
from cvdash.runs.voter_record import VoterRecord
from cvdash.scenario import Scenario

# Model time over the fitted waves, and over all of them. These bound the work of a run, whatever the dates.
_LONGEST_FITTED, _LONGEST_RUN, _PACE_RANGE = 100.0, 1000.0, 2000
_GRID_POINTS = 801
_DIGITS = 4


class Parameter(NamedTuple):
    name: str
    label: str
    low: float
    high: float
    logarithmic: bool = False

    def at(self, unit: float) -> float:
        """The search works on [0, 1]. Squaring it gives the small values, where most effects lie, more room."""
        low, high = self.low, self.high
        value = low * (high / low) ** unit if self.logarithmic else low + (high - low) * unit**2
        return float(f"{value:.{_DIGITS}g}")


def chosen(observed: Observed, count: int, *, media: bool, stubbornness: bool, noise: bool) -> list[Parameter]:
    fastest = float(min(_LONGEST_FITTED / observed.years[count - 1], _LONGEST_RUN / observed.years[-1]))
    parameters = [
        Parameter("open_mindedness", "Open-mindedness", 0, 2),
        Parameter("time_per_year", "Model time per year", fastest / _PACE_RANGE, fastest, logarithmic=True),
    ]
    if media:
        parameters += [
            Parameter("left_strength", "Left outlet's strength", 0, 0.5),
            Parameter("right_strength", "Right outlet's strength", 0, 0.5),
            Parameter("reach", "Outlets' reach", 0.05, 3),
        ]
    if stubbornness:
        parameters.append(Parameter("stubbornness", "Stubbornness", 0, 0.5))
    if noise:
        parameters.append(Parameter("noise", "Noise", 0, 0.02))
    return parameters


def scenario_of(observed: Observed, values: Mapping[str, float], count: int, **settings: object) -> Scenario:
    """From the first wave to the last of `count`."""
    poles = {"left_strength": observed.edges[0], "right_strength": observed.edges[-1]}
    return Scenario(
        electorate={
            "shape": "histogram",
            "edges": observed.edges.tolist(),
            "weights": observed.shares[0].round(6).tolist(),
        },
        open_mindedness=values["open_mindedness"],
        duration=float(f"{values['time_per_year'] * observed.years[count - 1]:.10g}"),
        stubbornness=values.get("stubbornness", 0),
        noise=values.get("noise", 0),
        media=[
            {"position": float(position), "strength": values[name], "reach": values["reach"]}
            for name, position in poles.items()
            if name in values
        ],
        **settings,
    )


def histograms(observed: Observed, scenario: Scenario, count: int, effort: Effort) -> Array:
    """The model's voters in the survey's bins, at each of the first `count` waves."""
    low, high = noise.walls(scenario)
    margin = (high - low) / 20
    # Blurred by no more than half the particles' spacing: enough to keep the error smooth as they cross an edge.
    grid = Grid.spanning(low - margin, high + margin, (high - low) / scenario.particles / 2, _GRID_POINTS)
    times = observed.years[:count] / observed.years[count - 1] * scenario.duration
    density, points = VoterRecord(scenario, effort).density(times, grid), grid.points
    # How much of each grid cell lies below each edge. The outer bins take whatever lies beyond them.
    below = ((observed.edges[:, None] - points) / (points[1] - points[0]) + 0.5).clip(0, 1)
    below[0], below[-1] = 0, 1
    masses = np.einsum("wg,bg->wb", density, np.diff(below, axis=0))
    shares: Array = masses / masses.sum(axis=1, keepdims=True)
    return shares
