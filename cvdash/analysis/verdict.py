"""How the vote went, in plain words, under each electoral system."""

from collections.abc import Callable, Mapping

from cvdash.analysis.numbers import number
from cvdash.analysis.words import listed, spelled
from cvdash.model.outcome import Final
from cvdash.model.systems.ballots import TIE
from cvdash.runs import Run
from cvdash.runs.counts import Count, Round, count
from cvdash.scenario import Scenario
from cvdash.scenario.catalogue import FIELDS
from cvdash.scenario.specs import Choice

_SYSTEM = FIELDS["system"].spec
assert isinstance(_SYSTEM, Choice)
SYSTEM_LABELS = dict(_SYSTEM.options)

SYSTEM_NAMES = {name: label.lower() for name, label in SYSTEM_LABELS.items()} | {
    "runoff": "a run-off",
    "borda": "the Borda count",
    "condorcet": "Condorcet’s rule",
    "proportional": "proportional representation",
}
"""As they follow the word "under"."""


def ranked(counted: Round) -> list[tuple[int, float]]:
    """Those who are in a round, with their scores, from the highest."""
    scores = [(k, score) for k, score in enumerate(counted.shares) if score is not None]
    # Those who differ only by rounding keep the order of the list.
    return sorted(scores, key=lambda each: -round(each[1], 7))


def leaders(counted: Round) -> list[int]:
    """More than one, if they are tied."""
    scores = ranked(counted)
    return sorted(k for k, score in scores if scores[0][1] - score < TIE)


def _narrowly(first: float, second: float) -> str:
    """Rounded as the bars are, a small lead would not show."""
    return f" by {100 * (first - second):.2f} points" if number("share", first) == number("share", second) else ""


def _plurality(names: list[str], shares: list[float], winner: int | None) -> str:
    """`shares` are those of the candidates who are running, from the highest."""
    named = max(sum(shares[0] - share < TIE for share in shares), 2)
    first, second, others = (number("share", share) for share in (shares[0], sum(shares[1:2]), sum(shares[named:])))
    home = f"{number('share', 1 - sum(shares))} stay at home"
    rest = f"{others} vote for the rest, and {home}" if len(shares) > named else f"and {home}"
    if winner is None:
        return f"it is a tie, at {first} each of all voters, {rest}"
    if len(shares) == 1:
        return f"{names[winner]} gets {first} of all voters, {rest}"
    lead = _narrowly(shares[0], shares[1])
    return f"{names[winner]} wins{lead and lead + ','} {first} to {second} of all voters, {rest}"


def _tied(counted: Count) -> str:
    return listed([counted.names[k] for k in leaders(counted.rounds[-1])])


def _upset(counted: Count) -> str:
    """It is worth saying when the winner is not the one whom plurality would pick."""
    first = counted.winners["plurality"]
    return "" if first in (None, counted.winner) else f", though {counted.names[first]} has the most first choices"


_CONTESTS = {
    "runoff": "in the run-off",
    "instant_runoff": "in the last round",
    "approval": "on approvals",
    "borda": "on Borda scores",
}


def _first_two(counted: Count) -> str:
    (one, first), (other, second), *_ = ranked(counted.rounds[-1])
    contest, unit = _CONTESTS[counted.system], "" if counted.system == "borda" else " of all voters"
    if counted.winner is None:
        return f"{_tied(counted)} tie {contest}, at {number('share', first)} each{unit}"
    result = f"{number('share', first)} to {number('share', second)}{unit}"
    beats = f"{counted.names[one]} beats {counted.names[other]}{_narrowly(first, second)}"
    return f"{beats} {contest}, {result}{_upset(counted)}"


def _head_to_head(counted: Count) -> str:
    if counted.winner is None:
        return f"nobody beats all the others head to head, and it is a tie between {_tied(counted)}"
    name = counted.names[counted.winner]
    if counted.beats_all is not None:
        return f"{name} wins by beating every rival head to head{_upset(counted)}"
    return f"nobody beats all the others head to head, and {name} wins, since their worst defeat is the smallest"


def _chamber(counted: Count) -> str:
    largest, total = leaders(counted.rounds[0]), sum(counted.seats)
    if total == 1:
        return f"{counted.names[counted.seats.index(1)]} takes the only seat" + (
            "" if counted.winner is not None else f", after a tie between {_tied(counted)}"
        )
    if counted.winner is None:
        seats = listed([f"{counted.seats[k]:,}" for k in largest])
        return f"{_tied(counted)} tie for the most votes, and get {seats} of the {total:,} seats"
    seats_won = counted.seats[counted.winner]
    wins = f"{counted.names[counted.winner]} wins {seats_won:,} of the {total:,} seats"
    if 2 * seats_won > total:
        return f"{wins}, which is a majority"
    if counted.middle_seat is None:
        return f"{wins}, short of a majority"
    holder = "but holds" if counted.middle_seat == counted.winner else f"and {counted.names[counted.middle_seat]} holds"
    return f"{wins}, short of a majority, {holder} the middle seat"


_WORDS: dict[str, Callable[[Count], str]] = {
    **dict.fromkeys(_CONTESTS, _first_two),
    "condorcet": _head_to_head,
    "proportional": _chamber,
}


def _by_first_choices(names: list[str], shares: list[float], running: list[bool], winner: int | None) -> str:
    highest = sorted((share for share, runs in zip(shares, running, strict=True) if runs), reverse=True)
    if not highest:
        return "nobody is running"
    return "all voters stay at home" if highest[0] < TIE else _plurality(names, highest, winner)


def of_count(counted: Count) -> str:
    """The result, as the second half of a sentence."""
    contested = sum(counted.running) > 1 or counted.system == "proportional"
    if counted.system == "plurality" or not contested or sum(counted.shares) < TIE:
        return _by_first_choices(counted.names, counted.shares, counted.running, counted.winner)
    if counted.system in _WORDS:
        return _WORDS[counted.system](counted)
    # A system that was added without words of its own.
    who = "nobody" if counted.winner is None else counted.names[counted.winner]
    return f"{who} wins under {SYSTEM_NAMES[counted.system]}"


def sentence(run: Run) -> str:
    """`of_count` for the end of a run. Plurality needs no count, so the paper's runs do not pay for one."""
    scenario, final = run.scenario, run.final
    if scenario.system != "plurality":
        return of_count(count(run))
    return _by_first_choices([each.name for each in scenario.candidates], final.shares, final.running, final.winner)


def disagreement(names: list[str], winners: Mapping[str, int | None]) -> str:
    """Who wins under which system, with the candidates at the same places."""
    systems: dict[int | None, list[str]] = {}
    for system, winner in winners.items():
        systems.setdefault(winner, []).append(SYSTEM_NAMES[system])
    who = {winner: "nobody" if winner is None else names[winner] for winner in systems}
    *fewer, most = sorted(systems, key=lambda winner: len(systems[winner]))
    if not fewer:
        agreed = f"All {spelled(len(winners))} systems agree that {who[most]} wins."
        return "No system gives a winner." if most is None else agreed
    clauses = [f"under {listed(systems[winner])}, {who[winner]} wins" for winner in fewer]
    return (
        f"The systems disagree: {'; '.join(clauses)}; under the other {spelled(len(systems[most]))}, {who[most]} wins."
    )


def comparison(scenario: Scenario, final: Final) -> str:
    """`disagreement` for the end of a run. It is empty for the paper's own case, of two rivals under plurality."""
    if sum(final.running) < (3 if scenario.system == "plurality" else 2):
        return ""
    return disagreement([each.name for each in scenario.candidates], final.winners)
