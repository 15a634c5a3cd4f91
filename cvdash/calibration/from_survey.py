"""`cvdash.fit`, which joins the survey reader to the fitter. Neither knows of the other."""

from collections.abc import Callable, Mapping
from typing import Any

from cvdash.calibration import fitting
from cvdash.model.effort import Effort
from cvdash.surveys import Survey, read_survey
from cvdash.surveys.formats import Source


def fit(
    survey: Survey | Mapping[str, Any] | Source,
    *,
    media: bool = False,
    stubbornness: bool = False,
    noise: bool = False,
    until: str | float | None = None,
    seed: int = 0,
    workers: int = 1,
    progress: Callable[[float], object] | None = None,
    effort: Effort | None = None,
) -> fitting.Fit:
    """Fit the voters to a survey's waves, starting from the first.

    Open-mindedness and model time per year are always fitted.

    Args:
        survey: A `Survey`, its JSON, a bundled table's name, or a file that `read_survey` reads unaided.
        media: Also fit an outlet at each pole.
        stubbornness: Also fit stubbornness.
        noise: Also fit noise.
        until: The last wave to fit, or "all". By default the last quarter of the waves is held out.
        seed: Another seed gives another search.
        workers: How many threads to use. The result is the same.
        progress: Called with the fraction done.
        effort: An `Effort`, whose `cancel()` stops the fit.

    Returns:
        The `Fit`: its parameters, its errors beside those of "nothing changes", and a `scenario` to run.

    Raises:
        FitError: For a survey with too few waves, or a setting that does not suit it.
        SurveyError: For a file that cannot be read.
        Cancelled: If the effort was cancelled.

    >>> result = cvdash.fit("pew")
    >>> [wave.role for wave in result.waves]
    ['start', 'fitted', 'held out']
    """
    if not isinstance(survey, Survey | Mapping):
        survey = read_survey(survey)
    return fitting.fit(
        survey.to_dict() if isinstance(survey, Survey) else survey,
        media=media,
        stubbornness=stubbornness,
        noise=noise,
        until=until,
        seed=seed,
        workers=workers,
        progress=progress,
        effort=effort,
    )
