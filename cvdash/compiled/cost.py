"""What the compiled engine takes, in milliseconds of a typical core. The constants are fitted to measured runs."""

from cvdash.model import electorate, forces, noise, systems
from cvdash.model.systems import chances
from cvdash.model.timeline import Stage, stages
from cvdash.model.voters import interaction
from cvdash.scenario import Scenario

OVERHEAD_PARTICLES = 50
"""A call costs as much as this many particles more."""

EXPONENTIAL_REACH = 18.0
"""Beyond this many ν, exp(−z/ν) is lost in single precision."""

# In units of the fastest force's time, by dimensions. On the line, a third-order step this long closes gaps without
# reversing them. In the plane voters have no order to keep, and the error control sees to stability.
_LONGEST_STEP = {1: 1.5, 2: 3.0}


def longest_step(scenario: Scenario) -> float:
    rate = forces.fastest_rate(scenario)
    return noise.LONGEST_STEP / max(rate, 1) if scenario.noise else _LONGEST_STEP[scenario.dimensions] / max(rate, 1e-3)


def of_particle_step(stage: Stage) -> float:
    scenario = stage.scenario
    if scenario.dimensions == 2:
        return 1e-4
    pull = 2.5 if scenario.mean_power != 1 else 1.0 if scenario.interaction == "tent" else 1.7
    return pull * 2e-5 + (max(noise.band_count(stage), 12) * 4e-6 if scenario.noise else 0)


def of_pair(scenario: Scenario) -> float:
    """Of two voters' pull on each other, in the plane."""
    return 8e-7 if scenario.interaction == "exponential" else 3e-7


def of_particle_shares(scenario: Scenario) -> float:
    """Of one particle's part in everyone's share and gradient."""
    count = len(scenario.candidates)
    if scenario.choice == "soft":
        return 6e-6 * count * (1 + count / 16)
    # Wide particles are near every border, so each candidate then costs a pass over all of them.
    return (
        2.5e-6 * (1 + count * min(0.1 + 5 * scenario.smoothing, 1.0)) * (2 if scenario.turnout == "exponential" else 1)
    )


def of_particle_chances(scenario: Scenario) -> float:
    """The same for the chances of winning, which take many races."""
    count = len(scenario.candidates)
    races = chances.subsets(count, systems.SYSTEMS[scenario.system].sizes_of_races(count))
    return 2e-6 * sum(race.bit_count() for race in races)


def of_particle_aims(scenario: Scenario) -> float:
    plays_to_win = any(candidate.strategy == "win" for candidate in scenario.candidates)
    return of_particle_shares(scenario) + (of_particle_chances(scenario) if plays_to_win else 0)


def has_exact_jacobian(stage: Stage) -> bool:
    """Otherwise it is found by finite differences."""
    return not stage.before_primary and all(candidate.strategy == "votes" for candidate in stage.scenario.candidates)


def _on_the_line(stage: Stage, part: float) -> tuple[float, float]:
    """The voters' work, and the number of particles that the candidates' evaluations visit."""
    scenario, length = stage.scenario, stage.end - stage.start
    # The step function's edge takes shorter steps while camps form.
    steps = part * (150 if scenario.interaction == "step" else 60) + length / longest_step(scenario)
    evaluations = 3 * steps + part * 8 / min(scenario.smoothing, 0.02)
    if any(candidate.charisma for candidate in scenario.candidates):
        steps, evaluations = 2 * steps, 2 * evaluations
    if scenario.time_step:
        # On top of the error-controlled run that checks it.
        steps, evaluations = steps + length / scenario.time_step, evaluations + 2 * length / scenario.time_step
    size = scenario.particles + OVERHEAD_PARTICLES
    return steps * size * of_particle_step(stage), evaluations * size


def _in_the_plane(stage: Stage, part: float) -> tuple[float, float]:
    scenario, length = stage.scenario, stage.end - stage.start
    count, nu, eta = electorate.cells_per_axis(scenario) ** 2, scenario.open_mindedness, interaction(scenario)
    (low, high), _ = electorate.bounds(scenario)
    reach = eta.reach * (EXPONENTIAL_REACH if eta.exponential else 1)
    in_reach = 1 - (1 - min(reach / (high - low), 1)) ** 3  # As voters draw together, more come in reach.

    def step(particles: int) -> float:
        pairs = 3 * particles * (particles / 2 * in_reach + 16) if nu else 0
        return (particles + 20) * of_particle_step(stage) + pairs * of_pair(scenario)

    # Camps form in a time that is inversely proportional to the part of the voters who are in reach. After that, few
    # particles are left, unless the electorate has thin fringes, which have little to draw them in.
    forming, left = length, count // (100 if scenario.electorate.shape == "uniform" else 4)
    if nu and not any(each.stubbornness for each in stage.all_settings):
        forming = min(max(10 + 2 * ((high - low) / max(nu, 1e-6)) ** 2 - stage.start, 0), length)
    # For each unit of time. Each pair that crosses the step function's sharp edge costs accuracy.
    passes = 2 if any(candidate.charisma for candidate in scenario.candidates) else 1
    steps = passes * forces.fastest_rate(scenario) * 0.7 * (6 if scenario.interaction == "step" else 1)
    evaluations = 3 * steps + 3 * passes
    if scenario.time_step:
        steps, evaluations = steps + 1 / scenario.time_step, evaluations + 2 / scenario.time_step
    voters = (8 * part + forming * steps) * step(count) + (length - forming) * steps * step(left)
    early = 8 * part / scenario.smoothing + forming * evaluations
    return voters, early * (count + 20) + (length - forming) * evaluations * (left + 20)


def estimate(scenario: Scenario) -> tuple[float, float]:
    """The voters' part of a run, and the candidates'."""
    voters = candidates = 0.0
    for stage in stages(scenario):
        # Each change sets things moving again, though less than the start does.
        part = 0.2 if stage.start else 1.0
        of_voters, visits = (_on_the_line if scenario.dimensions == 1 else _in_the_plane)(stage, part)
        # Finite differences take more evaluations. Such candidates also often chase each other to the end.
        differences = 1 if has_exact_jacobian(stage) else 2 + len(scenario.candidates) * scenario.dimensions * 2 / 3
        voters += of_voters
        candidates += visits * differences * of_particle_aims(stage.scenario) * bool(scenario.candidates)
    return voters, candidates
