"""How far a threshold can be trusted, in plain words."""

from collections.abc import Iterator, Mapping

from cvdash.analysis import ensembles
from cvdash.analysis.story import significant
from cvdash.analysis.threshold_results import Interval, Threshold

VARIANTS = {"particles": "twice the particles", "smoothing": "half the smoothing", "duration": "twice the duration"}


def size(jump: Threshold) -> str:
    if jump.kind == "cliff":
        return f"It is a cliff: a candidate’s final position jumps by {significant(jump.size, 2)}."
    what = "regrouping" if len(jump.below.groups) == len(jump.above.groups) else "merger"
    return f"It is a smooth {what}: the final positions do not jump."


def sensitivity(moves: Mapping[str, float | None], path: str = "") -> str:
    """How far a jump along `path` depends on the other numerics."""

    def moved(move: float | None) -> str:
        if move is None:
            return "it could not be located"
        return f"it moves by {significant(move, 1 if abs(move) < 1e-3 else 2, sign=True)}" if move else "it stays put"

    clauses = [f"{VARIANTS[name]} {moved(move)}" for name, move in moves.items() if name != path]
    return f"With {'; with '.join(clauses)}."


def over_polls(found: Interval, digits: int) -> str:
    low, high = (None if end is None else significant(end, digits) for end in (found.low, found.high))
    polls, missing = ensembles.polls(found.sample, len(found.values)), found.values.count(None)
    where = f"from {low} to {high}" if low and high else f"{low} or more" if low else f"{high} or less" if high else ""
    ends = f"is {where}" if where else "has no ends within reach"
    unfound = f" In {missing:,} of them it could not be located." if missing else ""
    return f"In {polls}, its {ensembles.CONFIDENCE:.0%} interval {ends}.{unfound}"


def remarks(jump: Threshold, path: str, digits: int = 4) -> Iterator[str]:
    """All but the warning that the candidates are still moving."""
    yield sensitivity(jump.sensitivity, path)
    yield size(jump)
    if jump.interval:
        yield over_polls(jump.interval, digits)
