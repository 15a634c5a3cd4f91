"""The Map's own controls, and the one callback that keeps them, the link and the map in step."""

import contextlib
import json
from collections.abc import Iterator
from typing import Any

from dash import Dash, Input, Output, State, ctx, dcc, html
from typing_extensions import TypedDict

from cvdash.charts import labels, outcomes, sizes
from cvdash.dashboard.maps.choice import EXAMPLES, IDEAS, REMOVED, USUAL_POLLS, Choice, Range, from_json, variable_paths
from cvdash.dashboard.page import Address
from cvdash.dashboard.sidebar import RUN
from cvdash.dashboard.widgets import Controller, Field, Select, aria, button, dataset, link_to
from cvdash.lessons.prose import query
from cvdash.scenario import InputError, Scenario, lists
from cvdash.scenario.catalogue import pattern
from cvdash.scenario.presets import PRESETS
from cvdash.scenario.specs import Number
from cvdash.scenario.typed import without_commas
from cvdash.server.routes.maps import POINTS

MAP, PREVIEW = "map", "map-preview"
"""The ids of the map's `Controller`, and of the `Simulation` under the pointer."""
_CHOICE, _SCENARIO, _COLORING, _POLLS = "map-choice", "map-scenario", "map-coloring", "map-polls"

_AXES = {"map-across": "Across", "map-up": "Up"}
_ANY_NUMBER = Number("", "", low=float("-inf"))
_FIELDS = {"low": ("from", _ANY_NUMBER), "high": ("to", _ANY_NUMBER), "points": ("points", POINTS)}
"""The text boxes of an axis: each field of its `Range`, with its label and what it may hold."""
_IDEAS = {f"map-idea-{index}": idea for index, idea in enumerate(IDEAS)}
_LATE, _LATE_EXAMPLE = "map-late", "map-late-example"
_EXAMPLE = "Opens three candidates who stand still, and shows where the one who would beat each rival loses"

_WORDS = {
    **outcomes.WORDS,
    "keys": "The map. Arrow keys preview a run, and Enter opens it in Explore.",
    "marker": "your scenario",
    "own": "Your scenario",
    "downloads": {"csv": "CSV", "png": "PNG", "svg": "SVG", "py": "Python"},
    "size": "Size of the image",
    "sizes": list(sizes.MENU.items()),
}

_Properties = dict[str, dict[str, Any]]


class Report(TypedDict):
    """What assets/map/page.js says of the scenario."""

    link: str
    before: str | None
    """The link of the scenario that the choice was made for, if that may be another."""
    restore: Any
    """A remembered `Choice`, to take the present one's place."""


class _Zoom(TypedDict):
    zoom: list[tuple[float, float]] | None
    """The new ends of each axis, or None to go back out."""


class _Values(TypedDict):
    """All that the callback watches."""

    controls: dict[str, str]
    ideas: list[int | None]
    zoom: _Zoom | None
    scenario: Report


def _is_lacking(chosen: Range, scenario: Scenario) -> bool:
    """Whether the axis belongs to a candidate, camp, outlet or change that the scenario does not have."""
    return chosen.path == REMOVED or (".*" in pattern(chosen.path) and chosen.path not in variable_paths(scenario))


def _mistakes(choice: Choice, scenario: Scenario) -> Iterator[str]:
    """What the server could only describe in terms of links. It judges the rest, when the map is asked for."""
    for axis, chosen in zip(_AXES.values(), choice.ranges, strict=False):
        if _is_lacking(chosen, scenario):
            yield f"“{axis}” is set to a parameter that this scenario lacks. Choose another."
        for name, (label, spec) in _FIELDS.items():
            text = getattr(chosen, name)
            box = "Polls" if choice.shows_chances and chosen is choice.ranges[1] else f"{axis}, {label}"
            try:
                if text:
                    spec.parse(without_commas(text, whole=spec.whole))
            except InputError as error:
                yield f"“{box}”: {error.message}"
            except ValueError as error:
                yield f"“{box}” {error if spec is POINTS else 'must be a number'}."


def _plan(choice: Choice) -> dict[str, Any]:
    return {
        "spans": choice.spans,
        "paths": [each.path for each in choice.ranges],
        "chances": choice.shows_chances,
        "zoomed": bool(choice.before_zooms),
        "problem": "",
    }


def map_options(choice: Choice, scenario: Scenario, *, in_link: bool = False) -> dict[str, Any]:
    """What assets/map/page.js is to show. If `in_link`, it also writes the choice in the address bar."""
    return {
        **_plan(choice),
        "problem": " ".join(_mistakes(choice, scenario)),
        "coloring": choice.coloring,
        "allSystems": len(choice.ranges) == 2 and outcomes.COLORINGS[choice.coloring].counts_again,
        "choice": choice,
        "settings": choice.settings,
        "inLink": in_link,
        "structure": lists.structure(scenario),
        "preview": PREVIEW,
        "words": _WORDS,
    }


