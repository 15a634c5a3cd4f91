"""Tidy CSV at full precision."""

import csv
import io
import itertools
from collections.abc import Iterable, Iterator, Sequence

from cvdash.analysis import axes, story, sweeps
from cvdash.analysis.cells import Cell, Failure
from cvdash.analysis.driver import Place
from cvdash.analysis.threshold_results import Thresholds
from cvdash.calibration.fitting import Fit
from cvdash.model.outcome import SoftFinal
from cvdash.model.systems import SYSTEMS
from cvdash.runs import Run
from cvdash.runs.counts import Count, of_votes_cast
from cvdash.scenario import Scenario
from cvdash.scenario.fields import Point
from cvdash.scenario.scenario import known
from cvdash.surveys import Survey


def _inert(cell: object) -> object:
    """A spreadsheet runs text that begins like a formula; a leading apostrophe keeps it text."""
    formula = isinstance(cell, str) and (
        cell.startswith(("\t", "\r")) or cell.lstrip().startswith(("=", "+", "-", "@"))
    )
    return f"'{cell}" if formula else cell


def csv_lines(rows: Iterable[Iterable[object]]) -> Iterator[str]:
    for row in rows:
        line = io.StringIO()
        csv.writer(line).writerow(map(_inert, row))
        yield line.getvalue().removesuffix("\r\n") + "\n"


def _columns(scenario: Scenario, name: str) -> list[str]:
    """A point takes one column on the line, and two in the plane."""
    return [name] if scenario.dimensions == 1 else [f"{name}_x", f"{name}_y"]


def _coordinates(point: Point) -> list[float]:
    return point if isinstance(point, list) else [point]


def count_rows(count: Count) -> Iterator[list[object]]:
    """One row for each candidate in each round that they are in."""
    yield ["round", "candidate", "name", "share", "gain", "out", "tied", "seats", "winner"]
    for number, each in enumerate(count.rounds, 1):
        for k, share in enumerate(each.shares):
            if share is not None:
                result = each.gains[k], k in each.out, each.tied, count.seats[k], k == count.winner
                yield [number, k, count.names[k], share, *result]


def run_rows(run: Run) -> Iterator[list[object]]:
    """One row for each candidate at each time."""
    yield ["time", "candidate", "name", *_columns(run.scenario, "position"), "share", "running", "share_of_votes_cast"]
    frames = (each.tolist() for each in (run.time, run.positions, run.shares, run.running))
    for time, positions, shares, running in zip(*frames, strict=True):
        cast = of_votes_cast(shares)
        for k, candidate in enumerate(run.scenario.candidates):
            yield [time, k, candidate.name, *_coordinates(positions[k]), shares[k], running[k], cast[k]]


def _grid_points(run: Run) -> list[tuple[float, ...]]:
    return list(itertools.product(*run.grid.reshape(run.scenario.dimensions, -1).tolist()))


def density_rows(run: Run) -> Iterator[list[object]]:
    yield ["time", *_columns(run.scenario, "opinion"), "density"]
    opinions = _grid_points(run)
    for time, heights in zip(run.time.tolist(), run.density, strict=True):
        for opinion, height in zip(opinions, heights.ravel().tolist(), strict=True):
            yield [time, *opinion, height]


def density_csv(run: Run) -> Iterator[str]:
    """`density_rows` as text, a frame at a time. It has millions of rows, so each time and place is formatted once."""
    yield from csv_lines([next(density_rows(run))])
    opinions = [",".join(map(repr, opinion)) for opinion in _grid_points(run)]
    for time, heights in zip(map(repr, run.time.tolist()), run.density, strict=True):
        cells = zip(opinions, heights.ravel().tolist(), strict=True)
        yield "".join([f"{time},{opinion},{height!r}\n" for opinion, height in cells])


FINAL_COLUMNS = ("time", "turnout", "winner", "meets", "splits")


def column_of(path: str) -> str:
    """The name of a setting's column. `turnout` is the name of a result too."""
    return f"scenario.{path}" if path in FINAL_COLUMNS else path


