"""What the components ask about one run. A Dash callback would be sent for every event of a drag."""

from functools import partial

import numpy as np
from flask import Blueprint, Response, g, jsonify

from cvdash.charts import paths, plane, view
from cvdash.engine import landscape_work
from cvdash.runs import frame_count, record
from cvdash.runs.landscapes import landscapes
from cvdash.scenario import InputError, Scenario, links, scheduling, soft
from cvdash.scenario.errors import NeedsSoftError
from cvdash.server import first_start
from cvdash.server.service import (
    given,
    json_body,
    scenario_in,
    service,
)

routes = Blueprint("runs", __name__, url_prefix="/ui")

_BINARY = "application/octet-stream"
_LANDSCAPE_PLACES = 161
_MOST_FAULTS = 4
_SOFT = "choice=soft"


@routes.post("/view")
def run_view() -> Response:
    # Under a flood, reading each request only to shed it would leave no time for computing any.
    service().pools.quick.check_room()
    body, here = json_body(), service()
    scenario = scenario_in(body)
    # A page that has had a compiled run must not go back to the plain engine, on a replica that started later.
    if body.get("engine") == "compiled":
        first_start.require_compiler()
    pool = here.admit(scenario)
    has_voters = body.get("voters") == view.voters_key(scenario, first_start.engine_of_request())

    softened = g.get("softened", False)

    def compute() -> bytes:
        return view.packed(record(scenario, here.effort()), has_voters=has_voters, softened=softened)

    return here.answer(f"view {has_voters} {softened} {scenario.model_dump_json()}", pool, compute, _BINARY)


def _line_landscape(scenario: Scenario) -> bytes:
    run = record(scenario, service().effort())
    places = np.linspace(*paths.opinion_range(run), _LANDSCAPE_PLACES)
    shares = landscapes(run, places)
    levels = np.round(shares * paths.HEIGHT_LEVELS).astype(np.uint16)
    rows = levels.reshape(len(levels), len(scenario.candidates) * _LANDSCAPE_PLACES)
    return view.pack({"places": places, "levels": rows, "unit": 1 / paths.HEIGHT_LEVELS})


def _plane_landscape(scenario: Scenario) -> bytes:
    """Its work depends on how soon the particles merge, which only the run can tell."""
    here = service()
    run = record(scenario, here.effort())
    times, work = plane.landscape_frames(run)
    here.admit(scenario, work)
    return view.pack(plane.landscape(run, times))


@routes.post("/landscape")
def landscape() -> Response:
    scenario, here = scenario_in(json_body()), service()
    on_the_line = scenario.dimensions == 1
    evaluations = frame_count(scenario.duration) * _LANDSCAPE_PLACES if on_the_line else 0
    here.admit(scenario, landscape_work(scenario) * evaluations)
    compute = partial(_line_landscape if on_the_line else _plane_landscape, scenario)
    return here.answer(f"landscape {scenario.model_dump_json()}", here.pools.slow, compute, _BINARY)


@routes.post("/repair_link")
def repair_link() -> Response:
    """Of a link that was refused, the part that can be run, and a notice of what was wrong."""
    link = asked = given(json_body(), "link", str)
    here = service()
    complaints: list[str] = []
    while link:
        try:
            scenario = Scenario.from_link(link)
            here.admit(scenario).run(partial(record, scenario, here.effort()))
            break
        except InputError as error:
            if isinstance(error, NeedsSoftError) and "choice" not in links.changes_in(link):
                link = links.query_of({**links.changes_in(link), "choice": "soft"})
                continue
            complaints.append(error.message)
            rest = scheduling.link_without(link, error.field)
            link = "" if rest == link or len(complaints) > _MOST_FAULTS else rest
    shown = "The rest of the link is shown." if link else "The default scenario is shown."
    problems = [f"This link has a problem: {' '.join(complaints)} {shown}"] if complaints else []
    softened = [soft.LINK_NOTICE] if link.endswith(_SOFT) and _SOFT not in asked else []
    return jsonify(link=link, notice=" ".join(problems + softened))
