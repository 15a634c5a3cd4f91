"""Reading a million rows, beside a bare pass of csv.reader; the GSS fit, beside simpler models; and both through
the server, with another user's slider beside the same slider on an idle server."""

import gzip
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pandas
import pyreadstat
import rdata
import requests

from benchmarks.report import row
from cvdash import engine, fit, read_survey
from tests.servers import Dashboard

ROWS = 1_000_000
SLIDER_SECONDS = 0.05
BARE = "import csv; assert sum(1 for _ in csv.reader(open(path, newline=''))) > rows"
READER = "import cvdash; survey = cvdash.read_survey(path); assert survey.rows == rows and survey.weight"
PEAKS = (
    "import resource; own = int(open('/proc/self/status').read().partition('VmHWM:')[2].split()[0]); "
    "print(own + resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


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
    """Seconds and peak megabytes, start-up included. The peak of any child process is added."""
    script = f"path, rows = {str(path)!r}, {ROWS}; {code}; {PEAKS}"
    start = time.perf_counter()
    kilobytes = subprocess.check_output([sys.executable, "-c", script], text=True)
    return time.perf_counter() - start, int(kilobytes) / 1024


def reading(path: Path) -> None:
    seconds, megabytes = whole_process(BARE, path)
    row(f"Baseline: csv.reader over a million rows, {path.stat().st_size / 1e6:.0f} MB", seconds, "s")
    row("  peak memory", megabytes, "MB")
    seconds, megabytes = whole_process(READER, path)
    row("read_survey, with weights and waves", seconds, "s", most=10)
    row("  peak memory", megabytes, "MB", most=1000)


def other_formats(path: Path) -> None:
    """The same rows."""
    frame = pandas.read_csv(path)
    small = frame.astype({name: "int8" for name in frame if name.startswith(("q", "pol"))} | {"year": "int16"})
    writers: dict[str, Callable[[Path], object]] = {
        "csv.gz": lambda target: target.write_bytes(gzip.compress(path.read_bytes(), 1)),
        "parquet": frame.to_parquet,
        "dta": partial(small.to_stata, write_index=False),
        "sav": partial(pyreadstat.write_sav, frame, row_compress=True),
        "rds": partial(rdata.write_rds, data=frame),
    }
    for ending, write in writers.items():
        write(target := path.with_suffix(f".{ending}"))
        seconds, megabytes = whole_process(READER, target)
        row(f"read_survey, the same as .{ending}", seconds, "s", most=10)
        row("  peak memory", megabytes, "MB", most=1000)


def fitting() -> None:
    engine.wait_for_compiler()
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
    for later in result.comparisons[1:]:
        row(f"Later waves: error of the two outlets, from {later.start}", later.model, "")
        row(f"Baseline: error of the wave of {later.start}, unchanged", later.unchanged, "")


def beside_a_slider(url: str, name: str, work: Callable[[], object], most: float | None) -> None:
    """Times the work, and meanwhile twenty slider changes a second, none of which the cache can answer."""
    waits = []
    with ThreadPoolExecutor(1) as pool, requests.Session() as session:
        start, working = time.perf_counter(), pool.submit(work)
        while not working.done():
            sent = time.perf_counter()
            change = {"link": f"open_mindedness={0.3 + sent % 1 / 100}"}
            session.post(f"{url}/ui/view", json=change).raise_for_status()
            waits.append(time.perf_counter() - sent)
            time.sleep(max(SLIDER_SECONDS - waits[-1], 0))
        working.result()
        row(name, time.perf_counter() - start, "s", most=most)
    row("  a slider meanwhile, median", 1000 * float(np.median(waits)), "ms")
    row("  a slider meanwhile, p95", 1000 * float(np.percentile(waits, 95)), "ms", most=most and 300)


def through_the_server(path: Path) -> None:
    # Sent as a user's own survey, which is never cached.
    gss = {key: read_survey("gss").to_dict()[key] for key in ("edges", "waves")}
    upload = b"{}\n" + path.read_bytes()
    errors: list[float] = []

    def fit_gss() -> None:
        answer = requests.post(f"{server.url}/ui/fit", json={"survey": gss, "media": True, "until": "2008"})
        errors.append(json.loads(answer.text.splitlines()[-1])["result"]["errors"]["fitted"]["model"])

    def read_upload() -> None:
        assert requests.post(f"{server.url}/ui/survey", upload).json()["rows"] == ROWS

    # One worker, so that the slider shares it with the long work.
    with Dashboard(workers=1) as server:
        beside_a_slider(server.url, "Baseline: an idle server", partial(time.sleep, 5), None)
        beside_a_slider(server.url, "Server: a million rows uploaded and read", read_upload, 10)
        beside_a_slider(server.url, "Server: GSS 1974–2008, two outlets", fit_gss, 20)
    row("  error on the fitted waves", errors[0], "", most=0.026)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        respondents = Path(folder) / "respondents.csv"
        write_respondents(respondents)
        reading(respondents)
        other_formats(respondents)
        fitting()
        through_the_server(respondents)
