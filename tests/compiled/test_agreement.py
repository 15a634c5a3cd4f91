"""The compiled engine is held to the plain model, which is the definition."""

import chance
import numpy as np
import pytest

from cvdash import Scenario, simulate
from cvdash.compiled import scope
from cvdash.compiled.candidates import arrays, nearest, soft
from cvdash.compiled.steps import FLUX_X, STATE_ROWS, W, X
from cvdash.model import candidates, timeline
from cvdash.runs.landscapes import landscapes
from cvdash.scenario.catalogue import FIELDS
from cvdash.scenario.paths import flatten, pattern

LINE, PLANE = range(40), range(8)
QUICK = (1, 2, 3, 5, 6, 8, 9)


def assert_engines_agree(scenario):
    plain, compiled = (simulate(scenario, engine=engine) for engine in ("plain", "compiled"))
    assert (plain.engine, compiled.engine) == ("plain", "compiled")
    assert compiled.final.time == pytest.approx(plain.final.time, abs=0.02)
    assert compiled.positions == pytest.approx(plain.positions, abs=4e-3)
    assert compiled.positions[-1] == pytest.approx(plain.positions[-1], abs=2e-3)
    assert compiled.final.shares == pytest.approx(plain.final.shares, abs=5e-3)
    assert compiled.final.voter_mean == pytest.approx(plain.final.voter_mean, abs=1e-3)
    assert compiled.final.voter_variance == pytest.approx(plain.final.voter_variance, rel=0.01, abs=1e-4)
    assert np.array_equal(compiled.running, plain.running)
    assert compiled.final.groups == plain.final.groups
    # The number of times that a frozen group stops and starts depends on the tolerance.
    if scenario.collision != "freeze":
        assert sorted(event[1:] for event in compiled.events) == sorted(event[1:] for event in plain.events)
    places, times = np.linspace(-0.8, 0.7, 4 * scenario.dimensions).reshape(-1, *plain.positions.shape[2:]), np.zeros(1)
    short = [simulate(scenario.with_changes({"duration": 1e-3}), engine=engine) for engine in ("plain", "compiled")]
    assert landscapes(short[1], places, times) == pytest.approx(landscapes(short[0], places, times), abs=1e-4)


@pytest.mark.parametrize("seed", [pytest.param(seed, marks=() if seed in QUICK else pytest.mark.slow) for seed in LINE])
def test_random_scenarios_on_the_line(seed):
    assert_engines_agree(chance.any_field(seed))


@pytest.mark.slow
@pytest.mark.parametrize("seed", PLANE)
def test_random_scenarios_in_the_plane(seed):
    assert_engines_agree(chance.any_field(seed, dimensions=2))


def test_the_random_scenarios_vary_every_field_that_moves_anyone():
    seen = {}
    for scenario in (*map(chance.any_field, LINE), *(chance.any_field(seed, 2) for seed in PLANE)):
        for path, value in flatten(scenario.to_dict()):
            seen.setdefault(pattern(path), set()).add(str(value))
    same_in_both = {
        "version",
        "axes",
        "duration",
        "particles",
        "seed",
        "seats",
        "hurdle",
        "apportionment",
        "candidates.*.color",
    }
    assert {path for path in FIELDS if len(seen.get(path, ())) < 2} <= same_in_both


CAMPAIGN = (
    "duration=12&particles=150&smoothing=0.04&loyalty=1.5&media=1&media.0.position=0.6&candidates.1.opportunism=0.5"
    "&candidates.1.enters=1.03&timeline=3&timeline.0.time=4.01&timeline.0.path=loyalty&timeline.0.value=0.7"
    "&timeline.1.time=2&timeline.1.path=media.0.position&timeline.1.value=-0.4"
    "&timeline.2.time=6&timeline.2.path=stubbornness&timeline.2.value=0.1"
)


