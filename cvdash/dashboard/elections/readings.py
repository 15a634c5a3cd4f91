"""What the page says about the election on view, in words and in tables."""

from collections.abc import Sequence
from typing import Any

from dash import html

from cvdash.analysis.numbers import number
from cvdash.arrays import Array
from cvdash.calibration.elections import Election, bundled, result, search, votes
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


def _top_two(shares: list[float]) -> list[int]:
    return sorted(range(len(shares) - 1), key=lambda party: -shares[party])[:2]


def _lead(election: Election, shares: list[float], rivals: list[int]) -> str:
    """Two leads can be compared only if they are between the same two `rivals`."""
    names = [party.name for party in election.parties]
    first, second = sorted(rivals, key=lambda party: -shares[party])
    gap, winner = shares[first] - shares[second], _top_two(shares)[0]
    over = f" of {names[second]}" if len(names) > 2 else ""
    lead = f"{names[first]} ahead{over} by {_points(gap)}"
    if gap < _LEVEL:
        lead = f"{names[first]} and {names[second]} level"
    return lead if shares[winner] - shares[first] < _LEVEL else f"{lead}, with {names[winner]} ahead of both"


def _what_if(view: View) -> tuple[str, str]:
    election, before, after = view.election, _modelled(view, view.whole), _modelled(view, view.with_moves(view.whole))
    effects = [
        f"at {moved.place:g} instead of {party.place:.3g}, {party.name} "
        f"{'gains' if after[index] >= before[index] else 'loses'} {_points(after[index] - before[index])}"
        for index, (party, moved) in enumerate(zip(election.parties, view.moved.parties, strict=True))
        if party != moved
    ]
    rivals = _top_two(after)
    return (
        f"In the model, {'; '.join(effects)} of the vote.",
        f"It then has {_lead(election, after, rivals)}, where it had {_lead(election, before, rivals)}.",
    )


def _on_the_fit(view: View) -> str:
    election, at_the_fit = view.election, view.parameters == view.fitted
    least = number("share", votes.error(election, view.fitted))
    if ended := " and ".join(search.at_limits(election, view.fitted)):
        return f"The search stopped {'there' if at_the_fit else f'at {least}'}, at its limit for {ended}."
    given = " for the given turnout" if election.turnout else " for the given loyalty" if election.loyalty else ""
    return f"That is its best fit{given}." if at_the_fit else f"Its best fit{given} is {least}."


def outcome(view: View) -> list[html.P]:
    election = view.election
    error = number("share", votes.error(election, view.parameters))
    if _is_moved(view):
        headline, leads = _what_if(view)
        aside, detail = "", f"{leads} With everyone in their real place, its error is {error}."
    else:
        headline = f"The model puts {error} of {'voters' if election.voters_only else 'people'} in the wrong column."
        aside = f" {_on_the_fit(view)}"
        source = "the survey" if election.year else "your table"
        model, seen = _modelled(view, view.whole), _result(election, election.votes)
        rivals = _top_two(seen)
        detail = f"It has {_lead(election, model, rivals)}; {source} has {_lead(election, seen, rivals)}."
    return [html.P([html.Strong(headline), aside], className="headline"), html.P(detail)]


def legend(election: Election) -> list[html.Span | None]:
    named = zip(election.parties, charts.looks(election), strict=True)
    seen = parts.key(charts.seen_in(election), html.I(className="swatch seen"))
    return [
        *(parts.key(party.name, look.color) for party, look in named),
        None if election.voters_only else parts.key(charts.AT_HOME, theme.ABSTAINERS),
        html.Span([seen, parts.key("Model", html.I(className="swatch hatched"))], className="key fills"),
    ]


def result_rows(view: View) -> list[list[Any]]:
    election = view.election
    columns: dict[str, Sequence[float | None]] = {}
    if election.year:
        official = bundled.official(election.year)
        columns["Official"] = [*official.shares.values(), official.turnout]
    *shares, turnout = _result(election, election.votes)
    columns[charts.seen_in(election)] = [*shares, election.turnout if election.voters_only else turnout]
    columns["Model"] = _modelled(view, view.whole)
    if _is_moved(view):
        columns["If moved"] = _modelled(view, view.with_moves(view.whole))
    names = [*(party.name for party in election.parties), "Turnout"]
    return [
        ["Candidate" if election.year else "Party", *columns],
        *map(list, zip(names, *columns.values(), strict=True)),
    ]


def result_table(view: View) -> list[Any]:
    header, *rows = result_rows(view)
    marks = [*map(badge, charts.looks(view.election)), None]
    shown = [
        [
            html.Span([mark, name], className="named"),
            *("" if share is None else number("share", share) for share in shares),
        ]
        for mark, (name, *shares) in zip(marks, rows, strict=True)
    ]
    source = html.P(_SOURCE, className="help") if view.election.year else None
    return [parts.table("The result", header, shown), source]


def votes_table(view: View) -> html.Div:
    election, model = view.election, votes.modelled(view.moved, *view.parameters)
    names = charts.choices(election)
    rows = [
        [
            f"{point:g}",
            number("share", share),
            *(
                f"{seen:.0%} / {said:.0%}" if share else ""
                for _, seen, said in zip(names, seen_there, said_there, strict=False)
            ),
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
    return list(result.notes_on(view.election, view.fitted))
