"""What the page says about the election on view, in words and in tables."""

from typing import Any

from dash import html

from cvdash.analysis.numbers import number
from cvdash.arrays import Array
from cvdash.calibration.elections import Election, bundled, result, votes
from cvdash.charts import elections as charts
from cvdash.charts import theme
from cvdash.dashboard.elections import parts
from cvdash.dashboard.elections.view import View
from cvdash.dashboard.widgets import badge

_LEVEL = 0.0005
_SOURCE = "The survey is the American National Election Studies. Mind the caveats below."


def _result(election: Election, by_point: Array) -> list[float]:
    """Each party's share of the votes cast, and then the turnout."""
    totals = (election.shares @ by_point)[:-1]
    return [*(totals / (totals.sum() or 1)).tolist(), float(totals.sum())]


def _modelled(view: View, election: Election) -> list[float]:
    return _result(election, votes.modelled(election, *view.parameters))


def _is_moved(view: View) -> bool:
    return view.moved.parties != view.election.parties


def _points(difference: float) -> str:
    return f"{100 * abs(difference):.1f} points"


def _lead(election: Election, shares: list[float]) -> str:
    first, second, *_ = sorted(zip(shares, (party.name for party in election.parties), strict=False), reverse=True)
    gap = first[0] - second[0]
    return f"{first[1]} and {second[1]} level" if gap < _LEVEL else f"{first[1]} ahead by {_points(gap)}"


def _what_if(view: View) -> tuple[str, str]:
    election, before, after = view.election, _modelled(view, view.election), _modelled(view, view.moved)
    effects = [
        f"at {moved.place:g} instead of {party.place:.3g}, {party.name} "
        f"{'gains' if after[index] >= before[index] else 'loses'} {_points(after[index] - before[index])}"
        for index, (party, moved) in enumerate(zip(election.parties, view.moved.parties, strict=True))
        if party != moved
    ]
    return (
        f"In the model, {'; '.join(effects)} of the vote.",
        f"It then has {_lead(election, after)}, where it had {_lead(election, before)}.",
    )


def outcome(view: View) -> list[html.P]:
    election = view.election
    error, least = (number("share", votes.error(election, each)) for each in (view.parameters, view.fitted))
    if _is_moved(view):
        headline, leads = _what_if(view)
        aside, detail = "", f"{leads} With everyone in their real place, its error is {error}."
    else:
        headline = f"The model puts {error} of people in the wrong column."
        aside = " That is its best fit." if view.parameters == view.fitted else f" Its best fit is {least}."
        source = "the survey" if election.year else "your table"
        model, seen = _modelled(view, election), _result(election, election.votes)
        detail = f"It has {_lead(election, model)}; {source} has {_lead(election, seen)}."
    return [html.P([html.Strong(headline), aside], className="headline"), html.P(detail)]


def legend(election: Election) -> list[html.Span]:
    named = zip(election.parties, charts.looks(election), strict=True)
    seen = parts.key(charts.seen_in(election), html.I(className="swatch seen"))
    return [
        *(parts.key(party.name, look.color) for party, look in named),
        parts.key(charts.AT_HOME, theme.ABSTAINERS),
        html.Span([seen, parts.key("Model", html.I(className="swatch hatched"))], className="key fills"),
    ]


def result_rows(view: View) -> list[list[Any]]:
    election, columns = view.election, {}
    if election.year:
        official = bundled.official(election.year)
        columns["Official"] = [*official.shares.values(), official.turnout]
    columns[charts.seen_in(election)] = _result(election, election.votes)
    columns["Model"] = _modelled(view, election)
    if _is_moved(view):
        columns["If moved"] = _modelled(view, view.moved)
    names = [*(party.name for party in election.parties), "Turnout"]
    return [
        ["Candidate" if election.year else "Party", *columns],
        *map(list, zip(names, *columns.values(), strict=True)),
    ]


def result_table(view: View) -> list[Any]:
    header, *rows = result_rows(view)
    marks = [*map(badge, charts.looks(view.election)), None]
    shown = [
        [html.Span([mark, name], className="named"), *(number("share", share) for share in shares)]
        for mark, (name, *shares) in zip(marks, rows, strict=True)
    ]
    source = html.P(_SOURCE, className="help") if view.election.year else None
    return [parts.table("The result", header, shown), source]


def votes_table(view: View) -> html.Div:
    election, model = view.election, votes.modelled(view.moved, *view.parameters)
    names = [*(party.name for party in election.parties), charts.AT_HOME]
    rows = [
        [
            f"{point:g}",
            number("share", share),
            *(f"{seen:.0%} / {said:.0%}" if share else "" for seen, said in zip(seen_there, said_there, strict=True)),
        ]
        for point, share, seen_there, said_there in zip(
            election.points, election.shares, election.votes, model, strict=True
        )
    ]
    return parts.table(
        "Votes at each point, seen and in the model",
        ["Point", "Of all", *(f"{name}: seen / model" for name in names)],
        rows,
    )


def notes(view: View) -> list[str]:
    return [] if view.election.year else [*view.election.warnings, result.NOTHING_TO_HOLD_OUT]
