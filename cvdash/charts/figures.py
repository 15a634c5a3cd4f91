"""What `plot()` gives for each kind of result: the pages' own charts, as Plotly figures that stand alone."""

import textwrap
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from cvdash import display
from cvdash.analysis.ensembles import Ensemble
from cvdash.analysis.sweeps import Sweep
from cvdash.calibration.elections import ElectionFit, bundled
from cvdash.calibration.fitting import Fit
from cvdash.charts import elections, ensembles, fits, paths, plane, surveys, sweeps, theme
from cvdash.runs import Run
from cvdash.scenario.scenario import known
from cvdash.surveys import Survey

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_CREDIT_WIDTH = 110


def titled(chart: Mapping[str, Any], title: str, credit: str = "") -> "Figure":
    from plotly.graph_objects import Figure

    lines = [theme.text(line) for line in textwrap.wrap(credit, _CREDIT_WIDTH)]
    heading = {"text": theme.text(title), "subtitle": {"text": "<br>".join(lines), "font": {"size": 11}}}
    place = {"y": 1, "yanchor": "top", "pad": {"t": 24}}
    return Figure(dict(chart)).update_layout(
        template="plotly_white", title=heading | place, margin_t=70 + 15 * len(lines)
    )


@display.figure.register(Run)
def _run(run: Run) -> "Figure":
    return paths.figure(run) if run.scenario.dimensions == 1 else plane.figure(run)


@display.figure.register(Sweep)
def _sweep(sweep: Sweep, color: str) -> "Figure":
    return sweeps.figure(known(sweep.scenario), sweep, color)


@display.figure.register(Ensemble)
def _ensemble(ensemble: Ensemble, color: str) -> "Figure":
    return ensembles.figure(ensemble, color)


@display.figure.register(Survey)
def _survey(result: Survey, wave: str | None) -> "Figure":
    survey = result.to_dict()
    dataset = survey["dataset"] or {"title": survey["column"], "credit": ""}
    return titled(surveys.histogram(survey, wave), dataset["title"] + (f" ({wave})" if wave else ""), dataset["credit"])


@display.figure.register(Fit)
def _fit(fit: Fit) -> "Figure":
    return titled(fits.errors(fit.to_dict()), "The model’s error in each wave")


@display.figure.register(ElectionFit)
def _election(fit: ElectionFit) -> "Figure":
    title = f"{fit.year or 'The election'}: as seen (solid), and in the model (hatched)"
    return titled(elections.both(fit), title, bundled.CREDIT if fit.year else "")
