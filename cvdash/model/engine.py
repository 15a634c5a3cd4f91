"""Sets the time loop up for scenarios, bounds its work, and reads off how they ended."""

import threading
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model import forces, history, runge_kutta, time_loop
from cvdash.model.candidates import STALLED, STEP_TOO_LONG, STOPPED, Batch
from cvdash.model.forces.custom import Caller, Connection
from cvdash.model.line import setup as line
from cvdash.model.outcome import Final
from cvdash.model.outcome import SimulationError as SimulationError
from cvdash.model.plane import setup as plane
from cvdash.model.plane import votes as plane_votes
from cvdash.model.plane import work as plane_work
from cvdash.scenario import Scenario

# Errors allowed in one step, by dimensions, as fractions of the smoothing (or of its default, if that is less).
# The plane's votes are smooth, with no border whose place must be found exactly, so it can afford more.
_VOTER_TOLERANCE = {1: 5e-4, 2: 2e-3}
_CANDIDATE_TOLERANCE = {1: 1e-3, 2: 2e-3}
_WIDEST_SCALE = {dimensions: Scenario(dimensions=dimensions).smoothing for dimensions in (1, 2)}

# Work is in milliseconds of a typical core, but is found by counting steps, so that it is the same everywhere.
_MOST_WORK = 120_000.0
_INTERRUPTIBLE_WORK = 100.0

_CANDIDATES_FIELDS = frozenset({"loyalty", "candidates", "gradient", "turnout", "collision", "axes"})


class Cancelled(Exception):  # noqa: N818
    """The caller no longer wanted the result."""


@dataclass(frozen=True)
class Effort:
    """How hard to try: the most work for one run, a factor on the tolerances, and a way to cancel."""

    most_work: float = _MOST_WORK
    tolerance: float = 1.0
    stop: NDArray[np.bool_] = field(default_factory=lambda: np.zeros(1, np.bool_), compare=False)

    def cancel(self) -> None:
        """Stop the work that was given this effort, from any thread. That work raises `Cancelled`.

        >>> effort = cvdash.Effort()
        >>> try:
        ...     cvdash.fit("pew", effort=effort, progress=lambda done: effort.cancel())
        ... except cvdash.Cancelled:
        ...     print("stopped")
        stopped
        """
        self.stop[0] = True


class Ending(NamedTuple):
    results: list[Final | SimulationError]
    state: Any
    """The voters at the end, as their space's `VoterState`."""


def history_key(scenario: Scenario) -> Hashable:
    """Scenarios with equal keys have the same voters throughout, and can run as one batch."""
    if history.depends_on_candidates(scenario):
        return tuple(vars(scenario).values())
    return tuple(value for name, value in vars(scenario).items() if name not in _CANDIDATES_FIELDS)


def setup_of(scenario: Scenario) -> Any:
    """The module that sets the time loop up for the scenario's space."""
    return line if scenario.dimensions == 1 else plane


def evaluation_work(scenario: Scenario) -> float:
    """Of finding every candidate's share and gradient once, before any particles have merged."""
    return line.unit_costs(scenario)[1] if scenario.dimensions == 1 else plane_work.of_first_evaluation(scenario)


def estimated_work(scenario: Scenario) -> tuple[float, float]:
    """Roughly what a run takes, in milliseconds of one core: the voters' part and the candidates'."""
    parts: tuple[float, float] = setup_of(scenario).estimated_work(scenario)
    return parts


def _control(scenario: Scenario, effort: Effort) -> time_loop.Control:
    scale = min(scenario.smoothing, _WIDEST_SCALE[scenario.dimensions]) * effort.tolerance
    step_cost, evaluation_cost = setup_of(scenario).unit_costs(scenario)
    return time_loop.Control(
        scenario.duration,
        scenario.time_step or 0.0,
        _VOTER_TOLERANCE[scenario.dimensions] * scale,
        _CANDIDATE_TOLERANCE[scenario.dimensions] * scale,
        effort.most_work / step_cost,
        effort.most_work / evaluation_cost,
        effort.stop,
    )


