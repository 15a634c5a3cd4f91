"""The equations, their symbols, and how to cite them."""

import json
from typing import Any

from dash import html

from cvdash.lessons import account


def layout(_rest: str) -> html.Main:
    content: dict[str, Any] = {"data-text": json.dumps(account.read().text)}
    return html.Main(className="model", **content)
