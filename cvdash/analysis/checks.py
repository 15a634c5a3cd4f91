"""Checking a result: run the scenario again with finer numerics, and compare the two endings."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from cvdash import engine
from cvdash.analysis import axes, jumps, likeness, refinement, story, words
from cvdash.model.effort import Effort, SimulationError
from cvdash.model.outcome import Final, SoftFinal, distance, farthest_move
from cvdash.model.own_functions import Function, OwnFunctions
from cvdash.scenario import Scenario
from cvdash.scenario.fields import MOST_FIXED_STEPS
from cvdash.scenario.scenario import require

_MORE_PARTICLES = 4
# The methods are of third order, so this halves the steps.
_TIGHTER = 1 / 8
_SAME_POSITION = 0.01
_SAME_SHARE = 0.02


@dataclass(frozen=True, repr=False)
class Check:
    """The result of `check`."""

    holds: bool
    sentence: str
    """The verdict and its reason, in plain words."""
    moved: float
    """The farthest that a candidate ends from where they did before, once any who are alike are exchanged."""
    final: Final
    finer_scenario: Scenario
    finer_final: Final

    def __repr__(self) -> str:
        verdict = "holds" if self.holds else "does not hold"
        return f"<Check: {verdict} with {self.finer_scenario.particles:,} particles, moved {self.moved:.2g}>"

    def __str__(self) -> str:
        return self.sentence

    def to_dict(self) -> dict[str, Any]:
        """The check as JSON, as `cvdash run --check --format json` has it under `check`.

        Returns:
            A dictionary of the attributes.

        >>> cvdash.check(cvdash.Scenario()).to_dict()["holds"]
        True
        """
        parts = {name: getattr(self, name).to_dict() for name in ("final", "finer_scenario", "finer_final")}
        return vars(self) | parts


def _finer(scenario: Scenario, most_particles: int | None) -> Scenario:
    wanted = min(_MORE_PARTICLES * scenario.particles, axes.number_at(scenario, "particles").high)
    finer = refinement.with_particles(scenario, int(max(min(wanted, most_particles or wanted), scenario.particles)))
    if scenario.time_step and scenario.duration / (scenario.time_step / 2) <= MOST_FIXED_STEPS:
        return finer.with_changes({"time_step": scenario.time_step / 2})
    return finer


def _differences(scenario: Scenario, then: Final, now: Final) -> Iterator[str]:
    """How the finer run ends otherwise, the plainest difference first."""
    names = [candidate.name for candidate in scenario.candidates]
    # Where candidates who never settle are at the end is only a matter of when the run stops.
    if not jumps.never_settle(then, now):
        moves = list(map(distance, then.positions, now.positions))
        if max(moves, default=0) > _SAME_POSITION:
            yield f"{names[moves.index(max(moves))]} ends {max(moves):.2g} away"
        if then.groups != now.groups:
            yield "the candidates end in other groups"
        gains = [abs(after - before) for before, after in zip(then.shares, now.shares, strict=True)]
        if then.winner != now.winner:
            yield "nobody wins" if now.winner is None else f"{names[now.winner]} wins"
        elif max(gains, default=0) > _SAME_SHARE:
            k = gains.index(max(gains))
            yield f"{names[k]} gets {now.shares[k]:.0%} and not {then.shares[k]:.0%}"
    if isinstance(then, SoftFinal) and isinstance(now, SoftFinal) and "cycling" in {then.motion} ^ {now.motion}:
        yield "the candidates never settle" if now.motion == "cycling" else "the candidates stop going round"
    if len(then.clusters) != len(now.clusters):
        yield f"voters end in {story.camps(now)} and not {story.camps(then)}"


def _sentence(scenario: Scenario, finer: Scenario, differences: list[str], exchanged: list[int]) -> str:
    more = finer.particles > scenario.particles
    particles = f"{finer.particles:,} particles" if more else "as many particles (no more are allowed)"
    shorter = not scenario.time_step or finer.time_step != scenario.time_step
    means = f"with {particles} and {'shorter' if shorter else 'the same'} steps"
    alike = exchanged and words.names(scenario, exchanged)
    caveat = f" {alike} are alike and change places, so either of them could end in either place." if alike else ""
    if differences:
        return f"The outcome does not hold: {means}, {'; '.join(differences)}.{caveat}"
    return f"The outcome holds: {means}, the run ends the same way.{caveat}"


def estimated_work(scenario: Scenario, most_particles: int | None = None) -> float:
    """Of both runs, in the unit of `engine.estimated_work`."""
    # Without its sample, so that an estimate draws no poll.
    finer = sum(engine.estimated_work(_finer(scenario.with_changes({"sample": None}), most_particles)))
    return sum(engine.estimated_work(scenario)) + finer / math.cbrt(_TIGHTER)


def compare(
    scenario: Scenario, effort: Effort, most_particles: int | None = None, own: OwnFunctions = engine.NO_FUNCTIONS
) -> Check:
    """`check`, within a server's limits. `effort` bounds each of the two runs, and can cancel them."""
    finer = _finer(scenario, most_particles)
    effort = replace(effort, engine=engine.choose(finer, effort.engine, own))
    then = engine.final(scenario, effort, own)
    try:
        now = engine.final(finer, replace(effort, tolerance=effort.tolerance * _TIGHTER), own)
    except SimulationError as error:
        message = f"The result could not be checked with {finer.particles:,} particles. {error.message}"
        raise SimulationError(error.field, message) from None
    # A user's function may tell apart candidates who are otherwise alike.
    compared, exchanged = (now, []) if own else likeness.matched(scenario, then, now)
    differences = list(_differences(scenario, then, compared))
    sentence = _sentence(scenario, finer, differences, exchanged)
    return Check(not differences, sentence, farthest_move(then, compared), then, finer, now)


def check(
    scenario: Scenario, *, forces: Sequence[Function] | None = None, strategies: Mapping[int, Function] | None = None
) -> Check:
    """Run a scenario again with four times the particles and steps half as long, and say whether its outcome holds.

    It holds if the groups, the winner and the number of camps are the same, every candidate ends within 0.01 of
    where they did, and every share is within 0.02. Of candidates who never settle, only that is compared. Two who
    are alike and have met may change places. A poll keeps the same people.

    Args:
        scenario: what to check, on the line or in the plane. Particles are raised no further than their limit.
        forces: As for `simulate`.
        strategies: As for `simulate`.

    Returns:
        A `Check`, with `holds`, a `sentence`, and both endings.

    Raises:
        ScenarioError: if `scenario` is not a `Scenario`.
        SimulationError: if either run cannot be followed to its end.

    >>> print(cvdash.check(cvdash.Scenario()))
    The outcome holds: with 1,600 particles and shorter steps, the run ends the same way.
    """
    require(scenario)
    return compare(scenario, Effort(), own=OwnFunctions.validated(scenario, forces, strategies))
