"""Sets the kernels up for scenarios, bounds their work, and reads off how they ended."""

import threading
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model import density, driver, film, forces, noise, outcome, race, voters
from cvdash.model.film import Film
from cvdash.model.outcome import Final
from cvdash.model.passage import Crowd
from cvdash.model.rosenbrock import WORKINGS
from cvdash.scenario import InputError, Scenario

# Errors allowed in one step, as fractions of the smoothing (or of its default, if that is less).
_VOTER_TOLERANCE = 5e-4
_CANDIDATE_TOLERANCE = 1e-3
_WIDEST_SCALE = Scenario().smoothing

_MOST_WORK = 120_000.0
# Work is counted in milliseconds of a typical core, but by counting steps, so that it is the same everywhere.
_PARTICLE_STEP = 2e-5
_PARTICLE_POLL = 2.5e-6
_BAND_STEP = 4e-6
_OVERHEAD_PARTICLES = 50
_INTERRUPTIBLE_WORK = 100.0

_RACE_FIELDS = frozenset({"loyalty", "candidates", "gradient", "turnout", "collision"})
_NO_FILM = film.blank(np.zeros(0), 0, density.lens(0, 1, 1)[0])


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
    crowd: Crowd


def history_key(scenario: Scenario) -> Hashable:
    """Scenarios with equal keys have the same voters throughout, and can run as one batch."""
    if scenario.collision == "stop" or any(candidate.charisma for candidate in scenario.candidates):
        return scenario
    return tuple(value for name, value in vars(scenario).items() if name not in _RACE_FIELDS)


def _unit_costs(scenario: Scenario) -> tuple[float, float]:
    """The work of one step of the voters, and of one poll."""
    size = scenario.particles + _OVERHEAD_PARTICLES
    bands = (noise.BANDS if scenario.stubbornness else 12) if scenario.noise else 0
    # Wide particles are near every border, so each candidate then costs a pass over all of them.
    passes = 1 + len(scenario.candidates) * min(0.1 + 5 * scenario.smoothing, 1.0)
    sides = 2 if scenario.turnout == "exponential" else 1
    return size * (_PARTICLE_STEP + bands * _BAND_STEP), size * _PARTICLE_POLL * passes * sides


def poll_work(scenario: Scenario) -> float:
    return _unit_costs(scenario)[1]


def estimated_work(scenario: Scenario) -> tuple[float, float]:
    """Roughly what a run takes, in milliseconds of one core: the voters' part and the candidates'."""
    steps = 60 + scenario.duration / voters.longest_step(scenario, forces.stiffness(forces.of(scenario)))
    polls = 3 * steps + 8 / min(scenario.smoothing, _WIDEST_SCALE)
    if any(candidate.charisma for candidate in scenario.candidates):
        steps, polls = 2 * steps, 2 * polls
    if scenario.time_step:
        # On top of the controlled run that checks it.
        fixed = scenario.duration / scenario.time_step
        steps, polls = steps + fixed, polls + 2 * fixed
    step_cost, poll_cost = _unit_costs(scenario)
    return steps * step_cost, polls * poll_cost if scenario.candidates else 0.0


def _control(scenario: Scenario, effort: Effort) -> driver.Control:
    scale = min(scenario.smoothing, _WIDEST_SCALE) * effort.tolerance
    step_cost, poll_cost = _unit_costs(scenario)
    return driver.Control(
        scenario.duration,
        scenario.time_step or 0.0,
        _VOTER_TOLERANCE * scale,
        _CANDIDATE_TOLERANCE * scale,
        int(effort.most_work / step_cost),
        int(effort.most_work / poll_cost),
        effort.stop,
    )


def _failure(scenario: Scenario, status: int, time: float, effort: Effort) -> SimulationError:
    if status == race.OVERTAKING:
        safe = 1 / forces.stiffness(forces.of(scenario))
        return SimulationError(
            "time_step",
            f"time_step is {scenario.time_step:g}, so long that voters overtake each other after t = {time:.4g}. "
            f"Use {safe:.2g} or less, or leave it unset.",
        )
    cause = (
        "its steps became too short to count"
        if status == race.STALLED
        else f"it passed the work limit of {effort.most_work:,.0f}"
    )
    return SimulationError(
        "duration",
        f"The run did not converge: at t = {time:.4g} of {scenario.duration:g}, {cause}. "
        "Lower duration, particles or the strongest pull, or raise smoothing.",
    )


def _interruptibly(call: Callable[[], None], effort: Effort) -> None:
    """Python handles Ctrl-C only between its own instructions, so a long kernel runs beside it."""
    worker = threading.Thread(target=call, daemon=True)
    worker.start()
    try:
        while worker.is_alive():
            worker.join(0.1)
    except BaseException:
        effort.cancel()
        raise


def run_batch(scenarios: Sequence[Scenario], effort: Effort, recording: Film = _NO_FILM) -> Ending:
    """Run scenarios that have one `history_key`. Only a batch of one can be recorded."""
    first = scenarios[0]
    electorate, races, control = voters.of(first), race.of(scenarios), _control(first, effort)
    desk = driver.Desk(np.zeros(2, race.RACE), np.zeros(1, WORKINGS))
    if first.time_step:
        call = partial(driver.run_fixed, electorate, races, races.copy(), desk, recording, control)
    else:
        call = partial(driver.run_controlled, electorate, races, desk, recording, control)
    if threading.current_thread() is threading.main_thread() and sum(estimated_work(first)) > _INTERRUPTIBLE_WORK:
        _interruptibly(call, effort)
    else:
        call()
    if effort.stop[0]:
        raise Cancelled
    crowd = electorate.crowd
    summary = outcome.of_voters(first, crowd.x, crowd.weight)
    results = [
        outcome.of_race(ended, summary)
        if ended["status"] <= race.STOPPED
        else _failure(scenario, ended["status"], ended["time"], effort)
        for scenario, ended in zip(scenarios, races, strict=True)
    ]
    return Ending(results, crowd)


def run_one(scenario: Scenario, effort: Effort, recording: Film = _NO_FILM) -> tuple[Final, Crowd]:
    (result,), crowd = run_batch([scenario], effort, recording)
    if isinstance(result, SimulationError):
        raise result
    return result, crowd


def warm_up() -> None:
    """Compile every kernel, or load it from the cache."""
    for time_step in (None, 1):
        run_one(Scenario(duration=1, time_step=time_step), Effort())
