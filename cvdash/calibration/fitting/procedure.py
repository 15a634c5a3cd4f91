"""Starts from the first wave, fits the later ones, and tests the result on those held out."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from cvdash import engine
from cvdash.arrays import Array
from cvdash.calibration.fitting import parameters, search
from cvdash.calibration.fitting.observed import FitError, Observed
from cvdash.calibration.fitting.parameters import Parameter
from cvdash.calibration.fitting.result import ComparedWave, Comparison, Estimate, Fit, FittedWave, Score, notes_on
from cvdash.calibration.fitting.search import Trial
from cvdash.engine import estimated_work
from cvdash.model.effort import Cancelled, Effort, SimulationError
from cvdash.scenario import Scenario
from cvdash.scenario.errors import show
from cvdash.scenario.fields import MOST_BINS

# The search runs coarser than the scenario that it returns. The errors reported are the scenario's own.
_SEARCH_PARTICLES, _SEARCH_TOLERANCE = 200, 10.0
_MOST_RUN_WORK = 500.0
# Setting a run up, and each multiplication in binning its waves, in the engine's units of work.
_SETUP_WORK, _BINNING_WORK = 1.0, 1e-3
# An error this close to the best, in proportion or outright, is about as good.
_AS_GOOD, _NEGLIGIBLE = 0.05, 0.0005
_MOST_WORKERS, _MOST_SEED = 64, 2**32 - 1


def _check_whole(field: str, value: object, low: int, high: int) -> None:
    if isinstance(value, bool) or not isinstance(value, int) or not low <= value <= high:
        raise FitError(field, f"{field} is {show(value)}, but must be a whole number from {low} to {high:,}.")


def _values(moved: list[Parameter], point: Array) -> dict[str, float]:
    return {each.name: each.at(unit) for each, unit in zip(moved, point.tolist(), strict=True)}


def _objective(observed: Observed, count: int, moved: list[Parameter], effort: Effort) -> search.Objective:
    coarse = replace(effort, most_work=min(effort.most_work, _MOST_RUN_WORK), tolerance=_SEARCH_TOLERANCE)
    overhead = _SETUP_WORK + _BINNING_WORK * (count + 10) * (len(observed.edges) + 10)

    def trial(point: Array) -> Trial:
        if effort.stop[0]:
            raise Cancelled
        values = _values(moved, point)
        scenario = parameters.scenario_of(observed, values, count, candidates=[], particles=_SEARCH_PARTICLES)
        try:
            shares = parameters.histograms(observed, scenario, count, coarse)
        except SimulationError:
            # No two histograms are further apart than the scale is long.
            return Trial(float(np.ptp(observed.edges)), coarse.most_work, point)
        error = observed.distances(shares[1:], observed.shares[1:count]).mean()
        return Trial(float(error), overhead + sum(estimated_work(scenario)), point)

    return trial


def _estimates(moved: list[Parameter], trials: list[Trial], shares: int) -> list[Estimate]:
    best = search.best_of(trials)
    bar = best.error + max(_AS_GOOD * best.error, _NEGLIGIBLE)
    good = np.array([trial.point for trial in trials if trial.error <= bar])
    return [
        Estimate(
            each.name,
            each.label,
            each.at(unit),
            each.at(min(tried)),
            each.at(max(tried)),
            pinned=shares > len(moved) and max(tried) - min(tried) < search.FAR - 1e-9,
            at_limit=unit > 0.99 or (unit < 0.01 and each.low > 0),
        )
        for each, unit, tried in zip(moved, best.point.tolist(), good.T.tolist(), strict=True)
    ]


def _score(waves: list[FittedWave]) -> Score:
    errors = np.mean([(wave.error, wave.unchanged) for wave in waves], axis=0)
    return Score(len(waves), *errors.tolist())


def _compared(observed: Observed, shares: Array, count: int, pace: float) -> list[FittedWave]:
    errors = observed.distances(shares, observed.shares)
    return [
        FittedWave(
            label,
            float(observed.times[at]),
            float(observed.years[at] * pace),
            "start" if at == 0 else "fitted" if at < count else "held out",
            observed.shares[at].tolist(),
            shares[at].tolist(),
            float(errors[at]),
            float(observed.distances(observed.shares[0 if at < count else count - 1], observed.shares[at])),
        )
        for at, label in enumerate(observed.labels)
    ]


def _modelled(observed: Observed, values: Mapping[str, float], effort: Effort) -> Array:
    """The model's histogram at every wave, as it runs from the first."""
    total = len(observed.labels)
    return parameters.histograms(
        observed, parameters.scenario_of(observed, values, total, candidates=[]), total, effort
    )


