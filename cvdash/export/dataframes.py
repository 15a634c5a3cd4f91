"""Results for pandas and xarray. Neither is a dependency, so each is imported when it is first wanted."""

import importlib
import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from cvdash import display
from cvdash.analysis import story
from cvdash.analysis.batches import Batch
from cvdash.analysis.cells import Failure
from cvdash.analysis.sweeps import Sweep
from cvdash.analysis.threshold_results import Thresholds
from cvdash.calibration.elections.result import ElectionFit, vote_rows
from cvdash.calibration.fitting import Fit
from cvdash.export import batch_table, tables
from cvdash.runs import Run
from cvdash.runs.counts import Count
from cvdash.scenario.scenario import known
from cvdash.surveys import Survey

if TYPE_CHECKING:
    from pandas import DataFrame
    from xarray import Dataset


def _library(name: str, wanted_by: str) -> Any:
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        message = f"{wanted_by}() needs {name}, which is not installed. Install it with: pip install {name}"
        raise ModuleNotFoundError(message, name=name) from error


def frame(rows: Iterable[Sequence[object]]) -> "DataFrame":
    """From a CSV's rows, of which the first is the header. An empty cell is NaN, as `read_csv` would have it."""
    pandas = _library("pandas", "to_dataframe")
    header, *body = ([math.nan if cell is None else cell for cell in row] for row in rows)
    return pandas.DataFrame(body, columns=header)


def _density(run: Run) -> "DataFrame":
    """In the plane there are millions of rows, so they are never made into Python lists."""
    pandas = _library("pandas", "to_dataframe")
    places = np.meshgrid(run.time, *run.grid.reshape(run.scenario.dimensions, -1), indexing="ij")
    columns = (each.ravel() for each in (*places, run.density))
    return pandas.DataFrame(dict(zip(next(tables.density_rows(run)), columns, strict=True)))


@display.dataframe.register(Run)
def _run(run: Run, density: bool) -> "DataFrame":
    return _density(run) if density else frame(tables.run_rows(run))


@display.dataframe.register(Count)
def _count(count: Count) -> "DataFrame":
    return frame(tables.count_rows(count))


@display.dataframe.register(Thresholds)
def _thresholds(found: Thresholds) -> "DataFrame":
    return frame(tables.threshold_rows(known(found.scenario), found))


@display.dataframe.register(Survey)
def _survey(survey: Survey) -> "DataFrame":
    return frame(tables.survey_rows(survey))


@display.dataframe.register(Fit)
def _fit(fit: Fit) -> "DataFrame":
    return frame(tables.fit_rows(fit))


@display.dataframe.register(ElectionFit)
def _election(fit: ElectionFit) -> "DataFrame":
    return frame(vote_rows(fit.election, fit.parameters))


@display.dataframe.register(Sweep)
def _sweep(sweep: Sweep) -> "DataFrame":
    return frame(tables.sweep_rows(sweep))


@display.dataframe.register(Batch)
def _batch(batch: Batch) -> "DataFrame":
    return frame(batch_table.rows(batch))


@display.dataset.register(Sweep)
def _sweep_dataset(sweep: Sweep) -> "Dataset":
    scenario = known(sweep.scenario)
    xarray = _library("xarray", "to_xarray")
    # The first of the paths that are tied together names their dimension, and the others are coordinates along it.
    untied = [[(tables.column_of(path), values) for path, values in axis.untied()] for axis in sweep.axes]
    coordinates: dict[str, Sequence[Any]] = dict(first for first, *_ in untied)
    tied = {name: (first[0], values) for first, *others in untied for name, values in others}
    paths, point = list(coordinates), ["axis"] if scenario.dimensions == 2 else []
    coordinates |= {"candidate": range(len(scenario.candidates)), **dict.fromkeys(point, ("x", "y"))}
    finals = {number: cell for number, cell in enumerate(sweep.cells) if not isinstance(cell, Failure)}

    def variable(values: Any, *inner: str) -> tuple[list[str], Any]:
        return [*paths, *inner], np.reshape(values, [len(coordinates[name]) for name in (*paths, *inner)])

    def numbers(name: str, *inner: str) -> tuple[list[str], Any]:
        values = np.full([len(sweep.cells), *(len(coordinates[each]) for each in inner)], np.nan)
        for number, final in finals.items():
            found = len(final.clusters) if name == "clusters" else getattr(final, name)
            values[number] = np.array(found, float).reshape(values.shape[1:])
        return variable(values, *inner)

    outcomes = [story.grouping(scenario, finals[n]) if n in finals else "" for n in range(len(sweep.cells))]
    variables = {
        "outcome": variable(outcomes),
        "positions": numbers("positions", "candidate", *point),
        "shares": numbers("shares", "candidate"),
        "running": numbers("running", "candidate"),
        **{name: numbers(name) for name in tables.FINAL_COLUMNS},
        "voter_mean": numbers("voter_mean", *point),
        "voter_variance": numbers("voter_variance"),
        "clusters": numbers("clusters"),
        "error": variable([cell.error if isinstance(cell, Failure) else "" for cell in sweep.cells]),
    }
    labelled = {name: list(values) for name, values in coordinates.items()}
    names = ("candidate", [candidate.name for candidate in scenario.candidates])
    dataset: Dataset = xarray.Dataset(variables, {**labelled, **tied, "name": names}, {"scenario": scenario.to_link()})
    return dataset
