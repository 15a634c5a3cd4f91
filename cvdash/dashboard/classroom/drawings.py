"""A class's results as plain SVG and HTML, for the projector and the phones alike. A phone loads no Plotly."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from cvdash.charts import theme
from cvdash.classroom.campaign import Campaign, Race
from cvdash.classroom.campaign_model import PLACES
from cvdash.classroom.opinions import BINS, Dot, Issue, Opinions
from cvdash.classroom.prediction import Prediction
from cvdash.dashboard.trees import Tree, tag
from cvdash.lessons.equations import Node

_WIDTH, _MARGIN = 400, 20


def number(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f}".replace("-", "\N{MINUS SIGN}")


def _x(opinion: float, margin: float = _MARGIN) -> float:
    return round(margin + (min(max(opinion, -1), 1) + 1) / 2 * (_WIDTH - margin - _MARGIN), 1)


def _svg(label: str, height: float, parts: Iterable[Node | None]) -> Tree:
    return tag("svg.drawing", *parts, viewBox=f"0 0 {_WIDTH} {height}", role="img", aria_label=label)


def _line(kind: str, points: Iterable[Sequence[float]], **more: Any) -> Tree:
    return tag(f"polyline.{kind}", points=" ".join(f"{x:g},{y:g}" for x, y in points), **more)


def _marker(look: theme.Look, x: float, y: float, size: float = 7) -> Tree:
    return tag("path", d=theme.OUTLINES[look.symbol], fill=look.color, transform=f"translate({x} {y}) scale({size})")


def _badge(look: theme.Look) -> Tree:
    return tag("svg.badge", _marker(look, 0, 0, 1), viewBox="-1.6 -1.6 3.2 3.2", aria_hidden="true")


def ends(issue: Issue, between: Tree | None = None) -> Tree:
    """As HTML, since a teacher's words may need to wrap. Each arrow stays beside its word."""
    low, high = f"←\N{NO-BREAK SPACE}{issue.low}", f"{issue.high}\N{NO-BREAK SPACE}→"
    return tag("p.ends", tag("span", low), between, tag("span", high))


def _with_ends(picture: Tree, issues: Sequence[Issue]) -> Tree:
    if len(issues) == 1:
        return tag("figure", picture, ends(issues[0]))
    up, down = tag("p.end", f"↑ {issues[1].high}"), tag("span.end", f"↓ {issues[1].low}")
    return tag("figure.two-issues", up, picture, ends(issues[0], down))


def histogram(activity: Opinions) -> Tree:
    """Bars for one issue, and a grid of circles for two."""
    counts, step = np.array(activity.counts), (_WIDTH - 2 * _MARGIN) / BINS
    parts = []
    for bins in np.argwhere(counts):
        count, x = int(counts[tuple(bins)]), round(_MARGIN + (bins[0] + 0.5) * step, 1)
        if len(bins) == 1:
            height = round(190 * count / counts.max(), 1)
            parts += [tag("rect.bar", x=x - 15, y=220 - height, width=30, height=height, rx=2)]
            parts += [tag("text", str(count), x=x, y=213 - height)]
        else:
            y = round(_WIDTH - _MARGIN - (bins[1] + 0.5) * step, 1)
            parts += [tag("circle.area", cx=x, cy=y, r=round(9 + 10 * math.sqrt(count / counts.max()), 1))]
            parts += [tag("text", str(count), x=x, y=y + 6)]
    if counts.ndim == 1:
        label = f"The answers in {BINS} equal bins, from the left: {', '.join(map(str, counts))}."
        return _with_ends(_svg(label, 224, [*parts, _line("axis", [(_x(-1), 221), (_x(1), 221)])]), activity.issues)
    label = f"The answers on the two issues. The most in one bin is {counts.max()}."
    return _with_ends(_svg(label, _WIDTH, [*_square(), *parts]), activity.issues)


def _square() -> list[Tree]:
    low, middle, high = _x(-1), _x(0), _x(1)
    lines = [[(low, middle), (high, middle)], [(middle, low), (middle, high)]]
    frame = tag("rect.grid", x=low, y=low, width=high - low, height=high - low)
    return [frame, *(_line("grid", line) for line in lines)]


def own(dot: Dot) -> dict[str, Any]:
    """Attributes for what only a phone whose answer is nearest this dot's start will show."""
    return {"data_start": ",".join(map(str, dot.path[0])), "hidden": True}


def dot_paths(activity: Opinions) -> Tree:
    """Every bin's path, hidden, and where the candidates end. With one issue, time runs down the picture."""
    assert activity.ending
    ending, on_the_line = activity.ending, len(activity.issues) == 1

    def at(point: list[float], progress: float) -> tuple[float, float]:
        return _x(point[0]), round(16 + 170 * progress, 1) if on_the_line else _x(-point[1])

    parts = [_line("axis", [at([-1], 1.18), at([1], 1.18)])] if on_the_line else _square()
    looks = [theme.looks(activity.scenario)[index] for index in ending.running]
    for index, (look, place) in enumerate(zip(looks, ending.positions, strict=True)):
        # Of candidates at one place, each is smaller than the last, so that all can be seen.
        covered = sum(math.dist(place, other) < 0.04 for other in ending.positions[:index])
        parts.append(_marker(look, *at(place, 1.18), round(14 * 0.55**covered, 1)))
    for dot in ending.dots:
        path = [at(point, index / max(len(dot.path) - 1, 1)) for index, point in enumerate(dot.path)]
        start, end = (
            tag(f"circle.{kind}", cx=x, cy=y, r=6) for kind, (x, y) in (("start", path[0]), ("you", path[-1]))
        )
        parts.append(tag("g", _line("path", path), start, end, **own(dot)))
    picture = _svg("The path of your dot, and where the candidates end.", 232 if on_the_line else _WIDTH, parts)
    names = (tag("span", _badge(look), name) for look, name in zip(looks, ending.names, strict=True))
    words = "Your dot starts at ○ and ends at ●." + " Time goes from the top to the bottom." * on_the_line
    return tag("div", _with_ends(picture, activity.issues), tag("p.key", *names, tag("span", words)))


