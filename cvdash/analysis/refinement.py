"""The same electorate, with more particles."""

import numpy as np

from cvdash.model import electorate
from cvdash.scenario import InputError, Scenario


def with_particles(scenario: Scenario, particles: int) -> Scenario:
    """A poll keeps the same people.

    On the line, its seed sees to that: each draw is a quantile of the electorate, whatever the particles. In the plane
    the same draws would land elsewhere in y, so the poll is turned into a histogram over its own cells.
    """
    finer = scenario.with_changes({"particles": particles})
    if scenario.dimensions == 1 or not scenario.sample or particles == scenario.particles:
        return finer
    cells = electorate.cells_per_axis(scenario)
    histogram = {
        "shape": "histogram",
        "edges": [np.linspace(low, high, cells + 1).tolist() for low, high in electorate.bounds(scenario)],
        "weights": electorate.particles(scenario)[1].reshape(cells, cells).tolist(),
    }
    try:
        return Scenario.from_dict(finer.to_dict() | {"electorate": histogram, "sample": None, "seed": 0})
    except InputError:
        message = "This poll reaches farther than a histogram may, so it cannot be kept with more particles."
        raise InputError("sample", f"{message} Use narrower camps, or move them toward the middle.") from None
