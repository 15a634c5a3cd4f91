"""How hard a solver tries, and the errors that say when it gave up."""

from dataclasses import dataclass, field

import numpy as np

from cvdash.arrays import Mask
from cvdash.model import forces
from cvdash.scenario import InputError, Scenario

_WIDEST_SCALE = {dimensions: Scenario(dimensions=dimensions).smoothing for dimensions in (1, 2)}


class SimulationError(InputError):
    """A valid scenario that could not be followed to its end. The message says what to change."""


class Cancelled(Exception):  # noqa: N818
    """The caller no longer wanted the result."""


@dataclass(frozen=True)
class Effort:
    """How hard to try: the most work for one run, a factor on the tolerances, a way to cancel, and the engine.

    Work is in milliseconds of a typical core. It is found by counting steps, so that it is the same on every machine.
    """

    most_work: float = 120_000.0
    tolerance: float = 1.0
    stop: Mask = field(default_factory=lambda: np.zeros(1, np.bool_), compare=False)
    engine: str | None = None
    """As for `simulate`."""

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


def error_scale(scenario: Scenario, effort: Effort) -> float:
    """The errors allowed in a step are fractions of this: the smoothing, or its default if that is less."""
    return min(scenario.smoothing, _WIDEST_SCALE[scenario.dimensions]) * effort.tolerance


def not_converged(scenario: Scenario, time: float, effort: Effort, *, stalled: bool) -> SimulationError:
    cause = "its steps became too short to count" if stalled else f"it passed the work limit of {effort.most_work:,.0f}"
    return SimulationError(
        "duration",
        f"The run did not converge: at t = {time:.4g} of {scenario.duration:g}, {cause}. "
        "Lower duration, particles or the strongest pull, or raise smoothing.",
    )


def step_too_long(scenario: Scenario, time: float) -> SimulationError:
    assert scenario.time_step
    safe = min(1 / (forces.fastest_rate(scenario) + 1), scenario.time_step / 2)
    fault = "overtake each other" if scenario.dimensions == 1 else "overshoot"
    return SimulationError(
        "time_step",
        f"time_step is {scenario.time_step:g}, so long that voters {fault} after t = {time:.4g}. "
        f"Try {safe:.2g} or less, or leave it unset.",
    )
