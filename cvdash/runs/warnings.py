"""Warnings: when a result hangs on the numerics, or a setting can have no effect."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cvdash import engine
from cvdash.compiled.cost import longest_step
from cvdash.model import electorate, events, forces, timeline
from cvdash.model.campaign import Solution, Voters, starting_spacing
from cvdash.model.density import SHARING_VARIANCE
from cvdash.model.effort import Effort, SimulationError
from cvdash.model.outcome import farthest_move
from cvdash.model.own_functions import OwnFunctions
from cvdash.model.voters import SHORTEST_REACH, zero_of_means
from cvdash.scenario import Scenario

_TRUSTED_DISTANCE = 0.01


class RunWarning(NamedTuple):
    field: str
    message: str


def _distance_between(scenario: Scenario, one: Voters, other: Voters) -> float:
    """How far the mean voter would have to move, to turn one ending of the scenario into the other."""
    if scenario.noise:
        return float(np.abs(np.cumsum(one.w - other.w)).sum()) * starting_spacing(scenario)
    moves = (one.x[one.merged_into] - other.x[other.merged_into]).reshape(-1, scenario.dimensions)
    return float(np.sum(electorate.particles(scenario)[1] * np.linalg.norm(moves, axis=1)))


def _doubt_about_step(scenario: Scenario, solution: Solution, effort: Effort, own: OwnFunctions) -> str | None:
    """No rule of thumb tells a good step from a bad one near a jump, so the error-controlled run is the judge."""
    try:
        controlled = engine.solve(scenario.model_copy(update={"time_step": None}), effort, own=own)
    except SimulationError:
        return "it could not be checked against an error-controlled run"
    final, true = solution.final, controlled.final
    if (miss := farthest_move(final, true)) > _TRUSTED_DISTANCE:
        return f"a candidate ends {miss:.2g} from where an error-controlled run puts them"
    if (final.meets, final.splits) != (true.meets, true.splits):
        return (
            f"it gives {final.meets + final.splits:,} meets and splits "
            f"where an error-controlled run gives {true.meets + true.splits:,}"
        )
    if (moved := _distance_between(scenario, solution.voters, controlled.voters)) > _TRUSTED_DISTANCE:
        return f"voters end {moved:.2g} from where an error-controlled run puts them, on average"
    return None


def _about_settings(scenario: Scenario, solution: Solution) -> Iterator[RunWarning]:
    first = timeline.stages(scenario)[0]
    for index, candidate in enumerate(scenario.candidates):
        reaches = [
            forces.reach_of(each, each.candidates[index])
            for each in first.all_settings
            if each.candidates[index].charisma
        ]
        if reaches and max(reaches) < SHORTEST_REACH:
            message = f"{candidate.name}'s charisma reaches nobody. Give it a reach over 0."
            yield RunWarning(f"candidates.{index}.reach", message)

    if scenario.mean_power != 1 and (lowest := solution.voters.reached[0, 0]) < (zero := zero_of_means(first)):
        yield RunWarning(
            "mean_power",
            f"Voters are drawn as far as {lowest:.3g}, past {zero:g}, the zero from which their mean is "
            "measured. There they count as standing at the zero. Use less charisma, or the arithmetic mean.",
        )

    for each in first.all_settings if scenario.noise else ():
        # Below this, sharing particles onto the grid can spread them more than the noise should.
        if each.noise < (weakest := SHARING_VARIANCE * starting_spacing(each) ** 2 / (2 * longest_step(each))):
            yield RunWarning(
                "noise",
                f"With {scenario.particles:,} particles, noise under {weakest:.1g} may spread voters "
                "more than it should. Use more particles.",
            )
            break


def _about_timing(scenario: Scenario, end: float) -> Iterator[RunWarning]:
    planned: list[tuple[float | None, str, str]] = [
        (change.time, f"timeline.{k}.time", f"the change to {change.path}")
        for k, change in enumerate(scenario.timeline)
    ]
    for k, candidate in enumerate(scenario.candidates):
        planned.append((candidate.enters, f"candidates.{k}.enters", f"{candidate.name}’s entry"))
        planned.append((candidate.leaves, f"candidates.{k}.leaves", f"{candidate.name}’s exit"))
    planned.append((scenario.primary, "primary", "the vote in the primaries"))
    if late := sorted((time, field, what) for time, field, what in planned if time and time >= end):
        (time, field, what), more = late[0], len(late) - 1
        others = f" The same goes for {more} more {'event' if more == 1 else 'events'}." if more else ""
        remedy = f"Move {'them' if more else 'it'} earlier" + ", or lengthen the duration" * (end == scenario.duration)
        yield RunWarning(
            field, f"The run ends at t = {end:g}, so {what} at t = {time:g} never happens.{others} {remedy}."
        )
    if scenario.primary is not None and not any(candidate.party for candidate in scenario.candidates):
        yield RunWarning("primary", "The primaries decide nothing, since no candidate has a party.")


def _about_names(scenario: Scenario) -> Iterator[RunWarning]:
    holders: dict[str, list[int]] = {}
    for index, candidate in enumerate(scenario.candidates):
        holders.setdefault(" ".join(candidate.name.casefold().split()), []).append(index)
    for first, *others in holders.values():
        if others:
            who = f"{'Several' if others[1:] else 'Two'} candidates are named “{scenario.candidates[first].name}”"
            yield RunWarning(
                f"candidates.{others[-1]}.name", f"{who}. Give each a name of their own, to tell them apart."
            )


def about(scenario: Scenario, solution: Solution, effort: Effort, own: OwnFunctions) -> Iterator[RunWarning]:
    for field, functions in own._asdict().items():
        if functions:
            message = f"This run has {field} of your own, which its scenario omits: its link or file gives another run."
            yield RunWarning(field, message)

    if scenario.time_step and (doubt := _doubt_about_step(scenario, solution, effort, own)):
        yield RunWarning(
            "time_step",
            f"The time step {scenario.time_step:g} is too coarse to trust: {doubt}. Shorten it, or leave it unset.",
        )

    # The soft choice hides single particles for longer.
    widths, times = (1, "") if scenario.choice == "nearest" else (2, "twice ")
    if (spacing := starting_spacing(scenario)) > widths * scenario.smoothing * (1 + 1e-9):
        yield RunWarning(
            "particles",
            f"Particles start {spacing:.2g} apart, wider than {times}the smoothing of {scenario.smoothing:g}, "
            "so candidates feel them one by one. Use more particles, or more smoothing.",
        )

    if solution.final.meets + solution.final.splits > events.MOST_EVENTS:
        field = "time_step" if scenario.time_step else "duration"
        yield RunWarning(field, f"Only the first {events.MOST_EVENTS:,} meets and splits are listed; all are counted.")

    yield from _about_settings(scenario, solution)
    yield from _about_timing(scenario, solution.final.time)
    yield from _about_names(scenario)
