"""A sweep as a Plotly figure: a diagram of one parameter, or a map of two, in the Map page's colours and words."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from cvdash.analysis import story
from cvdash.analysis.axes import Axis
from cvdash.analysis.cells import Cell, Failure
from cvdash.analysis.numbers import digits_for
from cvdash.analysis.sweeps import Sweep
from cvdash.charts import figures, labels, outcomes, theme
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.errors import show, suggest

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def _axis(title: str, **more: Any) -> dict[str, Any]:
    return theme.axis(title, (0, 1), **more) | {"range": None}


class _Plotted(NamedTuple):
    """An axis of a sweep as an axis of a figure."""

    path: str
    values: list[Any]
    layout: dict[str, Any]
    hover_format: str


def _plotted(scenario: Scenario, axis: Axis) -> _Plotted:
    """Paths that are tied together are shown by the first, unless its values alone do not tell the cells apart."""
    first, *others = untied = axis.untied()
    name, symbol = labels.name_of(scenario, first.path)
    tied = story.listed([labels.name_of(scenario, each.path)[0] for each in others]) if others else ""
    title = f"{theme.text(name)} <i>{symbol}</i>" + (theme.text(f", with {tied}") if tied else "")
    repeats = len(set(first.values)) < len(first.values)
    if not isinstance(first.values[0], str | bool | None) and not (others and repeats):
        return _Plotted(first.path, first.values, _axis(title), f":.{digits_for(first.values)}g")
    shown = untied if repeats else [first]
    columns = ([labels.in_words(path.replace("*", "0"), value) for value in values] for path, values in shown)
    words = [theme.text(", ".join(row)) for row in zip(*columns, strict=True)]
    return _Plotted(first.path, words, _axis(title, type="category", automargin=True), "")


def _distinct(axis: _Plotted) -> tuple[list[Any], list[int]]:
    """Numbers in rising order, or words in their own order, with the index of each."""
    values = sorted(set(axis.values)) if axis.hover_format else list(dict.fromkeys(axis.values))
    indices = {value: index for index, value in enumerate(axis.values)}
    return values, [indices[value] for value in values]


def _diagram(scenario: Scenario, axis: _Plotted, cells: Sequence[Cell]) -> "Figure":
    """Markers and not lines, which would bridge a jump. In the plane there is a row of the figure for each issue."""
    about = outcomes.diagram(scenario, axis.path)
    heights = [outcomes.describe(scenario, cell, axis.path).get("heights") for cell in cells]
    rows, traces = about.get("rows", [about["upright"]]), []
    for index, line in enumerate(about["lines"]):
        # Hollow and of different sizes, so that candidates who end together both show.
        marker = {"color": line["look"]["color"], "symbol": line["look"]["symbol"] + "-open", "size": 7 + index}
        name = theme.text(line.get("name", about["upright"]))
        for row in range(len(rows)):
            ends = [each[index * len(rows) + row] if each else None for each in heights]
            shown = {"name": name, "legendgroup": str(index), "showlegend": row == 0, "yaxis": f"y{row + 1}"}
            traces.append(
                {"type": "scatter", "mode": "markers", "x": axis.values, "y": ends, "marker": marker, **shown}
            )
    layout = theme.layout(axis.layout, _axis(theme.text(rows[0])))
    if len(rows) == 2:
        layout["xaxis"]["anchor"] = "y2"
        layout["yaxis"]["domain"] = [0.53, 1]
        layout["yaxis2"] = _axis(theme.text(rows[1]), domain=[0, 0.47])
    return figures.titled({"data": traces, "layout": layout | {"showlegend": True}}, about["title"])


def _map(scenario: Scenario, across: _Plotted, up: _Plotted, cells: Sequence[Cell], color: str) -> "Figure":
    coloring = outcomes.COLORINGS[color]
    about = outcomes.colorings(scenario, [across.path, up.path])[color]
    found = [None if isinstance(cell, Failure) else coloring.of(scenario, cell) for cell in cells]
    (x, columns), (y, rows) = _distinct(across), _distinct(up)
    place = f"%{{x{across.hover_format}}}, %{{y{up.hover_format}}}"

    def heat_map(values: list[Any], **more: Any) -> dict[str, Any]:
        z = np.array(values, float).reshape(len(across.values), -1)[columns][:, rows].T
        return {"type": "heatmap", "x": x, "y": y, "z": z, "hoverongaps": False, **more}

    if about["ramp"]:
        traces = [heat_map(found, colorscale=list(about["ramp"]), name=coloring.label)]
    else:
        # A trace for each kind, so that each has a line in the legend.
        traces = [
            heat_map(
                [1 if each == kind else None for each in found],
                colorscale=[kind.color] * 2,
                name=theme.text(kind.label),
                showscale=False,
                showlegend=True,
                hovertemplate=f"{place}<br>{theme.text(kind.label)}<extra></extra>",
            )
            for kind in dict.fromkeys(found)
            if isinstance(kind, outcomes.Kind)
        ]
    xaxis, yaxis = (axis.layout | {"showgrid": False} for axis in (across, up))
    return figures.titled({"data": traces, "layout": theme.layout(xaxis, yaxis) | {"showlegend": True}}, about["title"])


def _chances(scenario: Scenario, across: _Plotted, cells: Sequence[Cell], color: str) -> "Figure":
    """For each value, the share of its polls with each kind of outcome, stacked."""
    draws = len(cells) // len(across.values)
    found = [None if isinstance(cell, Failure) else outcomes.COLORINGS[color].of(scenario, cell) for cell in cells]
    x, columns = _distinct(across)
    traces = [
        {
            "type": "bar",
            "x": x,
            "y": [found[column * draws : (column + 1) * draws].count(kind) / draws for column in columns],
            "name": theme.text(kind.label),
            "marker": {"color": kind.color, "line": {"width": 0}},
        }
        for kind in dict.fromkeys(found)
        if isinstance(kind, outcomes.Kind)
    ]
    about = outcomes.chances(scenario, across.path, draws)[color]
    layout = theme.layout(across.layout, theme.axis(about["upright"], (0, 1), tickformat=".0%"))
    stacked = {"showlegend": True, "barmode": "stack", "bargap": 0 if across.hover_format else 0.2}
    return figures.titled({"data": traces, "layout": layout | stacked}, about["title"])


def figure(scenario: Scenario, sweep: Sweep, color: str) -> "Figure":
    if not isinstance(color, str) or color not in outcomes.COLORINGS:
        raise InputError("color", f"color is {show(color)}. {suggest(str(color), outcomes.COLORINGS)}")
    varied = [axis for axis in sweep.axes if len(axis.values) > 1] or sweep.axes[:1]
    if len(varied) > 2:
        raise InputError(
            "vary", f"A plot shows one or two parameters, but {len(varied)} vary. Take a slice of to_xarray() instead."
        )
    across, *up = (_plotted(scenario, axis) for axis in varied)
    if not up:
        return _diagram(scenario, across, sweep.cells)
    if up[0].path == "seed" and scenario.sample and color in outcomes.CHANCES:
        return _chances(scenario, across, sweep.cells, color)
    return _map(scenario, across, up[0], sweep.cells, color)
