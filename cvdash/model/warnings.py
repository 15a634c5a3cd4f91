"""Warnings: when a result hangs on the numerics, or a setting can have no effect."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from cvdash.model import forces, frames
from cvdash.model.engine import Effort, SimulationError, run_one, setup_of
from cvdash.model.forces import power_mean, pulls
from cvdash.model.forces.custom import Caller
from cvdash.model.line import noise, voters
from cvdash.model.outcome import Final, farthest_move
from cvdash.scenario import Scenario

_TRUSTED_DISTANCE = 0.01


class RunWarning(NamedTuple):
    field: str
    message: str


def _doubt_about_step(
    scenario: Scenario, final: Final, state: Any, effort: Effort, caller: Caller | None
) -> str | None:
    """No rule of thumb tells a good step from a bad one near a jump, so the controlled run is the judge."""
    try:
        true, true_state = run_one(scenario.model_copy(update={"time_step": None}), effort, caller=caller)
    except SimulationError:
        return "it could not be checked against an error-controlled run"
    miss = farthest_move(final, true)
    if miss > _TRUSTED_DISTANCE:
        return f"a candidate ends {miss:.2g} from where an error-controlled run puts them"
    if (final.meets, final.splits) != (true.meets, true.splits):
        return (
            f"it gives {final.meets + final.splits:,} meets and splits "
            f"where an error-controlled run gives {true.meets + true.splits:,}"
        )
    if (moved := setup_of(scenario).distance_between(scenario, state, true_state)) > _TRUSTED_DISTANCE:
        return f"voters end {moved:.2g} from where an error-controlled run puts them, on average"
    return None


def about(scenario: Scenario, final: Final, state: Any, effort: Effort, caller: Caller | None) -> Iterator[RunWarning]:
    if caller:
        yield RunWarning(
            "forces", "This run has forces of your own, which its scenario omits: its link or file gives another run."
        )
    if scenario.time_step and (doubt := _doubt_about_step(scenario, final, state, effort, caller)):
        yield RunWarning(
            "time_step",
            f"The time step {scenario.time_step:g} is too coarse to trust: {doubt}. Shorten it, or leave it unset.",
        )
    spacing = setup_of(scenario).starting_spacing(scenario)
    # In the plane a voter's choice is soft, which hides single particles for longer.
    widths, times = (1, "") if scenario.dimensions == 1 else (2, "twice ")
    if spacing > widths * scenario.smoothing * (1 + 1e-9):
        yield RunWarning(
            "particles",
            f"Particles start {spacing:.2g} apart, wider than {times}the smoothing of {scenario.smoothing:g}, "
            "so candidates feel them one by one. Use more particles, or more smoothing.",
        )
    if final.meets + final.splits > frames.MOST_EVENTS:
        field = "time_step" if scenario.time_step else "duration"
        yield RunWarning(field, f"Only the first {frames.MOST_EVENTS:,} meets and splits are listed; all are counted.")
    for index, candidate in enumerate(scenario.candidates):
        if candidate.charisma and not pulls.of_charisma(scenario).strength[index]:
            yield RunWarning(
                f"candidates.{index}.reach", f"{candidate.name}'s charisma reaches nobody. Give it a reach over 0."
            )
    if scenario.mean_power != 1 and state.lowest[0] < (zero := power_mean.zero_of(scenario)):
        yield RunWarning(
            "mean_power",
            f"Voters are drawn as far as {state.lowest[0]:.3g}, past {zero:g}, the zero from which their mean is "
            "measured. There they count as standing at the zero. Use less charisma, or the arithmetic mean.",
        )
    if scenario.noise:
        weakest = noise.weakest_resolved(scenario, voters.stable_step(scenario, forces.stiffness(forces.of(scenario))))
        if scenario.noise < weakest:
            yield RunWarning(
                "noise",
                f"With {scenario.particles:,} particles, noise under {weakest:.1g} may spread voters "
                "more than it should. Use more particles.",
            )
