"""“How sure is this?”: a scenario run on many polls of its electorate, in parts that the page asks for in turn."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from flask import Blueprint, Response, jsonify
from pydantic import TypeAdapter, ValidationError

from cvdash import engine
from cvdash.analysis import ensembles
from cvdash.charts import polls
from cvdash.model.effort import SimulationError
from cvdash.scenario import InputError, Scenario, typed
from cvdash.scenario.catalogue import field_at
from cvdash.scenario.errors import show
from cvdash.scenario.specs import Number
from cvdash.server import first_start
from cvdash.server.service import Service, as_json, given, json_body, scenario_in, service

routes = Blueprint("polls", __name__, url_prefix="/ui")

_MIN_DRAWS = 10
# All of the parts together may take this many times the work that one request is allowed.
_REQUESTS_WORTH = 4
_PART_WORK, _MAX_DRAWS_A_PART = 200.0, 25
_FRAMES = 101
_OUTCOMES = TypeAdapter(list[polls.Outcome])


def _polled(body: dict[str, Any]) -> Scenario:
    """The size of the polls is the scenario's `sample`, or else `people`, or else the usual one."""
    scenario, people = scenario_in(body), given(body, "people", str, "").strip()
    if scenario.sample or not people:
        return ensembles.sampled(scenario).with_changes({"seed": 0})
    spec = field_at("sample").spec
    assert isinstance(spec, Number)
    try:
        size = replace(spec, low=1).parse(typed.without_commas(people, "people", whole=True))
    except ValueError:
        raise InputError("people", f"The number of people is {show(people)}, but must be {spec.allowed}.") from None
    # A very small class gets the smallest poll that there is.
    return scenario.with_changes({"sample": max(size or 0, spec.low), "seed": 0})


def _draws_and_part_size(here: Service, scenario: Scenario) -> tuple[int, int]:
    here.admit(scenario)
    each, limit = sum(engine.estimated_work(scenario)), here.max_work
    affordable = int(_REQUESTS_WORTH * limit / each) // _MIN_DRAWS * _MIN_DRAWS
    if not affordable:
        raise InputError(
            "link",
            f"Even {_MIN_DRAWS} polls of this scenario are more work than this server allows (CVDASH_MAX_WORK). "
            "The command cvdash ensemble has no such limit.",
        )
    part_size = min(max(int(min(_PART_WORK, limit) / each), 1), _MAX_DRAWS_A_PART)
    return min(affordable, ensembles.USUAL_DRAWS), part_size


def _draw(here: Service, scenario: Scenario) -> dict[str, Any]:
    try:
        effort = here.effort()
        end = engine.final(scenario, effort).time if scenario.collision == "stop" else scenario.duration
        times = np.unique(np.linspace(0, end, _FRAMES))
        return polls.describe(scenario, times, engine.solve(scenario, effort, times))
    except SimulationError:
        return {"outcome": polls.FAILED, "time": [], "paths": []}


@routes.post("/polls")
def some_polls() -> Response:
    body, here = json_body(), service()
    scenario, part = _polled(body), given(body, "part", int)
    first_start.require_compiler()
    draws, part_size = _draws_and_part_size(here, scenario)
    parts = math.ceil(draws / part_size)
    if not 0 <= part < parts:
        raise InputError("part", f"part is {show(part)}, but must be from 0 to {parts - 1}.")

    def compute() -> bytes:
        seeds = range(draws)[part * part_size : (part + 1) * part_size]
        found = [_draw(here, scenario.with_changes({"seed": seed})) for seed in seeds]
        return as_json({"parts": parts, "total": draws, "draws": found})

    key = f"polls {draws} {part} {scenario.model_dump_json()}"
    return here.answer(key, here.pools.slow, compute, "application/json")


@routes.post("/polls_in_words")
def polls_in_words() -> Response:
    """The page sends back the outcomes of all the parts together."""
    body = json_body()
    scenario, listed = _polled(body), given(body, "outcomes", list)
    try:
        outcomes = _OUTCOMES.validate_python(listed)
    except ValidationError:
        outcomes = []
    if not outcomes:
        raise InputError("outcomes", "outcomes must be a list of those that /ui/polls gives.")
    return jsonify(polls.in_words(scenario, outcomes))
