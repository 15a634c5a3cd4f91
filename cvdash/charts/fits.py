"""A fit's errors beside those of "nothing changes", from `Fit.to_dict()`."""

from collections.abc import Mapping
from typing import Any

from cvdash.charts import theme

MODEL_COLOR = "#c8408f"
UNCHANGED = "“Nothing changes”"
_FAINT = 0.45


def _lines(comparison: Mapping[str, Any], before: Mapping[str, Any] | None = None) -> list[dict[str, Any]]:
    """Both leave the start with no error; or, drawn faint, they go on from the last wave of those `before`."""
    start = theme.text(comparison["start"])
    origin = {"time": comparison["start_time"], "label": comparison["start"], "error": 0, "unchanged": 0}
    waves = [before["waves"][-1] if before else origin, *comparison["waves"]]
    looks = (
        ("Model", "error", MODEL_COLOR, "solid", "circle"),
        (UNCHANGED, "unchanged", theme.VOTERS, "4px,4px", "diamond"),
    )
    return [
        {
            "type": "scatter",
            "mode": "lines" if before else "lines+markers",
            "name": name,
            "legendgroup": name,
            "showlegend": comparison["role"] == "fitted",
            "x": [wave["time"] for wave in waves],
            "y": [wave[key] for wave in waves],
            "line": {"color": color, "dash": dash},
            "marker": {"color": color, "size": 6, "symbol": symbol},
            "opacity": _FAINT if before else 1,
            "hovertext": [theme.text(wave["label"]) for wave in waves],
            "hovertemplate": f"{name} from {start}<br>%{{hovertext}}: %{{y:.3f}}<extra></extra>",
        }
        for name, key, color, dash, symbol in looks
    ]


def _heading(text: str, x: int) -> dict[str, Any]:
    side = "right" if x else "left"
    place = {"xref": "paper", "yref": "paper", "x": x, "y": 1, "xanchor": side, "yanchor": "top", "align": side}
    return {"text": text, "showarrow": False, **place}


def errors(fit: Mapping[str, Any]) -> dict[str, Any]:
    """The error in each wave. Wherever the model and "nothing changes" are compared, they have the same start."""
    fitted, *held_out = fit["comparisons"]
    first, last = fit["waves"][0]["time"], fit["waves"][-1]["time"]
    span = (first - (last - first) / 40, last + (last - first) / 40)
    worst = max(max(wave["error"], wave["unchanged"]) for each in fit["comparisons"] for wave in each["waves"])
    lines, start = _lines(fitted), theme.text(fitted["start"])
    headings, shapes = [_heading(f"<b>Fitted</b><br>both from {start}", 0)], []
    if held_out:
        restarted, continued = held_out
        lines += [*_lines(continued, before=fitted), *_lines(restarted)]
        headings.append(
            _heading(f"<b>Held out</b><br>both from {theme.text(restarted['start'])}<br>faint: from {start}", 1)
        )
        box = {"x0": restarted["start_time"], "x1": span[1], "yref": "paper", "y0": 0, "y1": 1}
        shapes.append(
            {"type": "rect", "layer": "below", "fillcolor": theme.VOTERS, "opacity": 0.13, "line": {"width": 0}, **box}
        )
    # The headings have the top third to themselves.
    heights = (-0.02 * worst, 1.55 * worst) if worst else (0, 1)
    layout = theme.layout(theme.axis("Time of the wave", span), theme.axis("Error", heights))
    legend = {"orientation": "h", "x": 0.5, "xanchor": "center", "y": 1, "yanchor": "bottom"}
    return {
        "data": lines,
        "layout": layout | {"annotations": headings, "shapes": shapes, "showlegend": True, "legend": legend},
    }
