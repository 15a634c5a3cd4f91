"""What the candidates aim for, as the charts show it: the median voter, and the words on the vote landscape."""

from typing import Any, NamedTuple

import numpy as np

from cvdash.analysis.words import names
from cvdash.arrays import Array
from cvdash.model.geometry import as_rows
from cvdash.model.median import median
from cvdash.runs import Run
from cvdash.runs.run import voters_of
from cvdash.scenario import Scenario
from cvdash.scenario.fields import Candidate

# The median moves smoothly, and most of all early on, so it is found at these parts of the run and interpolated.
_PARTS_OF_THE_RUN = np.linspace(0, 1, 17) ** 2


class _Words(NamedTuple):
    title: str
    height: str
    summit: str
    """The label of the highest point."""


_LANDSCAPES = {
    "votes": _Words("Share if here", "the share that {who} would get there", "best: about {percent}%"),
    "win": _Words("Chance of winning", "the chance that {who} would win from there", "best: about {percent}%"),
    "base": _Words("Nearness to own voters", "how near {who} would be to their own voters’ middle", "own voters"),
    "leader": _Words("Nearness to the leader", "how near {who} would be to the leader", "the leader"),
}


def is_median_marked(scenario: Scenario) -> bool:
    """The median voter theorem does not hold in the plane, so there it is marked only if other rules are in use."""
    other_rules = scenario.system != "plurality" or any(each.strategy != "votes" for each in scenario.candidates)
    return scenario.dimensions == 1 or other_rules


def median_path(run: Run) -> Array:
    """A row for each frame, with the median voter's coordinates."""
    times = np.unique(_PARTS_OF_THE_RUN * run.final.time)
    found = as_rows(np.array(voters_of(run).each(times, lambda _, x, w: median(x, w, run.scenario.smoothing))))
    return np.column_stack([np.interp(run.time, times, along) for along in found.T])


def _climbs(candidate: Candidate) -> str:
    """As in `runs.landscapes`, one who holds their ground heads for no point, and is shown their share."""
    return "votes" if candidate.fixed and candidate.strategy != "win" else candidate.strategy


def landscape_words(scenario: Scenario) -> dict[str, Any]:
    """For the line's chart, which has every candidate's landscape; and under `each`, for the map, which has one."""
    strategies = [_climbs(candidate) for candidate in scenario.candidates]
    used = list(dict.fromkeys(strategies)) or ["votes"]
    axis, height, _ = _LANDSCAPES[used[0]]
    note, about = f"lines: {height.format(who='each')}", height.format(who="a candidate")
    if len(used) > 1:
        owners = {name: names(scenario, (k for k, own in enumerate(strategies) if own == name)) for name in used}
        axis, note = "What each one climbs", "lines: what each one climbs"
        about = "; ".join(_LANDSCAPES[strategy].height.format(who=who) for strategy, who in owners.items())
    primary = " Before the primaries, that is within their party." if scenario.primary is not None else ""
    conviction = " Conviction also draws them back." if any(each.conviction for each in scenario.candidates) else ""
    climbing = f"Each candidate climbs their own.{conviction}{primary}"
    return {
        "axis": axis,
        "note": note,
        "about": f"A vote landscape shows, for each place, {about}. {climbing}",
        "each": [_LANDSCAPES[strategy]._asdict() for strategy in strategies],
    }
