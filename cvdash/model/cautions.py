"""Warnings: when a result hangs on the numerics, or a setting can have no effect."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cvdash.model import forces, noise, voters
from cvdash.model.engine import Effort, SimulationError, run_one
from cvdash.model.film import MOST_EVENTS
from cvdash.model.outcome import Final, starting_spacing
from cvdash.model.passage import Crowd
from cvdash.scenario import Scenario

_TRUSTED_DISTANCE = 0.01


class Caution(NamedTuple):
    field: str
    message: str


def _doubt_about_step(scenario: Scenario, final: Final, crowd: Crowd, effort: Effort) -> str | None:
    """No rule of thumb tells a good step from a bad one near a jump, so the controlled run is the judge."""
    try:
        true, true_crowd = run_one(scenario.model_copy(update={"time_step": None}), effort)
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
    moved = np.sum(crowd.weight * np.abs(crowd.x - true_crowd.x))
    reweighed = np.sum(np.abs(np.cumsum(crowd.weight - true_crowd.weight))) * starting_spacing(scenario)
    if moved + reweighed > _TRUSTED_DISTANCE:
        return f"voters end {moved + reweighed:.2g} from where an error-controlled run puts them, on average"
    return None


def about(scenario: Scenario, final: Final, crowd: Crowd, effort: Effort) -> Iterator[Caution]:
    if scenario.time_step and (doubt := _doubt_about_step(scenario, final, crowd, effort)):
        yield Caution(
            "time_step",
            f"The time step {scenario.time_step:g} is too coarse to trust: {doubt}. Shorten it, or leave it unset.",
        )
    spacing = starting_spacing(scenario)
    if spacing > scenario.smoothing * (1 + 1e-9):
        yield Caution(
            "particles",
            f"Particles start {spacing:.2g} apart, wider than the smoothing of {scenario.smoothing:g}, "
            "so candidates feel them one by one. Use more particles, or more smoothing.",
        )
    if final.meets + final.splits > MOST_EVENTS:
        field = "time_step" if scenario.time_step else "duration"
        yield Caution(field, f"Only the first {MOST_EVENTS:,} meets and splits are listed; all are counted.")
    acting = forces.of(scenario)
    for index, candidate in enumerate(scenario.candidates):
        if candidate.charisma and not acting.charisma.strength[index]:
            yield Caution(
                f"candidates.{index}.reach", f"{candidate.name}'s charisma reaches nobody. Give it a reach over 0."
            )
    if scenario.noise:
        weakest = noise.weakest_resolved(scenario, voters.longest_step(scenario, forces.stiffness(acting)))
        if scenario.noise < weakest:
            yield Caution(
                "noise",
                f"With {scenario.particles:,} particles, noise under {weakest:.1g} may spread voters "
                "more than it should. Use more particles.",
            )
