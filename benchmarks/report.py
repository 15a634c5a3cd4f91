"""Timing, and the table that every benchmark prints."""

import statistics
import time
from collections.abc import Callable


def milliseconds(call: Callable[[], object], repeats: int = 30) -> float:
    """The median of `repeats` calls, after one to warm up."""
    call()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times)


def ratio(call: Callable[[], object], baseline: Callable[[], object], repeats: int = 30) -> float:
    """The median time of `call` over that of `baseline`, taken in turns so that both see the same machine."""
    return statistics.median(milliseconds(call, 1) / milliseconds(baseline, 1) for _ in range(repeats))


def row(what: str, value: float, unit: str, *, most: float | None = None, least: float | None = None) -> None:
    """One measurement. With neither `most` nor `least` it is a baseline."""
    target = f"at most {most:g}" if most is not None else f"at least {least:g}" if least is not None else ""
    missed = (most is not None and value > most) or (least is not None and value < least)
    figure = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    print(f"{what:<66}{figure:>9} {unit:<9}{target}{'  MISSED' if missed else ''}", flush=True)
