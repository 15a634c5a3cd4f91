"""A user's table of cells as an election."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from cvdash.analysis.elections.election import ABSTAIN, Election, ElectionError, Party
from cvdash.model.jit import Array
from cvdash.scenario.errors import show
from cvdash.scenario.fields import MOST_CANDIDATES

FEWEST_POINTS, MOST_POINTS = 3, 21
FEWEST_PARTIES = 2
TOLERANCE = 0.02
"""How far a row may be from adding up."""

TEMPLATE = """position,share,Left,Centre,Right,other,abstain
1,10%,72%,6%,1%,1%,20%
2,22%,55%,22%,4%,1%,18%
3,34%,20%,38%,18%,2%,22%
4,23%,4%,21%,57%,1%,17%
5,11%,1%,5%,74%,2%,18%
"""
"""Made-up figures."""

_ROLES = {
    **{name: name for name in ("position", "share", "count", ABSTAIN, "other")},
    **dict.fromkeys(("abstained", "abstention", "abstentions", "did not vote"), ABSTAIN),
    "others": "other",
    "n": "n",
    **dict.fromkeys(("year", "label", "total"), "unused"),
}
_NEAR = 0.15
_ROUNDED_SHARE, _ROUNDED_STEP = 0.005, 0.05
_NOBODY = ("", "-", "–", "—")

Numbers = Callable[[Sequence[str], bool], Array]
"""Reads cells, with NaN for what is no number. It is told whether whole numbers are expected."""


class _Columns(NamedTuple):
    roles: dict[str, int]
    parties: list[int]


def _error(message: str) -> ElectionError:
    return ElectionError("table", message)


def _role(heading: str) -> str | None:
    return _ROLES.get(heading.casefold().removesuffix("(%)").strip(" %"))


def _header_and_points(
    header: Sequence[str], rows: Sequence[Sequence[str]]
) -> tuple[Sequence[str], list[Sequence[str]]]:
    """The survey reader takes a header with parties such as Left and Liberal for answers, and keeps footnotes."""
    if "position" not in map(_role, header) and rows and "position" in map(_role, rows[0]):
        header, rows = rows[0], rows[1:]
        if len(set(header)) < len(header) or "" in header:
            raise _error(f"Each column needs a heading of its own, but they are {show(list(header))}.")
    return header, [row for row in rows if any(row[1:]) or not any(map(str.isalpha, row[0]))]


def _columns(header: Sequence[str]) -> _Columns:
    found = _Columns({}, [])
    for index, heading in enumerate(header):
        role = _role(heading)
        if role is None:
            found.parties.append(index)
        elif role != "unused" and found.roles.setdefault(role, index) != index:
            raise _error(
                f"The table has two columns for {role}: {show(header[found.roles[role]])} and {show(heading)}."
            )
    if "n" in found.roles:
        found.roles.setdefault("count", found.roles["n"])
    seen = f"Its headings are {show(list(header))}."
    if "position" not in found.roles:
        raise _error(f"The table has no column 'position', for the points of the scale. {seen}")
    if not {"share", "count"} & found.roles.keys():
        raise _error(f"The table has no column 'share' or 'count', for how many people are at each point. {seen}")
    if ABSTAIN not in found.roles:
        raise _error(f"The table has no column '{ABSTAIN}'. Loyalty cannot be fitted without the abstainers. {seen}")
    return found


def _check_scale(points: Array) -> None:
    steps = np.diff(points)
    if not steps.all():
        raise _error(f"The position {points[steps.argmin()]:g} has more than one row.")
    if not np.allclose(steps, steps.min(), rtol=_ROUNDED_STEP, atol=0):
        low, high = points[steps.argmax() :][:2]
        raise _error(
            f"The positions must be evenly spaced, but {high:g} follows {low:g}. "
            "If nobody is at a point, give it a row of zeros."
        )


def _expected_totals(totals: Array, shares: Array, counts: Array | None, in_percent: bool) -> tuple[Array | None, str]:
    """What each row's votes should add up to, and why; None for counts that nothing in the table checks."""
    fractions, percentages = (np.ones_like(totals), "as fractions"), (np.full_like(totals, 100), "as percentages")
    # The votes may be parts of the whole electorate, and not of each row.
    in_proportion = np.allclose(totals / totals.sum(), shares, rtol=TOLERANCE, atol=_ROUNDED_SHARE)
    if in_proportion and any(abs(totals.sum() / whole - 1) <= TOLERANCE for whole in (1, 100)):
        return None, ""
    if in_percent:
        return percentages
    if counts is not None:
        units = [fractions, percentages, (counts, "its count")]
        return min(units, key=lambda unit: np.median(np.abs(totals - unit[0]) / (totals + unit[0])))
    usual = np.median(totals)
    if usual < 2:
        return fractions
    # Counts would differ from row to row, as the shares do.
    alike = np.median(np.abs(totals / usual - 1)) < _NEAR
    return percentages if alike and abs(usual - 100) < 50 and not in_proportion else (None, "")


