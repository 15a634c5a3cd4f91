"""What `plot()` gives for a survey, a fit or an election: the pages' own charts, as Plotly figures that stand alone."""

import textwrap
from collections.abc import Mapping
from typing import Any

from plotly.graph_objects import Figure

from cvdash.analysis.elections import ElectionFit, bundled
from cvdash.charts import elections, fits, surveys, theme

_CREDIT_WIDTH = 110


def titled(chart: Mapping[str, Any], title: str, credit: str = "") -> Figure:
    lines = [theme.text(line) for line in textwrap.wrap(credit, _CREDIT_WIDTH)]
    heading = {"text": theme.text(title), "subtitle": {"text": "<br>".join(lines), "font": {"size": 11}}}
    place = {"y": 1, "yanchor": "top", "pad": {"t": 24}}
    return Figure(dict(chart)).update_layout(
        template="plotly_white", title=heading | place, margin_t=70 + 15 * len(lines)
    )


def of_survey(survey: Mapping[str, Any], wave: str | None) -> Figure:
    dataset = survey["dataset"] or {"title": survey["column"], "credit": ""}
    return titled(surveys.histogram(survey, wave), dataset["title"] + (f" ({wave})" if wave else ""), dataset["credit"])


def of_fit(fit: Mapping[str, Any]) -> Figure:
    return titled(fits.errors(fit), "The model’s error in each wave")


def of_election(fit: ElectionFit) -> Figure:
    title = f"{fit.year or 'The election'}: as seen (solid), and in the model (hatched)"
    return titled(elections.both(fit), title, bundled.CREDIT if fit.year else "")
