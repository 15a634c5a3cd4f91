"""A whole run: its frames, its events and its end."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import ArrayLike

from cvdash import display
from cvdash import engine as engines
from cvdash.arrays import Array, Mask
from cvdash.model.effort import Effort, SimulationError
from cvdash.model.events import Event
from cvdash.model.outcome import Final
from cvdash.model.own_functions import Function, OwnFunctions
from cvdash.runs import continuation, warnings
from cvdash.runs.voter_record import Particles, VoterRecord
from cvdash.runs.warnings import RunWarning
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.errors import show
from cvdash.scenario.fields import FORMAT_VERSION
from cvdash.scenario.scenario import require
from cvdash.version import __version__

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

_FEWEST_FRAMES, _MOST_FRAMES, _FRAMES_PER_TIME = 250, 500, 2.5


class _DensityOnRequest:
    """`Run.density`. If a run was given None for it, it is computed when it is first read."""

    def __set__(self, run: "Run", density: Array | None) -> None:
        vars(run)["density"] = density

    def __get__(self, run: "Run | None", _owner: type | None = None) -> Array:
        if run is None:
            return cast("Array", self)
        if vars(run)["density"] is None:
            vars(run)["density"] = voters_of(run).density(run.time)
        return cast("Array", vars(run)["density"])


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The result of `simulate`. Arrays have a row for each entry of `time`, and candidates are in the scenario's order.

    With T frames and K candidates:

        attribute   on the line   in the plane
        positions   (T, K)        (T, K, 2)
        shares      (T, K)        (T, K)
        running     (T, K)        (T, K)
        grid        (G,)          (2, G): the points along x, and those along y
        density     (T, G)        (T, G, G), by x and then by y

    The density is computed when it is first read. One who is not running keeps their place, and has the share 0.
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
    _running: Mask | None = field(default=None, kw_only=True)
    _voters: VoterRecord | None = field(default=None, kw_only=True)

    def __repr__(self) -> str:
        return f"<Run of {self.scenario.to_link()!r:.100}: {len(self.time)} frames, {len(self.events)} events>"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return self.plot()._repr_mimebundle_(**options)

    @property
    def turnout(self) -> Array:
        total: Array = self.shares.sum(axis=1)
        return total

    @property
    def running(self) -> Mask:
        return np.ones(self.shares.shape, np.bool_) if self._running is None else self._running

    @property
    def engine(self) -> str:
        """Which engine made it: `plain` or `compiled`."""
        return self.final.engine

    def particles(self, times: ArrayLike | None = None) -> Particles:
        """The voters' particles. A run does not always store them, so this may solve for them again.

        Args:
            times: One time or several, rising, from 0 to the end of the run. By default, the run's frames.

        Returns:
            `time`, of shape (T,); `positions`, (T, n) on the line and (T, n, 2) in the plane; and `weights`, (T, n).
            A particle keeps its column throughout. With noise, the particles stand still and their weights change.

        Raises:
            InputError: If the times do not rise, or lie outside the run.

        >>> cvdash.simulate(cvdash.Scenario(particles=100)).particles([0, 50]).positions.shape
        (2, 100)
        """
        return voters_of(self).particles(self.time if times is None else validated_times(times, self.final.time))

    def then(self, changes: Mapping[str, Any] | None = None, duration: float | None = None) -> "Run":
        """Carry the run on from exactly where it ended.

        Args:
            changes: New values from now on, by path, for any settings that a timeline may change. A candidate's
                `enters` or `leaves`, and `primary`, may be set to a time from now on.
            duration: How much longer to run. By default, as long again.

        Returns:
            The whole run, from time 0. Its `scenario` holds the changes in its `timeline`.

        Raises:
            ScenarioError: For a setting that cannot change during a run, or a value that is not allowed.
            SimulationError: As for `simulate`; or if a meet has stopped the run.

        >>> run = cvdash.simulate(cvdash.Scenario(loyalty=2)).then({"loyalty": 1.1}, duration=50)
        >>> run.final.time, run.final.groups
        (100.0, [[0, 1]])
        """
        if self.final.time < self.scenario.duration:
            raise SimulationError(
                "collision", "collision is 'stop', and a meet has ended this run, so it cannot go on."
            )
        longer = self.scenario.duration if duration is None else duration
        scenario = continuation.carried_on(self.scenario, {} if changes is None else changes, longer)
        return record(scenario, voters_of(self).effort, voters_of(self).own)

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
            "cvdash": __version__,
            "scenario": self.scenario.to_dict(),
            "engine": self.engine,
            "time": self.time.tolist(),
            "positions": self.positions.tolist(),
            "shares": self.shares.tolist(),
            "running": self.running.tolist(),
            "events": [event.to_dict() for event in self.events],
            "warnings": [warning._asdict() for warning in self.warnings],
            "final": self.final.to_dict(),
        }
        return {**data, "grid": self.grid.tolist(), "density": self.density.tolist()} if density else data

    def to_dataframe(self, *, density: bool = False) -> "DataFrame":
        """The rows and columns of `cvdash run --format csv`.

        Args:
            density: Give the voters' density, with a row for each time and point of the grid, instead.

        Returns:
            A row for each candidate at each time. In the plane, `position` is `position_x` and `position_y`.

        Raises:
            ModuleNotFoundError: If pandas is not installed.

        >>> list(cvdash.simulate(cvdash.Scenario()).to_dataframe().columns)[:5]
        ['time', 'candidate', 'name', 'position', 'share']
        """
        return display.dataframe(self, density)

    def plot(self) -> "Figure":
        """Draw the candidates' paths over the voters. A notebook shows a run as this figure by itself.

        Returns:
            A Plotly figure: on the line, of opinion over time; in the plane, a map with the voters as they end.

        >>> cvdash.simulate(cvdash.Scenario()).plot().layout.xaxis.title.text
        'Time'
        """
        return display.figure(self)


# Set here, since within the class `dataclass` would take it for the field's default.
Run.density = _DensityOnRequest()  # type: ignore[assignment]


def voters_of(run: Run) -> VoterRecord:
    """A run that was made by hand has no record, so its scenario is run."""
    return run._voters or voters_of(record(run.scenario, Effort()))


def validated_times(times: ArrayLike, end: float) -> Array:
    try:
        checked = np.array(times, np.float64, ndmin=1)
    except (TypeError, ValueError):
        checked = np.array([np.nan])
    if checked.ndim != 1 or not np.all((checked >= 0) & (checked <= end)) or np.any(np.diff(checked) <= 0):
        raise InputError("times", f"times is {show(times)}, but must be rising numbers from 0 to {end:g}.")
    return checked


def frame_count(duration: float) -> int:
    return min(max(round(duration * _FRAMES_PER_TIME), _FEWEST_FRAMES), _MOST_FRAMES) + 1


def record(scenario: Scenario, effort: Effort, own: OwnFunctions = engines.NO_FUNCTIONS) -> Run:
    # Whatever is solved for this run, now or later, is solved by one engine.
    effort = replace(effort, engine=engines.choose(scenario, effort.engine, own))
    end = engines.final(scenario, effort, own).time if scenario.collision == "stop" else scenario.duration
    times = np.linspace(0, end, frame_count(end))
    # A run can be so short that rounding makes frames coincide.
    times = times if end > 1e-300 else np.unique(times)

    voters = VoterRecord(scenario, effort, own)
    solution = voters.solve(times)
    assert solution.frames
    (positions, shares, order, running), final = solution.frames, solution.final
    positions[-1], shares[-1] = solution.candidates.positions, final.shares
    if scenario.choice == "soft":
        across = positions if scenario.dimensions == 1 else positions[:, :, 0]
        order = np.argsort(np.where(running, across, np.inf), axis=1, kind="stable")
    events = sorted(solution.candidates.events, key=lambda event: event.time)
    doubts = list(warnings.about(scenario, solution, effort, own))
    frames = times, positions, shares, voters.grid(), cast("Array", None), order
    return Run(scenario, *frames, events, doubts, final, _running=running, _voters=voters)


def simulate(
    scenario: Scenario,
    *,
    forces: Sequence[Function] | None = None,
    strategies: Mapping[int, Function] | None = None,
    engine: str | None = None,
) -> Run:
    """Follow a scenario's voters and candidates from time 0 to its `duration`.

    Args:
        scenario: What to run.
        forces: Your own forces on the voters. Each is a function `f(t, voters, weights, candidates)` that returns an
            array like `voters`, which is added to their velocity. On the line `voters` has the shape (n,) and
            `candidates` (K,); in the plane, (n, 2) and (K, 2). Particles keep their rows, and candidates
            are in the scenario's order. The first call is at t = 0, on the starting voters. Later calls include trial
            steps and repeated runs, so `t` may go back, and equal arguments must give equal results.
        strategies: Your own strategies, by the candidate's index. Each takes the same arguments as a force, and
            returns that candidate's whole velocity: a number on the line, and a pair in the plane.
        engine: "plain" or "compiled". By default it is CVDASH_ENGINE, or else the best one that is ready. A run with
            your own functions is always made by the plain engine. `run.engine` says which one it was.

    Returns:
        The `Run`: its frames, events, warnings and ending.

    Raises:
        ScenarioError: If `scenario` is not a `Scenario`.
        InputError: For an `engine` that is unknown, or that cannot be compiled here.
        SimulationError: If the run cannot be followed to its end; or a function of yours returns a wrong shape or a
            NaN; or a force makes voters overtake each other on the line, or is combined with `noise`. The message
            says what to change. An exception in your function reaches you unchanged.

    >>> def conformity(t, voters, weights, candidates):
    ...     return 0.2 * (weights @ voters - voters)
    >>> len(cvdash.simulate(cvdash.Scenario()).final.clusters)
    3
    >>> len(cvdash.simulate(cvdash.Scenario(), forces=[conformity]).final.clusters)
    1
    """
    require(scenario)
    return record(scenario, Effort(engine=engine), OwnFunctions.validated(scenario, forces, strategies))
