"""`cvdash.fit`, which joins the survey reader to the fitter. Neither knows of the other."""

from collections.abc import Mapping
from typing import Any

from cvdash.analysis import fitting
from cvdash.surveys import Survey, read_survey
from cvdash.surveys.formats import Source


def fit(survey: Survey | Mapping[str, Any] | Source, **settings: Any) -> fitting.Fit:
    """Fit the voters to a survey's waves: a `Survey`, its JSON, a bundled table's name, or a file that reads unaided.

    Open-mindedness and model time per year are always fitted; `media`, `stubbornness` and `noise` add theirs when
    true. `until` is the last wave to fit, or "all"; by default the last quarter is held out. The other settings are
    `seed`, `workers`, `progress` and `effort`.
    """
    if not isinstance(survey, Survey | Mapping):
        survey = read_survey(survey)
    return fitting.fit(survey.to_dict() if isinstance(survey, Survey) else survey, **settings)
