"""Fitting one election, or all the bundled ones."""

from collections.abc import Sequence
from functools import cache

from cvdash.calibration.elections import bundled, search
from cvdash.calibration.elections.election import Election, Parameters
from cvdash.calibration.elections.result import ElectionFit
from cvdash.scenario import Scenario


@cache
def without(year: int) -> Parameters:
    """The best for all the other bundled elections together."""
    return search.best([bundled.election(other) for other in bundled.years() if other != year])


def fit(election: Election) -> ElectionFit:
    held_out = without(election.year) if election.year else None
    return ElectionFit(election, search.best([election]), search.best([election], Scenario().smoothing), held_out)


def fit_all() -> list[ElectionFit]:
    return [fit(bundled.election(year)) for year in bundled.years()]


def parameters_of(fits: Sequence[ElectionFit]) -> list[list[Parameters | None]]:
    """All that took time to find, in a form that JSON can carry from one process to another."""
    return [[each.parameters, each.at_default_smoothing, each.held_out] for each in fits]


def from_parameters(found: Sequence[Sequence[Sequence[float]]]) -> list[ElectionFit]:
    """What `fit_all` gave, from its `parameters_of`."""
    return [
        ElectionFit(bundled.election(year), *(Parameters(*pair) for pair in pairs))
        for year, pairs in zip(bundled.years(), found, strict=True)
    ]
