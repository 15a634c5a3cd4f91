"""Real electorates: bundled surveys, a drawing, pasted answers or a file; and fitting the model to them."""

import json
from typing import Any

from dash import html

from cvdash.dashboard.page import Address, Page
from cvdash.dashboard.widgets import Controller
from cvdash.server.routes.fits import bundled
from cvdash.server.service import service
from cvdash.surveys.options import MEGABYTE


def layout(_address: Address) -> html.Main:
    facts: dict[str, Any] = {
        "data-tables": json.dumps(list(bundled().values()), separators=(",", ":")),
        "data-largest-file": service().settings.max_upload_mb * MEGABYTE,
    }
    start = [
        html.H2("Start from real voters"),
        html.P(
            "The paper's electorate is made up. Choose your own, and watch the candidates chase it.", className="lede"
        ),
        html.Div(id="data-sources", **facts),
    ]
    fit = [
        html.H2("Fit the model to a survey"),
        html.P(
            "The model starts from the first wave, and is tuned to follow the next ones. "
            "The last waves are held out, to test whether it can forecast.",
            className="lede",
        ),
        html.Div(id="data-fit"),
    ]
    return html.Main(Controller("data", [html.Section(start), html.Section(fit, id="fit")]), className="data")


PAGE = Page("data", "/data", "Data", layout)
