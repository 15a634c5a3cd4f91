import json

import numpy as np
import pytest
from plotly.graph_objects import Figure

from cvdash import fit, read_survey
from cvdash.charts import fits, surveys


def test_a_bars_area_is_its_share():
    survey = read_survey("pew")
    (bars,) = Figure(surveys.histogram(survey.to_dict(), "2014")).data
    assert bars.y * np.diff(survey.edges) == pytest.approx(survey.waves[1].weights)


def test_the_model_and_nothing_changes_leave_each_start_together():
    result = fit("pew")
    lines = Figure(fits.errors(result.to_dict())).data
    fitted, restarted, continued = result.comparisons
    assert [line.x for line in lines] == [(2004, 2014)] * 2 + [(2014, 2017)] * 4
    assert [line.y for line in lines] == [
        (0, fitted.model),
        (0, fitted.unchanged),
        (fitted.model, continued.model),
        (fitted.unchanged, continued.unchanged),
        (0, restarted.model),
        (0, restarted.unchanged),
    ]


def test_labels_stay_text():
    waves = [{"label": f"<i>%{{x}}{at}", "weights": [1, 2 + at, 1]} for at in range(3)]
    survey = {"edges": [-1, -0.3, 0.3, 1], "labels": ["<i>%{x}"] * 3, "weights": [1, 1, 1], "waves": waves}
    for figure in (surveys.histogram(survey), fits.errors(fit(survey).to_dict())):
        text = json.dumps(figure)
        assert ("&lt;i&gt;" in text, "<i>" in text, "%{x}" in text) == (True, False, False)