def _rule_columns(scenario: Scenario) -> list[str]:
    """Only where those rules are in use, since counting under every system can take longer than a cell's run."""
    motion = ["motion"] if scenario.choice == "soft" else []
    if scenario.system == "plurality":
        return motion
    seats = [f"seats_{index}" for index in range(len(scenario.candidates))]
    return [*motion, *(f"winner_{system}" for system in SYSTEMS), *seats]


def _rule_cells(scenario: Scenario, cell: Cell) -> list[object]:
    if isinstance(cell, Failure):
        return [None] * len(_rule_columns(scenario))
    motion = [cell.motion if isinstance(cell, SoftFinal) else None] if scenario.choice == "soft" else []
    return [*motion] if scenario.system == "plurality" else [*motion, *cell.winners.values(), *cell.seats]


def sweep_header(scenario: Scenario, paths: Sequence[str]) -> list[object]:
    indices = range(len(scenario.candidates))
    positions = [f"{name}_{index}" for index in indices for name in _columns(scenario, "position")]
    voters = [*_columns(scenario, "voter_mean"), "voter_variance", "clusters"]
    shares = [f"share_{index}" for index in indices]
    results = ["outcome", *positions, *shares, *FINAL_COLUMNS, *voters]
    running = [f"running_{index}" for index in indices]
    return [*map(column_of, paths), *results, "cell", "error", *running, *_rule_columns(scenario)]


def sweep_row(scenario: Scenario, place: Place, cell: Cell) -> list[object]:
    if isinstance(cell, Failure):
        blanks = [None] * sweep_header(scenario, []).index("cell")
        last = [*(None for _ in scenario.candidates), *_rule_cells(scenario, cell)]
        return [*place.changes.values(), *blanks, place.number, cell.error, *last]
    positions = [coordinate for position in cell.positions for coordinate in _coordinates(position)]
    outcome = [story.grouping(scenario, cell), *positions, *cell.shares]
    voters = [*_coordinates(cell.voter_mean), cell.voter_variance, len(cell.clusters)]
    rest = [getattr(cell, name) for name in FINAL_COLUMNS]
    last = [*cell.running, *_rule_cells(scenario, cell)]
    return [*place.changes.values(), *outcome, *rest, *voters, place.number, None, *last]


def sweep_rows(sweep: sweeps.Sweep) -> Iterator[list[object]]:
    scenario = known(sweep.scenario)
    yield sweep_header(scenario, axes.all_paths(sweep.axes))
    indices = itertools.product(*(range(len(axis.values)) for axis in sweep.axes))
    for each, cell in zip(indices, sweep.cells, strict=True):
        yield sweep_row(scenario, sweeps.place(sweep.axes, each), cell)


def threshold_rows(scenario: Scenario, found: Thresholds) -> Iterator[list[object]]:
    yield [
        found.path,
        "below",
        "above",
        "move_with_twice_the_particles",
        "move_with_half_the_smoothing",
        *("move_with_twice_the_duration", "size", "kind", "still_moving", "interval_low", "interval_high"),
    ]
    for each in found.thresholds:
        sides = [story.grouping(scenario, side) for side in (each.below, each.above)]
        moves = map(each.sensitivity.get, ("particles", "smoothing", "duration"))
        ends = (each.interval.low, each.interval.high) if each.interval else (None, None)
        yield [each.value, *sides, *moves, each.size, each.kind, each.still_moving, *ends]


def survey_rows(survey: Survey) -> Iterator[list[object]]:
    yield ["wave", "position", "label", "left_edge", "right_edge", "share"]
    for wave in survey.waves:
        for place, (label, share) in enumerate(zip(survey.labels, wave.weights, strict=True)):
            yield [wave.label, place + 1, label, *survey.edges[place : place + 2], share]


def fit_rows(result: Fit) -> Iterator[list[object]]:
    yield ["wave", "role", "model_time", "left_edge", "right_edge", "observed", "fitted"]
    for wave in result.waves:
        for place, shares in enumerate(zip(wave.observed, wave.fitted, strict=True)):
            yield [wave.label, wave.role, wave.model_time, *result.edges[place : place + 2], *shares]