def _check_totals(points: Array, totals: Array, expected: Array, why: str) -> None:
    for point, total, wanted in zip(points, totals, expected, strict=True):
        if abs(total - wanted) > (TOLERANCE + 1e-9) * wanted:
            raise _error(
                f"The row for position {point:g} does not add up: its votes and abstainers come to {total:g}, "
                f"which is over {TOLERANCE:.0%} from {wanted:g} ({why})."
            )


def election_in(
    header: Sequence[str], rows: Sequence[Sequence[str]], numbers: Numbers, placed: Collection[str] = ()
) -> Election:
    """The parties have no places yet. One with no votes is left out, unless it is among those to be `placed`."""
    header, rows = _header_and_points(header, rows)
    roles, parties = _columns(header)
    if not FEWEST_POINTS <= len(rows) <= MOST_POINTS:
        raise _error(
            f"The table has {len(rows):,} rows, but needs one for each point of a scale "
            f"of {FEWEST_POINTS} to {MOST_POINTS} points."
        )

    def read(columns: Sequence[int], *, whole: bool, may_be_blank: bool = True) -> Array:
        """Read together, so that one column's way of writing numbers settles another's."""
        cells = ["0" if may_be_blank and row[k] in _NOBODY else row[k] for row in rows for k in columns]
        values = numbers(cells, whole).reshape(len(rows), len(columns))
        for row, column in np.argwhere(~np.isfinite(values) | (may_be_blank & (values < 0))):
            where = f"In row {row + 1}, {show(header[columns[column]])} is {show(rows[row][columns[column]])}"
            raise _error(f"{where}, but must be a number{', 0 or more' if may_be_blank else ''}.")
        return values

    points = read([roles["position"]], whole=False, may_be_blank=False)[:, 0]
    order = np.argsort(points)
    points = points[order]
    _check_scale(points)
    counts = read([roles["count"]], whole=True)[order, 0] if "count" in roles else None
    sizes = read([roles["share"]], whole=False)[order, 0] if "share" in roles else counts
    assert sizes is not None
    if not 0 < sizes.sum() < 1e15:
        raise _error(f"The column {'share' if 'share' in roles else 'count'} adds up to {sizes.sum():g}.")
    shares, peopled = sizes / sizes.sum(), sizes > 0

    choices = [*parties, roles[ABSTAIN], *([roles["other"]] if "other" in roles else [])]
    cast = read(choices, whole=False)[order]
    if not any(abs(np.median(cast.sum(1)[peopled]) / whole - 1) < _NEAR for whole in (1, 100)):
        # Counts, in which 1,234 is a whole number.
        cast = read(choices, whole=True)[order]
    if not cast[peopled, len(parties)].any():
        raise _error(
            f"Nobody in the table abstains: '{ABSTAIN}' is 0 throughout. Loyalty cannot be fitted without them."
        )
    totals, warnings = cast.sum(1)[peopled], []
    in_percent = any("%" in row[column] for row in rows for column in choices)
    expected, why = _expected_totals(totals, shares[peopled], None if counts is None else counts[peopled], in_percent)
    if expected is not None:
        _check_totals(points[peopled], totals, expected, why)
    elif not np.allclose(totals / totals.sum(), shares[peopled], rtol=TOLERANCE, atol=_ROUNDED_SHARE):
        warnings.append("The votes were read as counts. With no column 'count', their totals could not be checked.")
    if "share" in roles and all(abs(sizes.sum() / whole - 1) > TOLERANCE for whole in (1, 100)):
        warnings.append(f"The column 'share' adds up to {sizes.sum():g}, and was rescaled.")

    wanted = {" ".join(str(name).split()).casefold() for name in placed}
    running = [k for k, column in enumerate(parties) if cast[:, k].any() or header[column].casefold() in wanted]
    warnings += [
        f"{show(header[column])} has no votes, and was left out."
        for k, column in enumerate(parties)
        if k not in running
    ]
    names = [header[parties[k]] for k in running]
    if not FEWEST_PARTIES <= len(names) <= MOST_CANDIDATES:
        raise _error(
            f"The table needs a column for each of {FEWEST_PARTIES} to {MOST_CANDIDATES} parties, "
            f"but has {len(names):,} with votes: {show(names)}."
        )
    votes = cast[:, [*running, len(parties)]]
    for point in points[peopled & ~votes.any(1)]:
        raise _error(f"The row for position {point:g} has people, but no votes for these parties and no abstainers.")
    votes[~votes.any(1), -1] = 1
    return Election(
        tuple(points.tolist()),
        shares,
        votes / votes.sum(1, keepdims=True),
        tuple(Party(name, name, color) for color, name in enumerate(names)),
        warnings=tuple(warnings),
    )