@pytest.mark.slow
@pytest.mark.parametrize("stepping", ["", "time_step=0.05"])
@pytest.mark.parametrize(
    "link",
    [
        "candidates.0.charisma=0.1",
        "noise=0.002",
        *(f"collision={rule}" for rule in ("together", "freeze", "stop", "pass")),
    ],
)
def test_timelines_with_charisma_noise_fixed_steps_and_each_collision_rule(link, stepping):
    assert_engines_agree(Scenario.from_link(f"{CAMPAIGN}&{link}&{stepping}"))


def evaluated(scenario, x, w, velocity, positions):
    """The compiled functions, run as the plain Python that they are."""
    record = arrays.records_for(scenario, positions, range(len(positions))).view(np.recarray)[0]
    state = np.zeros((STATE_ROWS + arrays.spare_rows(record), len(w)))
    state[W], state[X : X + x.ndim], state[FLUX_X : FLUX_X + x.ndim] = w, x.T, w * velocity.T
    if scenario.choice == "soft":
        soft.shares_and_gradients(record, state)
        soft.find_derivatives(record, state)
    else:
        nearest.evaluate(record, state, arrays.DERIVATIVES)
    return record


@pytest.mark.parametrize(
    "link",
    [
        "",
        "gradient=published",
        "turnout=exponential",
        "choice=soft&candidates.1.valence=0.1",
        "dimensions=2",
        "dimensions=2&turnout=exponential",
    ],
)
@pytest.mark.parametrize(("loyalty", "smoothing"), [(0.7, 0.05), (0.05, 0.02), (0.01, 0.5), (30, 0.1)])
def test_closed_form_derivatives_equal_differences_of_the_plain_gradient(link, loyalty, smoothing):
    scenario = Scenario.from_link(
        f"{link}&loyalty={loyalty}&smoothing={smoothing}&candidates=4&candidates.*.opportunism=1"
    )
    (x, w), positions = chance.lumpy(3), np.array([-0.65, -0.02, 0.05, 0.52])
    if scenario.dimensions == 2:
        x, positions = np.column_stack([x, np.sin(7 * x)]), np.column_stack([positions, positions[::-1]])
    velocity, size, (stage,) = np.sin(3 * x), positions.size, timeline.stages(scenario)

    def gradients(voters_move, candidates_move):
        return candidates.wanted_velocities(stage, x + voters_move, w, positions + candidates_move, range(4)).T.ravel()

    def slope(voters, nudge):
        return (gradients(1e-6 * voters, 1e-6 * nudge) - gradients(-1e-6 * voters, -1e-6 * nudge)) / 2e-6

    found = evaluated(scenario, x, w, velocity, positions)
    assert found.share[:4] == pytest.approx(candidates.shares(scenario, x, w, positions, range(4)), abs=1e-8)
    assert found.G[:size] == pytest.approx(gradients(0, 0), rel=1e-6, abs=1e-7)
    jacobian = np.array([slope(0, row.reshape(positions.T.shape).T) for row in np.eye(size)]).T
    assert found.dG_dC[:size, :size] == pytest.approx(jacobian, rel=1e-4, abs=1e-3)
    assert found.dG_dt[:size] == pytest.approx(slope(velocity, 0), rel=1e-4, abs=1e-3)


def test_what_the_compiled_engine_does_not_know_runs_on_the_plain_one(monkeypatch):
    monkeypatch.setattr(scope, "_OTHER_FIELDS", set(scope._OTHER_FIELDS) - {"stubbornness"})
    monkeypatch.setitem(scope._OPTIONS, "system", ("plurality",))
    monkeypatch.setattr(scope, "_partly_covered", scope._partly_covered.__wrapped__)
    links = {"": "compiled", "stubbornness=0.1": "plain", "system=borda": "plain"}
    links["timeline=1&timeline.0.time=0.5&timeline.0.path=stubbornness&timeline.0.value=0.1"] = "plain"
    assert {link: simulate(Scenario.from_link(f"duration=1&{link}")).engine for link in links} == links
