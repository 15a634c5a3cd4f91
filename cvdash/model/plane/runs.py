"""A run's frames in the plane, and the voters at any chosen times.

Only the candidates' frames are recorded with a run. Each other function here runs the time loop again, which is
cheap while the voters' history is kept.
"""

import numpy as np

from cvdash.model import forces
from cvdash.model.engine import Effort, run_one
from cvdash.model.forces.custom import Caller
from cvdash.model.frames import Frames, Particles
from cvdash.model.jit import Array, uncompiled
from cvdash.model.outcome import Final
from cvdash.model.plane import electorate, votes
from cvdash.model.plane.density import density_grid
from cvdash.model.plane.recording import Recording, blank
from cvdash.scenario import Scenario

GRID_POINTS = 64
_MARGIN_WIDTHS = 4


def _pairs(recording: Recording) -> Array:
    """The candidates' positions, by frame, candidate and axis."""
    rows, count = recording.shares.shape
    return recording.positions.reshape(rows, 2, count).transpose(0, 2, 1).copy()


def _extent(scenario: Scenario, positions: Array, caller: Caller | None) -> Array:
    """Where voters can be: where they start, and toward whatever pulls them. It has a row for each axis."""
    acting = forces.of(scenario, forces.NO_PEERS)
    reached = [
        electorate.rectangle(scenario.electorate),
        acting.media.position.reshape(2, -1)[:, acting.media.strength > 0],
        positions[:, acting.charisma.strength > 0].reshape(-1, 2).T,
        *([caller.low[:, None], caller.high[:, None]] if caller else []),
    ]
    points, margin = np.concatenate(reached, axis=1), _MARGIN_WIDTHS * scenario.smoothing
    low, high = points.min(axis=1), points.max(axis=1)
    # Over a wide range, the grid's own spacing is the smoothing.
    margin = np.maximum(margin, _MARGIN_WIDTHS * (high - low) / (GRID_POINTS - 1 - 2 * _MARGIN_WIDTHS))
    return np.stack([low - margin, high + margin], axis=1)


def _voters_alone(scenario: Scenario, caller: Caller | None) -> Scenario:
    """Without the candidates, unless the voters feel them."""
    coupled = caller or any(candidate.charisma for candidate in scenario.candidates)
    return scenario if coupled else scenario.model_copy(update={"candidates": ()})


def density(
    scenario: Scenario, times: Array, extent: Array, count: int, effort: Effort, caller: Caller | None = None
) -> tuple[Array, Final]:
    """By time, x and y, on `count` × `count` points that span `extent`: [[x from, x to], [y from, y to]]."""
    scenario = _voters_alone(scenario, caller)
    recording = blank(times, len(scenario.candidates), density_grid(extent, scenario.smoothing, count)[0])
    final, _ = run_one(scenario, effort, recording, caller)
    return recording.density, final


def particles(scenario: Scenario, times: Array, effort: Effort, caller: Caller | None) -> tuple[Particles, Final]:
    scenario = _voters_alone(scenario, caller)
    _, weight = electorate.particles(scenario.electorate, electorate.side(scenario))
    recording = blank(times, len(scenario.candidates), particles=len(weight))
    final, _ = run_one(scenario, effort, recording, caller)
    return Particles(times, recording.particles, np.broadcast_to(weight, recording.merged_into.shape)), final


def frames_of(scenario: Scenario, times: Array, effort: Effort, caller: Caller | None) -> Frames:
    recording = blank(times, len(scenario.candidates))
    final, state = run_one(scenario, effort, recording, caller)
    positions = _pairs(recording)
    _, points = density_grid(_extent(scenario, positions, caller), scenario.smoothing, GRID_POINTS)
    order = np.argsort(positions[:, :, 0], axis=1, kind="stable")
    return Frames(positions, recording.shares, order, points, None, recording.events, final, state)


def landscapes(scenario: Scenario, times: Array, places: Array, effort: Effort) -> Array:
    """`places` has a row (x, y) for each place."""
    count, sigma = len(scenario.candidates), scenario.smoothing
    _, weight = electorate.particles(scenario.electorate, electorate.side(scenario))
    recording = blank(times, count, particles=len(weight))
    run_one(scenario, effort, recording)
    turnout = uncompiled(votes.turnout_of)(scenario.turnout == "exponential", scenario.loyalty, sigma)
    places, shares = np.array(places, np.float64, order="C"), np.zeros((len(times), count, len(places)))
    for frame, positions in enumerate(_pairs(recording)):
        merged_weight = np.bincount(recording.merged_into[frame], weight).astype(np.float64)
        points = np.zeros((2, len(merged_weight)))
        points[:, recording.merged_into[frame]] = recording.particles[frame].T
        r = np.sqrt(np.sum((points - positions[:, :, None]) ** 2, axis=1) + sigma**2)
        for k in range(count):
            rivals = -sigma * np.logaddexp.reduce(-np.delete(r, k, axis=0) / sigma, axis=0)
            votes.shares_if_moved(points, merged_weight, rivals, places, turnout, shares[frame, k])
    return shares
