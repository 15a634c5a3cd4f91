"""What a table's numbers are, going by how they add up: counts, or parts of a row, of a column or of everyone."""

import numpy as np

from cvdash.arrays import Array

TOLERANCE = 0.02
"""How far a row may be from adding up."""
NEAR = 0.15
_ROUNDED_SHARE = 0.005
# The most that rounding to whole percentages may move the size of a party that is worked out from them.
_MOST_DOUBT = 0.05


def is_whole(total: float, tolerance: float) -> bool:
    """Whether it is about 1, or about 100."""
    return any(abs(total / whole - 1) <= tolerance for whole in (1, 100))


def in_proportion_to(totals: Array, shares: Array) -> bool:
    return np.allclose(totals / totals.sum(), shares, rtol=TOLERANCE, atol=_ROUNDED_SHARE)


def expected_totals(totals: Array, shares: Array, counts: Array | None, in_percent: bool) -> tuple[Array | None, str]:
    """What each row's votes should add up to, and why; None for counts that nothing in the table checks."""
    fractions, percentages = (np.ones_like(totals), "as fractions"), (np.full_like(totals, 100), "as percentages")
    # The votes may be parts of the whole electorate, and not of each row.
    in_proportion = in_proportion_to(totals, shares)
    if in_proportion and is_whole(totals.sum(), TOLERANCE):
        return None, ""
    if in_percent:
        return percentages
    if counts is not None:
        units = [fractions, percentages, (counts, "its count")]
        return min(units, key=lambda unit: np.mean(np.abs(totals - unit[0]) / (totals + unit[0])))
    usual = np.median(totals)
    if usual < 2:
        return fractions
    # Counts would differ from row to row, as the shares do.
    alike = np.median(np.abs(totals / usual - 1)) < NEAR
    return percentages if alike and abs(usual - 100) < 50 and not in_proportion else (None, "")


def are_parts_of_columns(cast: Array) -> bool:
    """Whether each column that has any votes adds up to 1, or each to 100. Every cell may have been rounded."""
    totals = cast.sum(0)[cast.any(0)]
    return any(np.allclose(totals, whole, rtol=TOLERANCE + 0.002 * len(cast)) for whole in (1, 100))


def are_counts(cast: Array) -> bool:
    """Whether the numbers are whole, and too large to be percentages of rows or of columns."""
    return cast.sum(1).max() > 100 * (1 + NEAR) and not (cast % 1).any() and not are_parts_of_columns(cast)


def total_among(votes: Array, rest: Array) -> int | None:
    """The column of `votes` that is the sum of the others in every row, with or without any column of the `rest`."""
    place = int(votes.sum(0).argmax())
    others = votes.sum(1) - votes[:, place]
    beside = [0, rest.sum(1), *rest.T]
    return place if any(np.allclose(votes[:, place], others + each, rtol=TOLERANCE) for each in beside) else None


def column_sizes(cast: Array, shares: Array) -> Array | None:
    """For parts of columns, each column's share of everyone; None if the table does not settle it.

    The people at a point are the sum, over the columns, of the column's size times its part there.
    """
    from scipy.optimize import nnls

    used = cast.any(0)
    parts = cast[:, used] / cast[:, used].sum(0)
    # With this singular value small, some columns are so alike that their sizes could be traded for one another.
    if len(parts) < used.sum() or np.linalg.svd(parts, compute_uv=False)[-1] < _ROUNDED_SHARE / 2 / _MOST_DOUBT:
        return None
    sizes = np.zeros(cast.shape[1])
    sizes[used] = nnls(parts, shares)[0]
    agrees = np.allclose(parts @ sizes[used], shares, rtol=0, atol=3 * _ROUNDED_SHARE)
    return sizes if agrees and sizes[used].all() else None
