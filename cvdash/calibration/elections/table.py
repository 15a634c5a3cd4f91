"""A user's table of cells as an election."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from cvdash.arrays import Array
from cvdash.calibration.elections.election import ABSTAIN, Election, ElectionError, Party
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
_MOST_PEOPLE = 1e12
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
    return header, [
        row for row in rows if any(row[1:]) or not any(letter.isalpha() or letter == "`" for letter in row[0])
    ]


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


def _is_whole(total: float, tolerance: float) -> bool:
    """Whether it is about 1, or about 100."""
    return any(abs(total / whole - 1) <= tolerance for whole in (1, 100))


def _in_proportion(totals: Array, shares: Array) -> bool:
    return np.allclose(totals / totals.sum(), shares, rtol=TOLERANCE, atol=_ROUNDED_SHARE)


def _expected_totals(totals: Array, shares: Array, counts: Array | None, in_percent: bool) -> tuple[Array | None, str]:
    """What each row's votes should add up to, and why; None for counts that nothing in the table checks."""
    fractions, percentages = (np.ones_like(totals), "as fractions"), (np.full_like(totals, 100), "as percentages")
    # The votes may be parts of the whole electorate, and not of each row.
    in_proportion = _in_proportion(totals, shares)
    if in_proportion and _is_whole(totals.sum(), TOLERANCE):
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


class _Reader:
    """Reads the table's columns in turn, with the rows in the order of the scale, and gathers the `warnings`."""

    def __init__(self, header: Sequence[str], rows: Sequence[Sequence[str]], numbers: Numbers) -> None:
        self._header, self._rows = _header_and_points(header, rows)
        self._roles, self._others = _columns(self._header)
        self._numbers = numbers
        self.warnings: list[str] = []
        if not FEWEST_POINTS <= len(self._rows) <= MOST_POINTS:
            raise _error(
                f"The table has {len(self._rows):,} rows, but needs one for each point of a scale "
                f"of {FEWEST_POINTS} to {MOST_POINTS} points."
            )
        positions = self._read([self._roles["position"]], is_amount=False)[:, 0]
        self._order = np.argsort(positions)
        self.points = positions[self._order]
        _check_scale(self.points)

    def _read(self, columns: Sequence[int], *, whole: bool = False, is_amount: bool = True) -> Array:
        """Read together, so that one column's way of writing numbers settles another's."""
        cells = ["0" if is_amount and row[k] in _NOBODY else row[k] for row in self._rows for k in columns]
        values = self._numbers(cells, whole).reshape(len(self._rows), len(columns))
        for row, k in np.argwhere(~np.isfinite(values) | (is_amount & ((values < 0) | (values > _MOST_PEOPLE)))):
            where = f"In row {row + 1}, {show(self._header[columns[k]])} is {show(self._rows[row][columns[k]])}"
            raise _error(f"{where}, but must be a number{f' from 0 to {_MOST_PEOPLE:g}' if is_amount else ''}.")
        return values[self._order] if is_amount else values

    def _sizes(self, role: str) -> Array:
        return self._read([self._roles[role]], whole=role == "count")[:, 0]

    def shares(self) -> Array:
        role = "share" if "share" in self._roles else "count"
        for number, row in enumerate(self._rows, 1):
            if not row[self._roles[role]] and row[self._roles[ABSTAIN]]:
                raise _error(f"In row {number}, the {role} is missing.")
        sizes = self._sizes(role)
        if not sizes.any():
            raise _error(f"The column {role} adds up to 0.")
        if role == "share" and not _is_whole(sizes.sum(), TOLERANCE):
            self.warnings.append(f"The column 'share' adds up to {sizes.sum():g}, and was rescaled.")
        shares: Array = sizes / sizes.sum()
        return shares

    def parties(self, placed: Collection[str]) -> dict[str, int]:
        """Each one's column, by its heading."""
        wanted, found = {" ".join(str(name).split()).casefold() for name in placed}, {}
        for column in self._others:
            name, cells = self._header[column], [row[column] for row in self._rows if row[column] not in _NOBODY]
            if name.casefold() in wanted or (self._numbers(cells, False) > 0).any():
                found[name] = column
            else:
                self.warnings.append(f"{show(name)} has no votes, and was left out.")
        if not FEWEST_PARTIES <= len(found) <= MOST_CANDIDATES:
            raise _error(
                f"The table needs a column for each of {FEWEST_PARTIES} to {MOST_CANDIDATES} parties, "
                f"but has {len(found):,} with votes: {show(list(found))}."
            )
        return found

    def _check_rows(self, totals: Array, shares: Array, in_percent: bool) -> None:
        peopled = shares > 0
        counts = self._sizes("count")[peopled] if "count" in self._roles else None
        expected, why = _expected_totals(totals[peopled], shares[peopled], counts, in_percent)
        if expected is not None:
            _check_totals(self.points[peopled], totals[peopled], expected, why)
        elif not _in_proportion(totals[peopled], shares[peopled]):
            self.warnings.append("The votes were read as counts. With no column 'count', they could not be checked.")

    def votes(self, parties: Collection[int], shares: Array) -> Array:
        """As `Election.votes`."""
        kept, peopled = [*parties, self._roles[ABSTAIN]], shares > 0
        choices = [*kept, self._roles["other"]] if "other" in self._roles else kept
        cast = self._read(choices)
        if not _is_whole(np.median(cast.sum(1)[peopled]), _NEAR):
            # Counts, in which 1,234 is a whole number.
            cast = self._read(choices, whole=True)
        votes = cast[:, : len(kept)]
        if not votes[peopled, -1].any():
            raise _error(f"Nobody in the table abstains: '{ABSTAIN}' is 0 throughout, so loyalty cannot be fitted.")
        self._check_rows(cast.sum(1), shares, any("%" in row[k] for row in self._rows for k in choices))
        for point in self.points[peopled & ~votes.any(1)]:
            raise _error(f"The row for position {point:g} has people, but no votes for these parties or abstainers.")
        votes[~votes.any(1), -1] = 1
        rescaled: Array = votes / votes.sum(1, keepdims=True)
        return rescaled


def election_in(
    header: Sequence[str], rows: Sequence[Sequence[str]], numbers: Numbers, placed: Collection[str] = ()
) -> Election:
    """The parties have no places yet. A column with no votes is left out, unless it is among those to be `placed`."""
    reader = _Reader(header, rows, numbers)
    shares, columns = reader.shares(), reader.parties(placed)
    votes = reader.votes(columns.values(), shares)
    parties = tuple(Party(name, name, color) for color, name in enumerate(columns))
    return Election(tuple(reader.points.tolist()), shares, votes, parties, warnings=tuple(reader.warnings))
