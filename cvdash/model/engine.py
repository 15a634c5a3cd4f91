"""Sets the time loop up for scenarios, bounds its work, and reads off how they ended."""

import threading
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model import forces, time_loop
from cvdash.model.candidates import STALLED, STEP_TOO_LONG, STOPPED
from cvdash.model.line import setup as line
from cvdash.model.outcome import Final
from cvdash.scenario import InputError, Scenario

# Errors allowed in one step, as fractions of the smoothing (or of its default, if that is less).
_VOTER_TOLERANCE = 5e-4
_CANDIDATE_TOLERANCE = 1e-3
_WIDEST_SCALE = Scenario().smoothing

# Work is in milliseconds of a typical core, but is found by counting steps, so that it is the same everywhere.
_MOST_WORK = 120_000.0
_INTERRUPTIBLE_WORK = 100.0

_CANDIDATES_FIELDS = frozenset({"loyalty", "candidates", "gradient", "turnout", "collision"})


class SimulationError(InputError):
    """A valid scenario that could not be followed to its end. The message says what to change."""


class Cancelled(Exception):  # noqa: N818
    """The caller no longer wanted the result."""


@dataclass(frozen=True)
class Effort:
    """How hard to try: the most work for one run, a factor on the tolerances, and a way to cancel."""

    most_work: float = _MOST_WORK
    tolerance: float = 1.0
    stop: NDArray[np.bool_] = field(default_factory=lambda: np.zeros(1, np.bool_), compare=False)

    def cancel(self) -> None:
        self.stop[0] = True


class Ending(NamedTuple):
    results: list[Final | SimulationError]
    state: Any
    """The voters at the end, as their space's `VoterState`."""


def history_key(scenario: Scenario) -> Hashable:
    """Scenarios with equal keys have the same voters throughout, and can run as one batch."""
    if scenario.collision == "stop" or any(candidate.charisma for candidate in scenario.candidates):
        return scenario
    return tuple(value for name, value in vars(scenario).items() if name not in _CANDIDATES_FIELDS)


def evaluation_work(scenario: Scenario) -> float:
    """Of finding every candidate's share and gradient once."""
    return line.unit_costs(scenario)[1]


def estimated_work(scenario: Scenario) -> tuple[float, float]:
    """Roughly what a run takes, in milliseconds of one core: the voters' part and the candidates'."""
    steps, evaluations = line.expected_counts(scenario)
    if any(candidate.charisma for candidate in scenario.candidates):
        steps, evaluations = 2 * steps, 2 * evaluations
    if scenario.time_step:
        # On top of the controlled run that checks it.
        fixed = scenario.duration / scenario.time_step
        steps, evaluations = steps + fixed, evaluations + 2 * fixed
    step_cost, evaluation_cost = line.unit_costs(scenario)
    return steps * step_cost, evaluations * evaluation_cost if scenario.candidates else 0.0


def _control(scenario: Scenario, effort: Effort) -> time_loop.Control:
    scale = min(scenario.smoothing, _WIDEST_SCALE) * effort.tolerance
    step_cost, evaluation_cost = line.unit_costs(scenario)
    return time_loop.Control(
        scenario.duration,
        scenario.time_step or 0.0,
        _VOTER_TOLERANCE * scale,
        _CANDIDATE_TOLERANCE * scale,
        int(effort.most_work / step_cost),
        int(effort.most_work / evaluation_cost),
        effort.stop,
    )


def _failure(scenario: Scenario, status: int, time: float, effort: Effort) -> SimulationError:
    if status == STEP_TOO_LONG:
        safe = 1 / forces.stiffness(forces.of(scenario))
        return SimulationError(
            "time_step",
            f"time_step is {scenario.time_step:g}, so long that voters overtake each other after t = {time:.4g}. "
            f"Use {safe:.2g} or less, or leave it unset.",
        )
    cause = (
        "its steps became too short to count"
        if status == STALLED
        else f"it passed the work limit of {effort.most_work:,.0f}"
    )
    return SimulationError(
        "duration",
        f"The run did not converge: at t = {time:.4g} of {scenario.duration:g}, {cause}. "
        "Lower duration, particles or the strongest pull, or raise smoothing.",
    )


def _interruptibly(call: Callable[[], None], effort: Effort) -> None:
    """Python handles Ctrl-C only between its own instructions, so a long run goes in a thread of its own."""
    worker = threading.Thread(target=call, daemon=True)
    worker.start()
    try:
        while worker.is_alive():
            worker.join(0.1)
    except BaseException:
        effort.cancel()
        raise


def run_batch(scenarios: Sequence[Scenario], effort: Effort, recording: Any = None) -> Ending:
    """Run scenarios that have one `history_key`. Only a batch of one can be recorded."""
    first = scenarios[0]
    voters, batch, control = line.voters_of(first), line.batch_of(scenarios), _control(first, effort)
    workspace = time_loop.Workspace(np.zeros(2, line.CANDIDATES), np.zeros(1, line.WORK))
    recording = line.NO_RECORDING if recording is None else recording
    if first.time_step:
        call = partial(time_loop.run_fixed, voters, batch, batch.copy(), workspace, recording, control)
    else:
        call = partial(time_loop.run_controlled, voters, batch, workspace, recording, control)
    if threading.current_thread() is threading.main_thread() and sum(estimated_work(first)) > _INTERRUPTIBLE_WORK:
        _interruptibly(call, effort)
    else:
        call()
    if effort.stop[0]:
        raise Cancelled
    summary = line.summary(first, voters)
    results = [
        line.final(ended, summary)
        if ended["status"] <= STOPPED
        else _failure(scenario, ended["status"], ended["time"], effort)
        for scenario, ended in zip(scenarios, batch, strict=True)
    ]
    return Ending(results, voters.state)


def run_one(scenario: Scenario, effort: Effort, recording: Any = None) -> tuple[Final, Any]:
    """How the run ends, and the voters' state then."""
    (result,), state = run_batch([scenario], effort, recording)
    if isinstance(result, SimulationError):
        raise result
    return result, state


def warm_up() -> None:
    """Compile every function, or load its machine code from the cache."""
    for time_step in (None, 1):
        run_one(Scenario(duration=1, time_step=time_step), Effort())
