"""Who is running when; and a result reduced to those who run at its end, whom its words are about."""

import math
from dataclasses import replace
from typing import TypeVar

import numpy as np

from cvdash.analysis.numbers import number
from cvdash.analysis.words import listed, names, spelled
from cvdash.model.events import Event
from cvdash.model.outcome import Final
from cvdash.runs import Run, primaries
from cvdash.scenario import Scenario

_Final = TypeVar("_Final", bound=Final)
_LONGEST_OPENING = 110


def spans(run: Run) -> list[tuple[float, float] | None]:
    """When each candidate starts and stops running; None for one who never runs."""
    times = {(event.kind, event.candidate): event.time for event in run.events}
    return [
        (times.get(("enter", k), 0.0), times.get(("leave", k), run.final.time))
        if runs_at_the_end or ("leave", k) in times
        else None
        for k, runs_at_the_end in enumerate(run.final.running)
    ]


def _primary_result(run: Run) -> tuple[list[int], list[int]]:
    """The nominees who beat a rival, and those whom they beat."""
    day, everyone = run.scenario.primary, run.scenario.candidates
    took_part = [k for k, each in enumerate(everyone) if day is not None and day < run.final.time and each.party]
    took_part = [k for k in took_part if everyone[k].enters <= (day or 0) < (everyone[k].leaves or math.inf)]
    stayed = [k for k in took_part if (span := spans(run)[k]) and span[1] > (day or 0)]
    losers = [k for k in took_part if k not in stayed]
    return [k for k in stayed if any(everyone[k].party == everyone[j].party for j in losers)], losers


def comings_and_goings(run: Run) -> str:
    """A sentence on who entered, dropped out or won a primary, with a space after it; or nothing."""
    scenario, (nominees, losers) = run.scenario, _primary_result(run)
    happenings: dict[tuple[float, str], list[int]] = {}
    for time, kind, (k, _) in run.events:
        if kind == "enter" or (kind == "leave" and k not in losers):
            happenings.setdefault((time, kind), []).append(k)
    for k in nominees:
        party = sorted([k, *(j for j in losers if scenario.candidates[j].party == scenario.candidates[k].party)])
        kind = "tie" if primaries.is_tied(run, party) else "win"
        happenings.setdefault((scenario.primary or 0.0, kind), []).append(k)
    verbs = {
        "enter": ("enters", "enter"),
        "leave": ("drops out", "drop out"),
        "win": ("wins a primary", "win the primaries"),
        "tie": ("stays, as the first listed, after a tied primary", "stay, as the first listed, after tied primaries"),
    }
    clauses, before = [], None
    for (time, kind), who in sorted(happenings.items()):
        subject = "" if who == before else f"{names(scenario, who)} "
        clauses.append(f"{subject}{verbs[kind][len(who) > 1]} at t = {number('time', time)}")
        before = who
    if len(told := listed(clauses) if clauses else "") > _LONGEST_OPENING:
        told = f"Of {spelled(len(scenario.candidates))} candidates, {spelled(sum(run.final.running))} ran at the end"
    return told and f"{told}. "


def at_the_end(final: Final) -> list[int]:
    return sorted(k for group in final.groups for k in group)


def only(scenario: Scenario, kept: list[int]) -> Scenario:
    """The scenario with just these candidates. It is for naming them, and not for running."""
    return scenario.model_copy(update={"candidates": tuple(scenario.candidates[k] for k in kept)})


def ending(final: _Final) -> _Final:
    """The ending with the runners numbered from 0. Meets and splits may have been those of others, so none is kept."""
    kept = at_the_end(final)
    if len(kept) == len(final.positions):
        return final
    return replace(
        final,
        positions=[final.positions[k] for k in kept],
        shares=[final.shares[k] for k in kept],
        groups=[[kept.index(k) for k in group] for group in final.groups],
        winner=None if final.winner is None else kept.index(final.winner),
        meets=0,
        splits=0,
    )


def race(run: Run) -> Run:
    """The run of those who are there at the end, with their own meets and splits and no other events."""
    kept = at_the_end(run.final)
    if run.running.all() and all(event.candidate is None for event in run.events):
        return run
    events = [
        Event(time, kind, (kept.index(one), kept.index(other)))
        for time, kind, (one, other) in run.events
        if one != other and one in kept and other in kept
    ]
    meets = sum(event.kind == "meet" for event in events)
    # The order before the last of them entered says nothing of who is on which side.
    first = min(int(np.argmax(run.running[:, kept].all(axis=1))), len(run.time) - 2)
    order = [[kept.index(k) for k in row if k in kept] for row in run.order[first:].tolist()]
    frames = run.time[first:], run.positions[first:, kept], run.shares[first:, kept]
    final = replace(ending(run.final), meets=meets, splits=len(events) - meets)
    return Run(only(run.scenario, kept), *frames, run.grid, np.empty(0), np.array(order), events, run.warnings, final)
