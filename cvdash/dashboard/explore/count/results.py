"""A count as on election night. It is one tree of plain HTML, which Dash redraws far faster than many components."""

from collections.abc import Iterator
from typing import Any

from cvdash.analysis import verdict
from cvdash.analysis.numbers import number
from cvdash.analysis.words import names
from cvdash.charts import theme
from cvdash.dashboard.explore.count import chamber
from cvdash.dashboard.explore.count.parts import badge, named, note, table
from cvdash.dashboard.trees import Tree, tag
from cvdash.dashboard.widgets import Markup
from cvdash.model.systems.ballots import TIE
from cvdash.runs.counts import Count, Round
from cvdash.scenario import Scenario

_LEAST_SHOWN = 0.0005
_MOST_ROOMY = 4
"""With more candidates, each gets less room."""

_RULES = {
    "plurality": "The most first choices win.",
    "runoff": "The first two go on to a second round.",
    "instant_runoff": "The last goes out, and their voters turn to their next choice, until two are left.",
    "approval": "A voter approves of everyone who is near enough to vote for. The most approvals win.",
    "borda": "The score is a candidate’s mean share against each rival alone. The highest wins.",
    "condorcet": "Whoever beats every rival wins. If nobody does, the one whose worst defeat is smallest wins.",
    "proportional": "Seats follow the votes cast.",
}


def _points(margin: float) -> str:
    return ("+" if margin >= TIE else "") + number("share", margin).removesuffix("%")


def _bar(scenario: Scenario, k: int, share: float, gain: float = 0.0, source: str = theme.ABSTAINERS) -> Tree:
    """The part that was transferred has the colour of whoever it came from."""
    parts = ((share - gain, theme.looks(scenario)[k].color), (gain, source))
    filled = (tag("i", style={"width": f"{100 * max(width, 0):.2f}%", "background": color}) for width, color in parts)
    return tag("span.bar", *filled)


def _bars(scenario: Scenario, counted: Count, this: Round, before: Round | None = None) -> Tree:
    gone = before.out if before else []
    source = theme.looks(scenario)[gone[0]].color if len(gone) == 1 else theme.ABSTAINERS
    rows = []
    for k, share in verdict.ranked(this):
        gain, wins = this.gains[k] or 0.0, this is counted.rounds[-1] and k == counted.winner
        status = "wins" if wins else "out" if k in this.out else ""
        cells = [
            named(scenario, k, tag("b.status", status)),
            tag("span.gain", _points(gain) if gone and gain >= _LEAST_SHOWN else ""),
            tag("span.share", number("share", share)),
            _bar(scenario, k, share, gain, source),
        ]
        rows.append(tag(f"li.{status}", *cells))
    return tag("ul.standings.crowded" if sum(counted.running) > _MOST_ROOMY else "ul.standings", *rows)


def _transfers(scenario: Scenario, before: Round, this: Round) -> Tree:
    freed = sum(before.shares[k] or 0.0 for k in before.out)
    home = number("share", max(freed - sum(gain or 0.0 for gain in this.gains), 0.0))
    return note(f"{number('share', freed)} voted for {names(scenario, before.out)}, and {home} now stay at home.")


def _rounds(scenario: Scenario, counted: Count) -> Iterator[Tree]:
    for index, this in enumerate(counted.rounds):
        before = counted.rounds[index - 1] if index else None
        yield tag("h3", f"Round {index + 1}", tag("small", "of all voters"))
        if before and before.out:
            yield _transfers(scenario, before, this)
        yield _bars(scenario, counted, this, before)
        if this.tied and this.out:
            yield note("There was a tie, so the candidate who is listed later goes out.")


def _scores(scenario: Scenario, counted: Count, title: str) -> Iterator[Tree]:
    yield tag("h3", title, tag("small", "of all voters"))
    yield _bars(scenario, counted, counted.rounds[-1])


