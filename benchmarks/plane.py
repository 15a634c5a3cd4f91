"""Runs and a map in the plane, beside plain NumPy."""

import itertools
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.engine import from_cold, run_megabytes
from benchmarks.report import milliseconds, ratio, row
from cvdash import Scenario, simulate, sweep
from cvdash.arrays import Array
from cvdash.model import electorate

DEFAULT = Scenario(dimensions=2)
MAP = {"open_mindedness": np.linspace(0.1, 1.2, 40), "loyalty": np.linspace(0.2, 1.5, 40)}


def all_pairs() -> tuple[Array, Array]:
    """One evaluation of the default voters' velocities, in double precision."""
    points, weight = electorate.particles(DEFAULT)
    x, y = points.T
    dx, dy = x - x[:, None], y - y[:, None]
    eta = np.maximum(1 - np.sqrt(dx * dx + dy * dy) / DEFAULT.open_mindedness, 0)
    return (eta * dx) @ weight, (eta * dy) @ weight


def run(**changes: object) -> Callable[[], object]:
    return from_cold(partial(simulate, DEFAULT.with_changes(changes)))


def changing(path: str, low: float, high: float) -> Callable[[], object]:
    """Each call is a run that has not been made before, with the voters in the cache."""
    values = itertools.cycle(np.linspace(low, high, 31))
    return lambda: simulate(DEFAULT.with_changes({path: next(values)}))


def main() -> None:
    row("Baseline: 100 all-pairs evaluations in NumPy, 1,600 particles", 100 * milliseconds(all_pairs, 9), "ms")
    row("Default run in the plane, every cache empty", milliseconds(run()), "ms", most=50)
    row("  faster than the baseline", 100 * ratio(all_pairs, run(), 9), "times", least=60)
    row("  and its density, on request", milliseconds(lambda: simulate(DEFAULT).density, 5), "ms")
    row("A change to loyalty", milliseconds(changing("loyalty", 0.3, 1.5)), "ms", most=15)
    row("A change to a candidate's start", milliseconds(changing("candidates.0.start.1", -1, 1)), "ms", most=15)
    row("6,400 particles, against 1,600", ratio(run(particles=6400), run(), 3), "times")
    row("25,600 particles", milliseconds(run(particles=25_600), 1) / 1000, "s", most=10)
    row("  peak memory of its process", run_megabytes("dimensions=2&particles=25600"), "MB", most=500)
    whole_map = from_cold(partial(sweep, DEFAULT, MAP))
    row("40 x 40 over open-mindedness and loyalty", milliseconds(whole_map, 1) / 1000, "s", most=10)


if __name__ == "__main__":
    main()