def _restarted(observed: Observed, values: Mapping[str, float], first: int, effort: Effort) -> Array:
    """The model's histogram at each wave from `first` on, as it runs from that wave's observed shares.

    A survey does not say where voters lie within a bin, so there they keep the places that the model gave them.
    Spreading them evenly would undo its camps, and even a true model would then forecast badly.
    """
    bins = len(observed.centres)
    parts = MOST_BINS // bins
    edges = np.interp(np.arange(bins * parts + 1) / parts, np.arange(bins + 1), observed.edges)
    finer = replace(observed, edges=edges, shares=observed.shares.repeat(parts, axis=1) / parts)
    # The small addition fills evenly any bin that the model has emptied.
    within = _modelled(finer, values, effort)[first].reshape(bins, parts).clip(0) + 1e-9
    later = finer.since(first)
    start = later.shares * (within / within.mean(axis=1, keepdims=True)).ravel()
    shares: Array = _modelled(replace(later, shares=start), values, effort).reshape(-1, bins, parts).sum(axis=2)
    return shares


def _comparison(role: str, observed: Observed, shares: Array, scored: slice) -> Comparison:
    """The model's `shares` beside the first wave of `observed`, from which they were computed."""
    errors = observed.distances(shares, observed.shares)[scored]
    unchanged = observed.distances(observed.shares[0], observed.shares)[scored]
    columns = (each.tolist() for each in (observed.times[scored], shares[scored], errors, unchanged))
    waves = [ComparedWave(*wave) for wave in zip(observed.labels[scored], *columns, strict=True)]
    start, start_time = observed.labels[0], float(observed.times[0])
    return Comparison(role, start, start_time, float(errors.mean()), float(unchanged.mean()), waves)


def fit(
    data: Mapping[str, Any],
    *,
    media: bool = False,
    stubbornness: bool = False,
    noise: bool = False,
    until: str | float | None = None,
    seed: int = 0,
    workers: int = 1,
    progress: Callable[[float], object] | None = None,
    effort: Effort | None = None,
) -> Fit:
    """Fit `{"edges", "waves": [{"label", "time", "weights"}]}`, as a survey's JSON holds them.

    `progress` hears the fraction done, in the caller's thread. `effort.cancel()` makes the fit raise `Cancelled`.
    """
    _check_whole("seed", seed, 0, _MOST_SEED)
    _check_whole("workers", workers, 1, _MOST_WORKERS)
    observed, effort = Observed.from_dict(data), effort or Effort()
    effort = replace(effort, engine=engine.choose(Scenario(), effort.engine, many=True))
    count, total = observed.fitted_count(until), len(observed.labels)
    moved = parameters.chosen(observed, count, media=media, stubbornness=stubbornness, noise=noise)

    def report(done: float) -> None:
        if progress:
            progress(done)

    trials = search.explore(_objective(observed, count, moved, effort), len(moved), seed, workers, report)
    estimates = _estimates(moved, trials, observed.independent_shares(count))
    values = {each.name: each.value for each in estimates}
    shares = _modelled(observed, values, effort)
    waves = _compared(observed, shares, count, values["time_per_year"])
    fitted, held_out = _score(waves[1:count]), _score(waves[count:]) if count < total else None
    comparisons = [_comparison("fitted", observed, shares, slice(1, count))]
    if held_out:
        # A forecaster would know the last fitted wave, so the model is started again from it.
        restarted = _restarted(observed, values, count - 1, effort)
        comparisons += [
            _comparison("held out", observed.since(count - 1), restarted, slice(1, None)),
            _comparison("held out", observed, shares, slice(count, None)),
        ]
    notes = list(notes_on(observed, estimates, comparisons))
    scenario = parameters.scenario_of(observed, values, total)
    report(1.0)
    last, edges = observed.labels[count - 1], observed.edges.tolist()
    return Fit(values, estimates, last, fitted, held_out, edges, waves, notes, scenario, seed, comparisons)