def _head_to_head(scenario: Scenario, counted: Count) -> Iterator[Tree]:
    runners = verdict.ranked(counted.rounds[-1])

    def contest(k: int, j: int) -> Tree:
        own, rivals = counted.head_to_head[k][j], counted.head_to_head[j][k]
        if own is None or rivals is None:
            return tag("td")
        result = "tied" if abs(own - rivals) < TIE else "won" if own > rivals else "lost"
        share = number("share", own).removesuffix("%")
        return tag(f"td.{result}", share, tag("span.visually-hidden", f", {result}"))

    def rival(j: int) -> Tree:
        name = counted.names[j]
        return tag("span", badge(scenario, j), tag("span.visually-hidden", f"against {name}"), title=f"against {name}")

    worst = counted.system == "condorcet"
    head = ["", *(rival(j) for j, _ in runners), *(["Worst margin"] if worst else [])]
    rows = [
        [named(scenario, k), *(contest(k, j) for j, _ in runners), *([tag("td", _points(score))] if worst else [])]
        for k, score in runners
    ]
    yield tag("h3", "Head to head", tag("small", "% of all voters"))
    yield table(head, rows, "contests.crowded" if len(runners) > _MOST_ROOMY else "contests")
    who = "Nobody" if counted.beats_all is None else counted.names[counted.beats_all]
    yield note(f"A row has a candidate’s share against each rival alone. Wins are in bold. {who} beats all the others.")


def _by_system(scenario: Scenario, counted: Count) -> Iterator[Tree]:
    system = counted.system
    if system == "proportional":
        yield from chamber.layout(scenario, counted)
    elif sum(counted.running) < 2:
        return
    elif system in ("runoff", "instant_runoff"):
        yield from _rounds(scenario, counted)
    elif system != "condorcet":
        titles = {"plurality": "Votes", "approval": "Approvals"}
        yield from _scores(scenario, counted, titles.get(system, "Scores"))
    if system in ("borda", "condorcet"):
        yield from _head_to_head(scenario, counted)


def _first_choices(scenario: Scenario, counted: Count) -> Iterator[Tree]:
    runners = sorted((k for k, runs in enumerate(counted.running) if runs), key=lambda k: -round(counted.shares[k], 7))
    shares = counted.shares, counted.shares_of_votes_cast
    rows = [[named(scenario, k), *(tag("td", number("share", each[k])) for each in shares)] for k in runners]
    home = ["Stay at home", tag("td", number("share", 1 - sum(counted.shares))), tag("td")]
    yield tag("h3", "First choices")
    yield table(["", "Of all voters", "Of votes cast"], [*rows, home], "first-choices")


def _other_systems(scenario: Scenario, counted: Count) -> Iterator[Tree]:
    rows = [
        [verdict.SYSTEM_LABELS[system], tag("td", "nobody" if winner is None else named(scenario, winner))]
        for system, winner in counted.winners.items()
    ]
    agree = len(set(counted.winners.values())) == 1
    yield tag("h3", "The systems agree" if agree else "The systems disagree")
    yield table(["System", "Winner, at these places"], rows, "winners")


def layout(scenario: Scenario, counted: Count) -> list[Any]:
    result = verdict.of_count(counted)
    # A name keeps the case that it was given.
    result = result if result.startswith(tuple(counted.names)) else result[0].upper() + result[1:]
    title = f"{verdict.SYSTEM_LABELS[counted.system]}, at t = {number('time', counted.time)}."
    parts = [note(tag("b", title), " ", _RULES.get(counted.system, "")), tag("p.result", f"{result}.")]
    if scenario.primary is not None and counted.time < scenario.primary:
        parts.append(note("The primaries are still to come, so this counts everyone who is running, in one race."))
    if sum(counted.shares) >= TIE:
        parts += [*_by_system(scenario, counted), *_first_choices(scenario, counted)]
        parts += _other_systems(scenario, counted)
    median = f"The median voter is at {number('position', counted.median_voter)}."
    parts.append(
        note(f"{median} Voters are sincere: nobody votes tactically. Of these systems, the paper has only plurality.")
    )
    return [Markup(tag("div", *parts))]
