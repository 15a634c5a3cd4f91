"""What a run in the plane costs, in milliseconds of a typical core: as it goes, and as estimated beforehand."""

import numpy as np

from cvdash.model import forces, runge_kutta
from cvdash.model.forces.peers_in_plane import interaction_of
from cvdash.model.jit import compiled, uncompiled
from cvdash.model.plane import electorate
from cvdash.scenario import Scenario

_PAIR, _EXPONENTIAL_PAIR = 3e-7, 8e-7
_PARTICLE_STEP = 1e-4
_PARTICLE_VOTE = 6e-6
_OVERHEAD_PARTICLES = 20

LONGEST_STEP = 2 * runge_kutta.LONGEST_STEP
"""In the fastest force's time units. Voters have no order to keep here, and the error control sees to stability."""


@compiled
def of_step(particles: int, pairs: int, exponential: bool) -> float:
    return (particles + _OVERHEAD_PARTICLES) * _PARTICLE_STEP + pairs * (_EXPONENTIAL_PAIR if exponential else _PAIR)


@compiled
def of_evaluation(particles: int, candidates: int) -> float:
    """Of the shares and gradients. The Jacobian has a block for each two candidates."""
    return (particles + _OVERHEAD_PARTICLES) * _PARTICLE_VOTE * candidates * (1 + candidates / 16)


_step, _evaluation = uncompiled(of_step), uncompiled(of_evaluation)


def of_first_evaluation(scenario: Scenario) -> float:
    return _evaluation(electorate.side(scenario) ** 2, len(scenario.candidates))


def estimate(scenario: Scenario) -> tuple[float, float]:
    """The voters' part and the candidates', with no history to reuse. The constants are fitted to measured runs."""
    count, nu = electorate.side(scenario) ** 2, scenario.open_mindedness
    interaction = interaction_of(scenario, electorate.spacing(scenario))
    width = float(np.diff(electorate.rectangle(scenario.electorate))[0, 0])
    in_reach = 1 - (1 - min(interaction.reach / width, 1)) ** 3  # As voters draw together, more come in reach.

    def step(particles: int) -> float:
        pairs = 3 * particles * (particles / 2 * in_reach + 16) if nu else 0
        return _step(particles, round(pairs), interaction.exponential)

    # Camps form in a time that is inversely proportional to the part of the voters who are in reach. After that, few
    # particles are left, unless the electorate has thin fringes, which have little to draw them in.
    forming, left = scenario.duration, count // (100 if scenario.electorate.shape == "uniform" else 4)
    if nu and not scenario.stubbornness:
        forming = min(forming, 10 + 2 * (width / max(nu, 1e-6)) ** 2)
    later = scenario.duration - forming

    # For each unit of time.
    coupling = 2 if any(candidate.charisma for candidate in scenario.candidates) else 1
    steps = coupling * (forces.stiffness(forces.of(scenario, forces.NO_PEERS)) + bool(nu)) * 0.7
    if scenario.interaction == "step":
        # Each pair that crosses the function's sharp edge costs accuracy.
        steps *= 6
    evaluations = 3 * steps + 3 * coupling
    if scenario.time_step:
        # On top of the controlled run that checks it.
        steps, evaluations = steps + 1 / scenario.time_step, evaluations + 2 / scenario.time_step

    voters = (8 + forming * steps) * step(count) + later * steps * step(left)
    candidates = (8 / scenario.smoothing + forming * evaluations) * of_first_evaluation(scenario)
    return voters, candidates + later * evaluations * _evaluation(left, len(scenario.candidates))
