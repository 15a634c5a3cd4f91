"""Other interaction functions and other means, on the line."""

import chance
import numpy as np
import pytest

from cvdash import Scenario, ScenarioError, engine, simulate, sweep
from cvdash.compiled.entries import paper
from cvdash.compiled.voters import arrays
from cvdash.model import electorate, timeline
from cvdash.model import voters as voter_model
from cvdash.model.effort import Effort

INTERACTIONS = ["tent", "step", "exponential"]
POWERS = [-1, -0.3, -2e-6, 0, 5e-7, 9e-4, 1.1e-3, 0.5, 1, 2, 4]


def eta(scenario, z):
    return voter_model.interaction(scenario).at(np.abs(z))


def plain_velocity(scenario, x, weight):
    return voter_model.peer_velocity(timeline.stages(scenario)[0], x, weight)


def compiled_velocity(scenario, x, weight):
    """As a step stores it for its start. The step is too short for anyone to move."""
    (stage,) = timeline.stages(scenario.with_changes({"duration": 1e-30}))
    given = arrays.starting(stage, Effort(), merge=False)
    given.rows[arrays.X], given.rows[arrays.WEIGHT] = x, weight
    arrays.begin_stage(given, stage, [])
    given.settings["pull_strength"] = 0
    steps = given.empty_steps()
    assert paper.step_voters(paper.peers, given, steps, Effort().stop) == 1
    return steps.tables[2 * len(x) : 3 * len(x)]


@pytest.fixture(params=[plain_velocity, compiled_velocity])
def fast(request):
    return request.param


def all_pairs(scenario, x, weight):
    """For an electorate that starts on [-1, 1]."""
    nu, p, h, z = scenario.open_mindedness, scenario.mean_power, 2 / scenario.particles, x - x[:, None]
    sway = {
        "tent": np.maximum(1 - abs(z) / nu, 0),
        "step": np.clip((nu - abs(z)) / h + 0.5, 0, 1),
        "exponential": np.exp(-abs(z) / nu),
    }[scenario.interaction] * weight
    if p == 1:
        return (sway * z).sum(axis=1)
    u = np.maximum(x - min([-1, *(outlet.position for outlet in scenario.media)]), h / 2)
    total = sway.sum(axis=1)
    velocity, heard = np.zeros(len(x)), total > 0
    part = sway[heard] / total[heard, None]
    if abs(p) < 1e-6:
        log_mean = part @ np.log(u)
    else:
        log_mean = (np.log(part @ u**p) if abs(p) > 0.1 else np.log1p(part @ np.expm1(p * np.log(u)))) / p
    velocity[heard] = total[heard] * (np.exp(log_mean) - u[heard])
    return velocity


def voters(kind, n=200):
    rng = np.random.default_rng(1)
    places = {"lumpy": [-0.6, 0, 0.5], "at the zero": [-1.3, -1, -0.999, 0.9], "with gaps": [-0.9, 0, 0.9]}[kind]
    x = np.sort(rng.choice(places, n) + rng.normal(size=n) * rng.choice([0, 1e-9, 1e-3, 0.2], n))
    weight = rng.dirichlet(np.ones(n))
    if kind == "with gaps":
        weight *= np.where(x < -0.3, 0, np.where(x > 0.3, 1e-18, 1))
    return x, weight / weight.sum()


@pytest.mark.parametrize("interaction", INTERACTIONS)
@pytest.mark.parametrize("power", POWERS)
@pytest.mark.parametrize("kind", ["lumpy", "at the zero", "with gaps"])
def test_fast_sums_equal_all_pairs(fast, interaction, power, kind):
    x, weight = voters(kind)
    for reach in (0.002, 0.07, 0.3, 10):
        scenario = Scenario(interaction=interaction, mean_power=power, open_mindedness=reach, particles=len(x))
        # Rounding in the sums is divided by the width of η's edge; and by the power, unless u^p - 1 is used.
        allowed = 1e-10 + (5e-15 / (min(reach, 2 / len(x)) * abs(power)) if abs(power) > 1e-3 else 0)
        assert fast(scenario, x, weight) == pytest.approx(all_pairs(scenario, x, weight), abs=allowed)


@pytest.mark.parametrize("interaction", INTERACTIONS)
def test_a_camp_at_the_zero_does_not_swamp_the_harmonic_mean_of_others(fast, interaction):
    n = 200_000
    scenario = Scenario(interaction=interaction, mean_power=-1, open_mindedness=0.01, particles=n)
    x = np.concatenate((np.full(n - 50, -1.0), np.linspace(0.9, 0.92, 50)))
    weight = np.concatenate((np.full(n - 50, 0.5 / (n - 50)), np.full(50, 0.01)))
    # The plain sums divide their rounding by the width of the step's edge, which is 1e-5 here.
    within = 1e-10 if fast is plain_velocity else 1e-11
    assert fast(scenario, x, weight)[-50:] == pytest.approx(all_pairs(scenario, x[-50:], weight[-50:]), abs=within)


def test_an_outlet_moves_the_zero(fast):
    x, weight = voters("lumpy")
    usual = Scenario(mean_power=0, particles=len(x))
    moved = usual.with_changes({"media": [{"position": -3}]})
    assert fast(moved, x, weight) == pytest.approx(all_pairs(moved, x, weight), abs=1e-10)
    assert fast(moved, x, weight) != pytest.approx(fast(usual, x, weight), abs=1e-4)


