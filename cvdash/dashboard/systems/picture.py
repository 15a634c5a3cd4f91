"""A campaign as a small SVG picture: the candidates' paths, the voters at the end, and the median voter.

Seven of these are replaced during a drag, which Plotly could not keep up with.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from cvdash.analysis.comparison import Campaign
from cvdash.analysis.numbers import MINUS
from cvdash.arrays import Array
from cvdash.charts import theme
from cvdash.dashboard.trees import Tree, tag

_WIDTH, _MARGIN = 240, 12
# On the line, from the top: where the paths start and end, the opinion axis, and the foot of the picture.
_START, _END, _AXIS, _HEIGHT = 7, 58, 86, 100
_SIDE = 150
_BINS = {1: 60, 2: 20}
_MARKER = 5.0
_THIN_FRINGE = 0.005


def badge(look: theme.Look) -> Tree:
    outline = tag("path", d=theme.OUTLINES[look.symbol])
    return tag("svg.badge", outline, viewBox="-1.6 -1.6 3.2 3.2", color=look.color, aria_hidden="true")


def _extent(campaign: Campaign) -> tuple[float, float]:
    """Of every axis. It is rounded outward, so that the systems' pictures nearly always share it."""
    x, w = campaign.voters.x, campaign.voters.w
    ends = np.quantile(x, [_THIN_FRINGE, 1 - _THIN_FRINGE], axis=0, weights=w, method="inverted_cdf")
    shown = np.r_[-1, 1, ends.ravel(), campaign.frames.positions.ravel()]
    return math.floor(2 * shown.min() + 0.1) / 2, math.ceil(2 * shown.max() - 0.1) / 2


def _marker(kind: str, look: theme.Look, point: Array, size: float) -> Tree:
    place = f"translate({point[0]:.1f} {point[1]:.1f}) scale({size})"
    return tag(f"path.{kind}", d=theme.OUTLINES[look.symbol], color=look.color, transform=place)


def _candidates(campaign: Campaign, points: Array) -> Iterator[Tree]:
    """`points` has each candidate's place in the picture, in each frame. The winner is drawn last, and ringed."""
    looks, running, winner = theme.looks(campaign.scenario), campaign.frames.running, campaign.final.winner
    for k, look in enumerate(looks):
        if len(path := points[running[:, k], k]):
            text = " ".join(f"{x:.1f},{y:.1f}" for x, y in path)
            yield tag("polyline.path", points=text, stroke=look.color)
            yield _marker("start", look, path[0], 0.6 * _MARKER)
    for k in sorted(np.flatnonzero(running[-1]).tolist(), key=lambda k: k == winner):
        yield _marker("end", looks[k], points[-1, k], _MARKER)
    if winner is not None:
        x, y = points[-1, winner].round(1).tolist()
        yield tag("circle.winner", cx=x, cy=y, r=1.8 * _MARKER)


def _stacked(ends: Array, winner: int | None) -> Array:
    """How far to raise each end, so that candidates who end together can all be seen."""
    rows = np.zeros(len(ends))
    placed: list[int] = []
    for k in sorted(range(len(ends)), key=lambda k: k != winner):
        taken = {rows[j] for j in placed if abs(ends[j] - ends[k]) < 1.6 * _MARKER}
        rows[k] = min(set(range(len(ends))) - taken)
        placed.append(k)
    return rows * min(2.4 * _MARKER, 0.8 * (_END - _START) / max(rows.max(), 1))


def _scale(low: float, high: float, size: float) -> Callable[[Array | float], Array]:
    return lambda opinion: _MARGIN + (np.asarray(opinion) - low) / (high - low) * (size - 2 * _MARGIN)


def _on_the_line(campaign: Campaign, low: float, high: float) -> Iterator[Tree]:
    """Opinion runs across, as in the chart of the electorate, and time runs down."""
    across = _scale(low, high, _WIDTH)
    # Each particle is spread over the nearest places, or their spacing would show as stripes.
    places = np.linspace(low, high, _BINS[1] + 1)
    width = 1.2 * (high - low) / _BINS[1]
    density = np.array([campaign.voters.w @ np.exp(-(((campaign.voters.x - y) / width) ** 2)) for y in places])
    tops = _AXIS - (_AXIS - _END - 4) * density / max(density.max(), 1e-12)
    outline = " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(across(places), tops, strict=True))
    yield tag("polygon.voters", points=f"{_MARGIN},{_AXIS} {outline} {_WIDTH - _MARGIN},{_AXIS}")
    yield tag("path.axis-line", d=f"M{_MARGIN} {_AXIS}H{_WIDTH - _MARGIN}")
    for opinion in (low, 0, high):
        yield tag("text", f"{opinion:g}".replace("-", MINUS), x=f"{across(opinion):.1f}", y=_HEIGHT - 2)
    yield tag("path.median", d=f"M{across(campaign.median_voter):.1f} 0V{_AXIS}")
    x = across(campaign.frames.positions)
    y = np.linspace(_START, _END - _stacked(x[-1], campaign.final.winner), len(x))
    yield from _candidates(campaign, np.stack([x, y], axis=-1))


def _in_the_plane(campaign: Campaign, low: float, high: float) -> Iterator[Tree]:
    def at(opinions: Array) -> Array:
        points: Array = _scale(low, high, _SIDE)(opinions) * [1, -1] + [0, _SIDE]
        return points

    yield tag("rect.axis-line", x=0.5, y=0.5, width=_SIDE - 1, height=_SIDE - 1, rx=4)
    # A disc for the voters in each cell of a grid, at their mean, with their share as its area.
    points, w = at(campaign.voters.x), campaign.voters.w
    _, cells = np.unique(points // (_SIDE / _BINS[2]), axis=0, return_inverse=True)
    shares, *sums = (np.bincount(cells.ravel(), each) for each in (w, *(w * points.T)))
    for share, x, y in zip(shares, *sums, strict=True):
        if share > 2e-4:
            yield tag("circle.voters", cx=f"{x / share:.1f}", cy=f"{y / share:.1f}", r=f"{30 * share**0.5:.1f}")
    x, y = at(np.array(campaign.median_voter))
    yield tag("path.median", d=f"M{x:.1f} 0V{_SIDE}M0 {y:.1f}H{_SIDE}")
    yield from _candidates(campaign, at(campaign.frames.positions))


def picture(campaign: Campaign, description: str) -> Tree:
    on_the_line = campaign.scenario.dimensions == 1
    draw, size = (_on_the_line, f"{_WIDTH} {_HEIGHT}") if on_the_line else (_in_the_plane, f"{_SIDE} {_SIDE}")
    parts = draw(campaign, *_extent(campaign))
    return tag("svg.campaign-picture", *parts, viewBox=f"0 0 {size}", role="img", aria_label=description)
