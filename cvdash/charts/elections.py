"""Real elections beside the model: one election's voters and votes, and all the bundled ones over the years."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cvdash.calibration.elections import Election, ElectionFit, Parameters, bundled, votes
from cvdash.charts import theme, wording

Chart = dict[str, Any]
"""A Plotly figure as plain data, which is far quicker to build than a `Figure`."""

MODEL, BASELINE = "#8a6be0", theme.VOTERS
AT_HOME = wording.WORDS["at_home"]
# The candidates' palette has no true red, which readers expect of this party.
_REPUBLICAN = theme.CANDIDATES[bundled.COLORS["rep"]]._replace(color="#dc3f3f")
_US_LOOKS = {party: theme.CANDIDATES[color] for party, color in bundled.COLORS.items()} | {"rep": _REPUBLICAN}
_LIBERAL_TO_CONSERVATIVE, _LEFT_TO_RIGHT = "← liberal      conservative →", "← left      right →"
_LONGEST_LABEL = 14
# As a part of the chart's width on the narrowest phone.
_LETTER_WIDTH = 0.033


def looks(election: Election) -> list[theme.Look]:
    return [_US_LOOKS[party.column] if election.year else theme.CANDIDATES[party.color] for party in election.parties]


def seen_in(election: Election) -> str:
    return "Survey" if election.year else "Your table"


def choices(election: Election) -> list[str]:
    """The names of the columns of `Election.votes`, without the last if nobody is in it."""
    return [*(party.name for party in election.parties), *([] if election.voters_only else [AT_HOME])]


def _axis(title: str, span: tuple[float, float], **more: Any) -> dict[str, Any]:
    axis = theme.axis(title, span, fixedrange=True, **more)
    axis["title"]["font"] = {"size": 12}
    return axis


def _chart(traces: list[Any], xaxis: dict[str, Any], yaxis: dict[str, Any], **more: Any) -> Chart:
    margin = {"l": 54 if yaxis["title"]["text"] else 42, "r": 12, "t": 8, "b": 42 if xaxis["title"]["text"] else 26}
    return {"data": traces, "layout": theme.layout(xaxis, yaxis) | {"margin": margin, "hovermode": "closest", **more}}


def _step(election: Election) -> float:
    return election.points[1] - election.points[0]


def _scale(election: Election) -> dict[str, Any]:
    points, half = election.points, _step(election) / 2
    title = _LIBERAL_TO_CONSERVATIVE if election.year else _LEFT_TO_RIGHT
    ticks = list(points if len(points) <= 11 else points[::2])
    return _axis(title, (points[0] - half, points[-1] + half), tickvals=ticks, showgrid=False)


def _label(name: str) -> str:
    return theme.text(name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…")


def _candidates(election: Election, moved: Election, heights: Sequence[float]) -> list[Any]:
    """Each stands on a line down to their place, and leaves a hollow marker behind when moved."""
    traces: list[Any] = []
    width, tallest = _step(election) * len(election.points), float(election.shares.max())
    for before, party, look, height in zip(election.parties, moved.parties, looks(election), heights, strict=True):
        # The markers step down to the right, so a name there crosses no line. A name on the left may, so
        # the lines are faint where the names are.
        room = (election.points[-1] + _step(election) / 2 - party.place) / width
        to_the_left = room < _LETTER_WIDTH * (min(len(party.name), _LONGEST_LABEL) + 1)
        common = {"type": "scatter", "line": {"color": look.color, "width": 2}, "hoverinfo": "skip"}
        marker = {"color": look.color, "symbol": look.symbol, "size": 13}
        for top, opacity in ((height, 0.3), (1.04 * tallest, 1)):
            traces.append({**common, "mode": "lines", "x": [party.place] * 2, "y": [0, top], "opacity": opacity})
        if party.place != before.place:
            hollow = marker | {"symbol": f"{look.symbol}-open", "size": 10}
            traces.append(
                {**common, "mode": "markers", "x": [before.place], "y": [0], "marker": hollow, "cliponaxis": False}
            )
        traces.append(
            {
                "type": "scatter",
                "mode": "markers+text",
                "x": [party.place],
                "y": [height],
                "marker": marker,
                "text": [_label(party.name)],
                "textposition": "middle left" if to_the_left else "middle right",
                "hovertemplate": f"{theme.text(party.name)}, at %{{x:.2f}}<extra></extra>",
            }
        )
    return traces


def electorate(election: Election, moved: Election | None = None) -> Chart:
    """How many people are at each point of the scale, and where the candidates stand."""
    moved, people = moved or election, "voters" if election.voters_only else "electorate"
    tallest = float(election.shares.max())
    levels = np.argsort(np.argsort(moved.opinions, kind="stable"))
    heights = (tallest * (1.14 + 0.2 * (levels.max() - levels))).tolist()
    bars = {
        "type": "bar",
        "x": list(election.points),
        "y": election.shares.tolist(),
        "width": 0.94 * _step(election),
        "marker": {"color": theme.VOTERS, "opacity": 0.45},
        "hovertemplate": f"At %{{x}}: %{{y:.1%}} of the {people}<extra></extra>",
    }
    yaxis = _axis(f"Of the {people}", (0, max(heights) + 0.12 * tallest), tickformat=".0%", nticks=6)
    return _chart([bars, *_candidates(election, moved, heights)], _scale(election), yaxis)


def votes_by_point(election: Election, parameters: Parameters) -> Chart:
    """Two stacked bars at each point: what the people there did, and, hatched, what the model says."""
    step, traces = _step(election), []
    colors = [*(look.color for look in looks(election)), theme.ABSTAINERS]
    sources = {seen_in(election): election.votes, "Model": votes.modelled(election, *parameters)}
    for is_model, (source, shares) in enumerate(sources.items()):
        # Nobody voted where nobody stands, so there is nothing to compare.
        shares = shares * (election.shares > 0)[:, None]
        for column, (name, color) in enumerate(zip(choices(election), colors, strict=False)):
            hatching = {"shape": "/", "fgcolor": color, "bgcolor": _faint(color), "size": 6, "solidity": 0.4}
            traces.append(
                {
                    "type": "bar",
                    "name": theme.text(name),
                    "legendgroup": str(column),
                    "showlegend": not is_model,
                    "x": list(election.points),
                    "y": shares[:, column].tolist(),
                    "base": shares[:, :column].sum(1).tolist(),
                    "customdata": shares[:, column].tolist(),
                    "offset": (0.015 if is_model else -0.395) * step,
                    "width": 0.38 * step,
                    "marker": {"color": color, **({"pattern": hatching} if is_model else {})},
                    "hovertemplate": f"{source}, at %{{x}}<br>{theme.text(name)}: %{{customdata:.1%}}<extra></extra>",
                }
            )
    yaxis = _axis(
        f"Of the {'voters' if election.voters_only else 'people'} there", (0, 1), tickformat=".0%", dtick=0.25
    )
    return _chart(traces, _scale(election), yaxis, barmode="overlay")


def _faint(color: str) -> str:
    return "rgba({},{},{},0.4)".format(*bytes.fromhex(color[1:]))


def _years(fits: Sequence[ElectionFit], step: int, **more: Any) -> dict[str, Any]:
    first, last = bundled.years()[0], bundled.years()[-1]
    return _axis("", (first - 2.5, last + 2.5), tickvals=[fit.year for fit in fits][::step], **more)


def parameters_by_year(fits: Sequence[ElectionFit]) -> Chart:
    traces = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": name.capitalize(),
            "x": [fit.year for fit in fits],
            "y": [getattr(fit, name) for fit in fits],
            "line": line,
            "hovertemplate": f"%{{x}}: {name} %{{y:.2f}}<extra></extra>",
        }
        for name, line in (
            ("loyalty", {"color": MODEL, "width": 2.5}),
            ("smoothing", {"color": BASELINE, "dash": "dot"}),
        )
    ]
    highest = max(max(fit.parameters) for fit in fits)
    return _chart(traces, _years(fits, 3, showgrid=False), _axis("", (0, 1.1 * highest)))


def errors_by_year(fits: Sequence[ElectionFit]) -> Chart:
    series = {
        "The model, held out": (MODEL, [fit.error_held_out for fit in fits]),
        "The same as last time": (theme.ABSTAINERS, [fit.error_previous for fit in fits]),
    }
    traces = [
        {
            "type": "bar",
            "name": name,
            "x": [fit.year for fit in fits],
            "y": errors,
            "marker": {"color": color},
            "hovertemplate": f"%{{x}}<br>{name}: %{{y:.1%}}<extra></extra>",
        }
        for name, (color, errors) in series.items()
    ]
    highest = max(error or 0 for _, errors in series.values() for error in errors)
    yaxis = _axis("", (0, 1.1 * highest), tickformat=".0%")
    return _chart(traces, _years(fits, 3, showgrid=False), yaxis, barmode="group", bargap=0.25)


def paths(fits: Sequence[ElectionFit]) -> Chart:
    """Each main party's place, year by year, with an arrow for its gradient: filled if the party went that way."""
    years, traces = [fit.year for fit in fits], []
    for index, party in enumerate(bundled.MAIN_PARTIES):
        look, candidates = _US_LOOKS[party], [fit.election.parties[index] for fit in fits]
        places = np.array([candidate.place for candidate in candidates])
        ways = np.sign([fit.gradients[index] for fit in fits])
        followed = [way * (fit.next_moves[index] or 0) > 0 for way, fit in zip(ways, fits, strict=True)]
        sides = ["right" if way > 0 else "left" for way in ways]
        path = {
            "mode": "lines+markers",
            "name": bundled.PARTY_NAMES[party],
            "x": places.tolist(),
            "text": [candidate.name for candidate in candidates],
            "marker": {"color": look.color, "symbol": look.symbol, "size": 7},
            "hovertemplate": "%{text}, %{y}, at %{x:.2f}<extra></extra>",
        }
        symbols = [f"triangle-{side}{'' if went else '-open'}" for side, went in zip(sides, followed, strict=True)]
        arrows = {
            "mode": "markers",
            "x": (places + 0.2 * ways).tolist(),
            "text": sides,
            "marker": {"color": theme.INK, "symbol": symbols, "size": 9},
            "hovertemplate": "%{y}: the model would go %{text}<extra></extra>",
        }
        traces += [{"type": "scatter", "y": years, **trace} for trace in (path, arrows)]
    places = np.concatenate([trace["x"] for trace in traces])
    xaxis = _axis(_LIBERAL_TO_CONSERVATIVE, (places.min() - 0.3, places.max() + 0.3), dtick=1)
    yaxis = _years(fits, 2)
    return _chart(traces, xaxis, yaxis | {"range": yaxis["range"][::-1]})


def both(fit: ElectionFit) -> Chart:
    """The electorate above the votes, on one scale."""
    top, bottom = electorate(fit.election), votes_by_point(fit.election, fit.parameters)
    above = [trace | {"yaxis": "y2", "showlegend": False} for trace in top["data"]]
    layout = bottom["layout"] | {
        "height": 620 + 50 * max(len(fit.election.parties) - 4, 0),
        "showlegend": True,
        "yaxis": bottom["layout"]["yaxis"] | {"domain": [0, 0.62]},
        "yaxis2": top["layout"]["yaxis"] | {"domain": [0.68, 1]},
    }
    return {"data": [*bottom["data"], *above], "layout": layout}