def _properties(choice: Choice, scenario: Scenario) -> _Properties:
    """By id, all that the controls show of a choice: for the first layout, and for every change."""
    menu = {path: " ".join(labels.name_of(scenario, path)).strip() for path in variable_paths(scenario)}
    shown: _Properties = {
        _COLORING: {
            "options": [(name, outcomes.COLORINGS[name].label) for name in choice.colorings],
            "value": choice.coloring,
        },
        _POLLS: {"value": (choice.shows_chances and choice.ranges[1].points) or USUAL_POLLS},
        f"{_POLLS}-row": {"hidden": not choice.shows_chances},
        f"{_COLORING}-row": {"hidden": len(choice.ranges) < 2},
        _CHOICE: {"data": choice},
    }
    for axis, chosen in zip(_AXES, [*choice.ranges, Range("")], strict=False):
        usual = "Final positions" if scenario.candidates else "Number of camps"
        first = {"": usual, "seed": "Chance of each ending"} if axis == "map-up" else {}
        options = first | menu | first
        # A menu that lacked the path of a bad link would seem to hold another, which then could not be chosen.
        options.setdefault(chosen.path, "Choose a parameter")
        shown[axis] = {"options": list(options.items()), "value": chosen.path}
        shown[f"{axis}-range"] = {"hidden": chosen.path in {"", *first}}
        texts = chosen._replace(points=chosen.points or choice.usual_points)
        shown |= {f"{axis}-{name}": {"value": getattr(texts, name)} for name in _FIELDS}
    for name, idea in _IDEAS.items():
        possible = all(Range.read(text).path in menu for text in idea.ranges)
        shown[name] = {"hidden": idea.dimensions != choice.dimensions, "disabled": not possible}
    has_marks = Choice.of_first_mark(scenario) is not None
    return shown | {_LATE: {"hidden": not has_marks}, _LATE_EXAMPLE: {"hidden": has_marks}}


def _how_late(shown: _Properties) -> list[Any]:
    """If nothing happens during the user's own run, there is an example in the button's place."""
    label, example = "How late is too late?", f"{PRESETS['hysteresis'].link}&x=timeline.0.time:0:50"
    about = "Opens a run in which loyalty falls, and varies the time of the fall"
    return [
        button(label, "small", id=_LATE, title="Vary the time of the first thing that happens", **shown[_LATE]),
        link_to(
            label, "/map", example, id=_LATE_EXAMPLE, className="button small", title=about, **shown[_LATE_EXAMPLE]
        ),
    ]


def _axis(axis: str, shown: _Properties) -> html.Div:
    def box(name: str, label: str) -> html.Label:
        attributes = {"autoComplete": "off", **aria(label=f"{_AXES[axis]}, {label}")}
        return html.Label([label, Field(f"{axis}-{name}", **shown[f"{axis}-{name}"], attributes=attributes)])

    boxes = [box(name, label) for name, (label, _) in _FIELDS.items()]
    ends = html.Div(boxes, id=f"{axis}-range", className="range", **shown[f"{axis}-range"])
    return html.Div([html.Label(_AXES[axis], htmlFor=axis), Select(axis, **shown[axis]), ends], className="axis")


def layout(choice: Choice, scenario: Scenario) -> html.Section:
    shown = _properties(choice, scenario)
    menu = Select(_COLORING, **shown[_COLORING])
    count = Field(_POLLS, **shown[_POLLS], attributes={"autoComplete": "off", "inputMode": "numeric"})
    polls = [html.Label("Polls", htmlFor=_POLLS), count]
    row, report = f"{_COLORING}-row", Report(link=query(scenario), before=None, restore=None)
    coloring = html.Div([html.Label("Colour", htmlFor=_COLORING), menu], id=row, className="axis", **shown[row])
    # With its plan at hand, an idea's map is begun while the callback is still on its way.
    ideas = [
        button(idea.label, "small", id=name, **shown[name], **dataset(plan=json.dumps(_plan(Choice.of_idea(idea)))))
        for name, idea in _IDEAS.items()
    ]
    examples = [
        link_to(label, "/map", f"{PRESETS[preset].link}&{settings}", className="button small", title=_EXAMPLE)
        for label, (preset, settings) in EXAMPLES.items()
    ]
    parts = [
        *(_axis(axis, shown) for axis in _AXES),
        html.Div(polls, id=f"{_POLLS}-row", className="axis", **shown[f"{_POLLS}-row"]),
        coloring,
        html.Div([*ideas, *_how_late(shown), *examples], className="ideas"),
        dcc.Store(id=_CHOICE, **shown[_CHOICE]),
        Controller("map-scenario", simulation=RUN, id=_SCENARIO, value=report, options=report["link"]),
    ]
    return html.Section([html.Div(html.H2("Vary"), className="section-head"), html.Div(parts, id="map-controls")])


