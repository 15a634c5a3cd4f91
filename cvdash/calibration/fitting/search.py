"""Minimises an error over the unit cube with SciPy, and then looks for distant points that do as well."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from cvdash.arrays import Array

FAR = 0.15
"""A parameter that can move this much of its range, at no real cost, is not pinned down."""

_MEMBERS_PER_PARAMETER, _FEWEST_MEMBERS, _GENERATIONS = 8, 24, 45
_POLISH_RUNS, _PROBE_RUNS = 60, 50
"""For each parameter."""
# The work allowed, in the engine's units, and how far through the whole each stage ends.
_MOST_WORK = 30_000.0
_EVOLVED, _POLISHED = 0.55, 0.7
_SIMPLEX = 0.05


class Trial(NamedTuple):
    error: float
    work: float
    point: Array


class _SpentError(Exception):
    """A local search has used its share of the work."""


Objective = Callable[[Array], Trial]
Map = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]


def best_of(trials: Iterable[Trial]) -> Trial:
    return min(trials, key=lambda trial: trial.error)


def _evolve(objective: Objective, size: int, seed: int, each: Map, report: Callable[[float], None]) -> list[Trial]:
    from scipy.optimize import differential_evolution

    trials: list[Trial] = []
    members = max(_MEMBERS_PER_PARAMETER, -(-_FEWEST_MEMBERS // size))

    def generation(points: Array) -> Array:
        batch = list(each(objective, points.T.copy()))
        trials.extend(batch)
        spent = sum(trial.work for trial in trials) / (_MOST_WORK * _EVOLVED)
        report(_EVOLVED * min(max(spent, len(trials) / (members * size * (_GENERATIONS + 1))), 1))
        if spent > 1:
            raise _SpentError
        return np.array([trial.error for trial in batch])

    with suppress(_SpentError):
        # Whole generations at once, so that the result does not depend on the number of threads.
        differential_evolution(
            generation,
            [(0, 1)] * size,
            popsize=members,
            maxiter=_GENERATIONS,
            tol=0,
            recombination=0.9,
            rng=seed,
            polish=False,
            vectorized=True,
            updating="deferred",
        )
    return trials


def _descend(objective: Objective, start: Array, free: list[int], runs: int, work: float) -> list[Trial]:
    """Nelder–Mead on the `free` coordinates, since the distance has corners."""
    from scipy.optimize import minimize

    trials: list[Trial] = []

    def error(values: Array) -> float:
        if sum(trial.work for trial in trials) > work:
            raise _SpentError
        point = start.copy()
        point[free] = values
        trials.append(objective(point))
        return trials[-1].error

    first = start[free]
    simplex = np.vstack([first, first + np.diag(np.where(first > 0.5, -_SIMPLEX, _SIMPLEX))])
    options = {"maxfev": runs, "initial_simplex": simplex, "xatol": 1e-4, "fatol": 1e-6}
    with suppress(_SpentError):
        minimize(error, first, method="Nelder-Mead", bounds=[(0, 1)] * len(free), options=options)
    return trials


def _probes(trials: list[Trial]) -> Iterator[tuple[Array, list[int]]]:
    """Starts that hold one parameter far from its best value, and leave the others to make up for it."""
    best = best_of(trials).point
    for held in range(len(best)):
        for target in (best[held] - FAR, best[held] + FAR):
            if 0 <= target <= 1:
                near = [trial for trial in trials if abs(trial.point[held] - target) < FAR / 2]
                start = (best_of(near).point if near else best).copy()
                start[held] = target
                yield start, [axis for axis in range(len(best)) if axis != held]


def explore(objective: Objective, size: int, seed: int, workers: int, report: Callable[[float], None]) -> list[Trial]:
    """Every point tried. Work is counted, not timed, so a seed gives the same trials on any machine."""
    with ThreadPoolExecutor(workers) as pool:
        each: Map = map if workers == 1 else pool.map
        trials = _evolve(objective, size, seed, each, report)
        work = _MOST_WORK * (_POLISHED - _EVOLVED)
        trials += _descend(objective, best_of(trials).point, list(range(size)), _POLISH_RUNS * size, work)
        report(_POLISHED)
        probes = list(_probes(trials))
        work = _MOST_WORK * (1 - _POLISHED) / len(probes)
        descents = each(lambda probe: _descend(objective, probe[0], probe[1], _PROBE_RUNS * size, work), probes)
        for done, found in enumerate(descents):
            trials += found
            report(_POLISHED + (1 - _POLISHED) * (done + 1) / (len(probes) + 1))
    return trials