def _failure(scenario: Scenario, status: int, time: float, effort: Effort, caller: Caller | None) -> SimulationError:
    if status == STEP_TOO_LONG:
        acting = forces.of(scenario, None if scenario.dimensions == 1 else forces.NO_PEERS)
        safe = 1 / (forces.stiffness(acting) + (scenario.dimensions == 2 or bool(caller)))
        fault = "overtake each other" if scenario.dimensions == 1 else "overshoot"
        return SimulationError(
            "time_step",
            f"time_step is {scenario.time_step:g}, so long that voters {fault} after t = {time:.4g}. "
            f"Use {safe:.2g} or less, or leave it unset." + (" Or else forces are the cause." if caller else ""),
        )
    cause = (
        "its steps became too short to count"
        if status == STALLED
        else f"it passed the work limit of {effort.most_work:,.0f}"
    )
    return SimulationError(
        "duration",
        f"The run did not converge: at t = {time:.4g} of {scenario.duration:g}, {cause}. "
        "Lower duration, particles or the strongest pull, or raise smoothing."
        + (" Or else forces are too strong, or not smooth." if caller else ""),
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


def _run_loop(scenario: Scenario, voters: Any, batch: Batch, recording: Any, effort: Effort) -> None:
    setup, control = setup_of(scenario), _control(scenario, effort)
    workspace = time_loop.Workspace(np.zeros(2, setup.CANDIDATES), np.zeros(1, setup.WORK))
    recording = setup.NO_RECORDING if recording is None else recording
    if scenario.time_step:
        call = partial(time_loop.run_fixed, voters, batch, batch.copy(), workspace, recording, control)
    else:
        call = partial(time_loop.run_controlled, voters, batch, workspace, recording, control)
    # A user's force returns to Python at every stage, and should run in the user's own thread.
    uninterruptible = threading.current_thread() is threading.main_thread() and not voters.forces.custom.address
    if uninterruptible and sum(estimated_work(scenario)) > _INTERRUPTIBLE_WORK:
        _interruptibly(call, effort)
    else:
        call()


def _run_with_forces(scenario: Scenario, batch: Batch, recording: Any, effort: Effort, caller: Caller) -> Any:
    """Returns the voters at the end."""
    voters = setup_of(scenario).voters_of(scenario, effort.tolerance, None, keep_identity=True)
    connection = Connection(caller, voters.state.weight, voters.forces.charisma.position, effort.stop)
    acting = voters.forces._replace(custom=connection.custom)
    voters = voters._replace(forces=acting, stable_step=runge_kutta.LONGEST_STEP / forces.stiffness(acting))
    _run_loop(scenario, voters, batch, recording, effort)
    connection.raise_any_error()
    caller.visit(voters.state.x)
    return voters


def _run_with_history(scenario: Scenario, batch: Batch, recording: Any, effort: Effort) -> Any:
    """Returns the voters at the end."""
    setup, shared = setup_of(scenario), history_key(scenario)
    known = history.find((shared, effort.tolerance))
    voters = setup.voters_of(scenario, effort.tolerance, known, keep_identity=False)
    _run_loop(scenario, voters, batch, recording, effort)
    # A history that is one scenario's alone is read again only for more frames of it.
    useful = not history.depends_on_candidates(scenario) or recording is not None
    if known is None and useful and batch["status"].min() <= STOPPED and (new := setup.history_of(voters)) is not None:
        history.keep((shared, effort.tolerance), new, scenario.dimensions)
    return voters


def run_batch(
    scenarios: Sequence[Scenario], effort: Effort, recording: Any = None, caller: Caller | None = None
) -> Ending:
    """Run scenarios that have one `history_key`. Only a batch of one can be recorded, or feel a user's forces."""
    first, setup = scenarios[0], setup_of(scenarios[0])
    batch = setup.batch_of(scenarios)
    if caller:
        voters = _run_with_forces(first, batch, recording, effort, caller)
    else:
        voters = _run_with_history(first, batch, recording, effort)
    if effort.stop[0]:
        raise Cancelled
    summary = setup.summary(first, voters) if batch["status"].min() <= STOPPED else None
    results = [
        setup.final(ended, summary)
        if ended["status"] <= STOPPED
        else _failure(scenario, ended["status"], ended["time"], effort, caller)
        for scenario, ended in zip(scenarios, batch, strict=True)
    ]
    return Ending(results, voters.state)


def run_one(
    scenario: Scenario, effort: Effort, recording: Any = None, caller: Caller | None = None
) -> tuple[Final, Any]:
    """How the run ends, and the voters' state then."""
    (result,), state = run_batch([scenario], effort, recording, caller)
    if isinstance(result, SimulationError):
        raise result
    return result, state


def warm_up(dimensions: Sequence[int] = (1, 2)) -> None:
    """Compile every function that these spaces need, or load its machine code from the cache."""
    for space in dimensions:
        for time_step in (None, 1):
            run_one(Scenario(dimensions=space, particles=10, duration=1, time_step=time_step), Effort())
    if 2 in dimensions:
        none = np.zeros((2, 0))
        plane_votes.shares_if_moved(none, none[0], none[0], none.T.copy(), plane_votes.Turnout(0.0, 0.0, 1.0), none[0])
