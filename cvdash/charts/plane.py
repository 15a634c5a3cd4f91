"""A run in the plane as charts: the map's axes, each coordinate over time, the vote landscapes, and a still figure."""

import itertools
import math
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from cvdash.analysis import divisions, story
from cvdash.arrays import Array
from cvdash.charts import key_frames, paths, theme, timeline
from cvdash.charts.wording import MINUS, number
from cvdash.engine import landscape_work
from cvdash.model import electorate
from cvdash.runs import Run
from cvdash.runs.landscapes import landscapes
from cvdash.scenario import Scenario
from cvdash.scenario.fields import Electorate
from cvdash.scenario.presets import PRESETS

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

VOTERS = ("keyFrames", "xShading", "yShading")
"""The entries of a message that depend only on the voters."""
_UNNAMED = ("First issue (x)", "Second issue (y)")
_FAINTEST_SHOWN = 0.02
"""Of the heaviest particle's weight. The map need not reach a camp's farthest tails."""
_SHADING_TIMES, _SHADES = 81, 255
_LANDSCAPE_SIDE = 41
_LANDSCAPE_TOLERANCE = 0.02
_LANDSCAPE_LEVELS = 1000
_MOST_LANDSCAPES = 160
"""Of key frames times candidates."""
_ROOM_FOR_MARKS = 0.45
_LOW_MARGINS = {"l": 46, "r": 14, "t": 6, "b": 24}
_LOW_LINE_WIDTH = 2.2

Ranges = list[tuple[float, float]]


def ranges(run: Run) -> Ranges:
    """Of x and of y, equally long. Voters never leave the hull of their starts, the candidates and the outlets."""
    scenario = run.scenario
    starts, weights = electorate.particles(scenario)
    places = timeline.outlet_places(scenario) + [camp.center for camp in scenario.electorate.camps]
    seen = starts[weights > _FAINTEST_SHOWN * weights.max()]
    shown = np.concatenate((seen, run.positions.reshape(-1, 2), np.reshape(places, (-1, 2))))
    spans = [paths.rounded_range(along) for along in shown.T]
    half = max(high - low for low, high in spans) / 2
    return [(round((low + high) / 2 - half, 1), round((low + high) / 2 + half, 1)) for low, high in spans]


def issue_names(scenario: Scenario) -> list[str]:
    return [name or unnamed for name, unnamed in zip(divisions.axis_names(scenario), _UNNAMED, strict=True)]


def _map_layout(run: Run, spans: Ranges) -> dict[str, Any]:
    names = issue_names(run.scenario)
    x, y = (theme.axis(theme.text(name), span, fixedrange=True) for name, span in zip(names, spans, strict=True))
    return theme.layout(x, y) | {"margin": {"l": 56, "r": 12, "t": 4, "b": 42}}


def _shading(along: Array, weights: Array, grid: Array) -> Any:
    """The voters' density on one axis, by time and grid point: its square root, as on the line."""
    place = np.clip((along - float(grid[0])) / float(grid[1] - grid[0]), 0, len(grid) - 1.001)
    cell = place.astype(np.intp)
    above = ((place - cell) * weights).ravel()
    cell = (cell + len(grid) * np.arange(len(along))[:, None]).ravel()
    mass = np.bincount(cell, np.tile(weights, len(along)) - above, len(along) * len(grid))
    mass = (mass + np.bincount(cell + 1, above, len(mass))).clip(0)
    # Without smoothing, the particles' own grid would show as stripes.
    root = np.sqrt(np.convolve(mass, [1, 4, 6, 4, 1], "same"))
    return np.rint(root * (_SHADES / root.max())).astype(np.uint16).reshape(len(along), -1)


def _shading_times(run: Run) -> Array:
    return np.linspace(0, run.final.time, _SHADING_TIMES)


def voters(run: Run) -> dict[str, Any]:
    """The entries that `VOTERS` names."""
    frames = key_frames.from_run(run)
    positions = frames.at(_shading_times(run))
    shadings = (_shading(positions[:, axis], frames.weights, run.grid[axis]) for axis in (0, 1))
    spacing = (
        electorate.spacing(run.scenario) * electorate.cells_per_axis(run.scenario) / math.isqrt(len(frames.weights))
    )
    return dict(zip(VOTERS, (frames.message() | {"spacing": spacing}, *shadings), strict=True))


def _low(figure: dict[str, Any]) -> dict[str, Any]:
    """Three charts share the map's height, so their headings do for their axes' titles."""
    for axis in ("xaxis", "yaxis"):
        figure["layout"][axis]["title"]["text"] = ""
    for trace in figure["data"]:
        if trace.get("meta") == "candidate":
            trace["line"]["width"] = _LOW_LINE_WIDTH
    figure["layout"]["margin"] = _LOW_MARGINS
    return figure


