"""A whole run: its frames, its events and its end."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from cvdash.model import forces, frames, warnings
from cvdash.model.engine import Effort, run_one
from cvdash.model.jit import Array
from cvdash.model.line import electorate, noise
from cvdash.model.line.density import density_grid
from cvdash.model.line.interpolant import VoterState
from cvdash.model.line.recording import Recording, blank
from cvdash.model.outcome import Final
from cvdash.model.warnings import RunWarning
from cvdash.scenario import Scenario
from cvdash.scenario.fields import FORMAT_VERSION

_FEWEST_FRAMES, _MOST_FRAMES, _FRAMES_PER_TIME = 250, 500, 2.5
_MOST_POINTS = 1201
_MARGIN_WIDTHS = 5
_UNSEEN_WEIGHT = 1e-4


class Event(NamedTuple):
    time: float
    kind: str
    """`meet` or `split`."""
    between: tuple[int, int]


@dataclass(frozen=True, eq=False)
class Run:
    """Arrays have one row per entry of `time`, and one column per candidate or per entry of `grid`."""

    scenario: Scenario
    time: Array = field(repr=False)
    positions: Array = field(repr=False)
    shares: Array = field(repr=False)
    grid: Array = field(repr=False)
    density: Array = field(repr=False)
    order: Any = field(repr=False)
    """The candidates' indices from the left; it tells the sides of those who stand at one point."""
    events: list[Event]
    warnings: list[RunWarning]
    final: Final

    @property
    def turnout(self) -> Array:
        total: Array = self.shares.sum(axis=1)
        return total

    def to_dict(self, *, density: bool = False) -> dict[str, Any]:
        """The run as JSON. With `density`, it holds `grid` and `density` too."""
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


def _extent(scenario: Scenario, visited: Array) -> tuple[float, float]:
    """Where voters can be: where they start, and toward whatever pulls them, such as the places `visited`."""
    reached = list(noise.walls(scenario) if scenario.noise else electorate.interval(scenario.electorate))
    if not scenario.noise:
        acting = forces.of(scenario)
        reached += acting.media.position[acting.media.strength > 0].tolist()
        reached += [visited.min(), visited.max()] if acting.charisma.stiffness else []
    margin = _MARGIN_WIDTHS * scenario.smoothing
    return min(reached) - margin, max(reached) + margin


def frame_count(duration: float) -> int:
    return min(max(round(duration * _FRAMES_PER_TIME), _FEWEST_FRAMES), _MOST_FRAMES) + 1


def _frame_times(scenario: Scenario, effort: Effort) -> Array:
    end = run_one(scenario, effort)[0].time if scenario.collision == "stop" else scenario.duration
    return np.unique(np.linspace(0, end, frame_count(end)))


def _by_candidate(values: Array, recording: Recording) -> Array:
    rows = np.arange(len(values))[:, None]
    listed = np.empty_like(values)
    listed[rows, recording.order] = values
    return listed


def _recorded(scenario: Scenario, effort: Effort) -> tuple[Recording, Array, Final, VoterState]:
    times = _frame_times(scenario, effort)

    def within(extent: tuple[float, float]) -> tuple[Recording, Array, Final, VoterState]:
        grid, points = density_grid(*extent, scenario.smoothing, _MOST_POINTS)
        recording = blank(times, len(scenario.candidates), grid, len(points))
        return recording, points, *run_one(scenario, effort, recording)

    expected = _extent(scenario, np.array([candidate.start for candidate in scenario.candidates]))
    first = within(expected)
    # Only the run itself can tell whether a charismatic candidate leads voters off the grid.
    needed, recording = _extent(scenario, first[0].positions), first[0]
    spilled = needed != expected and recording.density.sum(axis=1).min() * recording.grid.spacing < 1 - _UNSEEN_WEIGHT
    return within(needed) if spilled else first


def record(scenario: Scenario, effort: Effort) -> Run:
    recording, grid, final, state = _recorded(scenario, effort)
    positions, shares = _by_candidate(recording.positions, recording), _by_candidate(recording.shares, recording)
    shares /= np.maximum(shares.sum(axis=1, keepdims=True) + 1e-15, 1)
    positions[-1], shares[-1] = final.positions, final.shares
    logged = recording.events[: final.meets + final.splits].tolist()
    events = [
        Event(time, "meet" if kind == frames.MEET else "split", (int(left), int(right)))
        for time, kind, left, right in sorted(logged, key=lambda row: row[0])
    ]
    doubts = list(warnings.about(scenario, final, state, effort))
    return Run(
        scenario, recording.time, positions, shares, grid, recording.density, recording.order, events, doubts, final
    )


def landscapes(scenario: Scenario, places: Array, effort: Effort) -> Array:
    """By frame, candidate and place: the share that the candidate would get there, if no one else moved."""
    recording = blank(_frame_times(scenario, effort), len(scenario.candidates), places=places)
    run_one(scenario, effort, recording)
    return _by_candidate(recording.landscapes, recording)


def turnout_at(scenario: Scenario, distance: Array) -> Array:
    """g(z): the chance that a voter turns out for a candidate at this distance."""
    scaled = np.abs(distance) / scenario.loyalty
    chance: Array = np.exp(-scaled if scenario.turnout == "exponential" else -(scaled**2) / 2)
    return chance