def tally(activity: Prediction) -> Tree:
    counts, rows = activity.tally or [], []
    for index, count in enumerate(counts):
        right = activity.phase == "finished" and index == activity.right
        words = tag("span", *activity.choices[index], " ", tag("strong", "✓ what happens") if right else None)
        bar = tag("progress", value=count, max=max(sum(counts), 1), aria_hidden="true")
        rows.append(tag("li.right" if right else "li", words, tag("b", str(count)), bar))
    return tag("ol.tally", *rows, aria_label="The class's predictions")


def _by_round(activity: Campaign, label: str, rows: Sequence[Sequence[Node]], height: float) -> Tree:
    """A line for each round, each with its row of marks. Below them, once the campaign is over, are the voters."""
    finished, secret = activity.phase == "finished", activity.secret
    top, step, parts = 18 * finished, height / activity.rounds, []
    for index in range(activity.rounds):
        line = _line("grid", [(_place(-1), 0), (_place(1), 0)])
        name = tag("text.small", str(index + 1), x=12, y=5) if step >= 14 or index % 2 else None
        marks = rows[index] if index < len(rows) else []
        parts.append(tag("g", line, name, *marks, transform=f"translate(0 {top + (index + 0.5) * step:.1f})"))
    bottom = top + height + 52 * finished
    if finished:
        hill = [(-1, 0), *zip(PLACES, secret.electorate, strict=True), (1, 0)]
        parts.append(tag("polygon.area", points=" ".join(f"{_place(x)},{bottom - 48 * y:.1f}" for x, y in hill)))
        medians = [(_place(each), round(top + (k + 0.5) * step, 1)) for k, each in enumerate(secret.medians)]
        parts.append(_line("median", [(medians[0][0], 16), *medians, (medians[-1][0], bottom)]))
        parts.append(tag("text.small", "median", x=medians[0][0], y=12))
    parts += [tag("text.small", f"{x}".replace("-", "\N{MINUS SIGN}"), x=_place(x), y=bottom + 16) for x in (-1, 0, 1)]
    return _svg(label, bottom + 22, parts)


def _place(opinion: float) -> float:
    """A wider margin leaves room for the rounds' numbers."""
    return _x(opinion, 40)


def class_places(activity: Campaign) -> Tree:
    """A circle's area shows how many stood there."""
    most, height = max(max(map(max, activity.places), default=1), 3), 190
    radius = min(height / activity.rounds / 2, 13)
    rows = [
        [
            tag("circle.crowd", cx=_place(place), r=round(max(radius * math.sqrt(count / most), 2), 1))
            for place, count in zip(PLACES, counts, strict=True)
            if count
        ]
        for counts in activity.places
    ]
    return _by_round(activity, "Where the students stood, round by round.", rows, height)


def _candidates(activity: Campaign, label: str, places: Sequence[Sequence[float]], height: float) -> Tree:
    size = min(height / activity.rounds / 3, 7)
    # Each stands a little lower than the last, so that those at one place can all be seen.
    offsets = np.linspace(-size, size, activity.size).round(1) * 0.7
    rows = [
        [_marker(theme.CANDIDATES[seat], _place(x), offsets[seat], size) for seat, x in enumerate(row)]
        for row in places
    ]
    return _by_round(activity, label, rows, height)


def model_places(activity: Campaign) -> Tree:
    return _candidates(activity, "Where the model's candidates stand, round by round.", activity.secret.model, 190)


def race_places(activity: Campaign, race: Race) -> Tree:
    places = [outcome.places for outcome in race.rounds]
    return _candidates(activity, "Where your race stood, round by round.", places, min(30 * activity.rounds, 300))


def race_table(race: Race, own_seat: int) -> Tree:
    """The last round of a race."""
    last, rows = race.rounds[-1], []
    for seat, (place, share) in enumerate(zip(last.places, last.shares, strict=True)):
        notes = ["you"] * (seat == own_seat) + ["robot"] * last.robots[seat] + ["won"] * (seat == last.winner)
        badge = _badge(theme.CANDIDATES[seat])
        name = tag("th", badge, race.name(seat) + (f" ({', '.join(notes)})" if notes else ""), scope="row")
        rows.append(tag("tr", name, tag("td", number(place)), tag("td", f"{share:.0%}")))
    heading = tag("tr", *(tag("th", word, scope="col") for word in (f"Round {len(race.rounds)}", "Place", "Share")))
    return tag("table", tag("thead", heading), tag("tbody", *rows))
