"""What the components ask about one run. A Dash callback would be sent for every event of a drag."""

from functools import partial

import numpy as np
from flask import Blueprint, Response, jsonify

from cvdash.charts import paths, plane, view
from cvdash.model.engine import evaluation_work
from cvdash.model.run import frame_count, landscapes, record
from cvdash.scenario import InputError, Scenario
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


@routes.post("/view")
def run_view() -> Response:
    # Under a flood, reading each request only to shed it would leave no time for computing any.
    service().pools.quick.check_room()
    body, here = json_body(), service()
    scenario = scenario_in(body)
    voters = view.voters_key(scenario)
    has_voters = body.get("voters") == voters

    def compute() -> bytes:
        run = record(scenario, here.effort(), density=view.needs_density(voters, has_voters=has_voters))
        return view.packed(run, has_voters=has_voters)

    return here.answer(f"view {has_voters} {scenario.model_dump_json()}", here.admit(scenario), compute, _BINARY)


def _line_landscape(scenario: Scenario) -> bytes:
    here = service()
    places = np.linspace(*paths.opinion_range(record(scenario, here.effort())), _LANDSCAPE_PLACES)
    shares = landscapes(scenario, places, here.effort())
    levels = np.round(shares * paths.HEIGHT_LEVELS).astype(np.uint16)
    rows = levels.reshape(len(levels), len(scenario.candidates) * _LANDSCAPE_PLACES)
    return view.pack({"places": places, "levels": rows, "unit": 1 / paths.HEIGHT_LEVELS})


def _plane_landscape(scenario: Scenario) -> bytes:
    """Its work depends on how soon the particles merge, which only the run can tell."""
    here = service()
    run = record(scenario, here.effort())
    times, work = plane.landscape_frames(run)
    here.admit(scenario, work)
    return view.pack(plane.landscape(run, times, here.effort()))


@routes.post("/landscape")
def landscape() -> Response:
    scenario, here = scenario_in(json_body()), service()
    on_the_line = scenario.dimensions == 1
    evaluations = frame_count(scenario.duration) * _LANDSCAPE_PLACES if on_the_line else 0
    here.admit(scenario, evaluation_work(scenario) * evaluations)
    compute = partial(_line_landscape if on_the_line else _plane_landscape, scenario)
    return here.answer(f"landscape {scenario.model_dump_json()}", here.pools.slow, compute, _BINARY)


@routes.post("/repair_link")
def repair_link() -> Response:
    """Of a link that was refused, the part that can be run, and a notice of what was wrong."""
    link, here = given(json_body(), "link", str), service()
    complaints: list[str] = []
    while link:
        try:
            scenario = Scenario.from_link(link)
            here.admit(scenario).run(partial(record, scenario, here.effort()))
            break
        except InputError as error:
            complaints.append(error.message)
            rest = "&".join(pair for pair in link.split("&") if pair.partition("=")[0] != error.field)
            link = "" if rest == link or len(complaints) > _MOST_FAULTS else rest
    shown = "The rest of the link is shown." if link else "The default scenario is shown."
    return jsonify(link=link, notice=f"This link has a problem: {' '.join(complaints)} {shown}" if complaints else "")
