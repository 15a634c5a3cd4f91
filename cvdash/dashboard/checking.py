"""A button that runs the scenario on view again more finely, and says whether its outcome holds."""

from dash import Dash, Input, Output, State, html

from cvdash.analysis import checks
from cvdash.charts import labels
from cvdash.dashboard.widgets import Controller, button, shown_while
from cvdash.scenario import InputError, Scenario
from cvdash.server.service import service

_LABEL = "Check this result"


def layout() -> html.Div:
    about = html.P("Runs it again with more particles and shorter steps, and compares the endings.", className="help")
    return html.Div([button(_LABEL, id="check"), about, html.Div(id="verdict", role="status")], className="check")


def _verdict(scenario: Scenario) -> html.P:
    here = service()
    most_particles, most_work = here.settings.max_particles, here.max_work
    if checks.estimated_work(scenario, most_particles) > most_work:
        too_much = "That check is more than this server allows (CVDASH_MAX_WORK). The command line can make it: "
        return html.P([too_much, html.Code("cvdash run --check"), "."], className="unchecked")
    try:
        here.admit(scenario)
        result = here.pools.slow.run(lambda: checks.compare(scenario, here.effort(), most_particles))
    except InputError as error:
        return html.P(labels.in_page_words(error.message, error.field, scenario), className="unchecked")
    return html.P(result.sentence, className="holds" if result.holds else "fails")


def add_callbacks(app: Dash, simulation: str) -> None:
    @app.callback(
        Output("verdict", "children"),
        Input("check", "n_clicks"),
        State(simulation, "link"),
        running=[(Output("check", "children"), "Checking…", _LABEL)],
        prevent_initial_call=True,
    )
    def check(_clicks: int, link: str) -> Controller:
        return shown_while(simulation, link, _verdict(Scenario.from_link(link)))
