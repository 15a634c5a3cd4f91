"""An outcome in plain words."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from cvdash.analysis import divisions, runners, verdict
from cvdash.analysis.numbers import number
from cvdash.analysis.words import listed as listed
from cvdash.analysis.words import names, spelled
from cvdash.model.median import median
from cvdash.model.outcome import Final, PlaneFinal, SoftFinal, distance
from cvdash.runs import Run
from cvdash.runs.counts import moment
from cvdash.scenario import Scenario, scheduling
from cvdash.scenario.catalogue import field_at, pattern

_WIDEST_CAMP = 0.25
# A run is at rest when, in a unit of time, no gap closes by this part of itself and no share changes by this much.
_SLOWEST_CLOSING, _SLOWEST_SHARE = 1e-4, 5e-4
# Camps take about this long to form, and until then a lull says little of what is to come.
_SHORTEST_AT_REST = 40
_LONGEST_HEADLINE = 150


def decimal(value: float, digits: int) -> str:
    return f"{round(value, digits) + 0.0:.{digits}f}".replace("-", "\N{MINUS SIGN}")


def significant(value: float, digits: int, *, sign: bool = False) -> str:
    """Written out in full, since readers of a sentence stumble over an exponent."""
    text = np.format_float_positional(value, digits, fractional=False, trim="-", sign=sign)
    return text.replace("-", "\N{MINUS SIGN}")


def _alliances(scenario: Scenario, final: Final) -> str:
    """Who ends with whom, such as "Left and Middle together"; empty if nobody does."""
    joined = [group for group in final.groups if len(group) > 1]
    if not joined:
        return ""
    if len(final.groups) == 1:
        return "together" if len(joined[0]) == 2 else "all together"
    return "; ".join(names(scenario, group) for group in sorted(map(sorted, joined))) + " together"


def _no_meeting(run: Run) -> str:
    """“Never” would be a guess, if the run ends while the candidates are closing in or their votes are shifting."""
    last = len(run.time) - 1
    frames = last - np.array([2, 1, 0]) * max(last // 20, 1)
    step = run.time[frames[2]] - run.time[frames[1]]
    gaps = np.diff(np.sort(run.positions[frames]))
    earlier, lately = -np.diff(gaps, axis=0)
    # If a gap's closing keeps slowing at this rate, it has lately² / (earlier − lately) still to go.
    goes_far = lately**2 > (earlier - lately) * gaps[-1] / 4
    closing = (goes_far & (lately > _SLOWEST_CLOSING * step * gaps[-1])).any()
    shifting = (np.abs(run.shares[-1] - run.shares[frames[1]]) > _SLOWEST_SHARE * step).any()
    return (
        f"have not met by t = {significant(run.final.time, 6)}, when time runs out"
        if closing or shifting or run.final.time < _SHORTEST_AT_REST
        else "never meet"
    )


def _pair(run: Run) -> str:
    final, both = run.final, names(run.scenario, run.order[0].tolist())
    if not run.events:
        return f"{both} {'stay together' if len(final.groups) == 1 else _no_meeting(run)}"
    first, last = (f"t = {number('time', event.time)}" for event in (run.events[0], run.events[-1]))
    if run.scenario.collision == "stop" and final.meets:
        return f"{both} meet at {last}, which ends the run"
    if final.groups == [[index] for index in run.order[0][::-1]] and final.meets == 1:
        return f"{both} meet at {first} and swap sides"
    told = {
        (1, 0): f"meet at {first} and stay together",
        (0, 1): f"start together and split at {first}",
        (1, 1): f"meet at {first}, then split" if len(final.groups) == 2 else f"split, then meet again at {last}",
    }
    if (final.meets, final.splits) == (2, 1):
        return f"{both} meet at {first}, split, and meet again at {last}"
    ending = "together" if len(final.groups) == 1 else "apart"
    often = _often(final.meets)
    return f"{both} {told.get((final.meets, final.splits), f'meet {often} and end {ending}')}"


def _often(times: int) -> str:
    return {1: "once", 2: "twice"}.get(times, f"{spelled(times)} times")


def _everyone(scenario: Scenario) -> str:
    count = len(scenario.candidates)
    return names(scenario, range(count)) if count <= 2 else f"The {spelled(count)} candidates"


def _in_groups(scenario: Scenario, final: Final) -> str:
    """For three candidates or more, of whom some end together and some do not."""
    joined = [names(scenario, group) for group in final.groups if len(group) > 1]
    alone = [group[0] for group in final.groups if len(group) == 1]
    rest = f", while {names(scenario, alone)} {'ends' if len(alone) == 1 else 'each end'} alone" if alone else ""
    by_name = f"{joined[0]} end together" + "".join(f", as do {others}" for others in joined[1:]) + rest
    in_brief = f"The {spelled(len(scenario.candidates))} candidates end in {spelled(len(final.groups))} groups"
    return by_name if len(by_name) <= _LONGEST_HEADLINE else in_brief


def _division(scenario: Scenario, final: PlaneFinal, who: str, still: str) -> str:
    allies = _alliances(scenario, final).replace("; ", ", and ")
    divide = f"{who} divide the voters {divisions.direction(scenario, final)}{still}"
    if len(divide + allies) > _LONGEST_HEADLINE:
        allies = allies and f"{spelled(len(final.groups))} groups among them"
    return f"{divide}, with {allies}" if allies else divide


def _soft_movement(scenario: Scenario, final: SoftFinal, median_voter: float | None) -> str:
    """Candidates pass each other freely, so what matters is where they end, and not when they meet."""
    count, who = len(scenario.candidates), _everyone(scenario)
    if final.motion == "cycling" and count > 1:
        return f"{who} never settle" + (f", and meet {_often(final.meets)}" if final.meets else "")
    still = "" if final.motion == "settled" else ", still on the move"
    if len(final.groups) == 1:
        near = median_voter is not None and all(
            abs(end - median_voter) <= scenario.smoothing for end in final.positions
        )
        place = number("position", final.positions[0]) + (", beside the median voter" if near else "")
        return f"{who} {'end together' if count > 1 else 'ends'} at {place}{still}"
    if isinstance(final, PlaneFinal):
        return _division(scenario, final, who, still)
    if any(len(group) > 1 for group in final.groups):
        return _in_groups(scenario, final) + still
    if count == 2:
        return f"{who} end apart, at {listed([number('position', end) for end in final.positions])}{still}"
    return f"{who} all end apart{still}"


def _median_voter(run: Run) -> float | None:
    """Only where the median voter theorem speaks: on the line, of candidates who end together."""
    if run.scenario.dimensions > 1 or len(run.final.groups) != 1:
        return None
    end = moment(run, None)
    return float(median(end.x, end.w, run.scenario.smoothing))


def _movement(whole: Run) -> str:
    """Of those who are running at the end."""
    run = runners.race(whole)
    final, count = run.final, len(run.scenario.candidates)
    if count == 0:
        return f"The voters end in {camps(final)}"
    held = all(each.fixed or not each.opportunism for each in run.scenario.candidates) and not run.scenario.timeline
    if held and len(final.groups) == count > 1 and not isinstance(final, PlaneFinal):
        return f"{_everyone(run.scenario)} stand still"
    if isinstance(final, SoftFinal):
        return _soft_movement(run.scenario, final, _median_voter(whole))
    if count == 1:
        return f"{names(run.scenario, [0])} ends at {number('position', final.positions[0])}"
    if count == 2:
        return _pair(run)
    if len(final.groups) == 1:
        return f"All {spelled(count)} end together"
    if any(len(group) > 1 for group in final.groups):
        return _in_groups(run.scenario, final)
    apart = "meet, but all end apart" if final.meets else "all end apart" if final.splits else _no_meeting(run)
    return f"The {spelled(count)} candidates {apart}"


def _undivided(final: Final) -> bool:
    """One cluster, but too broad to be called a camp, which would read as a consensus."""
    return len(final.clusters) == 1 and final.voter_variance > _WIDEST_CAMP**2 * np.size(final.voter_mean)


def camps(final: Final) -> str:
    if _undivided(final):
        return "one broad spread"
    count = len(final.clusters)
    return f"{spelled(count)} camp{'' if count == 1 else 's'}"


def sentences(run: Run) -> tuple[str, str]:
    """What the candidates did, and how the vote went."""
    if not run.scenario.candidates and _undivided(run.final):
        return f"The voters end in {camps(run.final)}", "no separate camps have formed"
    if not run.scenario.candidates:
        largest = max((cluster.weight for cluster in run.final.clusters), default=0)
        which = "it" if len(run.final.clusters) == 1 else "the largest"
        # A consensus with a fringe must not read as everyone.
        digits = 1 if 0.995 <= largest < 0.9995 else 0
        return f"The voters end in {camps(run.final)}", f"{which} holds {largest:.{digits}%} of all voters"
    return runners.comings_and_goings(run) + _movement(run), verdict.sentence(run)


def sentence(run: Run) -> str:
    return "{}; {}.".format(*sentences(run))


def grouping(scenario: Scenario, final: Final) -> str:
    """The kind of ending, as a map's legend has it."""
    if len(scenario.candidates) < 2:
        return camps(final)
    if len(kept := runners.at_the_end(final)) < len(scenario.candidates):
        if len(kept) < 2:
            return f"{names(scenario, kept)} runs alone" if kept else "nobody runs"
        absent = [k for k in range(len(scenario.candidates)) if k not in kept]
        return f"{grouping(runners.only(scenario, kept), runners.ending(final))}, without {names(scenario, absent)}"
    if isinstance(final, PlaneFinal):
        return divisions.label(scenario, final)
    if isinstance(final, SoftFinal):
        return "never settle" if final.motion == "cycling" else _alliances(scenario, final) or "apart"
    return _alliances(scenario, final) or ("met, then split" if final.splits else "apart")