def _typed(axis: str, before: Choice, values: dict[str, Any]) -> Range:
    texts = {name: values[f"{axis}-{name}"].strip() for name in _FIELDS}
    for name, (_, spec) in _FIELDS.items():
        # A number that could be read in two ways stays as it was typed, and `_mistakes` asks about it.
        with contextlib.suppress(InputError):
            texts[name] = without_commas(texts[name], whole=spec.whole)
    if (axis, values[axis]) == ("map-up", "seed"):
        polls = values[_POLLS].strip()
        return Range("seed", points="" if polls == USUAL_POLLS else polls)
    typed = Range(values[axis], **texts)
    return typed._replace(points="") if typed.points == before.usual_points else typed


def _in_the_controls(before: Choice, scenario: Scenario, values: dict[str, Any]) -> Choice:
    """The choice that the menus and boxes hold. A parameter that is newly chosen starts on its default range."""
    ranges = [_typed(axis, before, values) for axis in _AXES][: 2 if values["map-up"] else 1]
    old = [each.path for each in before.ranges]
    ranges = [
        each if old[k : k + 1] == [each.path] else Range(each.path).within(scenario) for k, each in enumerate(ranges)
    ]
    if len({each.path for each in ranges}) < len(ranges):
        # Choosing the other axis's parameter swaps the two.
        ranges = before.ranges[::-1]
    choice = Choice.from_ranges(before.dimensions, ranges, values[_COLORING])
    same_ranges = choice.spans == before.spans
    return before._replace(coloring=choice.coloring) if same_ranges else choice


def _for_scenario(choice: Choice, scenario: Scenario, report: Report) -> Choice:
    if restored := from_json(report["restore"]):
        restored = _for_scenario(restored, scenario, report | {"restore": None})
        # A remembered map may be of another scenario altogether.
        if not any(_is_lacking(each, scenario) for each in restored.ranges):
            return restored
        report = report | {"before": None}
    if scenario.dimensions != choice.dimensions:
        return Choice.at(Address(), scenario)._replace(coloring=choice.coloring)
    return choice if report["before"] is None else choice.following(Scenario.from_link(report["before"]), scenario)


def _changed(before: Choice, scenario: Scenario, values: _Values) -> Choice:
    # Dash drops a call that a newer one overtakes, and then names both triggers.
    triggers = set(ctx.triggered_prop_ids.values())
    choice = _for_scenario(before, scenario, values["scenario"]) if _SCENARIO in triggers else before
    if ideas := triggers & _IDEAS.keys():
        return Choice.of_idea(_IDEAS[min(ideas)], choice.coloring)
    if _LATE in triggers:
        return Choice.of_first_mark(scenario, choice.coloring) or choice
    if MAP in triggers:
        ends = values["zoom"] and values["zoom"]["zoom"]
        return choice.zoomed(ends) if ends else choice.zoomed_out()
    edited = triggers - {_SCENARIO} and choice.ranges == before.ranges
    return _in_the_controls(choice, scenario, values["controls"]) if edited else choice


def add_callbacks(app: Dash) -> None:
    controls = [*_AXES, *(f"{axis}-{name}" for axis in _AXES for name in _FIELDS), _COLORING, _POLLS]
    inputs = {
        "controls": {name: Input(name, "value") for name in controls},
        "ideas": [Input(name, "n_clicks") for name in (*_IDEAS, _LATE)],
        "zoom": Input(MAP, "value"),
        "scenario": Input(_SCENARIO, "value"),
    }
    usual = _properties(Choice.at(Address(), Scenario()), Scenario()) | {MAP: {"options": None}}
    outputs = {name: {each: Output(name, each) for each in properties} for name, properties in usual.items()}

    @app.callback(
        output=outputs,
        inputs={"values": inputs},
        state={"stored": State(_CHOICE, "data")},
        prevent_initial_call=True,
    )
    def choose(values: _Values, stored: Any) -> _Properties:
        scenario, before = Scenario.from_link(values["scenario"]["link"]), from_json(stored)
        if before is None:
            raise InputError("map", "The map’s settings cannot be read. Reload the page.")
        choice = _changed(before, scenario, values)
        in_link = choice.settings != before.settings or ctx.triggered_id != _SCENARIO
        return _properties(choice, scenario) | {MAP: {"options": map_options(choice, scenario, in_link=in_link)}}
