"""Fitting one election, or all the bundled ones.

The searches for the bundled elections take several seconds, so their results ship in tables/fits.csv. A test repeats
them, and `python -m cvdash.calibration.elections` prints the table afresh.
"""

from cvdash.calibration.elections import bundled, search
from cvdash.calibration.elections.election import Election, Parameters
from cvdash.calibration.elections.result import ElectionFit
from cvdash.scenario import Scenario


def fit(election: Election) -> ElectionFit:
    """Any election: a user's table, or a bundled one in which candidates may have been moved."""
    return _fit(election, shipped(election.year).held_out if election.year else None)


def _fit(election: Election, held_out: Parameters | None) -> ElectionFit:
    return ElectionFit(election, search.best([election]), search.best([election], Scenario().smoothing), held_out)


def shipped(year: int) -> ElectionFit:
    """A bundled election's fit, from the table."""
    election = bundled.election(year)
    rows = {row["search"]: row for row in bundled.rows_of("fits", year)}
    found = {name: Parameters(float(row["loyalty"]), float(row["smoothing"])) for name, row in rows.items()}
    return ElectionFit(election, **found)


def fit_all() -> list[ElectionFit]:
    return [shipped(year) for year in bundled.years()]


def recomputed(year: int) -> ElectionFit:
    """What `shipped` should give, with no use of the table."""
    others = [bundled.election(other) for other in bundled.years() if other != year]
    return _fit(bundled.election(year), search.best(others))
