"""What the browser is sent of a run in the plane, and its still figure."""

import numpy as np
import pytest
from replies import unpack

from cvdash import Scenario, simulate
from cvdash.charts import key_frames, labels, plane, view
from cvdash.scenario.presets import PRESETS

SMALL = Scenario(dimensions=2, particles=400)
LOPSIDED = SMALL.with_changes({"electorate.shape": "camps", "electorate.camps.1.weight": 3, "particles": 3000})


def test_key_frames_give_the_voters_at_the_times_between_them():
    run = simulate(SMALL)
    sent, times = unpack(view.packed(run))["keyFrames"], np.linspace(0.7, 99, 30)
    places = sent["low"] + sent["unit"] * sent["levels"]
    between = np.array([np.interp(times, sent["time"], column) for column in places.T]).reshape(2, -1, len(times))
    assert len(sent["time"]) < 40
    assert np.abs(between.T - run.particles(times).positions).max() < 2 * key_frames.TOLERANCE


def test_a_fine_grid_is_thinned_and_the_dots_are_a_fair_sample():
    run = simulate(LOPSIDED.with_changes({"duration": 1}))
    frames = key_frames.from_run(run)
    assert len(frames.weights) < 2500
    assert frames.positions[-1] @ frames.weights == pytest.approx(run.final.voter_mean, abs=0.03)
    assert frames.positions[-1][:, frames.people].mean(axis=1) == pytest.approx(run.final.voter_mean, abs=0.03)


def test_a_browser_that_has_the_voters_is_spared_them():
    run = simulate(SMALL)
    spared = unpack(view.packed(run, has_voters=True))
    assert [spared[name] for name in plane.VOTERS] == [view.known(name) for name in plane.VOTERS]
    assert spared["positions"][-1] == pytest.approx(np.ravel(run.final.positions, order="F"), abs=1e-6)


def test_the_map_is_square_and_holds_everything():
    run = simulate(SMALL.with_changes({"candidates.0.start": [-3, 0], "media": [{"position": [0, 1.9]}]}))
    (left, right), (bottom, top) = plane.ranges(run)
    assert right - left == pytest.approx(top - bottom)
    assert left < -3 < 1 < right
    assert bottom < -1 < 1.9 < top


def test_the_landscape_has_each_candidates_share_where_they_stand():
    starts = {"candidates.0.start": [-0.6, 0.3], "candidates.1.start": [0.3, 0], "particles": 400, "duration": 1}
    run = simulate(LOPSIDED.with_changes(starts))
    found = plane.landscape(run, np.array([0.0]))
    shares = found["unit"] * found["levels"].reshape(2, found["side"], found["side"])
    for k, start in enumerate(run.positions[0]):
        axes = (np.linspace(*span, found["side"]) for span in plane.ranges(run))
        nearest = tuple(np.abs(along - value).argmin() for along, value in zip(axes, start, strict=True))
        assert shares[k][nearest] == pytest.approx(run.shares[0, k], abs=0.02)


def test_a_credit_lasts_as_long_as_its_electorate():
    real = Scenario.from_preset("anes").with_changes({"loyalty": 2, "candidates.0.name": "Somebody"})
    assert plane.credit(real) == PRESETS["anes"].credit
    assert not plane.credit(real.with_changes({"electorate.shape": "uniform"}))


def test_a_run_plots_trails_on_a_square_map_with_names_as_text():
    run = simulate(SMALL.with_changes({"axes": ["<b>Tax</b>"]}))
    figure = run.plot()
    heat, left, _ = figure.data
    assert np.column_stack([left.x, left.y]).tolist() == run.positions[:, 0].tolist()
    assert abs(heat.x[heat.z.max(axis=1).argmax()]) == pytest.approx(0.43, abs=0.04)
    assert (figure.layout.xaxis.title.text, figure.layout.yaxis.scaleanchor) == ("&lt;b&gt;Tax&lt;/b&gt;", "x")


def test_pairs_and_coordinates_have_words():
    assert labels.in_words("candidates.0.start", [-1.0, 0.25]) == "(−1, 0.25)"
    assert labels.all_names(SMALL.with_changes({"axes": ["Tax"]}))["candidates.1.start.0"][0] == "Right’s start on Tax"
