"""The charts of a whole run: positions and shares over time. Plain dictionaries, since they are built per request."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from cvdash.analysis import runners, story
from cvdash.arrays import Array
from cvdash.charts import theme, timeline, wording
from cvdash.runs import Run

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

HEIGHT_LEVELS = 2047
_LEAST_REACH = 1.2
_LABELLED_EVENTS = 3


def rounded_range(shown: Array) -> tuple[float, float]:
    """Rounded outward, so that the axis seldom moves while a slider does."""
    low, high = (max(math.ceil((reach + 0.05) / 0.4) * 0.4, _LEAST_REACH) for reach in (-shown.min(), shown.max()))
    return -round(low, 1), round(high, 1)


def occupied(run: Run) -> Array:
    """The lowest and the highest opinion at which voters are ever seen."""
    seen: Array = run.grid[run.density.max(axis=0) > 1e-3 * run.density[0].max()][[0, -1]]
    return seen


def opinion_range(run: Run, seen: Array | None = None) -> tuple[float, float]:
    """`seen` is `occupied(run)`, if that is known."""
    outlets = timeline.outlet_places(run.scenario)
    return rounded_range(np.concatenate((occupied(run) if seen is None else seen, run.positions.ravel(), outlets)))


def height_unit(run: Run) -> float:
    return math.sqrt(run.density.max()) / HEIGHT_LEVELS


def heights(run: Run) -> Any:
    """The density's square root, as whole numbers of `height_unit`.

    Camps end up ten to a hundred times as tall as the starting hill; as shading, the root keeps both visible.
    """
    return (np.sqrt(run.density, dtype=np.float32) * (1 / height_unit(run)) + 0.5).astype(np.uint16)


def frames_within(run: Run, span: tuple[float, float] | None) -> tuple[slice, Array]:
    """The frames that cover one of `runners.spans`, and their times, of which the outer two are moved onto its ends."""
    if span is None:
        return slice(0), run.time[:0]
    if span == (0, run.final.time):
        return slice(None), run.time
    frames = slice(max(int(np.searchsorted(run.time, span[0])) - 1, 0), int(np.searchsorted(run.time, span[1])) + 1)
    return frames, run.time[frames].clip(*span)


def lines(run: Run, values: Array, hover: str) -> list[dict[str, Any]]:
    """A candidate's line begins when they enter, and ends when they leave."""
    shown = [frames_within(run, span) for span in runners.spans(run)]
    return [
        {
            "type": "scatter",
            "mode": "lines",
            "name": theme.text(candidate.name),
            "x": shown[index][1],
            "y": values[shown[index][0], index],
            "line": {"color": look.color, "dash": look.dash, "width": 3},
            "xhoverformat": ".1f",
            "yhoverformat": hover,
            "meta": "candidate",
        }
        for index, (candidate, look) in enumerate(zip(run.scenario.candidates, theme.looks(run.scenario), strict=True))
    ]


def _events(run: Run, kind: str, symbol: str, side: str) -> dict[str, Any]:
    events = [event for event in run.events if event.kind == kind]
    return {
        "type": "scatter",
        "mode": "markers+text" if run.final.meets + run.final.splits <= _LABELLED_EVENTS else "markers",
        "name": kind,
        "x": [event.time for event in events],
        "y": [float(np.interp(event.time, run.time, run.positions[:, event.between[0]])) for event in events],
        "text": [kind] * len(events),
        "textposition": side,
        "marker": {"symbol": symbol, "size": 11, "color": theme.INK, "line": {"width": 2, "color": theme.INK}},
        "hovertemplate": kind + " at t = %{x:.2f}<extra></extra>",
        "showlegend": bool(events),
    }


def shading(x: Array, y: Array, levels: Any, highest: float) -> dict[str, Any]:
    """A heat map of the voters. `levels` has a row for each `x`."""
    return {
        "type": "heatmap",
        "x": x,
        "y": y,
        "z": levels,
        "transpose": True,
        "zmin": 0,
        "zmax": highest,
        "zsmooth": "fast",
        "colorscale": theme.HEAT,
        "showscale": False,
        "hoverinfo": "skip",
    }


def paths(run: Run, levels: Any, opinions: tuple[float, float]) -> dict[str, Any]:
    heat = shading(run.time, run.grid, levels, HEIGHT_LEVELS)
    events = [_events(run, "meet", "circle-open", "top left"), _events(run, "split", "x-thin-open", "top right")]
    return {
        "data": [heat, *lines(run, run.positions, ".3f"), *events],
        "layout": theme.layout(theme.axis("Time", (0, run.final.time)), theme.axis("Opinion", opinions)),
    }


def shares(run: Run, in_parties: Array | None = None) -> dict[str, Any]:
    """`in_parties` is `primaries.shares(run)`. Each party has its own turnout, so until then none is drawn."""
    early = run.shares[:0] if in_parties is None else in_parties
    first, values = len(early), np.concatenate((early, run.shares[len(early) :]))
    home = {
        "type": "scatter",
        "mode": "lines",
        "name": wording.WORDS["at_home"],
        "x": run.time[first:],
        "y": 1 - run.turnout[first:],
        "line": {"color": theme.ABSTAINERS, "width": 1.5},
        "fill": "tozeroy",
        "fillcolor": theme.ABSTAINERS + "40",
        "yhoverformat": ".1%",
    }
    whose = "Share" if first else "Of all voters"
    return {
        "data": [home, *lines(run, values, ".1%")],
        "layout": theme.layout(theme.axis("Time", (0, run.final.time)), theme.axis(whose, (0, 1.02), tickformat=".0%")),
    }


def figure(run: Run) -> "Figure":
    from plotly.graph_objects import Figure

    drawn = Figure(paths(run, heights(run), opinion_range(run)))
    timeline.add_marks(drawn, run)
    return drawn.update_layout(
        template="plotly_white", showlegend=True, margin_t=60, title_text=theme.text(story.sentences(run)[0])
    )