def name_of(scenario: Scenario, path: str) -> tuple[str, str]:
    """A path in plain words, and the paper's symbol for it if it has one."""
    spec, steps = field_at(path.replace("*", "0")).spec, path.split(".")
    if steps[-1].isdigit():
        whole, index = name_of(scenario, path.rpartition(".")[0])[0], int(steps[-1])
        if steps[-2] not in ("start", "position", "center"):
            return f"{whole} {index + 1}", ""
        return f"{whole} on {divisions.axis_names(scenario)[index] or 'xy'[index]}", ""
    if "*" in steps:
        owner = {"candidates": "candidate", "media": "outlet", "timeline": "change"}.get(steps[0], "camp")
        return f"Every {owner}’s {spec.label.lower()}", ""
    if steps[0] == "timeline" and len(steps) > 2:
        setting, change = name_of(scenario, scenario.timeline[int(steps[1])].path)[0], f"change {int(steps[1]) + 1}"
        return f"{setting} after {change}" if steps[2] == "value" else f"{spec.label} of {change} ({setting})", ""
    if steps[0] == "candidates" and steps[2] in ("enters", "leaves"):
        return f"{scenario.candidates[int(steps[1])].name}’s time of {'entry' if steps[2] == 'enters' else 'exit'}", ""
    if steps[0] == "candidates":
        index = int(steps[1])
        symbols = opportunism_symbols(scenario)
        owner, symbol = scenario.candidates[index].name, symbols[index] if steps[2] == "opportunism" else ""
        return f"{owner}’s {spec.label.lower()}", symbol
    if len(steps) > 2:
        return f"{'Outlet' if steps[0] == 'media' else 'Camp'} {int(steps[-2]) + 1}’s {spec.label.lower()}", ""
    return spec.label, spec.symbol


