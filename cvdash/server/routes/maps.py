"""Maps, as stateless chunks that the page asks for in turn. To cancel is to stop asking."""

import contextlib
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from flask import Blueprint, Response, jsonify
from pydantic import TypeAdapter, ValidationError

from cvdash.analysis import axes, cells, ensembles, jump_words, jumps, overview, story
from cvdash.analysis.axes import Axis, Span
from cvdash.analysis.cells import Cell, Failure
from cvdash.analysis.threshold_results import STILL_MOVING, Threshold
from cvdash.charts import outcomes
from cvdash.export import tables
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.errors import show
from cvdash.scenario.specs import Number
from cvdash.server import first_start
from cvdash.server.pools import Busy
from cvdash.server.service import Service, as_json, given, json_body, scenario_in, service

routes = Blueprint("maps", __name__, url_prefix="/ui")

POINTS = Number("", "", low=2, high=1000, whole=True)
"""How many points an axis of a map may have."""

_JSON = "application/json"
_JUMP_PARTS = 8
# However heavy its cells, a chunk may cost as much as this many whole runs.
_CHUNK_RUNS = 7
_STRIP_WORK = 1500.0
_JUMPS = TypeAdapter(list[story.Jump])


def spans_in(body: dict[str, Any], scenario: Scenario) -> list[Span]:
    texts = given(body, "axes", list)
    if not 1 <= len(texts) <= 2 or not all(isinstance(text, str) for text in texts):
        raise InputError("axes", f"axes is {show(texts)}, but must be one or two ranges, each PATH=FROM:TO:COUNT.")
    spans = [axes.parse_span(scenario, text) for text in texts]
    axes.check_distinct([span.path for span in spans])
    axes.check_size([span.size for span in spans], service().settings.max_map_cells)
    for span in spans:
        if not POINTS.low <= span.size <= POINTS.high:
            raise InputError(span.path, f"{span.path} has {span.size:,} points, but a map takes {POINTS.allowed}.")
    return spans


def polled(scenario: Scenario, spans: Sequence[Span]) -> Scenario:
    """A seed has no effect without a sample, so a map over seeds takes the usual one if the scenario has none."""
    return ensembles.sampled(scenario) if any(span.path == "seed" for span in spans) else scenario


def _costliest(here: Service, scenario: Scenario, spans: list[Span]) -> Scenario:
    """Work rises or falls steadily along every path, so the corners bound it. All must be admitted."""
    first_start.require_compiler()
    corners = [scenario.with_changes(corner) for corner in overview.corners(spans)]
    works = [cells.cost(corner) for corner in corners]
    for corner, work in zip(corners, works, strict=True):
        here.admit(corner, (_CHUNK_RUNS - 1) * work)
    return corners[works.index(max(works))]


def _part(body: dict[str, Any], parts: int) -> int:
    part = given(body, "part", int)
    if not 0 <= part < parts:
        raise InputError("part", f"part is {show(part)}, but must be from 0 to {parts - 1}.")
    return part


def _frame(scenario: Scenario, varied: list[Axis]) -> dict[str, Any]:
    """All but the cells, which comes with the first chunk."""
    described, paths = [outcomes.describe_axis(scenario, axis) for axis in varied], [axis.path for axis in varied]
    if paths[1:] == ["seed"]:
        return {"axes": described, "about": outcomes.chances(scenario, paths[0], len(varied[1].values))}
    about = outcomes.diagram(scenario, paths[0]) if len(varied) == 1 else outcomes.colorings(scenario, paths)
    return {"axes": described, "about": about}


@routes.post("/map")
def map_chunk() -> Response:
    body, here = json_body(), service()
    scenario = scenario_in(body)
    spans = spans_in(body, scenario)
    scenario = polled(scenario, spans)
    costliest, part = _costliest(here, scenario, spans), given(body, "part", int)
    path, all_systems = spans[0].path, given(body, "all_systems", bool, False)

    def compute() -> bytes:
        varied = [span.axis(scenario) for span in spans]
        plan = overview.Plan(costliest, varied)
        stride, places = plan.chunk(_part(body, plan.parts))
        results = cells.run_chunk(scenario, [place.changes for place in places], here.effort())
        done = list(zip(places, results, strict=True))
        header = tables.sweep_header(scenario, [axis.path for axis in varied])
        rows = tables.csv_lines([header, *(tables.sweep_row(scenario, place, cell) for place, cell in done)])
        answer: dict[str, Any] = {"parts": plan.parts, "stride": stride, "header": next(rows)}
        if part == 0:
            answer |= _frame(scenario, varied)
        if len(varied) == 1:
            answer["bands"] = outcomes.bands(scenario, [(place.changes[path], cell) for place, cell in done])
        described = [
            {"number": place.number, "row": row, **outcomes.describe(scenario, cell, path, all_systems=all_systems)}
            for (place, cell), row in zip(done, rows, strict=True)
        ]
        return as_json({**answer, "cells": described})

    key = f"map {spans} {part} {all_systems} {scenario.model_dump_json()}"
    return here.answer(key, here.pools.slow, compute, _JSON)


