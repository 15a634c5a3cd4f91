"""What a system counts, and what it finds.

Each voter ranks, nearest first, the candidates who are near enough to turn out for, and approves of just those. Voters
are sincere. So every system can be counted from one quantity: S_k(A), the share of all voters that k gets if only the
candidates in A run.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

TIE = 1e-4
"""Scores that are closer than this are tied."""

Scores = dict[int, float]
"""By each candidate's index in the scenario, in rising order of index."""


class Ballots:
    def __init__(self, order: Sequence[int], first: Scores, race: Callable[[list[int]], Iterable[float]]) -> None:
        """`race(members)` gives their S_k(members). Its argument keeps the `order`, which gives each one their side."""
        self.running, self.first_preferences = list(first), first
        self._order, self._race, self._known = order, race, {frozenset(first): first}

    def shares(self, members: Iterable[int]) -> Scores:
        """S_k(members)."""
        subset = frozenset(members)
        if subset not in self._known:
            listed = [k for k in self._order if k in subset]
            self._known[subset] = dict(sorted(zip(listed, map(float, self._race(listed)), strict=True)))
        return self._known[subset]

    def head_to_head(self, k: int, rival: int) -> float:
        """The share that prefers k to this rival."""
        return self.shares((k, rival))[k]

    def rivals(self, k: int) -> list[int]:
        return [j for j in self.running if j != k]


class Round(NamedTuple):
    scores: Scores
    out: tuple[int, ...] = ()
    """Those who go no further."""
    tied: bool = False
    """Whether a tie arose in this round: for the win, or for who goes on, which the order of the list then settled."""


class Count(NamedTuple):
    winner: int | None
    rounds: list[Round]


def nearly_highest(scores: Scores) -> list[int]:
    highest = max(scores.values(), default=0.0)
    return [k for k, score in scores.items() if highest - score < TIE]


def decided_by(scores: Scores, earlier: Sequence[Round] = ()) -> Count:
    """The highest score wins, and a tie gives no winner."""
    best = nearly_highest(scores)
    return Count(best[0] if len(best) == 1 else None, [*earlier, Round(scores, tied=len(best) > 1)])
