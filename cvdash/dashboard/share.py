"""The Share button: the page's link to copy, to scan, or to put in a course page."""

from typing import Any

from dash import html

from cvdash.dashboard.widgets import Controller, Markup, aria, button, copy_button, dataset, dialog


def _box(label: str, holds: str) -> Markup:
    return Markup(["input", {"type": "text", "readOnly": True, **aria(label=label), **dataset(holds=holds)}])


def share_button(*, embeddable: bool = False) -> Controller:
    only_here: list[Any] = [
        "Only this machine can reach this address. To serve the room, start the dashboard with ",
        html.Code("cvdash serve --host 0.0.0.0"),
        ", open it by this machine’s name or address on the network, and share again.",
    ]
    code = html.Div([html.Img(alt="The link as a QR code", hidden=True), html.P(className="notice")], className="qr")
    embed = html.Details([html.Summary("Put it in a course page"), copy_button("Copy HTML", _box("HTML", "frame"))])
    content = [
        html.P(only_here, className="notice only-here"),
        copy_button("Copy link", _box("Link", "link")),
        code,
        embed if embeddable else None,
    ]
    # Only Explore can be embedded, and only there does a bare address mean something else: a first visit.
    options = {"namesDefault": embeddable}
    return Controller("share", [button("Share", "quiet"), dialog("Share", *content)], options=options)
