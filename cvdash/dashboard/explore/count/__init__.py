"""The count at the playhead, in a panel beside the charts. assets/explore/count.js says which moment to count."""

import threading
from typing import Any

import numpy as np
from cachetools import TTLCache, cached
from dash import Dash, Input, Output, html
from typing_extensions import TypedDict

from cvdash.charts import labels
from cvdash.dashboard.explore.count import results
from cvdash.dashboard.rule_controls import count_opener
from cvdash.dashboard.sidebar import RUN
from cvdash.dashboard.widgets import Controller, aria, dataset, icon_button
from cvdash.model.effort import Effort
from cvdash.runs import Run, record
from cvdash.runs.counts import Count, count
from cvdash.scenario import InputError, Scenario, recent
from cvdash.server.service import service

# A playback asks about one run many times. A run may hold 24 MB of voters, so few are kept, and not for long.
_runs: TTLCache[tuple[Scenario, str | None], Run] = TTLCache(4, ttl=60)


class _Moment(TypedDict):
    link: str
    time: float


def comparison() -> Controller:
    """The line under the sentence, which says whether the systems agree on the winner."""
    line = html.P([html.Span(), " ", count_opener("quiet small")], className="comparison", hidden=True)
    return Controller("view-text", line, simulation=RUN, options={"key": "comparison"})


def panel(simulation: str = RUN, *, always_open: bool = False) -> Controller:
    head = [html.H2("The count"), icon_button("close", "Hide the count", hidden=always_open, **dataset(closes=""))]
    parts = [html.Div(head, className="section-head"), html.Div(id="count-results")]
    section = html.Section(parts, id="count", hidden=True, tabIndex=0, **aria(label="The count"))
    options = {"alwaysOpen": always_open}
    return Controller("election-count", section, simulation=simulation, options=options, id="count-moment")


@cached(_runs, key=lambda scenario, effort: (scenario, effort.engine), lock=threading.Lock())
def _run(scenario: Scenario, effort: Effort) -> Run:
    return record(scenario, effort)


def _count_at(scenario: Scenario, time: float, effort: Effort) -> Count:
    run = _run(scenario, effort)
    # The playback lasts as long as a pinned run, and a time between two frames needs the candidates solved again.
    time = min(max(time, 0.0), run.final.time)
    frame = float(run.time[np.abs(run.time - time).argmin()])
    return count(run, time=frame if abs(frame - time) <= 1e-6 * run.final.time else time)


def _results(moment: _Moment) -> list[Any]:
    scenario, here = recent.from_link(moment["link"]), service()
    try:
        pool, effort = here.admit(scenario), here.effort()
        time = float(moment["time"])
        return results.layout(scenario, pool.run(lambda: _count_at(scenario, time, effort)))
    except InputError as error:
        return [html.P(labels.in_page_words(error.message, error.field, scenario), className="notice")]


def add_callbacks(app: Dash) -> None:
    outputs = Output("count-results", "children"), Output("count-moment", "options")

    @app.callback(*outputs, Input("count-moment", "value"), prevent_initial_call=True)
    def show_count(moment: _Moment) -> tuple[list[Any], _Moment]:
        """The moment goes back to the script, which then knows that it may ask for the next."""
        return _results(moment), moment
