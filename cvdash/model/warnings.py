"""Warnings: when a result hangs on the numerics, or a setting can have no effect."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from cvdash.model import forces, frames
from cvdash.model.engine import Effort, SimulationError, run_one
from cvdash.model.line import noise, voters
from cvdash.model.line import setup as line
from cvdash.model.outcome import Final
from cvdash.scenario import Scenario

_TRUSTED_DISTANCE = 0.01


class RunWarning(NamedTuple):
    field: str
    message: str


def _doubt_about_step(scenario: Scenario, final: Final, state: Any, effort: Effort) -> str | None:
    """No rule of thumb tells a good step from a bad one near a jump, so the controlled run is the judge."""
    try:
        true, true_state = run_one(scenario.model_copy(update={"time_step": None}), effort)
    except SimulationError:
        return "it could not be checked against an error-controlled run"
    miss = max((abs(a - b) for a, b in zip(final.positions, true.positions, strict=True)), default=0)
    if miss > _TRUSTED_DISTANCE:
        return f"a candidate ends {miss:.2g} from where an error-controlled run puts them"
    if (final.meets, final.splits) != (true.meets, true.splits):
        return (
            f"it gives {final.meets + final.splits:,} meets and splits "
            f"where an error-controlled run gives {true.meets + true.splits:,}"
        )
    if (moved := line.distance_between(scenario, state, true_state)) > _TRUSTED_DISTANCE:
        return f"voters end {moved:.2g} from where an error-controlled run puts them, on average"
    return None


def about(scenario: Scenario, final: Final, state: Any, effort: Effort) -> Iterator[RunWarning]:
    if scenario.time_step and (doubt := _doubt_about_step(scenario, final, state, effort)):
        yield RunWarning(
            "time_step",
            f"The time step {scenario.time_step:g} is too coarse to trust: {doubt}. Shorten it, or leave it unset.",
        )
    spacing = line.starting_spacing(scenario)
    if spacing > scenario.smoothing * (1 + 1e-9):
        yield RunWarning(
            "particles",
            f"Particles start {spacing:.2g} apart, wider than the smoothing of {scenario.smoothing:g}, "
            "so candidates feel them one by one. Use more particles, or more smoothing.",
        )
    if final.meets + final.splits > frames.MOST_EVENTS:
        field = "time_step" if scenario.time_step else "duration"
        yield RunWarning(field, f"Only the first {frames.MOST_EVENTS:,} meets and splits are listed; all are counted.")
    acting = forces.of(scenario)
    for index, candidate in enumerate(scenario.candidates):
        if candidate.charisma and not acting.charisma.strength[index]:
            yield RunWarning(
                f"candidates.{index}.reach", f"{candidate.name}'s charisma reaches nobody. Give it a reach over 0."
            )
    if scenario.noise:
        weakest = noise.weakest_resolved(scenario, voters.stable_step(scenario, forces.stiffness(acting)))
        if scenario.noise < weakest:
            yield RunWarning(
                "noise",
                f"With {scenario.particles:,} particles, noise under {weakest:.1g} may spread voters "
                "more than it should. Use more particles.",
            )
