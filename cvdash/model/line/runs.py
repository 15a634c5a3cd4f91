"""A run's frames on the line, and the voters at any chosen times."""

from typing import Any

import numpy as np

from cvdash.arrays import Array
from cvdash.model.engine import Effort, run_one
from cvdash.model.forces import pulls
from cvdash.model.forces.custom import Caller
from cvdash.model.frames import Frames, Particles
from cvdash.model.line import electorate, noise
from cvdash.model.line.density import density_grid
from cvdash.model.line.recording import Recording, blank
from cvdash.model.outcome import Final
from cvdash.scenario import Scenario

_MOST_POINTS = 1201
_MARGIN_WIDTHS = 5
_UNSEEN_WEIGHT = 1e-4

_Recorded = tuple[Recording, Array, Final, Any]
"""With the points of its grid, and the voters' state at the end."""


def _extent(scenario: Scenario, visited: Array, caller: Caller | None = None) -> tuple[float, float]:
    """Where voters can be: where they start, and toward whatever pulls them, such as the places `visited`."""
    reached = list(noise.walls(scenario) if scenario.noise else electorate.interval(scenario.electorate))
    if not scenario.noise:
        if scenario.media:
            media = pulls.of_media(scenario)
            reached += media.position[media.strength > 0].tolist()
        if any(each.charisma for each in scenario.candidates) and pulls.of_charisma(scenario).stiffness:
            reached += [visited.min(), visited.max()]
        reached += [caller.low[0], caller.high[0]] if caller else []
    margin = _MARGIN_WIDTHS * scenario.smoothing
    if caller:
        # Over a wide range, the grid's own spacing is the smoothing.
        margin = max(margin, _MARGIN_WIDTHS * (max(reached) - min(reached)) / (_MOST_POINTS - 1 - 2 * _MARGIN_WIDTHS))
    return min(reached) - margin, max(reached) + margin


def _by_candidate(values: Array, recording: Recording) -> Array:
    rows = np.arange(len(values))[:, None]
    listed = np.empty_like(values)
    listed[rows, recording.order] = values
    return listed


def _with_density(scenario: Scenario, times: Array, effort: Effort, caller: Caller | None) -> _Recorded:
    def within(extent: tuple[float, float]) -> _Recorded:
        grid, points = density_grid(*extent, scenario.smoothing, _MOST_POINTS)
        recording = blank(times, len(scenario.candidates), grid, len(points))
        return recording, points, *run_one(scenario, effort, recording, caller)

    expected = _extent(scenario, np.array([candidate.start for candidate in scenario.candidates]))
    recording, *_ = first = within(expected)
    # Only the run itself can tell whether a charismatic candidate, or a user's force, leads voters off the grid.
    needed = _extent(scenario, recording.positions, caller)
    if needed != expected and recording.density.sum(axis=1).min() * recording.grid.spacing < 1 - _UNSEEN_WEIGHT:
        return within(needed)
    return first


def frames_of(scenario: Scenario, times: Array, effort: Effort, caller: Caller | None, *, density: bool) -> Frames:
    """Without `density`, that is left out, unless the grid itself depends on where the voters go."""
    if density or caller or any(each.charisma for each in scenario.candidates):
        recording, points, final, state = _with_density(scenario, times, effort, caller)
    else:
        _, points = density_grid(*_extent(scenario, np.zeros(0)), scenario.smoothing, _MOST_POINTS)
        recording = blank(times, len(scenario.candidates))
        final, state = run_one(scenario, effort, recording)
    found = recording.density if recording.density.size else None
    positions, shares = _by_candidate(recording.positions, recording), _by_candidate(recording.shares, recording)
    return Frames(positions, shares, recording.order, points, found, recording.events, final, state)


def particles(scenario: Scenario, times: Array, effort: Effort, caller: Caller | None) -> tuple[Particles, Final]:
    recording = blank(times, len(scenario.candidates), particles=scenario.particles)
    final, _ = run_one(scenario, effort, recording, caller)
    return Particles(times, recording.particles[:, 0], recording.particles[:, 1]), final


def landscapes(scenario: Scenario, times: Array, places: Array, effort: Effort) -> Array:
    recording = blank(times, len(scenario.candidates), places=places)
    run_one(scenario, effort, recording)
    return _by_candidate(recording.landscapes, recording)
