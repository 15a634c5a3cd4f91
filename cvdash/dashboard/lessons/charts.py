"""The charts of a lesson's step, as its `step` block asks for them. The scripts are in assets/lessons/."""

from typing import Any

from dash import html

from cvdash.analysis import axes
from cvdash.analysis.numbers import number
from cvdash.charts import labels, outcomes, theme
from cvdash.components import Simulation, Stage
from cvdash.dashboard import polls
from cvdash.dashboard.explore import count
from cvdash.dashboard.widgets import Controller, dataset, link_to
from cvdash.lessons.lesson import Step
from cvdash.lessons.prose import INSTANT, query
from cvdash.lessons.step_charts import Exhibit, differences
from cvdash.scenario import Scenario, links

RUN = "lesson-run"
"""The id of the step's `Simulation`. The controls change it, and every other one on the page follows it."""
PROBLEM = "lesson-problem"
"""The id of the line that says why a run was refused."""

_DENSITY = theme.axis("Density", (0, 1), fixedrange=True)
_CHANGED = "Faint: the run before your change."


def in_words(scenario: Scenario, values: dict[str, Any]) -> str:
    """Such as "Loyalty = 1.08, Right’s start = 0.5"."""
    return ", ".join(
        f"{labels.name_of(scenario, path)[0]} = {labels.in_words(path, each)}" for path, each in values.items()
    )


def explore_link(words: str, simulation: str, scenario: Scenario, **more: Any) -> Controller:
    return Controller("explore-link", link_to(words, "/", query(scenario), **more), simulation=simulation)


def _start_on_the_line(simulation: str, scenario: Scenario) -> Controller:
    places = [
        f"{each.name} {'will enter' if each.enters else 'is'} at {number('position', each.start)}."
        for each in scenario.candidates
    ]
    places += [f"An outlet is at {number('position', each.position)}." for each in scenario.media]
    options = {
        "title": "At the start",
        "description": " ".join(["The voters along the opinion axis, before anything moves.", *places]),
        "outlet": "Outlet",
        "yaxis": _DENSITY,
    }
    return Controller("lesson-start", simulation=simulation, options=options)


def _start_of(simulation: str, scenario: Scenario) -> list[Any]:
    """It has a run that ends at once, since a stage tells a screen reader how its run ends."""
    run = Simulation(simulation, link=query(scenario.with_changes({"duration": INSTANT})))
    on_the_line = scenario.dimensions == 1
    return [
        run,
        _start_on_the_line(simulation, scenario) if on_the_line else Stage(simulation, ["electorate"], draggable=False),
    ]


def _starting_state(scenario: Scenario) -> object:
    """All that a picture of the start shows."""
    candidates = [(each.name, each.start) for each in scenario.candidates]
    return scenario.electorate, candidates, [each.position for each in scenario.media]


def _start_of_panel(simulation: str, title: str, scenario: Scenario) -> Controller:
    # The run on show is cut short, so it cannot give the title its duration.
    options = {"title": title.replace("{duration}", links.spell(scenario.duration))}
    parts = [html.H3(), *_start_of(simulation, scenario)]
    return Controller("lesson-title", parts, simulation=simulation, options=options, className="panel")


def start(exhibit: Exhibit) -> html.Div:
    """What is shown until the prediction is made. It gives nothing away."""
    panels = {title: exhibit.scenario.with_changes(changes) for title, changes in exhibit.panels.items()}
    first, *others = list(panels.values()) or [exhibit.scenario]
    if any(_starting_state(other) != _starting_state(first) for other in others):
        each = [_start_of_panel(f"lesson-start-{index}", *panel) for index, panel in enumerate(panels.items())]
        pictures: list[Any] = [html.Div(each, className="panels")]
    elif first.dimensions == 1 and _starting_state(first) == _starting_state(exhibit.scenario):
        pictures = [_start_on_the_line(RUN, first)]
    else:
        pictures = _start_of("lesson-start", first)
    invitation = html.P("Make your prediction, and the model will run.", className="waiting")
    return html.Div([*pictures, invitation], className="before")


def _follower(simulation: str, exhibit: Exhibit, changes: dict[str, str], **more: Any) -> list[Any]:
    """Another simulation, which follows the step's controls apart from its own changes."""
    options = {"leader": RUN, "link": query(exhibit.scenario), "changes": links.query_of(changes)}
    run = Simulation(simulation, link=query(exhibit.scenario.with_changes(changes)), **more)
    return [run, Controller("lesson-follow", simulation=simulation, options=options)]


def _ghost(simulation: str, scenario: Scenario, before: Scenario | None = None, *, said: bool = False) -> Controller:
    """Keeps the run before a change behind the run on view. If `said`, a line says which run that is."""
    options: dict[str, Any] = {"link": query(scenario), "changed": _CHANGED}
    if before is not None:
        changes = in_words(before, differences(scenario, before))
        options["before"] = {"link": query(before), "words": f"Faint: the run before, with {changes}."}
    line = html.P(className="ghost-key help") if said else None
    return Controller("lesson-ghost", line, simulation=simulation, options=options)


