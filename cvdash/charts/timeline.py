"""What happens during a run, for the charts: a mark for each change, and the settings in force between them."""

from typing import Any, NamedTuple

import numpy as np

from cvdash.charts import labels, theme
from cvdash.model.timeline import stages
from cvdash.runs import Run
from cvdash.scenario import Scenario, paths, scheduling
from cvdash.scenario.catalogue import FIELDS, Field, field_at
from cvdash.scenario.fields import Point
from cvdash.scenario.specs import Choice

_TIMES = {path: FIELDS[path].to_dict() for path in scheduling.TIMES}


class Mark(NamedTuple):
    """Something that the scenario sets for a time."""

    time: float
    path: str
    """The field that holds the time."""
    label: str
    removal: dict[str, Any]
    """The request that takes it out of the scenario."""
    color: str = theme.INK


def marks(scenario: Scenario) -> list[Mark]:
    """In order of time. Those at or after the end are listed too."""
    found = [
        Mark(change.time, f"timeline.{k}.time", labels.change_in_words(scenario, k), {"remove": f"timeline.{k}"})
        for k, change in enumerate(scenario.timeline)
    ]
    for k, candidate in enumerate(scenario.candidates):
        for name, verb, unset in (("enters", "enters", 0), ("leaves", "drops out", None)):
            if time := getattr(candidate, name):
                path = f"candidates.{k}.{name}"
                # Without their entry, a newcomer would run from the start, which is not what the scenario was before.
                removal = {"remove": f"candidates.{k}"} if unset == 0 else {"changes": {path: unset}}
                found.append(Mark(time, path, f"{candidate.name} {verb}", removal, theme.looks(scenario)[k].color))
    if scenario.primary is not None:
        found.append(Mark(scenario.primary, "primary", "Primaries", {"changes": {"primary": None}}))
    return sorted(found, key=lambda mark: mark.time)


def outlet_places(scenario: Scenario) -> list[Point]:
    """Wherever an outlet stands during the run."""
    return [outlet.position for stage in stages(scenario) for outlet in stage.scenario.media] if scenario.media else []


def stage_messages(run: Run) -> list[tuple[Scenario, dict[str, Any]]]:
    """Each stage that the run reaches: its settings, and what assets/stage/moment.js needs to know of it."""
    found, running = [], list(run.final.running)
    all_stages = [stage for stage in stages(run.scenario) if not stage.start or stage.start < run.final.time]
    at_the_start = dict(paths.flatten(run.scenario.to_dict())) if run.scenario.timeline else {}
    # A stage may be too short to have a frame, so who runs in it is found from the events, going back from the end.
    for stage in reversed(all_stages):
        settings = stage.scenario.model_copy(update={"timeline": ()})
        in_force = paths.flatten(settings.to_dict()) if at_the_start else ()
        message = {
            "time": stage.start,
            "frame": int(np.searchsorted(run.time, stage.start)),
            "running": list(running),
            "beforePrimary": stage.before_primary,
            "values": {path: value for path, value in in_force if path != "timeline" and value != at_the_start[path]},
        }
        found.append((stage.scenario, message))
        for event in reversed(run.events):
            if event.candidate is not None and event.time == stage.start:
                running[event.candidate] = event.kind == "leave"
    return found[::-1]


def fields(scenario: Scenario) -> dict[str, dict[str, Any]]:
    """By path or pattern, the declarations that depend on the scenario: those of times, and of each change."""
    slider = (0, scenario.duration, scheduling.time_step(scenario.duration))
    found = {path: {**declared, "slider": slider} for path, declared in _TIMES.items()}
    if scenario.timeline:
        settings = dict.fromkeys([*scheduling.changeable(scenario), *(change.path for change in scenario.timeline)])
        options = tuple((path, labels.name_of(scenario, path)[0]) for path in settings)
        spec = field_at("timeline.0.path").spec
        found["timeline.*.path"] = Field(Choice(spec.label, "What changes.", options=options), None, True).to_dict()
    for index in range(len(scenario.timeline)):
        path = f"timeline.{index}.value"
        declared = Field(scheduling.spec_in(scenario, path), None, True).to_dict()
        # A point's coordinates have no paths of their own here, so it is typed as in a link.
        kind = {"kind": "text", "longest": 60} if declared["kind"] == "pair" else {}
        found[path] = {**declared, "label": field_at(path).spec.label, "symbol": "", **kind}
    return found


def add_marks(figure: Any, run: Run) -> None:
    """A labelled line for each mark, on a Plotly figure whose horizontal axis is time."""
    for row, mark in enumerate(mark for mark in marks(run.scenario) if mark.time < run.final.time):
        figure.add_vline(mark.time, line={"color": mark.color, "width": 1, "dash": "dot"})
        side = "right" if mark.time > 0.7 * run.final.time else "left"
        place = {"x": mark.time, "y": 0.06 * (row % 4), "yref": "paper", "xanchor": side, "yanchor": "bottom"}
        figure.add_annotation(text=theme.text(mark.label), showarrow=False, **place)
