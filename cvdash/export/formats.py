"""Every form in which a run can be saved, for the page and the command line alike."""

import json
import pprint
from collections.abc import Callable, Iterable
from typing import NamedTuple

from cvdash.export import player, tables
from cvdash.model.run import Run


class Format(NamedTuple):
    file_name: str
    """Fixed, so that no user's text reaches a header or a file system."""
    media_type: str
    write: Callable[[Run, bool], Iterable[str]]
    """Takes the run, and whether the density is wanted."""


def _python(run: Run, _density: bool) -> Iterable[str]:
    # A repr is a literal whatever a name holds.
    fields = pprint.pformat(run.scenario.to_dict(), sort_dicts=False, width=100).replace("\n", "\n    ")
    yield f'''"""Reproduces a run of the Candidate Voter Dynamics model. Needs the cvdash package."""

import cvdash

scenario = cvdash.Scenario.from_dict(
    {fields}
)
run = cvdash.simulate(scenario)

print("Final positions:", run.final.positions)
print("Final shares:", run.final.shares)
# run.time, run.positions, run.shares and run.density are NumPy arrays; run.plot().show() draws them.
'''


FORMATS = {
    "csv": Format(
        "cvdash-run.csv",
        "text/csv",
        lambda run, density: tables.csv_lines((tables.density_rows if density else tables.run_rows)(run)),
    ),
    "json": Format(
        "cvdash-run.json",
        "application/json",
        lambda run, density: [json.dumps(run.to_dict(density=density), allow_nan=False), "\n"],
    ),
    "scenario": Format(
        "cvdash-scenario.json", "application/json", lambda run, _: [json.dumps(run.scenario.to_dict(), indent=2), "\n"]
    ),
    "python": Format("cvdash_run.py", "text/x-python", _python),
    "html": Format("cvdash-run.html", "text/html", lambda run, _: [player.page(run)]),
}
