"""Every form in which a run can be saved, for the page and the command line alike."""

import json
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from cvdash.export import player, scripts, tables
from cvdash.runs import Run
from cvdash.runs.counts import count


class Format(NamedTuple):
    file_name: str
    """Fixed, so that no user's text reaches a header or a file system."""
    media_type: str
    write: Callable[[Run, bool], Iterable[str]]
    """Takes the run, and whether the density is wanted."""
    has_density: bool = False


def json_with_density(run: Run, separators: tuple[str, str] = (", ", ": ")) -> Iterator[str]:
    """The JSON of `run.to_dict(density=True)`, a frame at a time. As one list, the density can take 100 MB."""
    encode, (comma, colon) = json.JSONEncoder(separators=separators, allow_nan=False).encode, separators
    yield encode({**run.to_dict(), "grid": run.grid.tolist()}).removesuffix("}") + f'{comma}"density"{colon}['
    for index, frame in enumerate(run.density):
        yield (comma if index else "") + encode(frame.tolist())
    yield "]}"


def _json(run: Run, density: bool) -> Iterator[str]:
    yield from json_with_density(run) if density else [json.dumps(run.to_dict(), allow_nan=False)]
    yield "\n"


def _csv(run: Run, density: bool) -> Iterator[str]:
    return tables.density_csv(run) if density else tables.csv_lines(tables.run_rows(run))


FORMATS = {
    "csv": Format("cvdash-run.csv", "text/csv", _csv, has_density=True),
    "json": Format("cvdash-run.json", "application/json", _json, has_density=True),
    "scenario": Format(
        "cvdash-scenario.json", "application/json", lambda run, _: [json.dumps(run.scenario.to_dict(), indent=2), "\n"]
    ),
    "python": Format("cvdash_run.py", "text/x-python", lambda run, _: [scripts.of_run(run.scenario)]),
    "html": Format("cvdash-run.html", "text/html", lambda run, _: [player.page(run)]),
    "count": Format("cvdash-count.csv", "text/csv", lambda run, _: tables.csv_lines(tables.count_rows(count(run)))),
}
