"""A sweep as a Plotly figure: a diagram of one parameter, or a map of two, in the Map page's colours and words."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from cvdash.analysis.axes import Axis
from cvdash.analysis.cells import Cell, Failure
from cvdash.analysis.numbers import digits_for
from cvdash.analysis.sweeps import Sweep
from cvdash.charts import figures, outcomes, theme
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.errors import show, suggest

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def _axis(title: str, **more: Any) -> dict[str, Any]:
    return theme.axis(title, (0, 1), **more) | {"range": None}


def _diagram(scenario: Scenario, axis: Axis, cells: Sequence[Cell]) -> "Figure":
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
    layout = theme.layout(_axis(outcomes.describe_axis(scenario, axis)["title"]), _axis(theme.text(rows[0])))
    if len(rows) == 2:
        layout["xaxis"]["anchor"] = "y2"
        layout["yaxis"]["domain"] = [0.53, 1]
        layout["yaxis2"] = _axis(theme.text(rows[1]), domain=[0, 0.47])
    return figures.titled({"data": traces, "layout": layout | {"showlegend": True}}, about["title"])


def _map(scenario: Scenario, across: Axis, up: Axis, cells: Sequence[Cell], color: str) -> "Figure":
    coloring = outcomes.COLORINGS[color]
    about = outcomes.colorings(scenario, [across.path, up.path])[color]
    found = [None if isinstance(cell, Failure) else coloring.of(scenario, cell) for cell in cells]
    (x, columns), (y, rows) = (np.unique(axis.values, return_index=True) for axis in (across, up))

    place = f"%{{x:.{digits_for(across.values)}g}}, %{{y:.{digits_for(up.values)}g}}"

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
    xaxis, yaxis = (_axis(outcomes.describe_axis(scenario, axis)["title"], showgrid=False) for axis in (across, up))
    return figures.titled({"data": traces, "layout": theme.layout(xaxis, yaxis) | {"showlegend": True}}, about["title"])


def figure(scenario: Scenario, sweep: Sweep, color: str) -> "Figure":
    if not isinstance(color, str) or color not in outcomes.COLORINGS:
        raise InputError("color", f"color is {show(color)}. {suggest(str(color), outcomes.COLORINGS)}")
    varied = [axis for axis in sweep.axes if len(axis.values) > 1] or sweep.axes[:1]
    if len(varied) > 2:
        raise InputError(
            "vary", f"A plot shows one or two parameters, but {len(varied)} vary. Take a slice of to_xarray() instead."
        )
    if len(varied) == 1:
        return _diagram(scenario, varied[0], sweep.cells)
    return _map(scenario, varied[0], varied[1], sweep.cells, color)
