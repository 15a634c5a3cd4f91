"""Proportional representation: the seats as a half circle, and the votes against the hurdle."""

import itertools
import math
from collections.abc import Iterator
from functools import lru_cache

from cvdash.analysis import verdict
from cvdash.analysis.numbers import number
from cvdash.charts import labels, theme
from cvdash.dashboard.explore.count.parts import named, note
from cvdash.dashboard.trees import Tree, tag
from cvdash.runs.counts import Count
from cvdash.scenario import Scenario

# The back row has the radius 1.
_FRONT_ROW = 0.42
_LARGEST_SEAT = 0.24
_RING = 0.04


@lru_cache(32)
def seating(total: int) -> tuple[list[tuple[float, float]], float]:
    """The seats' centres from left to right, and a seat's width. A row's seats are in proportion to its length."""
    rows = max(round(math.sqrt(total / 4)), 1)
    depth = (1 - _FRONT_ROW) / max(rows - 1, 1) if rows > 2 else 0.3
    radii = [1 - row * depth for row in range(rows)]
    ends = [0, *(round(total * length / sum(radii)) for length in itertools.accumulate(radii))]
    polar = [
        (math.pi * (seat + 0.5) / (last - first), radius)
        for radius, (first, last) in zip(radii, itertools.pairwise(ends), strict=True)
        for seat in range(last - first)
    ]
    width = min(0.86 * depth, 0.86 * math.pi * sum(radii) / total, _LARGEST_SEAT)
    return [(-radius * math.cos(angle), -radius * math.sin(angle)) for angle, radius in sorted(polar)], width


def _dots(places: list[tuple[float, float]], color: str, width: float) -> Tree:
    """One path for many seats: a line of no length with round ends is a dot."""
    outline = "".join(f"M{x:.3f} {y:.3f}h0" for x, y in places)
    return tag("path", d=outline, stroke=color, strokeWidth=round(width, 4), strokeLinecap="round")


def _half_circle(scenario: Scenario, counted: Count) -> Tree:
    total, looks = sum(counted.seats), theme.looks(scenario)
    (places, width), parties = seating(total), counted.seating
    ends = itertools.pairwise([0, *itertools.accumulate(counted.seats[k] for k in parties)])
    seats = [_dots(places[first:last], looks[k].color, width) for k, (first, last) in zip(parties, ends, strict=True)]
    middle = places[(total - 1) // 2 : total // 2 + 1]
    label = "Seats, from the left: " + ", ".join(f"{counted.names[k]} {counted.seats[k]}" for k in parties)
    edge = 1 + (width + _RING) / 2
    return tag(
        "svg.chamber",
        _dots(middle, "currentColor", width + _RING),
        *seats,
        # Browsers enlarge text whose size is very small, before they scale it.
        tag("text", f"{total:,}", transform="scale(0.01)", y=-4),
        viewBox=f"{-edge:.3f} {-edge:.3f} {2 * edge:.3f} {edge + width / 2:.3f}",
        role="img",
        aria_label=label,
    )


def _middle(counted: Count) -> str:
    total = sum(counted.seats)
    if counted.middle_seat is None:
        where = "The middle of the chamber has a ring around it, and falls between two parties."
    else:
        where = f"{counted.names[counted.middle_seat]} holds the middle of the chamber, which has a ring around it."
    return f"{where} A majority is {total // 2 + 1:,}."


def _party(scenario: Scenario, counted: Count, k: int) -> Tree:
    share, seats = counted.shares_of_votes_cast[k], counted.seats[k]
    below = not seats and share < scenario.hurdle
    votes = tag("i", style={"width": f"{100 * share:.2f}%", "background": theme.looks(scenario)[k].color})
    hurdle = tag("b", style={"left": f"{100 * scenario.hurdle:.2f}%"}) if scenario.hurdle else None
    return tag(
        "li.out" if below else "li",
        named(scenario, k, tag("b.status", "under the hurdle" if below else "")),
        tag("span.gain", number("share", share)),
        tag("span.share", f"{seats:,} seat{'' if seats == 1 else 's'}"),
        tag("span.bar", votes, hurdle),
    )


def layout(scenario: Scenario, counted: Count) -> Iterator[Tree]:
    method = labels.in_words("apportionment", scenario.apportionment)
    hurdle = f"The mark on each bar is the hurdle, at {number('share', scenario.hurdle)}." if scenario.hurdle else ""
    yield _half_circle(scenario, counted)
    yield note(_middle(counted))
    yield tag("h3", "Parties", tag("small", "of votes cast"))
    yield tag("ul.standings", *(_party(scenario, counted, k) for k, _ in verdict.ranked(counted.rounds[0])))
    yield note(f"Seats are shared by {method}’s method. {hurdle or 'There is no hurdle.'}")