def opportunism_symbols(scenario: Scenario) -> list[str]:
    """The paper writes α, κ and β from the left, for up to three candidates."""
    starts = [(candidate.start, index) for index, candidate in enumerate(scenario.candidates)]
    letters = {2: "αβ", 3: "ακβ"}.get(len(starts))
    return [letters[sorted(starts).index(start)] if letters else "" for start in starts]


class Jump(NamedTuple):
    """As much of a threshold as its words need."""

    value: float
    what: str
    """Such as "they end together"."""
    side: Literal["above", "below", "at"]
    """On which side of the value that is so."""
    group: list[int]
    """Who ends together on that side."""
    groups_below: list[list[int]]
    groups_above: list[list[int]]


def summarise_jump(scenario: Scenario, value: float, below: Final, above: Final) -> Jump:
    at = Jump(value, "they regroup", "at", [], below.groups, above.groups)
    one_cycles = sum(isinstance(side, SoftFinal) and side.motion == "cycling" for side in (below, above)) == 1
    if (isinstance(below, PlaneFinal) or one_cycles or below.running != above.running) and len(below.positions) > 1:
        before, after = grouping(scenario, below), grouping(scenario, above)
        if before != after:
            return at._replace(what=f"the ending changes from “{before}” to “{after}”")
    if below.groups == above.groups:
        moves = [distance(a, b) for a, b in zip(below.positions, above.positions, strict=True)]
        who = [index for index, move in enumerate(moves) if move > max(moves) / 2]
        return at._replace(what=f"{names(scenario, who)} {'jumps' if len(who) == 1 else 'jump'} by {max(moves):.2f}")
    if len(below.groups) == len(above.groups):
        return at
    joined, other = (above, below) if len(above.groups) < len(below.groups) else (below, above)
    group = next(group for group in joined.groups if group not in other.groups and len(group) > 1)
    who_all = "they all" if len(group) > 2 else "they"
    what = f"{who_all if len(joined.groups) == 1 else names(scenario, group)} end together"
    return at._replace(what=what, side="above" if joined is above else "below", group=group)


def jumps(scenario: Scenario, path: str, found: Sequence[Jump], digits: int = 4) -> list[str]:
    """Words for each of a range's jumps, in rising order, such as "they end together above γ = 1.102".

    If that holds only as far as another of them, it is "they end together from β = 0.05 up to 0.12".
    """
    name, symbol = name_of(scenario, scheduling.target(scenario, path))
    symbol = "t" if pattern(path) in scheduling.TIMES else symbol
    above = [(each.value, set(map(frozenset, each.groups_above))) for each in found]
    below = [(each.value, set(map(frozenset, each.groups_below))) for each in found]

    def words(index: int, one: Jump) -> str:
        at, group = f"{symbol or name} = {significant(one.value, digits)}", frozenset(one.group)
        onward = {"above": above[index + 1 :], "below": below[:index][::-1], "at": []}[one.side]
        end = next((value for value, groups in onward if group not in groups), None)
        if end is None:
            return f"{one.what} {one.side} {at}"
        return f"{one.what} from {at} {'up' if one.side == 'above' else 'down'} to {significant(end, digits)}"

    return [words(index, one) for index, one in enumerate(found)]
