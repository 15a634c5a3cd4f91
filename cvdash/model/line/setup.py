"""What `engine` asks of the line: the arrays that the time loop needs, the cost of a step, and how a run ended.

It imports every module that implements a function of `space`, so that the time loop can find them.
"""

import numpy as np

from cvdash.model import forces
from cvdash.model.history import History
from cvdash.model.jit import Record
from cvdash.model.line import candidates, electorate, events, jacobian, midpoint, noise, recording, replay, voters  # noqa: F401
from cvdash.model.line.density import clusters
from cvdash.model.line.interpolant import VoterState, unmerge
from cvdash.model.outcome import Final, VoterSummary, shares_and_winner
from cvdash.scenario import Scenario

# In milliseconds of a typical core, for each particle.
_PARTICLE_STEP = 2e-5
_PARTICLE_EVALUATION = 2.5e-6
_BAND_STEP = 4e-6
_OVERHEAD_PARTICLES = 50

CANDIDATES, WORK = candidates.CANDIDATES, candidates.WORK
NO_RECORDING = recording.blank(np.zeros(0), 0)
batch_of = candidates.of


def voters_of(scenario: Scenario, tolerance: float, history: History | None, keep_identity: bool) -> voters.Voters:
    return voters.of(scenario, history, merge=not keep_identity)


def history_of(ended: voters.Voters) -> History | None:
    return replay.finished(ended.replay)


def unit_costs(scenario: Scenario) -> tuple[float, float]:
    """The work of one step of the voters, and of one evaluation of the shares and gradients."""
    size = scenario.particles + _OVERHEAD_PARTICLES
    bands = max(noise.band_count(scenario), 12) if scenario.noise else 0
    # Wide particles are near every border, so each candidate then costs a pass over all of them.
    passes = 1 + len(scenario.candidates) * min(0.1 + 5 * scenario.smoothing, 1.0)
    sides = 2 if scenario.turnout == "exponential" else 1
    pull = 2.5 if scenario.mean_power != 1 else 1.0 if scenario.interaction == "tent" else 1.7
    return size * (pull * _PARTICLE_STEP + bands * _BAND_STEP), size * _PARTICLE_EVALUATION * passes * sides


def expected_counts(scenario: Scenario) -> tuple[float, float]:
    """Roughly how many steps and evaluations an error-controlled run takes, at the cost of `unit_costs` each."""
    stiffness = forces.stiffness(forces.of(scenario, forces.NO_PEERS)) + (scenario.open_mindedness > 0)
    steps = voters.expected_steps(scenario, voters.stable_step(scenario, stiffness))
    return steps, 3 * steps + 8 / min(scenario.smoothing, 0.02)


def estimated_work(scenario: Scenario) -> tuple[float, float]:
    steps, evaluations = expected_counts(scenario)
    if any(candidate.charisma for candidate in scenario.candidates):
        steps, evaluations = 2 * steps, 2 * evaluations
    if scenario.time_step:
        # On top of the controlled run that checks it.
        fixed = scenario.duration / scenario.time_step
        steps, evaluations = steps + fixed, evaluations + 2 * fixed
    step_cost, evaluation_cost = unit_costs(scenario)
    return steps * step_cost, evaluations * evaluation_cost if scenario.candidates else 0.0


def starting_spacing(scenario: Scenario) -> float:
    low, high = noise.walls(scenario) if scenario.noise else electorate.interval(scenario.electorate)
    return (high - low) / scenario.particles


def summary(scenario: Scenario, ended: voters.Voters) -> VoterSummary:
    unmerge(ended.interpolant, ended.state)
    x, weight = ended.state.x, ended.state.weight
    # Plain sums, since a dot product would wake a pool of BLAS threads.
    mean = float((weight * x).sum())
    variance = float((weight * (x - mean) ** 2).sum())
    return VoterSummary(mean, variance, clusters(x, weight, max(scenario.smoothing, starting_spacing(scenario))))


def final(ended: Record, summary: VoterSummary) -> Final:
    """From the candidates' record, which lists them from the left."""
    count = int(ended["count"])
    places, votes, together = ended["position"].tolist(), ended["share"].tolist(), ended["seen_together"].tolist()
    order = ended["index"].tolist()[:count]
    groups: list[list[int]] = []
    for k, index in enumerate(order):
        if k and together[k - 1]:
            groups[-1].append(index)
        else:
            groups.append([index])
    ranks = sorted(range(count), key=order.__getitem__)
    shares, winner = shares_and_winner([votes[k] for k in ranks])
    positions = [places[k] for k in ranks]
    meets, splits = int(ended["meets"]), int(ended["splits"])
    return Final(float(ended["time"]), positions, shares, sum(shares), groups, winner, meets, splits, *summary)


def distance_between(scenario: Scenario, one: VoterState, other: VoterState) -> float:
    """How far the mean voter would have to move, to turn one ending of the scenario into the other."""
    moved = np.sum(one.weight * np.abs(one.x - other.x))
    reweighed = np.sum(np.abs(np.cumsum(one.weight - other.weight))) * starting_spacing(scenario)
    return float(moved + reweighed)
