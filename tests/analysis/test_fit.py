import json

import numpy as np
import pytest
from scipy.stats import wasserstein_distance

from cvdash import InputError, Scenario, fit, read_survey, simulate
from cvdash.model.effort import Cancelled, Effort

EDGES = np.linspace(-1, 1, 12)
START = [2, 5, 9, 7, 10, 14, 9, 6, 9, 4, 2]


def simulated(years, pace, **settings):
    """Waves binned from whole runs, by another route than the fitter's."""
    electorate = {"shape": "histogram", "edges": EDGES.tolist(), "weights": START}
    waves = [{"label": "0", "time": 0, "weights": START}]
    for year in years:
        run = simulate(Scenario(electorate=electorate, duration=year * pace, smoothing=0.005, **settings))
        weights, _ = np.histogram(run.grid.clip(-1, 1), EDGES, weights=run.density[-1].clip(0))
        waves.append({"label": str(year), "time": year, "weights": weights.tolist()})
    return {"edges": EDGES.tolist(), "waves": waves}


def kinds(result):
    return {note.kind for note in result.notes}


@pytest.fixture(scope="module")
def gss():
    return fit("gss", media=True, workers=2)


def test_known_parameters_are_recovered():
    result = fit(simulated([2, 4, 7, 10, 14], 1.5, open_mindedness=0.55))
    assert result.parameters == pytest.approx({"open_mindedness": 0.55, "time_per_year": 1.5}, rel=0.05)
    assert kinds(result) == {"forecast"}
    # Starting again from a wave's coarse bins must not cost a true model its camps.
    assert result.comparisons[1].model < 0.001


@pytest.mark.slow
def test_known_noise_is_recovered():
    result = fit(simulated([2, 5, 10, 20], 1, open_mindedness=0.7, noise=0.004), noise=True, until="all")
    assert result.parameters == pytest.approx({"open_mindedness": 0.7, "time_per_year": 1, "noise": 0.004}, rel=0.15)
    assert result.held_out is None
    assert "untested" in kinds(result)


def test_media_explain_the_gss_but_do_not_forecast_it(gss):
    assert (gss.until, gss.held_out.waves) == ("2008", 8)
    assert gss.fitted.model <= 0.026
    assert (gss.fitted.unchanged, gss.held_out.unchanged) == pytest.approx((0.046, 0.025), abs=5e-4)
    assert {"no_forecast", "widens", "not_pinned"} <= kinds(gss)


def test_each_comparison_gives_the_model_and_nothing_changes_the_same_start(gss):
    centres, by_label = np.convolve(gss.edges, [0.5, 0.5], "valid"), {wave.label: wave for wave in gss.waves}
    assert [(each.role, each.start, len(each.waves)) for each in gss.comparisons] == [
        ("fitted", "1974", gss.fitted.waves),
        ("held out", "2008", 8),
        ("held out", "1974", 8),
    ]
    for each in gss.comparisons:
        for wave in each.waves:
            for error, shares in ((wave.error, wave.fitted), (wave.unchanged, by_label[each.start].observed)):
                assert error == pytest.approx(
                    wasserstein_distance(centres, centres, by_label[wave.label].observed, shares)
                )
    fitted, restarted, throughout = gss.comparisons
    assert (fitted.model, fitted.unchanged) == pytest.approx(gss.fitted[1:])
    assert (throughout.model, restarted.unchanged) == pytest.approx(gss.held_out[1:])
    assert f"from 2008, its error is {restarted.model:.3f}, against 0.025" in gss.notes[0].message


def test_the_link_runs_to_the_last_fitted_histogram(gss):
    link = json.loads(json.dumps(gss.to_dict()))["link"]
    run = simulate(Scenario.from_link(link).with_changes({"smoothing": 0.0025, "candidates": 0}))
    below = np.interp(
        gss.edges[1:-1], run.grid + np.diff(run.grid)[0] / 2, np.cumsum(run.density[-1]) / run.density[-1].sum()
    )
    assert below == pytest.approx(np.cumsum(gss.waves[-1].fitted)[:-1], abs=0.005)


def test_the_papers_model_cannot_fit_a_widening_electorate():
    result = fit("pew")
    assert {"widens", "no_gain"} <= kinds(result)
    # Its best fit hardly moves, so from either start it does as well as "nothing changes".
    assert [each.model for each in result.comparisons] == pytest.approx([0.080, 0.089, 0.130], abs=0.002)
    centres = np.convolve(result.edges, [0.5, 0.5], "valid")
    for wave in result.waves:
        assert wave.error == pytest.approx(wasserstein_distance(centres, centres, wave.observed, wave.fitted))


@pytest.mark.slow
def test_held_out_waves_and_threads_do_not_change_the_fit():
    data, heard = read_survey("pew").to_dict(), []
    first = fit(data, progress=heard.append)
    data["waves"][-1]["weights"] = [1, 0, 0, 0, 0]
    assert fit(data, workers=2).parameters == first.parameters
    assert (heard, heard[-1], len(heard) > 5) == (sorted(heard), 1, True)


def test_a_still_electorate_pins_no_pace():
    result = fit({"edges": EDGES.tolist(), "waves": [{"weights": START}] * 3}, stubbornness=True)
    assert not result.estimates[1].pinned
    assert {"undated", "not_pinned", "no_forecast"} <= kinds(result)


def test_too_few_shares_pin_nothing():
    result = fit({"edges": [-1, -0.3, 0.3, 1], "waves": [{"weights": [1, 1, 1]}, {"weights": [1, 2, 1]}]})
    assert "few_data" in kinds(result)
    assert not any(estimate.pinned for estimate in result.estimates)


def test_odd_spans_give_a_run_of_bounded_length():
    waves = [{"time": time, "weights": [1, 2, 1]} for time in (0, 0.001, 1e11)]
    assert fit({"edges": [-1, -0.3, 0.3, 1], "waves": waves}).scenario.duration <= 1001


@pytest.mark.parametrize("workers", [1, 2])
def test_cancelling(workers):
    effort, heard = Effort(), []
    with pytest.raises(Cancelled):
        fit("gss", effort=effort, workers=workers, progress=lambda done: (heard.append(done), effort.cancel()))
    assert len(heard) == 1


@pytest.mark.parametrize(
    ("waves", "settings", "field"),
    [
        ("text", {}, "waves"),
        ([{"weights": [1, 1]}], {}, "waves"),
        ([{"weights": [1, 1]}] * 201, {}, "waves"),
        ([{"weights": [1, 1]}, {"weights": [1]}], {}, "waves"),
        ([{"weights": [1, 1], "time": 1}] * 2, {}, "waves"),
        ([{"weights": [1, 1], "time": float("nan")}] * 2, {}, "waves"),
        ([{"weights": [1, 1]}] * 2, {"until": "soon"}, "until"),
        ([{"weights": [1, 1]}] * 2, {"seed": -1}, "seed"),
    ],
)
def test_bad_input_names_its_field(waves, settings, field):
    with pytest.raises(InputError) as error:
        fit({"edges": [-1, 0, 1], "waves": waves}, **settings)
    assert error.value.field == field
