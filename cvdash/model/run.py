"""A whole run: its frames, its events and its end."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike

from cvdash.arrays import Array
from cvdash.model import frames, warnings
from cvdash.model.engine import Effort, run_one
from cvdash.model.forces.custom import Caller, Force
from cvdash.model.frames import Particles
from cvdash.model.line import runs as line
from cvdash.model.outcome import Final, SimulationError
from cvdash.model.plane import runs as plane
from cvdash.model.special import evenly_spaced
from cvdash.model.warnings import RunWarning
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.errors import show
from cvdash.scenario.fields import FORMAT_VERSION

_FEWEST_FRAMES, _MOST_FRAMES, _FRAMES_PER_TIME = 250, 500, 2.5


class Event(NamedTuple):
    """Two candidates, whose indices are `between`, meet or split."""

    time: float
    kind: str
    """`meet` or `split`."""
    between: tuple[int, int]


class _DensityOnRequest:
    """`Run.density`. If a run was given None for it, as in the plane, it is computed when it is first read."""

    def __set__(self, run: "Run", density: Array | None) -> None:
        vars(run)["density"] = density

    def __get__(self, run: "Run | None", _owner: type | None = None) -> Array:
        if run is None:
            return cast("Array", self)
        if vars(run)["density"] is None and run.scenario.dimensions == 1:
            vars(run)["density"] = record(run.scenario, Effort()).density
        elif vars(run)["density"] is None:
            extent, count = run.grid[:, [0, -1]], run.grid.shape[1]
            found, final = plane.density(run.scenario, run.time, extent, count, Effort(), run._caller())
            run._check_repeated(final)
            vars(run)["density"] = found
        density: Array = vars(run)["density"]
        return density


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The result of `simulate`. Arrays have a row for each entry of `time`, and candidates are in the scenario's order.

    With T frames and K candidates:

        attribute   on the line   in the plane
        positions   (T, K)        (T, K, 2)
        shares      (T, K)        (T, K)
        grid        (G,)          (2, G): the points along x, and those along y
        density     (T, G)        (T, G, G), by x and then by y; computed when it is first read
    """

    scenario: Scenario
    time: Array
    positions: Array
    shares: Array
    grid: Array
    density: Array
    order: Any
    """The candidates' indices from the left; on the line it tells the sides of those who stand at one point."""
    events: list[Event]
    warnings: list[RunWarning]
    final: Final
    _forces: Sequence[Force] = field(default=(), kw_only=True)

    def __repr__(self) -> str:
        return f"<Run of {self.scenario.to_link()!r:.100}: {len(self.time)} frames, {len(self.events)} events>"

    @property
    def turnout(self) -> Array:
        total: Array = self.shares.sum(axis=1)
        return total

    def particles(self, times: ArrayLike | None = None) -> Particles:
        """The voters' particles, which a run does not store: this solves for them again.

        Args:
            times: one time or several, rising, from 0 to the end of the run. By default, the run's frames.

        Returns:
            `time`, of shape (T,); `positions`, (T, n) on the line and (T, n, 2) in the plane; and `weights`, (T, n).
            A particle keeps its column throughout. With noise, the particles stand still and their weights change.

        Raises:
            InputError: if the times do not rise, or lie outside the run.

        >>> import cvdash
        >>> cvdash.simulate(cvdash.Scenario(particles=100)).particles([0, 50]).positions.shape
        (2, 100)
        """
        wanted = self.time if times is None else _checked_times(times, self.final.time)
        found, final = _space(self.scenario).particles(self.scenario, wanted, Effort(), self._caller())
        self._check_repeated(final)
        return found  # type: ignore[no-any-return]

    def to_dict(self, *, density: bool = False) -> dict[str, Any]:
        """The run as `cvdash run --format json` prints it.

        Args:
            density: Include `grid` and `density`, which are large.

        Returns:
            Plain data, ready for `json.dumps`.

        >>> cvdash.simulate(cvdash.Scenario()).to_dict()["events"][0]["kind"]
        'meet'
        """
        data = {
            "version": FORMAT_VERSION,
            "scenario": self.scenario.to_dict(),
            "time": self.time.tolist(),
            "positions": self.positions.tolist(),
            "shares": self.shares.tolist(),
            "events": [{**event._asdict(), "between": list(event.between)} for event in self.events],
            "warnings": [warning._asdict() for warning in self.warnings],
            "final": self.final.to_dict(),
        }
        return {**data, "grid": self.grid.tolist(), "density": self.density.tolist()} if density else data

    def _caller(self) -> Caller | None:
        return Caller(self.scenario, self._forces) if self._forces else None

    def _check_repeated(self, again: Final) -> None:
        """Solving again is sound only if a user's forces give what they gave the first time."""
        if not self._forces:
            return
        then, now = (np.r_[np.ravel(end.positions), end.voter_mean, end.voter_variance] for end in (self.final, again))
        if not np.allclose(now, then, rtol=1e-9, atol=1e-12):
            raise SimulationError(
                "forces", "forces gave another run this time. A force must depend on nothing but its arguments."
            )


