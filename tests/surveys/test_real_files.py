"""Files as people have them, and the bundled tables."""

from pathlib import Path

import numpy as np
import pytest

from cvdash import Scenario, read_survey
from cvdash.surveys import DATASETS, SurveyQuestion

FILES = Path(__file__).parents[2].parent / "shared" / "surveys" / "files"
real = pytest.mark.skipif(not FILES.is_dir(), reason="the real survey files are not distributed with the project")


@real
@pytest.mark.parametrize(
    ("name", "column", "asks", "scale", "rows", "valid", "mean", "waves", "warnings"),
    [
        ("anes96_statsmodels.csv", "selfLR", False, (1, 7), 944, 944, 4.3252, 1, 0),
        ("anes1996_small.csv", "v960365", True, (1, 7), 1714, 1329, 4.3273, 1, 0),
        ("qualtrics_projoint.csv", "Q2.9", False, (1, 7), 518, 488, 4.0184, 1, 0),
        ("norpol_spain_2024_semicolon.csv", "P5_2", True, (1, 10), 3015, 2697, 4.8328, 1, 2),
        ("gss_data_explorer_2010-2022.xlsx", "polviews", False, (1, 7), 19347, 18689, 4.0342, 7, 0),
    ],
)
def test_real_file(name, column, asks, scale, rows, valid, mean, waves, warnings):
    if asks:
        with pytest.raises(SurveyQuestion) as asked:
            read_survey(FILES / name)
        assert asked.value.field == "column"
        assert column in asked.value.choices
    survey = read_survey(FILES / name, column=column if asks else None)
    assert (survey.column, survey.scale, survey.rows, survey.valid) == (column, scale, rows, valid)
    assert survey.mean == pytest.approx(mean, abs=5e-5)
    assert (survey.weight, len(survey.waves), sum(survey.dropped.values())) == (None, waves, rows - valid)
    others = [warning for warning in survey.warnings if "which end is the left" not in warning]
    assert ["corrupt" in warning for warning in others] == [True] * warnings
    assert len(survey.warnings) - len(others) == (survey.basis["direction"] == "assumed")


@pytest.mark.parametrize(
    ("name", "waves", "respondents", "variances"),
    [("gss", 33, 65878, (0.138, 0.188)), ("anes", 21, 39401, (0.134, 0.222)), ("pew", 3, None, (0.140, 0.231))],
)
def test_bundled_table(name, waves, respondents, variances):
    survey = read_survey(name)
    assert (len(survey.waves), survey.respondents, survey.dataset) == (waves, respondents, DATASETS[name])
    centres = np.convolve(survey.edges, [0.5, 0.5], "valid")
    found = [np.cov(centres, aweights=survey.waves[at].weights, ddof=0) for at in (0, -1)]
    assert found == pytest.approx(variances, abs=1e-3)
    as_file = read_survey(DATASETS[name].contents())
    assert (as_file.edges, as_file.waves, as_file.dataset) == (survey.edges, survey.waves, None)


def test_a_wave_travels_in_a_link():
    scenario = Scenario.from_link(read_survey("pew").scenario(2014).to_link())
    assert scenario.electorate.weights == (0.12, 0.22, 0.39, 0.18, 0.09)
    assert np.multiply(scenario.electorate.edges, 10.5) == pytest.approx([-10.5, -6.5, -2.5, 2.5, 6.5, 10.5], abs=1e-4)


def test_a_bundled_table_without_weights_uses_its_counts():
    assert read_survey("gss", weight="none").waves[0].weights[0] == pytest.approx(22 / 1410, abs=1e-6)
