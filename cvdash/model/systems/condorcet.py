"""Condorcet's rule (1785): whoever beats every rival head to head wins.

There may be nobody who does, so the score is a candidate's worst margin, which is the minimax method. With margins of
+10% and +2% the score is +2%, and that candidate beats all.
"""

from cvdash.arrays import Array
from cvdash.model.systems.ballots import Ballots, Count, Scores, decided_by
from cvdash.model.systems.chances import log_chance_of_beating


def worst_margins(ballots: Ballots) -> Scores:
    return {
        k: min((ballots.head_to_head(k, j) - ballots.head_to_head(j, k) for j in ballots.rivals(k)), default=1.0)
        for k in ballots.running
    }


def count(ballots: Ballots) -> Count:
    return decided_by(worst_margins(ballots))


def sizes_of_races(count: int) -> set[int]:
    return {2}


def log_chance(table: Array, k: int, tau: float) -> float:
    """W_k = Π_j b_kj: k beats every rival."""
    total = 0.0
    for j in range(table.shape[1]):
        if j != k:
            total += log_chance_of_beating(table, k, j, tau)
    return total
