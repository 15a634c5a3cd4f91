"""The Elections page: one election beside the model, then all the years, then the user's own table."""

from dash import Dash, html

from cvdash.calibration.elections import bundled
from cvdash.dashboard.elections import all_years, one_election, own_table
from cvdash.dashboard.elections.parts import section
from cvdash.dashboard.page import Address, Page
from cvdash.dashboard.share import share_button


def _sources() -> html.Section:
    caveats = html.Ul([html.Li(caveat) for caveat in bundled.caveats()])
    return section("Where the figures come from", "", html.Div([html.P(bundled.CREDIT), caveats], className="sources"))


def layout(address: Address) -> html.Main:
    return html.Main(
        [one_election.layout(address), all_years.layout(), _sources(), own_table.layout()], className="elections"
    )


def add_callbacks(app: Dash) -> None:
    for part in (one_election, all_years, own_table):
        part.add_callbacks(app)


PAGE = Page("elections", "/elections", "Elections", layout, add_callbacks, actions=lambda address: [share_button()])
