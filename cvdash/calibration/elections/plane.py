"""A bundled election on two issues, jobs and abortion, for the years in which voters placed the candidates on both."""

import numpy as np

from cvdash.calibration.elections import bundled
from cvdash.calibration.elections.election import Election, bin_edges, climbing, opinion_at, short
from cvdash.scenario import Scenario

_ISSUES = {"Jobs": ("x", range(1, 8)), "Abortion": ("y", range(1, 5))}
"""Each one's column in the tables, and its scale."""


def _places(election: Election) -> dict[str, list[float]]:
    """By party, on the model's axes."""
    rows = bundled.rows_of("anes_jobs_abortion_candidates", election.year) if election.year else []
    return {row["party"]: [opinion_at(float(row[column]), scale) for column, scale in _ISSUES.values()] for row in rows}


def left_out(election: Election) -> list[str]:
    """The candidates whom voters were not asked to place."""
    return [party.name for party in election.parties if party.column not in _places(election)]


def scenario(election: Election, loyalty: float) -> Scenario | None:
    """As `Election.scenario`, with the plane's own smoothing; None if no candidate has a place in the plane."""
    places = _places(election)
    if not (election.year and places):
        return None
    weights = np.zeros([len(scale) for _, scale in _ISSUES.values()])
    for row in bundled.rows_of("anes_jobs_abortion", election.year):
        weights[tuple(scale.index(int(row[column])) for column, scale in _ISSUES.values())] = float(row["share"])
    edges = [short(bin_edges(bins)) for bins in weights.shape]
    return Scenario(
        dimensions=2,
        axes=list(_ISSUES),
        open_mindedness=0,
        loyalty=loyalty,
        electorate={"shape": "histogram", "edges": edges, "weights": short(weights)},
        candidates=[climbing(party, places[party.column]) for party in election.parties if party.column in places],
    )
