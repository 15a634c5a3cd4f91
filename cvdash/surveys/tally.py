"""Adds the rows up by wave and bin, and accounts for every row that is left out."""

from collections import Counter
from typing import Any

import numpy as np

from cvdash.arrays import Array
from cvdash.scenario.errors import show
from cvdash.surveys import bins, numerals, waves
from cvdash.surveys.errors import SurveyError
from cvdash.surveys.language.words import is_non_answer
from cvdash.surveys.layout.sheet import OVERLONG, Coded, Column
from cvdash.surveys.roles import Roles, is_count
from cvdash.surveys.scale.answers import Reading
from cvdash.surveys.survey import Wave

_MOST_REASONS = 20
_LARGEST_AMOUNT = 1e30


def amounts(column: Column, coded: Coded, notes: list[str], *, tallied: bool) -> Array:
    """A column's number in each row; NaN where that is no amount."""
    values, grouped = numerals.amounts(coded.cells, whole=tallied and is_count(column))
    if grouped:
        notes.append(f"In {show(column.name)}, the mark in numbers such as {grouped} was read as thousands.")
    return np.where((values >= 0) & (values < _LARGEST_AMOUNT), values, np.nan)[coded.rows]


def _shares(masses: Array) -> list[float]:
    return list((masses / masses.sum()).round(bins.DECIMALS).tolist())


def _brief(dropped: Counter[str]) -> dict[str, int]:
    ranked = (+dropped).most_common()
    rest = sum(count for _, count in ranked[_MOST_REASONS:])
    return dict(ranked[:_MOST_REASONS]) | ({"other reasons": rest} if rest else {})


def _effective_size(mass: Array, people: Array) -> int | None:
    """Kish's (Σw)² / Σw², for rows whose `mass` is shared equally among their `people`.

    A table does not tell how the weights vary within a row, so its true effective size may be smaller.
    """
    mass, people = mass[mass > 0], people[mass > 0]
    if not len(mass) or not people.all():
        return None
    return round(float(1 / ((mass / mass.sum()) ** 2 / people).sum()))


def add_up(
    roles: Roles,
    coded: dict[Column, Coded],
    figures: dict[Column, Array],
    reading: Reading,
    dropped: Counter[str],
    notes: list[str],
    *,
    hands: bool,
) -> dict[str, Any]:
    """The fields of a `Survey` that come from counting. `figures` are the amounts in the numeric columns."""
    answers = coded[roles.answer]
    # In a typed show of hands, a line stands for as many rows as it counts people.
    sizes = np.ones(len(answers.rows))
    if hands and roles.tally and is_count(roles.tally):
        sizes = np.nan_to_num(figures[roles.tally]).round()
    rows = int(sizes.sum()) + dropped.total()
    for point, count in zip(reading.points, np.bincount(answers.rows, sizes).tolist(), strict=True):
        if isinstance(point, str):
            dropped[point] += int(count)
    points = np.array([np.nan if isinstance(point, str) else point for point in reading.points])[answers.rows]
    keep, mass = ~np.isnan(points), np.ones(len(points))

    def require(usable: Any, reason: str) -> None:
        dropped[reason] += int(sizes[keep & ~usable].sum())
        keep[~usable] = False

    if roles.tally:
        mass = mass * figures[roles.tally]
        counts = coded[roles.tally]
        unread = np.array([not is_non_answer(cell) for cell in counts.cells], bool)[counts.rows] & np.isnan(mass)
        for row in np.flatnonzero(keep & unread)[:1]:
            answer, count = show(answers.cells[answers.rows[row]]), show(counts.cells[counts.rows[row]])
            notes.append(f"The row for {answer} was left out, because {count} is not a usable count.")
        require(mass >= 0, "no count")
        unplaced = np.array([point == "empty" for point in reading.points], bool)[answers.rows] & (mass > 0)
        if unplaced.any():
            notes.append(f"Rows with a count but no position were taken for non-answers: {unplaced.sum():,}.")
    # Totals, and cells that were left empty, are nobody's answers.
    given = [cell not in ("", ".") and "total" not in cell.lower() for cell in answers.cells]
    givers = np.nan_to_num(mass) * np.array(given, bool)[answers.rows]
    if roles.weight:
        require(figures[roles.weight] > 0, "no weight above 0")
        mass = mass * figures[roles.weight]
    names: list[tuple[str, float | None]] = [("all", None)]
    wave = np.zeros(len(points), np.intp)
    if roles.wave:
        names, places = waves.arrange(roles.wave, coded[roles.wave].cells, notes)
        wave = np.array(places, np.intp)[coded[roles.wave].rows]
        require(wave >= 0, "no wave")
    if (kept := givers[keep].sum()) < (everyone := givers.sum() + dropped[OVERLONG]) / 2:
        commonest = next(reason for reason, _ in dropped.most_common() if reason != "empty")
        notes.append(
            f"Most of the answers in {show(roles.answer.name)} were dropped, and only {kept / everyone:.0%} are used. "
            f"Check that this is right. The most common reason is {show(commonest)}."
        )
    points, mass, wave = points[keep], mass[keep], wave[keep]
    if not mass.any():
        reason = dropped.most_common(1)[0][0] if +dropped else "a count of 0"
        raise SurveyError("column", f"No row of {show(roles.answer.name)} can be used. Most often: {reason}.")

    heads = roles.respondents or (roles.tally if roles.tally and is_count(roles.tally) else None)
    in_row = np.nan_to_num(figures[heads][keep]) if heads else np.full(len(mass), float(roles.tally is None))
    people = np.bincount(wave, in_row, len(names))
    known = heads is not None or roles.tally is None
    totals = np.bincount(wave, mass, len(names))
    if heads and heads is not roles.tally and people[totals > 0].all():
        # Shares add up to the same in every wave, so the counts beside them say how large each wave is.
        mass = mass * people[wave] / np.where(totals > 0, totals, 1)[wave]
    layout = bins.from_reading(reading, points, notes)
    size = len(layout.labels)
    masses = np.bincount(wave * size + layout.of_point, mass, len(names) * size).astype(float).reshape(-1, size)
    moments = np.bincount(wave, mass * points, len(names))
    if empty := [label for (label, _), row in zip(names, masses, strict=True) if not row.any()]:
        notes.append(f"Waves without a usable answer were left out: {', '.join(empty)}.")
    of_waves = (_effective_size(mass[wave == each], in_row[wave == each]) for each in range(len(names)))
    return {
        "rows": rows,
        "valid": int(sizes[keep].sum()),
        "respondents": round(float(people.sum())) if known else None,
        "effective_size": _effective_size(mass, in_row),
        "mean": float(moments.sum() / masses.sum()),
        "dropped": _brief(dropped),
        "edges": layout.edges,
        "labels": layout.labels,
        "weights": _shares(masses.sum(axis=0)),
        "waves": [
            Wave(*name, round(float(count)) if known else None, float(moment / row.sum()), _shares(row), effective)
            for name, count, moment, row, effective in zip(names, people, moments, masses, of_waves, strict=True)
            if row.any()
        ],
    }
