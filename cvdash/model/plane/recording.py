"""What is kept of a run in the plane, frame by frame."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model import frames, runge_kutta, space
from cvdash.model.jit import Array, Record, compiled, copy, copy_record, implements
from cvdash.model.plane import votes
from cvdash.model.plane.density import DensityGrid, add_density, density_grid
from cvdash.model.plane.interpolant import NOW, Interpolant, VoterState

_NO_GRID, _ = density_grid(np.array([[0.0, 1.0], [0.0, 1.0]]), 1, 2)


class Recording(NamedTuple):
    """Arrays have a row for each entry of `time`. Empty ones are skipped."""

    time: Array
    positions: Array
    shares: Array
    grid: DensityGrid
    density: Array
    particles: Array
    """By frame, starting particle and axis. One that has merged is where the merged one is."""
    merged_into: NDArray[np.int32]
    events: Array


def blank(time: Array, count: int, grid: DensityGrid | None = None, particles: int = 0) -> Recording:
    """For `count` candidates; with the density if there is a `grid`; and with the voters if there are `particles`."""
    rows, side = len(time), 0 if grid is None else grid.heights.shape[1]
    return Recording(
        time,
        np.zeros((rows, 2 * count)),
        np.zeros((rows, count)),
        grid or _NO_GRID,
        np.zeros((rows, side, side)),
        np.zeros((rows, particles, 2)),
        np.zeros((rows, particles), np.int32),
        frames.event_log(rows),
    )


@implements(space.record_frames, Recording)
@compiled
def record_frames(
    recording: Recording, candidates: Record, spare: Record, interpolant: Interpolant, state: VoterState
) -> None:
    first, last = frames.frames_within(recording.time, interpolant.span[0], candidates.time)
    n = state.counts[NOW]
    x = state.x[: 2 * n]
    copy_record(spare, candidates)
    for frame in range(first, last):
        runge_kutta.hermite_positions(interpolant, recording.time[frame], x)
        copy(spare.position[: candidates.coordinates], recording.positions[frame])
        votes.without_derivatives(spare, state)
        copy(recording.shares[frame], spare.share)
        if recording.density.size:
            density = recording.density[frame]
            # A frame that falls on the end of a step is recorded again, at the start of the next.
            for entry in range(density.size):
                density.flat[entry] = 0.0
            add_density(recording.grid, x, state.weight[:n], density)
        for i in range(recording.particles.shape[1]):
            j = recording.merged_into[frame, i] = state.merged_into[i]
            recording.particles[frame, i, 0], recording.particles[frame, i, 1] = x[j], x[n + j]