def test_the_curves():
    z = [0, 0.15, -0.3, 0.3025, 0.6]
    assert eta(Scenario(), z) == pytest.approx([1, 0.5, 0, 0, 0])
    assert eta(Scenario(interaction="step"), z) == pytest.approx([1, 1, 0.5, 0, 0])
    assert eta(Scenario(interaction="exponential"), z) == pytest.approx(np.exp(-np.abs(z) / 0.3))
    assert eta(Scenario(interaction="step", dimensions=2), [0.575, 0.6125]) == pytest.approx([1, 0.25])


@pytest.mark.parametrize("interaction", INTERACTIONS)
def test_closed_minds_override_every_formula(fast, interaction):
    scenario = Scenario(interaction=interaction, mean_power=2, open_mindedness=0, particles=200)
    assert not eta(scenario, [0, 1e-3]).any()
    assert not fast(scenario, *voters("lumpy")).any()


def ripple_growth(wavelength, **fields):
    """The rate at which a ripple of a thousandth grows, far from the walls of a flat electorate of density 1/20."""
    edges = np.linspace(-10, 10, 201)
    wave = np.cos(np.pi / wavelength * (edges[1:] + edges[:-1]))
    flat = {"shape": "histogram", "edges": edges, "weights": 1 + 1e-3 * wave}
    run = simulate(Scenario(electorate=flat, candidates=[], particles=2000, duration=20, **fields))
    window = np.exp(-(run.grid**2) / 4)
    probe = np.cos(2 * np.pi / wavelength * run.grid) * window
    ripple = (run.density - (run.density @ window / window.sum())[:, None]) @ probe
    return np.log(ripple[-1] / ripple[125]) / 10


@pytest.mark.parametrize(("interaction", "critical"), [("tent", 1 / 6), ("step", 2 / 3)])
def test_ripples_grow_only_under_the_critical_noise(interaction, critical):
    noise = critical * 0.3**3 / 20
    under, over = (ripple_growth(4, interaction=interaction, noise=part * noise) for part in (0.93, 1.03))
    assert under > 0 > over


@pytest.mark.parametrize(("interaction", "fastest"), [("tent", 1.79), ("step", 2.29)])
def test_the_fastest_ripples_wavelength(interaction, fastest):
    lengths = fastest + np.array([-0.1, 0, 0.1])
    rates = [ripple_growth(0.5 * length, interaction=interaction, open_mindedness=0.5) for length in lengths]
    curve = np.polyfit(lengths, rates, 2)
    assert curve[0] < 0
    assert -curve[1] / (2 * curve[0]) == pytest.approx(fastest, abs=0.02)


def test_with_no_one_out_of_reach_the_camps_merge_in_the_end():
    (camp,) = simulate(Scenario(interaction="exponential", open_mindedness=0.1, duration=600)).final.clusters
    assert camp.weight == pytest.approx(0.9995, abs=1e-4)


def test_another_mean_with_noise_is_refused_by_name():
    for make in (
        lambda: Scenario(noise=0.001, mean_power=2),
        lambda: Scenario(mean_power=2).with_changes({"noise": 0.1}),
    ):
        with pytest.raises(ScenarioError, match="mean_power is 2, but must be 1 while noise") as refusal:
            make()
        assert refusal.value.field == "mean_power"


@pytest.mark.parametrize(("power", "start", "fields"), [(0, -1.4, ["mean_power"]), (1, -1.4, []), (0, -0.9, [])])
def test_charisma_that_draws_voters_past_the_zero_says_so(power, start, fields):
    leader = {"start": start, "charisma": 0.3, "reach": 1, "fixed": True}
    assert [warning.field for warning in simulate(Scenario(mean_power=power, candidates=[leader])).warnings] == fields


def test_a_sweep_over_the_power_equals_its_single_runs():
    scenario, powers, loyalties = Scenario(interaction="step", particles=100), [-1, 1, 2], [0.5, 1.5]
    cells = sweep(scenario, {"mean_power": powers, "loyalty": loyalties}).cells
    links = [f"interaction=step&particles=100&mean_power={p}&loyalty={g}" for p in powers for g in loyalties]
    assert cells == [simulate(Scenario.from_link(link)).final for link in links]
    assert len({cell.voter_variance for cell in cells}) == len(powers)


@pytest.mark.parametrize("seed", range(36))
def test_random_runs_keep_their_invariants(seed):
    scenario = chance.scenario(seed, wide=seed % 4 == 0, beyond=seed % 5 > 1)
    power = 1 if scenario.noise or seed % 7 < 2 else np.random.default_rng(seed).uniform(-1, 4)
    scenario = scenario.with_changes({"interaction": INTERACTIONS[seed % 3], "mean_power": power})
    assert Scenario.from_link(scenario.to_link()) == scenario
    final, _, ended, _ = engine.solve(scenario, Effort())
    assert np.all(np.diff(ended.x) >= -1e-9)
    assert ended.w.sum() == pytest.approx(1)
    if seed % 5 <= 1:
        x, weight = electorate.particles(scenario)
        # A mean rises with its power, and the arithmetic one keeps the electorate's own mean.
        drift = final.voter_mean - weight @ x
        assert abs(drift) < 1e-8 if power == 1 else drift * (power - 1) > -1e-8
