"""What a run in the plane costs, in milliseconds of a typical core: as it goes, and as estimated beforehand."""

import numpy as np

from cvdash.model import forces, runge_kutta
from cvdash.model.forces.peers_in_plane import interaction_of
from cvdash.model.jit import compiled
from cvdash.model.plane import electorate
from cvdash.scenario import Scenario

_PAIR, _EXPONENTIAL_PAIR = 3e-7, 6e-7
_PARTICLE_STEP = 1e-4
_PARTICLE_VOTE = 6e-6
_OVERHEAD_PARTICLES = 20


@compiled
def of_step(particles: int, pairs: int, exponential: bool) -> float:
    return (particles + _OVERHEAD_PARTICLES) * _PARTICLE_STEP + pairs * (_EXPONENTIAL_PAIR if exponential else _PAIR)


@compiled
def of_evaluation(particles: int, candidates: int) -> float:
    """Of the shares and gradients. The Jacobian has a block for each two candidates."""
    return (particles + _OVERHEAD_PARTICLES) * _PARTICLE_VOTE * candidates * (1 + candidates / 16)


def estimate(scenario: Scenario) -> tuple[float, float]:
    """The voters' part and the candidates', with no history to reuse."""
    count, spacing = electorate.side(scenario) ** 2, electorate.spacing(scenario)
    width = float(np.diff(electorate.rectangle(scenario.electorate))[0, 0])
    interaction, nu = interaction_of(scenario, spacing), scenario.open_mindedness
    in_reach = 1 - (1 - min(interaction.reach / width, 1)) ** 2
    pairs = 3 * count * (count / 2 * in_reach + 16) if nu else 0
    # Camps take a time in inverse proportion to the part of the voters who are in reach. Then particles have merged.
    forming = scenario.duration
    if nu and not scenario.stubbornness:
        forming = min(forming, 10 + 8 * (spacing * electorate.side(scenario) / 2 / nu) ** 2)
    stiffness = forces.stiffness(forces.of(scenario, forces.NO_PEERS)) + (1.0 if nu else 0.0)
    per_time = stiffness / runge_kutta.LONGEST_STEP
    coupling = 2 if any(candidate.charisma for candidate in scenario.candidates) else 1
    steps_per_time = coupling * per_time
    evaluations_per_time = coupling * (3 * per_time + 2)
    first_evaluations = 8 / scenario.smoothing
    if scenario.time_step:
        # On top of the controlled run that checks it.
        steps_per_time += 1 / scenario.time_step
        evaluations_per_time += 2 / scenario.time_step
    later, few = scenario.duration - forming, count // 50
    step, evaluation = of_step.py_func, of_evaluation.py_func  # type: ignore[attr-defined]
    voters = (8 + forming * steps_per_time) * step(count, pairs, interaction.exponential)
    voters += later * steps_per_time * step(few, 3 * few * (few / 2 + 16), interaction.exponential)
    candidates = (first_evaluations + forming * evaluations_per_time) * evaluation(count, len(scenario.candidates))
    candidates += later * evaluations_per_time * evaluation(few, len(scenario.candidates))
    return voters, candidates


def of_first_evaluation(scenario: Scenario) -> float:
    return float(of_evaluation.py_func(electorate.side(scenario) ** 2, len(scenario.candidates)))  # type: ignore[attr-defined]
