"""A pinned run, which stays behind the live one, and a line that says how the two differ."""

from collections.abc import Iterator

from dash import Dash, Input, Output, html
from typing_extensions import TypedDict

from cvdash.analysis import story
from cvdash.charts import labels
from cvdash.dashboard.sidebar import RUN
from cvdash.dashboard.widgets import Controller, button
from cvdash.scenario import Scenario, identity, links, paths


class _Runs(TypedDict, total=False):
    """What the script reports: a `problem`, or else the rest."""

    problem: str
    pinned: str
    live: str
    ending: str
    sideBySide: bool


def toggle() -> Controller:
    pin = button("Pin", title="Keep this run as a ghost, to compare with")
    beside = button("Side by side", title="Show the pinned run and the live one in charts of their own")
    return Controller("pin", [pin, beside], simulation=RUN, id="pin")


def line() -> html.P:
    return html.P(id="pinned", className="pinned", role="status")


def _entry_name(scenario: Scenario, path: str, index: int) -> str:
    """Camps and outlets are numbered afresh after a removal, so they are named by their place."""
    if path == "candidates":
        candidate = scenario.candidates[index]
        return candidate.name + (f" (from t = {links.spell(candidate.enters)})" if candidate.enters else "")
    if path == "timeline":
        return f"“{labels.change_in_words(scenario, index)}” at t = {links.spell(scenario.timeline[index].time)}"
    field = paths.PLACE_FIELDS[path]
    place = labels.in_words(f"{path}.{index}.{field}", identity.entries(scenario, path)[index][field])
    return f"the {'outlet' if path == 'media' else 'camp'} at {place}"


def _added_and_removed(pinned: Scenario, live: Scenario, path: str) -> Iterator[str]:
    kept = identity.matches(pinned, live, path)
    for scenario, staying, verb in ((pinned, kept.keys(), "removed"), (live, kept.values(), "added")):
        others = [index for index in range(len(identity.entries(scenario, path))) if index not in staying]
        if others:
            yield f"{verb} {story.listed([_entry_name(scenario, path, index) for index in others])}"


def differences(pinned: Scenario, live: Scenario) -> Iterator[str]:
    """A removal shifts the later entries of a list, so each is followed to where it now is."""
    now = dict(paths.flatten(live.to_dict()))
    for pinned_path, then in paths.flatten(pinned.to_dict()):
        path = identity.follow(pinned_path, pinned, live)
        if path in paths.LISTS and path in now:
            yield from _added_and_removed(pinned, live, path)
        elif path is None or now.get(path, then) == then or path.endswith(".color"):
            continue
        elif path.endswith(".path"):
            if identity.follow(then, pinned, live) != now[path]:
                old, new = labels.name_of(pinned, then)[0], labels.name_of(live, now[path])[0]
                yield f"a change now sets {new}, not {old}"
        elif path.endswith(".name"):
            yield f"renamed {then} to {now[path]}"
        else:
            yield f"{labels.name_of(live, path)[0]} {labels.in_words(path, then)} → {labels.in_words(path, now[path])}"


def add_callbacks(app: Dash) -> None:
    @app.callback(Output("pinned", "children"), Input("pin", "value"), prevent_initial_call=True)
    def compare(runs: _Runs | None) -> str | None:
        if runs is None:
            return None
        if "problem" in runs:
            return f"The link’s pinned run has a problem: {runs['problem']}"
        pinned, live = Scenario.from_link(runs["pinned"]), Scenario.from_link(runs["live"])
        if pinned.dimensions != live.dimensions:
            # The other space's pin is about to take this one's place.
            return None
        changes = "; ".join(differences(pinned, live))
        since = f"Since then: {changes}." if changes else "Now change something, to compare."
        return since if runs["sideBySide"] else f"Pinned, drawn faint: {runs['ending']}. {since}"
