"""A survey's histogram, from `Survey.to_dict()`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from cvdash.arrays import Array
from cvdash.charts import theme

MOST_LABELLED = 11
"""With more bars than this, their answers have no room side by side."""


def densities(edges: Sequence[float], weights: Sequence[float]) -> Array:
    """The bars' heights. A bar's area is its share, since bins may differ in width."""
    heights: Array = np.divide(weights, np.diff(edges))
    return heights


def histogram(survey: Mapping[str, Any], wave: str | None = None) -> dict[str, Any]:
    """The answers from left to right: of the wave with this label, or of all waves together."""
    by_label = {None: survey} | {each["label"]: each for each in survey["waves"]}
    edges, weights = np.array(survey["edges"]), by_label[wave]["weights"]
    centres, heights = ((edges[1:] + edges[:-1]) / 2).tolist(), densities(survey["edges"], weights)
    labels = [theme.text(label) for label in survey["labels"]]
    bars = {
        "type": "bar",
        "x": centres,
        "y": heights.tolist(),
        "width": (0.92 * np.diff(edges)).tolist(),
        "marker": {"color": theme.VOTERS},
        "customdata": weights,
        "hovertext": labels,
        "hovertemplate": "%{hovertext}: %{customdata:.1%}<extra></extra>",
    }
    if len(labels) <= MOST_LABELLED:
        bars |= {"texttemplate": "%{customdata:.0%}", "textposition": "outside"}
    every = 1 + (len(labels) - 1) // MOST_LABELLED
    ticks = {"tickvals": centres[::every], "ticktext": labels[::every]}
    across = theme.axis("From left to right", (-1, 1), showgrid=False, automargin=True, **ticks)
    up = theme.axis("Density of voters", (0, 1.15 * float(heights.max())))
    return {"data": [bars], "layout": theme.layout(across, up)}
