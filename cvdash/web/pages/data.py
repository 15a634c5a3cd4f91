"""Real electorates: bundled surveys, a drawing, pasted answers or a file; and fitting the model to them."""

import json
from functools import cache
from typing import Any

from dash import html

from cvdash.surveys import DATASETS, read_survey
from cvdash.surveys.options import MEGABYTE
from cvdash.web.service import service


@cache
def bundled() -> dict[str, dict[str, Any]]:
    """What the page shows and fits of each bundled table."""
    surveys = {name: read_survey(name).to_dict() for name in DATASETS}
    return {name: {key: each[key] for key in ("dataset", "edges", "waves")} for name, each in surveys.items()}


def layout(_rest: str) -> html.Main:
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
    return html.Main([html.Section(start), html.Section(fit, id="fit")], className="data")
