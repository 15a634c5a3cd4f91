"""Roughly what the plain engine takes, in milliseconds of a typical core."""

from cvdash.model import electorate, forces, noise, systems
from cvdash.model.systems import chances
from cvdash.model.timeline import Stage, stages
from cvdash.scenario import Scenario


def of_voters(stage: Stage) -> float:
    """Of one evaluation of their velocities."""
    scenario = stage.scenario
    n = electorate.cells_per_axis(scenario) ** scenario.dimensions * (noise.band_count(stage) if scenario.noise else 1)
    pairs = n * n if scenario.dimensions == 2 and scenario.open_mindedness else 0
    return float(0.15 + 3e-4 * n + 4e-6 * pairs)


def of_shares(scenario: Scenario) -> float:
    """Of one evaluation of everyone's share and gradient."""
    return 0.12 + 5e-5 * scenario.particles * len(scenario.candidates)


def of_candidates(scenario: Scenario) -> float:
    """Of one evaluation of their velocities. The gradient of a chance of winning takes many races."""
    count, playing_to_win = len(scenario.candidates), sum(each.strategy == "win" for each in scenario.candidates)
    races = len(chances.subsets(count, systems.SYSTEMS[scenario.system].sizes_of_races(count))) if playing_to_win else 0
    return of_shares(scenario) * (1 + playing_to_win * scenario.dimensions * (2 + races / 2))


def estimate(scenario: Scenario) -> tuple[float, float]:
    """The voters' part of a run, and the candidates'."""
    voters = candidates = 0.0
    for stage in stages(scenario):
        now, length = stage.scenario, stage.end - stage.start
        passes = 4 if any(each.charisma for each in now.candidates) else 1
        rate = forces.fastest_rate(now)
        steps = length * max(rate, 1) / noise.LONGEST_STEP if now.noise else 10 + length * rate / 2
        fixed_steps = length / now.time_step if now.time_step else 0
        voters += (passes * steps * (3 if now.noise else 6) + 2 * fixed_steps) * of_voters(stage)
        evaluations = passes * (6 * steps + 25 / min(now.smoothing, 0.05) * length / scenario.duration)
        candidates += (evaluations + 3 * fixed_steps) * of_candidates(now) * bool(now.candidates)
    return voters, candidates
