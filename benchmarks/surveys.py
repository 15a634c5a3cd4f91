"""Reading a million rows, beside a bare pass of csv.reader; and the GSS fit, beside simpler models."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.report import row
from cvdash import fit
from cvdash.model.engine import warm_up

ROWS = 1_000_000
BARE = "import csv; assert sum(1 for _ in csv.reader(open(path, newline=''))) > rows"
READER = "import cvdash; survey = cvdash.read_survey(path); assert survey.rows == rows and survey.weight"


def write_respondents(path: Path) -> None:
    """Nearly every weight is different, which is the reader's worst case."""
    chance = np.random.default_rng(0)
    columns = {
        "id": np.arange(ROWS),
        "year": chance.integers(1974, 2025, ROWS),
        "polviews": chance.choice([*range(1, 8), -8, 99], ROWS),
        "wtssps": chance.lognormal(0, 0.5, ROWS),
        **{f"q{number}": chance.integers(1, 100, ROWS) for number in range(6)},
    }
    table = np.column_stack(list(columns.values()))
    np.savetxt(path, table, fmt="%.9g", delimiter=",", header=",".join(columns), comments="")


def whole_process(code: str, path: Path) -> tuple[float, float]:
    """Seconds and peak megabytes, start-up included."""
    script = f"path, rows = {str(path)!r}, {ROWS}; {code}; print(open('/proc/self/status').read())"
    start = time.perf_counter()
    status = subprocess.check_output([sys.executable, "-c", script], text=True)
    return time.perf_counter() - start, int(status.partition("VmHWM:")[2].split()[0]) / 1024


def reading() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "respondents.csv"
        write_respondents(path)
        seconds, megabytes = whole_process(BARE, path)
        row(f"Baseline: csv.reader over a million rows, {path.stat().st_size / 1e6:.0f} MB", seconds, "s")
        row("  peak memory", megabytes, "MB")
        seconds, megabytes = whole_process(READER, path)
        row("read_survey, with weights and waves", seconds, "s", most=10)
        row("  peak memory", megabytes, "MB", most=1000)


def fitting() -> None:
    warm_up()
    for name, media, workers in (
        ("Baseline: GSS 1974–2008, the paper's model", False, 1),
        ("GSS 1974–2008, two outlets, one thread", True, 1),
        ("GSS 1974–2008, two outlets, two threads", True, 2),
    ):
        start = time.perf_counter()
        result = fit("gss", media=media, until=2008, workers=workers)
        row(name, time.perf_counter() - start, "s", most=20 if media else None)
        row("  error on the fitted waves", result.fitted.model, "", most=0.026 if media else None)
    row("Baseline: error of the first wave, unchanged", result.fitted.unchanged, "")
    assert result.held_out
    row("Later waves: error of the two outlets", result.held_out.model, "")
    row("Baseline: error of the last fitted wave, unchanged", result.held_out.unchanged, "")


if __name__ == "__main__":
    reading()
    fitting()
