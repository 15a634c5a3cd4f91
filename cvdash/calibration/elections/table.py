"""A user's table of cells as an election."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from cvdash.arrays import Array
from cvdash.calibration.elections import sums
from cvdash.calibration.elections.election import ABSTAIN, Election, ElectionError, Party, in_full
from cvdash.calibration.elections.sums import NEAR, TOLERANCE, is_whole
from cvdash.scenario.errors import show
from cvdash.scenario.fields import MOST_CANDIDATES

FEWEST_POINTS, MOST_POINTS = 3, 21
FEWEST_PARTIES = 2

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
    **dict.fromkeys(("abstained", "abstention", "abstentions", "did not vote", "didn't vote"), ABSTAIN),
    **dict.fromkeys(("abstainers", "nonvoters", "non-voters", "non voters"), ABSTAIN),
    "others": "other",
    "n": "n",
    **dict.fromkeys(("total", "totals", "sum", "all"), "total"),
    **dict.fromkeys(("year", "label"), "unused"),
}
_MOST_PEOPLE = 1e12
_ROUNDED_STEP = 0.05
# A number with words on one side of it, as in "1 Left", "1 - far left" or "Right (10)".
_LABELLED = re.compile(r"(?:\D*?[^\W\d]\D*?)??(?<![\w.,])([-−+]?\d+(?:[.,]\d+)?)(?:[ .:=)\]–-]\D*)?")
_ON_THE_RIGHT = re.compile(r"\b(right|conservative)\b", re.IGNORECASE)
_INSTEAD = "Give counts, or percentages that add up to 100 along each row."
_NOBODY = ("", "-", "–", "—")

Numbers = Callable[[Sequence[str], bool], Array]
"""Reads cells, with NaN for what is no number. It is told whether whole numbers are expected."""


class _Columns(NamedTuple):
    roles: dict[str, int]
    parties: list[int]


def _error(message: str) -> ElectionError:
    return ElectionError("table", message)


def _lacks(column: str, header: Sequence[str]) -> ElectionError:
    return _error(f"The table has no column {column}. Its headings are {show(list(header))}.")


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
        elif found.roles.setdefault(role, index) != index and role not in ("unused", "total"):
            raise _error(
                f"The table has two columns for {role}: {show(header[found.roles[role]])} and {show(heading)}."
            )
    if "n" in found.roles:
        found.roles.setdefault("count", found.roles["n"])
    if "position" not in found.roles:
        raise _lacks("'position', for the points of the scale", header)
    return found


def _check_scale(points: Array) -> None:
    steps = np.diff(points)
    if not steps.all():
        raise _error(f"The position {in_full(points[steps.argmin()])} has more than one row.")
    if not np.allclose(steps, steps.min(), rtol=_ROUNDED_STEP, atol=0):
        low, high = points[steps.argmax() :][:2]
        raise _error(
            f"The positions must be evenly spaced, but {in_full(high)} follows {in_full(low)}. "
            "If nobody is at a point, give it a row of zeros."
        )


def _row_for(point: float) -> str:
    return f"row for position {in_full(point)}"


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
        labels = [row[self._roles["position"]] for row in self._rows]
        positions = self._positions(labels)
        order = np.argsort(positions)
        self.points, self._rows = positions[order], [self._rows[index] for index in order]
        _check_scale(self.points)
        self._find_an_unnamed_total()
        if _ON_THE_RIGHT.search(lowest := labels[order[0]]):
            self.warnings.append(f"The lowest position is {show(lowest)}, so left and right are swapped in the charts.")

    def _positions(self, labels: Sequence[str]) -> Array:
        bare = [found[1] if (found := _LABELLED.fullmatch(label)) else label for label in labels]
        plain = self._numbers(labels, False)
        positions = np.where(np.isfinite(plain), plain, self._numbers(bare, False))
        for row in np.flatnonzero(~np.isfinite(positions)).tolist():
            raise _error(
                f"In row {row + 1} under the headings, the position is {show(labels[row])}, "
                "but must be a number, such as 1 or '1 Left'."
            )
        return positions

    def _read(self, columns: Sequence[int], *, whole: bool = False) -> Array:
        """Read together, so that one column's way of writing numbers settles another's."""
        cells = ["0" if row[k] in _NOBODY else row[k] for row in self._rows for k in columns]
        values = self._numbers(cells, whole).reshape(len(self._rows), len(columns))
        for row, k in np.argwhere(~((values >= 0) & (values <= _MOST_PEOPLE))):
            cell = f"{show(self._header[columns[k]])} is {show(self._rows[row][columns[k]])}"
            fault = "which is too large" if values[row, k] > _MOST_PEOPLE else "but must be a number, 0 or more"
            raise _error(f"In the {_row_for(self.points[row])}, {cell}, {fault}.")
        return values

    def _sizes(self, role: str) -> Array:
        return self._read([self._roles[role]], whole=role == "count")[:, 0]

    def _figures(self, columns: Sequence[int]) -> Array:
        """With 0 for whatever is no number, which is refused later if it matters."""
        cells = [row[k] for row in self._rows for k in columns]
        return np.nan_to_num(self._numbers(cells, False).reshape(len(self._rows), len(columns))).clip(0, _MOST_PEOPLE)

    def _not_for_parties(self) -> list[int]:
        return [self._roles[role] for role in (ABSTAIN, "other") if role in self._roles]

    def _find_an_unnamed_total(self) -> None:
        """A column that is the sum of the others is no party, in whatever language it is headed."""
        votes, rest = self._figures(self._others), self._figures(self._not_for_parties())
        place = sums.total_among(votes, rest) if votes.any(0).sum() > FEWEST_PARTIES else None
        if place is not None:
            column = self._others.pop(place)
            self._roles.setdefault("total", column)
            self.warnings.append(f"{show(self._header[column])} is the sum of the other columns, so it is no party.")

    def _use_the_totals(self) -> None:
        """With no other column for the people at each point, the rows' totals are their counts or their shares."""
        columns = [*self._others, *self._not_for_parties()]
        cast = self._figures(columns)
        totals = self._sizes("total") if "total" in self._roles else np.zeros(len(cast))
        # Counts can be added up here, if there is no total or it leaves out the abstainers. Percentages cannot.
        if sums.are_counts(cast) and (totals <= (1 - TOLERANCE) * cast.sum(1)).all():
            people = self._read(columns, whole=True).sum(1)
            self._roles["count"], self._header = len(self._header), [*self._header, "count"]
            self._rows = [[*row, f"{count:.0f}"] for row, count in zip(self._rows, people, strict=True)]
            self.warnings.append("With no column 'count', each row's numbers were added up to give its people.")
            return
        if "total" not in self._roles:
            raise _lacks("'share' or 'count', for how many people are at each point", self._header)
        if totals.any() and all(is_whole(total, TOLERANCE) for total in totals[totals > 0]):
            raise _error(
                f"Every row's total is {in_full(totals.max())}, as with percentages, which does not say how many "
                "people are at each point. Add a column 'share' or 'count'."
            )
        self._roles["share" if is_whole(totals.sum(), TOLERANCE) else "count"] = self._roles["total"]

    def shares(self) -> Array:
        if not {"share", "count"} & self._roles.keys():
            self._use_the_totals()
        role = "share" if "share" in self._roles else "count"
        for point, row in zip(self.points, self._rows, strict=True):
            if not row[self._roles[role]] and any(row[k] not in (*_NOBODY, "0") for k in self._others):
                raise _error(f"In the {_row_for(point)}, the {role} is missing.")
        sizes = self._sizes(role)
        if not sizes.any():
            raise _error(f"The column {role} adds up to 0.")
        if role == "share" and not is_whole(sizes.sum(), TOLERANCE):
            self.warnings.append(f"The column 'share' adds up to {in_full(sizes.sum())}, and was rescaled.")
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

    def _from_parts_of_columns(self, cast: Array, shares: Array, names: Sequence[str]) -> Array:
        """As parts of everyone, for a table that says where each party's voters stand."""
        cause = "Each column of votes adds up to 100%, so it says where that party's voters stand."
        sizes = sums.column_sizes(cast, shares)
        if sizes is None:
            raise _error(f"{cause} The parties' sizes cannot be worked out from these column percentages. {_INSTEAD}")
        found = ", ".join(f"{show(name)} {size:.0%}" for name, size in zip(names, sizes, strict=True) if size)
        self.warnings.append(f"{cause} The columns' sizes were worked out from the people at each point: {found}.")
        of_everyone: Array = cast / np.where(sizes > 0, cast.sum(0), 1) * sizes
        return of_everyone

    def _checked(self, cast: Array, shares: Array, columns: Sequence[int], parties: int) -> Array:
        """The votes, once each row is known to hold its people in the right proportions. Parties come first."""
        peopled = shares > 0
        totals = cast.sum(1)[peopled]
        counts = self._sizes("count")[peopled] if "count" in self._roles else None
        in_percent = any("%" in row[k] for row in self._rows for k in columns)
        expected, why = sums.expected_totals(totals, shares[peopled], counts, in_percent)
        if expected is None and sums.in_proportion_to(totals, shares[peopled]):
            return cast
        if expected is not None and np.allclose(totals, expected, rtol=TOLERANCE + 1e-9, atol=0):
            return cast
        if sums.are_parts_of_columns(cast):
            return self._from_parts_of_columns(cast, shares, [self._header[k] for k in columns])
        if sums.are_parts_of_columns(cast[:, :parties]):
            raise _error(
                "Each party's column adds up to 100%, but the other columns do not, so these column percentages "
                f"cannot be used. {_INSTEAD}"
            )
        if expected is None:
            self.warnings.append("The votes were read as counts. With no column 'count', they could not be checked.")
            return cast
        # An exit poll often lists only the main parties.
        may_be_short = ABSTAIN not in self._roles
        off = np.abs(totals - expected) > (TOLERANCE + 1e-9) * expected
        row = min(np.flatnonzero(off), key=lambda row: may_be_short and totals[row] < expected[row])
        point, total, wanted = (each[row] for each in (self.points[peopled], totals, expected))
        fault = (
            f"The {_row_for(point)} does not add up: its votes{'' if may_be_short else ' and abstainers'} come to "
            f"{in_full(total)}, which is over {TOLERANCE:.0%} from {in_full(wanted)} ({why})."
        )
        if not (may_be_short and total < wanted):
            raise _error(fault)
        self.warnings.append(f"{fault} The rest were left out. If they did not vote, add a column '{ABSTAIN}'.")
        return cast

    def votes(self, parties: Collection[int], shares: Array) -> Array:
        """As `Election.votes`."""
        peopled = shares > 0
        columns = [*parties, *self._not_for_parties()]
        cast = self._read(columns)
        if not is_whole(np.median(cast.sum(1)[peopled]), NEAR) and not sums.are_parts_of_columns(cast):
            # Counts, in which 1,234 is a whole number.
            cast = self._read(columns, whole=True)
        cast = self._checked(cast, shares, columns, len(parties))
        at_home = cast[:, len(parties)] if ABSTAIN in self._roles else np.zeros(len(cast))
        votes = np.column_stack([cast[:, : len(parties)], at_home])
        for point in self.points[peopled & ~votes.any(1)]:
            raise _error(f"The {_row_for(point)} has people, but no votes for these parties or abstainers.")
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
