"""The whole scenario as controls, which Explore and Map share. To add a field, add a line to its section."""

from collections.abc import Callable
from itertools import groupby
from typing import Any

from dash import Dash, Input, Output, State, html

from cvdash.charts import theme
from cvdash.components import Control, Simulation
from cvdash.dashboard import checking, interaction_curve, rule_controls, timeline
from cvdash.dashboard.page import Address
from cvdash.dashboard.widgets import (
    Controller,
    aria,
    badge,
    button,
    dataset,
    icon_button,
    link_to,
    shown_while,
    undo_buttons,
)
from cvdash.scenario import InputError, Scenario, lists
from cvdash.scenario.catalogue import FIELDS
from cvdash.scenario.combinations import NEAREST_ONLY
from cvdash.scenario.fields import LINE_ONLY
from cvdash.scenario.presets import PRESETS, Preset
from cvdash.version import __version__

RUN = "run"
"""The id of the page's `Simulation`."""


def _control(path: str, *, compact: bool = False) -> Control:
    return Control(RUN, path, compact=compact)


def _controls(scenario: Scenario, *paths: str) -> list[Any]:
    """Those that the scenario's space and choice have a use for."""
    return [
        shown_while(RUN, "nearest", _control(path), path="choice") if path in NEAREST_ONLY else _control(path)
        for path in paths
        if scenario.dimensions == 1 or path not in LINE_ONLY
    ]


def _voters(scenario: Scenario) -> list[Any]:
    shape = scenario.electorate.shape
    other_bins: list[Any] = ["Draw another, or read one from a survey, under ", link_to("Data", "/data"), "."]
    return [
        _control("open_mindedness"),
        _control("loyalty"),
        _control("electorate.shape", compact=True),
        _numbered("electorate.camps", len(scenario.electorate.camps), ["center", "spread", "weight"], "Add a camp")
        if shape == "camps"
        else None,
        html.P(other_bins, className="help") if shape == "histogram" and scenario.dimensions == 1 else None,
    ]


def _candidates(scenario: Scenario) -> list[Any]:
    def head(path: str) -> list[Any]:
        return [_control(f"{path}.name", compact=True), _remove_button(path)]

    about = html.P("Opportunism is how fast a candidate moves toward more votes.", className="help")
    return [_each_candidate(scenario, head, ["start", "opportunism"]), about if scenario.candidates else None]


def _beyond(scenario: Scenario) -> list[Any]:
    return [
        _control("interaction"),
        *interaction_curve.curves(RUN),
        *_controls(scenario, "mean_power", "stubbornness", "noise", "turnout", "collision"),
        *_about("candidates.*.charisma", "Left empty, its reach is the open-mindedness."),
        _each_candidate(scenario, lambda path: [_entry_name(path)], ["charisma", "reach", "fixed"]),
        *_about("media", "They can be dragged on the chart."),
        _numbered("media", len(scenario.media), ["position", "strength", "reach"], "Add an outlet"),
        html.H3("A poll of the voters"),
        *_controls(scenario, "sample", "seed"),
        html.H3("Names and colours for the charts"),
        *(_control(f"axes.{axis}", compact=True) for axis in range(scenario.dimensions)),
        _each_candidate(scenario, lambda path: [_entry_name(path)], ["color"]),
    ]


def _timeline(scenario: Scenario) -> list[Any]:
    return [
        _numbered("timeline", len(scenario.timeline), ["path", "time", "value"], "Add a change"),
        *timeline.primaries(RUN),
        html.H3("Who runs, and when"),
        _each_candidate(scenario, lambda path: [_entry_name(path)], ["enters", "leaves", "party"]),
    ]


def _strategies(scenario: Scenario) -> list[Any]:
    entries = _each_candidate(scenario, lambda path: [_entry_name(path)], rule_controls.OF_A_CANDIDATE)
    return rule_controls.of_the_candidates(RUN, scenario, entries)


def _numerics(scenario: Scenario) -> list[Any]:
    return _controls(scenario, "duration", "particles", "smoothing", "time_step", "gradient")


_SECTIONS = {
    "timeline": _timeline,
    "voters": _voters,
    "candidates": _candidates,
    "beyond": _beyond,
    "numerics": _numerics,
    "strategies": _strategies,
}


def _about(path: str, more: str) -> list[Any]:
    spec = FIELDS[path].spec
    return [html.H3(spec.label), html.P(f"{spec.help} {more}", className="help")]


def _entry_name(path: str) -> Controller:
    return Controller("entry-name", html.Span(), simulation=RUN, options={"entry": path})


def _remove_button(path: str) -> Controller:
    options = {"entry": path, "label": "Remove {name}"}
    return Controller("remove", icon_button("close", "Remove"), simulation=RUN, options=options)


def _add_button(path: str, label: str) -> Controller:
    parts = [button(f"+ {label}", "quiet small", **dataset(adds=path)), html.P(className="problem", role="alert")]
    return Controller("add", parts, simulation=RUN, options={"list": path})