# Set here, since within the class `dataclass` would take it for the field's default.
Run.density = _DensityOnRequest()  # type: ignore[assignment]


def _space(scenario: Scenario) -> ModuleType:
    return line if scenario.dimensions == 1 else plane


def _checked_times(times: ArrayLike, end: float) -> Array:
    try:
        checked = np.array(times, np.float64, ndmin=1)
    except (TypeError, ValueError):
        checked = np.array([np.nan])
    if checked.ndim != 1 or not np.all((checked >= 0) & (checked <= end)) or np.any(np.diff(checked) <= 0):
        raise InputError("times", f"times is {show(times)}, but must be rising numbers from 0 to {end:g}.")
    return checked


def frame_count(duration: float) -> int:
    return min(max(round(duration * _FRAMES_PER_TIME), _FEWEST_FRAMES), _MOST_FRAMES) + 1


def _frame_times(scenario: Scenario, effort: Effort, caller: Caller | None = None) -> Array:
    end = run_one(scenario, effort, caller=caller)[0].time if scenario.collision == "stop" else scenario.duration
    times = evenly_spaced(0, end, frame_count(end))
    # A run can be so short that rounding makes frames coincide.
    return times if end > 1e-300 else np.unique(times)


def record(scenario: Scenario, effort: Effort, forces: Sequence[Force] = (), *, density: bool = True) -> Run:
    """Without `density`, a run on the line puts that off until it is read. A run in the plane always does."""
    caller = Caller(scenario, forces) if forces else None
    times = _frame_times(scenario, effort, caller)
    if scenario.dimensions == 1:
        found = line.frames_of(scenario, times, effort, caller, density=density)
    else:
        found = plane.frames_of(scenario, times, effort, caller)
    final, positions = found.final, found.positions
    shares = found.shares / np.maximum(found.shares.sum(axis=1, keepdims=True) + 1e-15, 1)
    if scenario.candidates:
        positions[-1], shares[-1] = final.positions, final.shares
    events = [
        Event(time, "meet" if kind == frames.MEET else "split", (int(one), int(other)))
        for time, kind, one, other in sorted(
            found.events[: final.meets + final.splits].tolist(), key=lambda row: row[0]
        )
    ]
    doubts = list(warnings.about(scenario, final, found.state, effort, caller))
    return Run(
        scenario,
        times,
        positions,
        shares,
        found.grid,
        cast("Array", found.density),
        found.order,
        events,
        doubts,
        final,
        _forces=tuple(forces),
    )


def particles(scenario: Scenario, times: ArrayLike, effort: Effort) -> Particles:
    """As `Run.particles`, for a scenario that runs for its whole duration."""
    found: Particles = _space(scenario).particles(scenario, _checked_times(times, scenario.duration), effort, None)[0]
    return found


def landscapes(scenario: Scenario, places: Array, effort: Effort, times: ArrayLike | None = None) -> Array:
    """By time, candidate and place: the share that the candidate would get there, if no one else moved.

    In the plane, `places` has a row (x, y) for each place. The times are by default the run's frames.
    """
    wanted = _frame_times(scenario, effort) if times is None else _checked_times(times, scenario.duration)
    shares: Array = _space(scenario).landscapes(scenario, wanted, places, effort)
    return shares


def turnout_at(scenario: Scenario, distance: Array) -> Array:
    """g(z): the chance that a voter turns out for a candidate at this distance."""
    if scenario.turnout == "exponential" and scenario.dimensions == 2:
        distance = np.hypot(distance, scenario.smoothing) - scenario.smoothing
    scaled = np.abs(distance) / scenario.loyalty
    chance: Array = np.exp(-scaled if scenario.turnout == "exponential" else -(scaled**2) / 2)
    return chance
