"""Electoral systems, which are not in the paper. Each has a file, with:

    count(ballots)                 the winner, and the rounds that lead there
    log_chance(table, k, tau)      ln W_k, the chance of winning when the count is uncertain by the poll error τ
    sizes_of_races(count)          how many candidates stand in the races that `log_chance` reads

A new system needs such a file, a line below, and an option of the field `system`.
"""

from types import ModuleType

from cvdash.model.systems import approval, borda, condorcet, instant_runoff, plurality, proportional, runoff
from cvdash.model.systems.ballots import TIE, Ballots, Count, Round

__all__ = ["SYSTEMS", "TIE", "Ballots", "Count", "count"]

SYSTEMS: dict[str, ModuleType] = {
    "plurality": plurality,
    "runoff": runoff,
    "instant_runoff": instant_runoff,
    "approval": approval,
    "borda": borda,
    "condorcet": condorcet,
    "proportional": proportional,
}


def count(ballots: Ballots, system: str) -> Count:
    """Without a turnout nobody wins, and otherwise a lone runner does. Plurality has its own rule for both."""
    first = ballots.first_preferences
    if system != "plurality" and sum(first.values()) < TIE:
        return Count(None, [Round(first)])
    if system != "plurality" and len(first) == 1:
        return Count(ballots.running[0], [Round(first)])
    counted: Count = SYSTEMS[system].count(ballots)
    return counted