def _marks(simulation: str, exhibit: Exhibit) -> Controller | None:
    times = exhibit.block.snapshots
    return Controller("lesson-marks", simulation=simulation, options={"times": times}) if times else None


def _panel_id(index: int) -> str:
    return f"lesson-panel-{index}"


def _panel(exhibit: Exhibit, index: int, title: str, changes: dict[str, str]) -> Controller:
    run, scenario = _panel_id(index), exhibit.scenario.with_changes(changes)
    key = html.I(className="key", style={"color": theme.CANDIDATES[index].color})
    heading = html.H3([key if "density" in exhibit.block.charts else None, html.Span()])
    parts = [
        *_follower(run, exhibit, changes),
        html.Div([heading, explore_link("Explore", run, scenario, className="target")], className="section-head"),
        html.P(className="ending", role="status"),
        Stage(run, exhibit.stage_parts, draggable=False, clock=RUN),
        _ghost(run, scenario),
        _marks(run, exhibit),
    ]
    options = {
        "title": title,
        "explore": "Explore {title}",
        "problem": PROBLEM,
        "refused": f"Panel {index + 1}: {{message}}",
    }
    return Controller("lesson-panel", parts, simulation=run, options=options, className="panel")


def _landscape(exhibit: Exhibit) -> Controller:
    """On the line it has a chart of its own. In the plane the stage draws it, as contours."""
    whose = {"candidate": exhibit.block.landscape, "problem": PROBLEM}
    if exhibit.scenario.dimensions == 2:
        return Controller("lesson-contours", simulation=RUN, options=whose)
    options = {
        **whose,
        "title": "Vote landscape",
        "named": "{name}’s vote landscape",
        "description": "For each position, {height}, if nobody else moved.",
        "column": "Standing at",
        "yaxis": theme.axis("", (0, 1), tickformat=".0%"),
    }
    return Controller("lesson-landscape", simulation=RUN, options=options)


def _lead(exhibit: Exhibit) -> str:
    """The chart that a small screen keeps in view: the one that shows most of what happens."""
    scenario, parts = exhibit.scenario, exhibit.stage_parts
    if exhibit.block.landscape is not None and scenario.dimensions == 1:
        return "landscape"
    return "paths" if "paths" in parts and scenario.dimensions == 1 else next(iter(parts), "")


def _playback(exhibit: Exhibit) -> html.Div:
    parts = ["transport"] if exhibit.panels else ["sentence", "transport", *exhibit.stage_parts]
    landscape = exhibit.block.landscape
    shown = [
        Stage(RUN, parts, draggable=False),
        None if landscape is None else _landscape(exhibit),
        _marks(RUN, exhibit),
    ]
    has_own_chart = landscape is not None and exhibit.scenario.dimensions == 1
    in_a_square = has_own_chart and parts[2:] == ["electorate", "votes", "paths"]
    return html.Div(shown, className="run two-by-two" if in_a_square else "run", **dataset(lead=_lead(exhibit)))


def _ends(exhibit: Exhibit) -> Controller:
    panels = [{"simulation": _panel_id(index), "title": title} for index, title in enumerate(exhibit.panels)]
    options = {
        "runs": panels or [{"simulation": RUN, "title": "At the end"}],
        "title": "The voters at the end",
        "note": "the start is shaded",
        "columns": ["Run", "Camp at", "Of all voters"],
        "yaxis": _DENSITY,
    }
    return Controller("lesson-ends", options=options)


def _snapshot(exhibit: Exhibit, index: int, time: float) -> Any:
    if exhibit.scenario.dimensions == 2:
        run = f"lesson-snapshot-{index}"
        return html.Div([*_follower(run, exhibit, {}, time=time), Stage(run, ["electorate"], draggable=False)])
    options = {"time": time, "title": f"Voters at t = {time:g}", "yaxis": _DENSITY}
    return Controller("lesson-snapshot", simulation=RUN, options=options)


def _diagram(exhibit: Exhibit) -> Controller:
    vary = exhibit.block.vary
    options = {"axes": [vary], "paths": [axes.parse_span(exhibit.scenario, vary).path], "words": outcomes.WORDS}
    return Controller("lesson-diagram", simulation=RUN, options=options, className="overview card")


def whole_run(step: Step) -> list[Any]:
    """Everything that the step shows once the prediction is made."""
    exhibit, block = step.exhibit, step.exhibit.block
    panels = [_panel(exhibit, index, *panel) for index, panel in enumerate(exhibit.panels.items())]
    snapshots = [_snapshot(exhibit, *each) for each in enumerate(block.snapshots)]
    return [
        _ghost(RUN, exhibit.scenario, step.before, said=True) if exhibit.stage_parts else None,
        html.Div(panels, className="panels") if panels else None,
        _playback(exhibit) if exhibit.plays else None,
        count.panel(RUN, always_open=True) if "count" in block.charts else None,
        None if block.polls is None else polls.always_shown(RUN, block.polls),
        _ends(exhibit) if "density" in block.charts else None,
        html.Div(snapshots, className="panels snapshots") if snapshots else None,
        _diagram(exhibit) if block.vary else None,
    ]
