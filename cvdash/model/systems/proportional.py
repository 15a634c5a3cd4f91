"""Proportional representation: seats follow the votes, and the largest party is called the winner.

With 53%, 24% and 23% of the votes cast and 7 seats, Sainte-Laguë's method gives 3, 2 and 2, and D'Hondt's 4, 2 and 1.
"""

from cvdash.model.systems.ballots import TIE, Scores
from cvdash.model.systems.plurality import count, log_chance, sizes_of_races

__all__ = ["count", "log_chance", "seats", "sizes_of_races"]

# A party with s seats divides its votes by 1 + s × this: by 1, 3, 5 … or by 1, 2, 3 …
_DIVISOR_STEPS = {"sainte_lague": 2, "dhondt": 1}
_EQUAL_QUOTIENTS = 1e-9


def seats(shares: Scores, total: int, hurdle: float, method: str) -> dict[int, int]:
    """Each seat goes to the highest quotient, and in a tie to the earliest party. The largest party needs no hurdle."""
    won, cast = dict.fromkeys(shares, 0), sum(shares.values())
    if cast < TIE:
        return won
    needed = min(hurdle * cast, max(shares.values())) * (1 - _EQUAL_QUOTIENTS)
    quotients = {k: share for k, share in shares.items() if share >= needed}
    for _ in range(total):
        highest = max(quotients.values()) * (1 - _EQUAL_QUOTIENTS)
        for k, quotient in quotients.items():
            if quotient >= highest:
                won[k] += 1
                quotients[k] = shares[k] / (1 + _DIVISOR_STEPS[method] * won[k])
                break
    return won
