"""The count, as `cvdash run` prints it under any system but plurality."""

from collections.abc import Iterator

from cvdash.analysis import verdict
from cvdash.runs.counts import Count

_SCORES = {"approval": "approvals", "borda": "score", "condorcet": "worst margin"}


def _columns(counted: Count) -> Iterator[tuple[str, list[str]]]:
    """Each column's heading, and its cell for each candidate."""
    yield "of votes cast", [f"{share:.2%}" for share in counted.shares_of_votes_cast]
    if counted.system == "proportional":
        yield "seats", [str(seats) for seats in counted.seats]
        return
    for number, each in enumerate(counted.rounds, 1):
        cells = ["out" if share is None else f"{share:.2%}" for share in each.shares]
        yield _SCORES.get(counted.system, f"round {number}"), cells


def lines(counted: Count) -> Iterator[str]:
    title, columns = verdict.SYSTEM_LABELS[counted.system], list(_columns(counted))
    width = max(len(title), *map(len, counted.names))
    rows = [(title, [heading for heading, _ in columns])]
    rows += [(name, [cells[k] for _, cells in columns]) for k, name in enumerate(counted.names) if counted.running[k]]
    for name, cells in rows:
        aligned = (cell.rjust(max(len(heading), 7)) for cell, (heading, _) in zip(cells, columns, strict=True))
        yield "  ".join([name.ljust(width), *aligned])
    for number, each in enumerate(counted.rounds, 1):
        if each.tied and each.out:
            yield f"Round {number} had a tie, so the candidate who is listed later went out."
    yield "Voters are sincere. This system is not in the paper."
