"""A pinned run, which stays behind the live one, and a line that says how the two differ."""

from collections.abc import Iterator
from typing import Any

from dash import Dash, Input, Output, html

from cvdash.charts import labels
from cvdash.dashboard.sidebar import RUN
from cvdash.dashboard.widgets import Controller, button
from cvdash.scenario import Scenario, lists, paths


def toggle() -> Controller:
    pin = button("Pin", title="Keep this run as a ghost, to compare with")
    beside = button("Side by side", title="Show the pinned run and the live one in charts of their own")
    return Controller("pin", [pin, beside], simulation=RUN, id="pin")


def line() -> html.P:
    return html.P(id="pinned", className="pinned", role="status")


def differences(pinned: Scenario, live: Scenario) -> Iterator[str]:
    """A removal shifts the candidates' places in the list, so each is followed by their colour."""
    place_now = {color: place for place, color in enumerate(lists.colors(live))}
    moved = {str(place): str(place_now.get(color)) for place, color in enumerate(lists.colors(pinned))}
    now = dict(paths.flatten(live.to_dict()))
    for pinned_path, then in paths.flatten(pinned.to_dict()):
        steps = pinned_path.split(".")
        path = (
            ".".join([steps[0], moved[steps[1]], *steps[2:]]) if pinned_path.startswith("candidates.") else pinned_path
        )
        if path in now and now[path] != then and steps[-1] != "color":
            yield f"{labels.name_of(live, path)[0]} {labels.in_words(path, then)} → {labels.in_words(path, now[path])}"


def add_callbacks(app: Dash) -> None:
    @app.callback(Output("pinned", "children"), Input("pin", "value"), prevent_initial_call=True)
    def compare(runs: dict[str, Any] | None) -> str | None:
        if runs is None:
            return None
        if "problem" in runs:
            return f"The link’s pinned run has a problem: {runs['problem']}"
        changes = "; ".join(differences(Scenario.from_link(runs["pinned"]), Scenario.from_link(runs["live"])))
        since = f"Since then: {changes}." if changes else "Now change something, to compare."
        return since if runs["sideBySide"] else f"Pinned, drawn faint: {runs['ending']}. {since}"
