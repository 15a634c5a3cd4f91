"""A figure restyled for paper: black on white, with ruled axes, 8-point type and the legend underneath."""

import html
import re
import textwrap

from plotly.graph_objects import Figure

from cvdash.charts import theme

_FONT = {"family": "Arial, Helvetica, 'Liberation Sans', sans-serif", "size": 8 * 96 / 72, "color": "black"}
_TITLE_PIXELS, _CREDIT_PIXELS = 12, 8
# As shares of the font's size.
_LETTER_WIDTH, _LINE_HEIGHT = 0.56, 1.3
_PADDING = 6
_THINNER = 0.6
_RULED = {"showline": True, "linecolor": "black", "ticks": "outside", "ticklen": 3, "tickcolor": "black"}


def _wrapped(markup: str | None, width: float, font_size: float) -> list[str]:
    words = html.unescape(re.sub("<[^>]*>", "", (markup or "").replace("<br>", " ")))
    letters = int((width - 2 * _PADDING) / (_LETTER_WIDTH * font_size))
    return [theme.text(line) for line in textwrap.wrap(words, letters)]


def applied(original: Figure, width: float, title: str | None = None) -> Figure:
    """A copy, for a page that is `width` pixels wide. `title` takes the place of the figure's own."""
    figure = Figure(original)
    own = figure.layout.title
    heading = _wrapped(own.text if title is None else theme.text(title), width, _TITLE_PIXELS)
    credit = _wrapped(own.subtitle.text, width, _CREDIT_PIXELS)
    # Plotly would put a subtitle on top of a title's second line.
    lines = [*heading, *(f'<span style="font-size:{_CREDIT_PIXELS}px">{line}</span>' for line in credit)]
    figure.layout.title = {
        "text": "<br>".join(lines),
        "font": {"size": _TITLE_PIXELS},
        "x": _PADDING / width,
        "y": 1 - 1e-6,
        "yanchor": "top",
        # Plotly hangs a title of several lines from its first baseline, and one of a single line from its top.
        "pad": {"t": _PADDING + (0.7 * _TITLE_PIXELS if len(lines) > 1 else 0)},
    }
    top = 2 * _PADDING + _LINE_HEIGHT * _TITLE_PIXELS * len(lines)
    figure.update_layout(
        template="plotly_white",
        font=_FONT,
        legend_title_font_size=_FONT["size"],
        paper_bgcolor="white",
        plot_bgcolor="white",
        margin={"l": _PADDING, "r": 2 * _PADDING, "t": top, "b": _PADDING},
        legend={"orientation": "h", "x": 0, "y": 0, "xref": "container", "yref": "container", "yanchor": "bottom"},
    )
    for update in (figure.update_xaxes, figure.update_yaxes):
        update(
            **_RULED,
            showgrid=False,
            zeroline=False,
            automargin=True,
            title_standoff=_PADDING,
            title_font_size=_FONT["size"],
        )
    for trace in figure.select_traces({"type": "scatter"}):
        # Plotly drops points that a screen could not tell apart, but paper can.
        trace.line.simplify = False
        if "text" in (trace.mode or ""):
            trace.showlegend = False
        if trace.line.width:
            trace.line.width *= _THINNER
    return figure.update_traces(colorbar={"thickness": 10, "outlinewidth": 0}, selector={"type": "heatmap"})