class _OverBudgetError(Exception):
    """The search for jumps has cost all that one request may."""


def _describe_jump(scenario: Scenario, path: str, jump: Threshold) -> dict[str, Any]:
    return {
        "value": jump.value,
        "summary": story.summarise_jump(scenario, jump.value, jump.below, jump.above),
        "sensitivity": " ".join(jump_words.remarks(jump, path)),
        "warning": STILL_MOVING if jump.still_moving else "",
        "below": outcomes.describe(scenario, jump.below, path),
        "above": outcomes.describe(scenario, jump.above, path),
    }


def _locate(here: Service, scenario: Scenario, span: Span, scan: list[float]) -> dict[str, Any]:
    """The jumps among the values of `scan`. If the work runs out, those found so far, and where others may be."""
    path, limit = span.path, here.max_work
    for_jumps, for_sensitivity = cells.Budget(limit), cells.Budget(limit)
    tried: dict[float, Cell] = {}

    def run(variant: Scenario, changes: Sequence[dict[str, float]]) -> list[Cell]:
        if variant is not scenario:
            # A jump is worth showing even if there is no work left to find how far other numerics move it.
            affordable = for_sensitivity.spend(cells.valid(variant, changes))
            return cells.run_chunk(variant, changes, here.effort()) if affordable else [Failure("")] * len(changes)
        if new := [change for change in changes if change[path] not in tried]:
            if not for_jumps.spend(cells.valid(scenario, new)):
                raise _OverBudgetError
            tried.update(zip((each[path] for each in new), cells.run_chunk(scenario, new, here.effort()), strict=True))
        return [tried[change[path]] for change in changes]

    search, found, unsearched = jumps.Search(scenario, path, span.low, span.high, run), [], list[float]()
    # As one batch the scan is quicker, and it shows where there is nothing to look for.
    with contextlib.suppress(_OverBudgetError):
        run(scenario, [{path: value} for value in scan])
    for ends in pairwise(scan):
        try:
            found += search.among(ends)
        except _OverBudgetError:
            unsearched += ends
    return {
        "jumps": [_describe_jump(scenario, path, jump) for jump in found],
        "bands": outcomes.bands(scenario, sorted(tried.items())),
        "unlocated": outcomes.unlocated(unsearched[0], unsearched[-1]) if unsearched else "",
    }


@routes.post("/jumps")
def jumps_in_part() -> Response:
    body, here = json_body(), service()
    scenario = scenario_in(body)
    spans, part = spans_in(body, scenario)[:1], _part(body, _JUMP_PARTS)
    scenario = polled(scenario, spans)
    _costliest(here, scenario, spans)

    def compute() -> bytes:
        scan = spans[0].axis(scenario).values
        first, last = ((len(scan) - 1) * edge // _JUMP_PARTS for edge in (part, part + 1))
        return as_json({"parts": _JUMP_PARTS, **_locate(here, scenario, spans[0], scan[first : last + 1])})

    return here.answer(f"jumps {spans} {part} {scenario.model_dump_json()}", here.pools.slow, compute, _JSON)


@routes.post("/thresholds")
def thresholds_in_words() -> Response:
    """What is said of one jump depends on the others, so the page sends back each part's summaries together."""
    body = json_body()
    scenario = scenario_in(body)
    try:
        found = _JUMPS.validate_python(given(body, "jumps", list))
    except ValidationError:
        raise InputError("jumps", "jumps must be a list of the summaries that /ui/jumps gives.") from None
    return jsonify(outcomes.thresholds(scenario, spans_in(body, scenario)[0], found))


def _strip_work(here: Service, scenario: Scenario, span: Span) -> float:
    try:
        return overview.STRIP_RUNS * cells.cost(_costliest(here, scenario, [span]))
    except InputError:
        return math.inf


@routes.post("/strip")
def strip() -> Response:
    """The outcome along a slider. It is a nicety, so when there is no room the answer is "nothing, for now"."""
    body, here = json_body(), service()
    scenario, path = scenario_in(body), given(body, "path", str)
    slider = axes.number_at(scenario, path).slider
    if slider is None:
        raise InputError("path", f"{path} has no slider.")
    # The strip is the same wherever its own slider stands.
    with contextlib.suppress(InputError):
        scenario = scenario.with_changes({path: slider[0]})

    def compute() -> bytes:
        affordable = _strip_work(here, scenario, Span(path, slider[0], slider[1], 2)) <= _STRIP_WORK
        along = overview.along_slider(scenario, path, slider, here.effort()) if affordable else []
        return as_json({"bands": outcomes.bands(scenario, along)})

    try:
        return here.answer(f"strip {path} {scenario.model_dump_json()}", here.pools.spare, compute, _JSON)
    except Busy:
        return Response(status=204, headers={"Retry-After": str(here.pools.strip_retries.next_wait())})
