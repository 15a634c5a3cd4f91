"""Presenter mode: the whole screen, larger type, and keys for the playback."""

from dash import html

from cvdash.dashboard.widgets import Controller, button, dataset


def start_button(simulation: str) -> Controller:
    return Controller("presenter", button("Present", "quiet present"), simulation=simulation)


def hint(next_and_previous: str) -> html.P:
    """N and P choose a preset on a page that has them, and otherwise follow the page's next and previous links."""
    keys = f"Space plays · ← → step · {next_and_previous} · Esc leaves"
    return html.P([keys, button("Leave", "quiet small", **dataset(leaves=""))], className="presenter-hint help")
