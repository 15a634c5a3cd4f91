"""A whole run: its frames, its events and its end."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from cvdash.model import cautions, density, electorate, film, forces, noise
from cvdash.model.cautions import Caution
from cvdash.model.engine import Effort, run_one
from cvdash.model.jit import Array
from cvdash.model.outcome import Final
from cvdash.model.passage import Crowd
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
    warnings: list[Caution]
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


def _by_candidate(values: Array, recording: film.Film) -> Array:
    frames = np.arange(len(values))[:, None]
    listed = np.empty_like(values)
    listed[frames, recording.who] = values
    return listed


def _filmed(scenario: Scenario, effort: Effort) -> tuple[film.Film, Array, Final, Crowd]:
    times = _frame_times(scenario, effort)

    def within(extent: tuple[float, float]) -> tuple[film.Film, Array, Final, Crowd]:
        lens, grid = density.lens(*extent, scenario.smoothing, _MOST_POINTS)
        recording = film.blank(times, len(scenario.candidates), lens, len(grid))
        return recording, grid, *run_one(scenario, effort, recording)

    expected = _extent(scenario, np.array([candidate.start for candidate in scenario.candidates]))
    first = within(expected)
    # Only the run itself can tell whether a charismatic candidate leads voters off the grid.
    needed, recording = _extent(scenario, first[0].positions), first[0]
    spilled = needed != expected and recording.density.sum(axis=1).min() * recording.lens.spacing < 1 - _UNSEEN_WEIGHT
    return within(needed) if spilled else first


def record(scenario: Scenario, effort: Effort) -> Run:
    recording, grid, final, crowd = _filmed(scenario, effort)
    positions, shares = _by_candidate(recording.positions, recording), _by_candidate(recording.shares, recording)
    shares /= np.maximum(shares.sum(axis=1, keepdims=True) + 1e-15, 1)
    positions[-1], shares[-1] = final.positions, final.shares
    logged = recording.events[: final.meets + final.splits].tolist()
    events = [
        Event(time, "meet" if kind == film.MEET else "split", (int(left), int(right)))
        for time, kind, left, right in sorted(logged, key=lambda row: row[0])
    ]
    warnings = list(cautions.about(scenario, final, crowd, effort))
    return Run(
        scenario, recording.time, positions, shares, grid, recording.density, recording.who, events, warnings, final
    )


def landscapes(scenario: Scenario, places: Array, effort: Effort) -> Array:
    """By frame, candidate and place: the share that the candidate would get there, if no one else moved."""
    lens, _ = density.lens(0, 1, 1)
    recording = film.blank(_frame_times(scenario, effort), len(scenario.candidates), lens, places=places)
    run_one(scenario, effort, recording)
    return _by_candidate(recording.landscapes, recording)