def _entry(path: str, head: list[Any], fields: list[str], **more: Any) -> html.Div:
    rows = [_control(f"{path}.{field}", compact=True) for field in fields]
    return html.Div([html.Div(head, className="entry-head"), *rows], className="entry", **more)


def _each_candidate(scenario: Scenario, head: Callable[[str], list[Any]], fields: list[str]) -> html.Div:
    looks = {f"candidates.{index}": look for index, look in enumerate(theme.looks(scenario))}
    entries = [
        _entry(path, [badge(look), *head(path)], fields, style={"--tint": look.color}) for path, look in looks.items()
    ]
    return html.Div(entries, className="entries")


def _numbered(path: str, count: int, fields: list[str], add_label: str) -> html.Div:
    entries = [f"{path}.{index}" for index in range(count)]
    rows = [_entry(entry, [_entry_name(entry), _remove_button(entry)], fields) for entry in entries]
    parts = [html.Div(rows, className="entries"), _add_button(path, add_label)]
    return html.Div(parts, className="list", **dataset(path=path))


def _preset_option(preset: Preset) -> html.Option:
    return html.Option(preset.title, value=preset.name, **dataset(opens=preset.link, watch=preset.watch))


def _spaces() -> Controller:
    """`data-opens` is a space's default scenario."""
    choices = [
        button("One issue", title="Opinions lie on a line", **dataset(dimensions=1, opens="")),
        button("Two issues", title="Opinions lie in a plane", **dataset(dimensions=2, opens="dimensions=2")),
    ]
    return Controller(
        "spaces", html.Div(choices, className="spaces", role="group", **aria(label="Issues")), simulation=RUN
    )


def _presets() -> Controller:
    grouped = groupby(PRESETS.values(), lambda preset: preset.group)
    groups = [html.Optgroup(list(map(_preset_option, presets)), label=group) for group, presets in grouped]
    own = html.Option("Your own scenario", value="", disabled=True, hidden=True)
    parts = [
        _heading("Scenario", _spaces(), undo_buttons(RUN), button("Reset", "quiet small", **dataset(resets=""))),
        html.Select([own, *groups], **aria(label="Preset")),
        html.P(className="watch help"),
    ]
    return Controller("presets", parts, simulation=RUN, id="presets", className="presets")


def _heading(title: str, *more: Any) -> html.Div:
    return html.Div([html.H2(title), *more], className="section-head")


def _fold(title: str, *content: html.Div) -> Controller:
    """A folded section says how many of its fields are in use, so that none acts unseen."""
    fold = html.Details([html.Summary([title, html.Span(className="count")]), *content], className="fold")
    return Controller("count", fold, simulation=RUN, options={"words": "{count} set"})


def scenario_at(address: Address) -> Scenario:
    """For laying out the controls. Of a bad link the page says what is wrong, once its run is refused."""
    try:
        return Scenario.from_link(address.link)
    except InputError:
        return Scenario()


def simulation(address: Address, *, playhead: bool = False) -> list[Any]:
    """The page's simulation, kept in step with the address bar; and a line for what is wrong with a link."""
    run = Simulation(RUN, link=address.link)
    # With this given, the first run changes nothing that would redraw the controls.
    run.structure = lists.structure(scenario_at(address))  # type: ignore[attr-defined]
    notice = html.P(id="link-notice", className="notice", role="alert")
    return [run, notice, Controller("address", simulation=RUN, options={"notice": "link-notice", "playhead": playhead})]


def layout(address: Address, *first: Any, playhead: bool = False) -> html.Div:
    scenario = scenario_at(address)
    part = {name: html.Div(section(scenario), id=name) for name, section in _SECTIONS.items()}
    controls = [
        *first,
        _presets(),
        html.Section([_heading("Voters"), part["voters"]]),
        html.Section([_heading("Candidates", _add_button("candidates", "Add a candidate")), part["candidates"]]),
        _fold("Beyond the paper", part["beyond"]),
        _fold(rule_controls.TITLE, rule_controls.of_the_system(RUN, count_button=playhead), part["strategies"]),
        Controller(
            "mark-editor", _fold("Timeline", timeline.opening(RUN, playhead=playhead), part["timeline"]), simulation=RUN
        ),
        _fold("Numerics", part["numerics"], checking.layout()),
        html.P(f"cvdash {__version__}", className="help"),
    ]
    return html.Div(controls, id="controls", className="sidebar")


def add_callbacks(app: Dash) -> None:
    checking.add_callbacks(app, RUN)
    outputs = [Output(name, "children") for name in _SECTIONS]

    @app.callback(outputs, Input(RUN, "structure"), State(RUN, "link"), prevent_initial_call=True)
    def lay_out_again(_structure: str, link: str) -> list[list[Any]]:
        scenario = Scenario.from_link(link)
        return [section(scenario) for section in _SECTIONS.values()]
