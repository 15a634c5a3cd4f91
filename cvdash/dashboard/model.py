"""The equations, their symbols, and how to cite them."""

import json
from typing import Any

from dash import html

from cvdash.dashboard.page import Address, Page
from cvdash.dashboard.widgets import Controller
from cvdash.lessons import account


def layout(_address: Address) -> html.Main:
    content: dict[str, Any] = {"data-text": json.dumps(account.read().text)}
    return html.Main(Controller("model"), className="model", **content)


PAGE = Page("model", "/model", "Model", layout)
