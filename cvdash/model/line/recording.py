"""What is kept of a run on the line, frame by frame."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model import frames, space
from cvdash.model.jit import Array, Record, compiled, copy, copy_record, implements
from cvdash.model.line.density import DensityGrid, density_grid, find_density
from cvdash.model.line.groups import final_shares
from cvdash.model.line.interpolant import Interpolant, VoterState, every_particle, interpolate
from cvdash.model.line.votes import share_if_moved

# Two who part and rejoin without ever being this far apart were parted only by the step's error.
_VISIBLE_GAP = 1e-7
_NO_GRID, _ = density_grid(0, 1, 1)


class Recording(NamedTuple):
    """Arrays have a row for each entry of `time`, and list the candidates from the left. Empty ones are skipped."""

    time: Array
    positions: Array
    order: NDArray[np.int64]
    """Each candidate's index in the scenario."""
    shares: Array
    grid: DensityGrid
    density: Array
    places: Array
    landscapes: Array
    """The share that each candidate would have at each of the `places`."""
    particles: Array
    """By frame, the position of each particle that the run began with, and then its weight."""
    events: Array


def blank(
    time: Array,
    count: int,
    grid: DensityGrid = _NO_GRID,
    points: int = 0,
    places: Array | None = None,
    particles: int = 0,
) -> Recording:
    """For `count` candidates, and a density at the grid's `points`."""
    places = np.zeros(0) if places is None else places
    rows = len(time)
    return Recording(
        time,
        np.zeros((rows, count)),
        np.zeros((rows, count), np.int64),
        np.zeros((rows, count)),
        grid,
        np.empty((rows, points)),
        places,
        np.zeros((rows, count, len(places))),
        np.zeros((rows, 2, particles)),
        frames.event_log(rows),
    )


@compiled
def record_events(recording: Recording, candidates: Record) -> None:
    for k in range(candidates.count - 1):
        gap = candidates.position[k + 1] - candidates.position[k]
        together = gap == 0
        if together:
            candidates.last_together[k] = candidates.time
        if gap > _VISIBLE_GAP if candidates.seen_together[k] else together:
            left, right = candidates.index[k], candidates.index[k + 1]
            frames.log_event(recording.events, candidates, candidates.last_together[k], together, left, right)
            candidates.seen_together[k] = together


@compiled
def record_positions(recording: Recording, before: Record, after: Record, bend: Array) -> None:
    """Fill in the frames that a step of the candidates passes."""
    first, last = frames.frames_within(recording.time, before.time, after.time)
    for frame in range(first, last):
        for k in range(before.count):
            position = frames.position_at(before, after, bend, k, recording.time[frame])
            recording.positions[frame, k] = max(position, recording.positions[frame, k - 1]) if k else position
            recording.order[frame, k] = before.index[k]


@implements(space.record_frames, Recording)
@compiled
def record_frames(
    recording: Recording, candidates: Record, spare: Record, interpolant: Interpolant, state: VoterState
) -> None:
    first, last = frames.frames_within(recording.time, interpolant.span[0], candidates.time)
    for frame in range(first, last):
        interpolate(interpolant, recording.time[frame], state)
        if recording.density.shape[1]:
            find_density(recording.grid, state.x, state.weight, recording.density[frame])
        # `spare` becomes the candidates as they were at this frame, when two may not yet have swapped sides.
        copy_record(spare, candidates)
        for k in range(candidates.count):
            spare.position[k], spare.grouped[k] = recording.positions[frame, k], True
            for j in range(candidates.count):
                if candidates.index[j] == recording.order[frame, k]:
                    spare.opportunism[k] = candidates.opportunism[j]
        final_shares(spare, state)
        copy(recording.shares[frame], spare.share)
        for k in range(candidates.count):
            for p in range(len(recording.places)):
                recording.landscapes[frame, k, p] = share_if_moved(spare, state, k, recording.places[p])
        if recording.particles.shape[2]:
            every_particle(interpolant, state)
            copy(recording.particles[frame, 0], state.x)
            copy(recording.particles[frame, 1], state.weight)