def _coordinate(run: Run, axis: int, shading: Any, span: tuple[float, float]) -> dict[str, Any]:
    heat = paths.shading(_shading_times(run), run.grid[axis], shading, _SHADES)
    opinion = theme.axis("Opinion", span)
    if axis == 0 and timeline.marks(run.scenario):
        # The chart is too low for the marks to lie over the paths, so they get a row underneath.
        (low, high), ticks = span, [math.ceil(span[0]), math.floor(span[1])]
        labels = {"tickvals": ticks, "ticktext": [str(tick).replace("-", MINUS) for tick in ticks]}
        opinion = theme.axis("Opinion", (low - _ROOM_FOR_MARKS * (high - low), high), **labels)
    layout = theme.layout(theme.axis("Time", (0, run.final.time)), opinion)
    return _low({"data": [heat, *paths.lines(run, run.positions[:, :, axis], ".3f")], "layout": layout})


def _description(run: Run) -> str:
    x, y = issue_names(run.scenario)
    camps = (f"{number('share', each.weight)} near {number('position', each.position)}" for each in run.final.clusters)
    ends = itertools.compress(zip(run.scenario.candidates, run.final.positions, strict=True), run.final.running)
    places = "".join(f" {candidate.name} ends at {number('position', end)}." for candidate, end in ends)
    return f"A map of the electorate. Across: {x}. Upward: {y}. At the end its camps are: {', '.join(camps)}.{places}"


@cache
def _credits() -> dict[Electorate, str]:
    return {Scenario.from_preset(name).electorate: each.credit for name, each in PRESETS.items() if each.credit}


def credit(scenario: Scenario) -> str:
    """A preset's credit holds for as long as its electorate does, whatever else is changed."""
    return _credits().get(scenario.electorate, "")


def entries(run: Run, of_voters: dict[str, Any], shares: dict[str, Any]) -> dict[str, Any]:
    """The plane's part of `view.packed`. A row of `positions` has every candidate's x, and then every y."""
    spans = ranges(run)
    return {
        **of_voters,
        "description": _description(run),
        "credit": credit(run.scenario),
        "issues": issue_names(run.scenario),
        "positions": np.hstack((run.positions[:, :, 0], run.positions[:, :, 1])),
        "electorate": _map_layout(run, spans),
        "xFigure": _coordinate(run, 0, of_voters["xShading"], spans[0]),
        "yFigure": _coordinate(run, 1, of_voters["yShading"], spans[1]),
        "sharesFigure": _low(shares),
    }


def landscape_frames(run: Run) -> tuple[Array, float]:
    """The times at which to find the landscapes, and the work that it takes: it falls as the particles merge."""
    frames = key_frames.from_run(run)
    people = frames._replace(positions=frames.positions[:, :, frames.people]).at(run.time)
    tracks = np.hstack([each.reshape(len(run.time), -1) for each in (run.positions, people)])
    most = _MOST_LANDSCAPES // max(len(run.scenario.candidates), 2)
    times = run.time[key_frames.fewest_frames(run.time, tracks, _LANDSCAPE_TOLERANCE, most)]
    apart = sum(len(np.unique(x + 1j * y)) for x, y in frames.at(times)) / len(frames.weights)
    return times, landscape_work(run.scenario) * apart * _LANDSCAPE_SIDE**2


def landscape(run: Run, times: Array) -> dict[str, Any]:
    """A row of `levels` for each time: by candidate, x and y, at evenly spaced places that span the map."""
    x, y = (np.linspace(*span, _LANDSCAPE_SIDE) for span in ranges(run))
    places = np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1).reshape(-1, 2)
    shares = landscapes(run, places, times)
    levels = np.rint(shares * _LANDSCAPE_LEVELS).astype(np.uint16).reshape(len(times), shares[0].size)
    return {"time": times, "side": _LANDSCAPE_SIDE, "levels": levels, "unit": 1 / _LANDSCAPE_LEVELS}


def figure(run: Run) -> "Figure":
    """The voters at the end, and each candidate's trail to where they end."""
    from plotly.graph_objects import Figure

    root, running = np.sqrt(run.density[-1]), run.final.running
    trails = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": theme.text(candidate.name) + ("" if running[index] else " (not running)"),
            "x": run.positions[:, index, 0],
            "y": run.positions[:, index, 1],
            "customdata": run.time,
            "hovertemplate": "(%{x:.3f}, %{y:.3f}) at t = %{customdata:.1f}",
            "line": {"color": look.color, "dash": look.dash, "width": 3},
            "marker": {"symbol": look.symbol, "opacity": 1, "size": [0] * (len(run.time) - 1) + [16 * running[index]]},
        }
        for index, (candidate, look) in enumerate(zip(run.scenario.candidates, theme.looks(run.scenario), strict=True))
    ]
    heat = paths.shading(run.grid[0], run.grid[1], root, float(root.max()))
    return Figure({"data": [heat, *trails], "layout": _map_layout(run, ranges(run))}).update_layout(
        template="plotly_white",
        showlegend=True,
        margin_t=60,
        title_text=theme.text(story.sentences(run)[0]),
        xaxis={"constrain": "domain", "fixedrange": False},
        yaxis={"constrain": "domain", "fixedrange": False, "scaleanchor": "x"},
    )
