"""What the time loop, the steppers and the step control ask of a space of opinions.

Each function is implemented once for each space, and the type of its first argument selects which. The arguments:

- `voters`: the voters' equation, with the arrays that stepping it needs.
- `interpolant`: the voters over their current step. Its `span` holds the times at which the step begins and ends.
- `state`: the voters at one moment, as the candidates see them.
- `candidates`, `trial`, `half`: records with the `candidates.shared_fields`.
- `work`: a record with the `rosenbrock.stage_fields`, and a factored matrix.
- `recording`: what is kept of the run.
"""

from typing import Any

import numpy as np

from cvdash.model.jit import Array, Record, generic

# The voters.


@generic
def velocities(voters: Any, x: Array, fraction: float, velocity: Array) -> None:
    """Set `velocity` to dX/dt for voters at `x`, when `fraction` of the step has passed."""
    raise NotImplementedError


@generic
def longest_step(voters: Any, time: float, smoothing: float) -> float:
    """The longest step that the voters may take from `time`, however small its error."""
    raise NotImplementedError


@generic
def take_step(voters: Any, midpoint: np.bool_) -> float:
    """Fill in the interpolant over its span, and return the error estimate.

    By the midpoint rule there is no estimate: the result is 0, unless the step is so long that it is meaningless.
    A plain `bool` for `midpoint` would be a literal to numba, which would compile everything below twice.
    """
    raise NotImplementedError


@generic
def step_cost(voters: Any) -> float:
    """The work of the step just taken, in the unit of the space's `unit_costs`."""
    raise NotImplementedError


@generic
def halfway_state(voters: Any) -> None:
    """Set `voters.state` to the midpoint rule's stage, after `take_step`."""
    raise NotImplementedError


@generic
def accept_step(voters: Any) -> None:
    """Make the end of the step the start of the next."""
    raise NotImplementedError


@generic
def starting_state(interpolant: Any, state: Any) -> None:
    """Set `state` to the voters at the start of the step, which need not have been taken yet."""
    raise NotImplementedError


@generic
def interpolate(interpolant: Any, time: float, state: Any) -> None:
    """Set `state` to the voters at `time`, within the step."""
    raise NotImplementedError


@generic
def top_speed(interpolant: Any) -> float:
    """Of any voter, at the start of the step."""
    raise NotImplementedError


@generic
def is_discontinuous(interpolant: Any) -> bool:
    """Whether gradients that were found at the end of the last step are out of date at the start of this one."""
    raise NotImplementedError


# The candidates' equation, dc/dt = F(t, c), in the unknowns that `linearise` chooses.


@generic
def shares_and_gradients(candidates: Record, state: Any) -> None:
    """Evaluate each S_k and ∂S_k/∂c_k, with the derivatives that `linearise` needs."""
    raise NotImplementedError


@generic
def final_shares(candidates: Record, state: Any) -> None:
    """Evaluate each S_k as it is to be reported."""
    raise NotImplementedError


@generic
def linearise(candidates: Record, work: Record, step: float) -> bool:
    """Set `work`'s unknowns, F and ∂F/∂t, and factor 2/step - ∂F/∂c.

    Returns False if the step would outrun an instability, which an implicit method would then hide.
    """
    raise NotImplementedError


@generic
def solve(work: Record, vector: Array) -> None:
    """Multiply `vector`, in place, by the inverse of the factored matrix."""
    raise NotImplementedError


@generic
def add_velocities(trial: Record, work: Record, state: Any, vector: Array) -> None:
    """Add F, at the trial's positions, to `vector`."""
    raise NotImplementedError


# Meets and splits.


@generic
def regroup(candidates: Record) -> None:
    """Decide, from the latest gradients, who moves with whom in the next step."""
    raise NotImplementedError


@generic
def step_to_event(candidates: Record, step: float, tolerance: float) -> float:
    """`step`, shortened to end just after a meet or split that is expected within it."""
    raise NotImplementedError


@generic
def finish_trial(
    candidates: Record, trial: Record, work: Record, state: Any, step: float, retry: float, tolerance: float
) -> float:
    """Evaluate the gradients at the end of a trial step whose error is small enough, and return `step`.

    If `retry` is shorter than `step`, or the trial ran past an event, return the step to try instead.
    """
    raise NotImplementedError


@generic
def accept_trial(candidates: Record, trial: Record, bend: Array, recording: Any) -> None:
    """Make the trial the candidates' state, and record the positions and events on the way to it.

    `bend` is each coordinate's lead, halfway through the step, over a straight line.
    """
    raise NotImplementedError


@generic
def first_midpoint_stage(candidates: Record, half: Record, work: Record, state: Any, step: float) -> None:
    """Make `half` the candidates at the middle of a fixed step; `state` is the voters at its start."""
    raise NotImplementedError


@generic
def second_midpoint_stage(
    candidates: Record, half: Record, trial: Record, work: Record, state: Any, recording: Any, end: float
) -> None:
    """Take the candidates to `end`; `state` is the voters at the middle of the step."""
    raise NotImplementedError


@generic
def record_frames(recording: Any, candidates: Record, spare: Record, interpolant: Any, state: Any) -> None:
    """Complete the frames that the voters' step passes, in which the candidates' positions are already recorded."""
    raise NotImplementedError
