"""Sweeps and thresholds from Python, beside the same cells run one at a time."""

from functools import partial

import numpy as np

from benchmarks.engine import beside_released, from_cold, peak_megabytes, plain_numpy
from benchmarks.report import milliseconds, row
from cvdash import Scenario, engine, ensemble, sweep, thresholds
from cvdash.compiled import voter_cache
from cvdash.model.effort import Effort

FIGURE_3 = np.linspace(0.9, 1.3, 40)
MAP = {"open_mindedness": np.linspace(0.1, 0.6, 100), "loyalty": np.linspace(0.5, 2, 100)}


def one_at_a_time() -> list[list[float]]:
    """Endings only, as in a sweep: no frames are recorded."""
    endings = []
    for loyalty in FIGURE_3:
        voter_cache.clear()
        endings.append(engine.final(Scenario(loyalty=loyalty), Effort()).positions)
    return endings


def csv_megabytes(side: int) -> float:
    """Peak memory of `cvdash sweep` over a square of cells, each so small that their number is what counts."""
    words = ["sweep", "particles=10&duration=0.1", "--format", "csv"]
    words += ["--vary", f"open_mindedness=0.1:0.6:{side}", "--vary", f"loyalty=0.5:2:{side}"]
    return peak_megabytes(
        f"import os, sys, cvdash.cli; sys.stdout = open(os.devnull, 'w'); assert not cvdash.cli.main({words})"
    )


def main() -> None:
    figure = partial(sweep, Scenario(), {"loyalty": FIGURE_3})
    swept = [cell["positions"] for cell in figure().to_dict()["cells"]]
    assert np.allclose(swept, one_at_a_time()), "the baseline must compute the same cells"
    plain = milliseconds(lambda: [plain_numpy() for _ in FIGURE_3], 1)
    row("Baseline: 40 runs in plain NumPy, all pairs, 100 particles", plain, "ms")
    row("Baseline: Figure 3's 40 points, one ending at a time", milliseconds(one_at_a_time, 5), "ms")
    row("Figure 3's 40 points, as a sweep", milliseconds(from_cold(figure)), "ms", most=100)
    threshold = from_cold(partial(thresholds, Scenario(), "loyalty", 0.9, 1.3))
    row("Its threshold, with sensitivities", milliseconds(threshold), "ms")
    polls = from_cold(partial(ensemble, Scenario(), sample=1000, draws=200))
    row("An ensemble of 200 polls of 1,000 people", milliseconds(polls, 5), "ms", most=1000)
    one, two = (milliseconds(from_cold(partial(sweep, Scenario(), MAP, workers=count)), 3) / 1000 for count in (1, 2))
    row("Baseline: 100 x 100 over open-mindedness and loyalty, one core", one, "s")
    row("  on two cores", two, "s", most=10)
    row("  two cores against one", one / two, "times", least=1.5)
    grid = {path: values.tolist() for path, values in MAP.items()}
    beside_released("the same 100 x 100", f"cvdash.sweep(cvdash.Scenario(), {grid})", repeats=1, turns=2)
    few = csv_megabytes(100)
    row("Baseline: peak memory of a sweep to CSV, 10,000 cells", few, "MB")
    row("  with 250,000 cells, against that", csv_megabytes(500) / few, "times", most=1.1)


if __name__ == "__main__":
    main()
