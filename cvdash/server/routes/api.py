"""The public HTTP interface."""

from flask import Blueprint, Response, jsonify, request

from cvdash.model.jit import ENGINE_VERSION
from cvdash.model.run import record
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.specs import Switch
from cvdash.server.service import DENSITY_TEXT_WORK, as_json, json_body, service

routes = Blueprint("api", __name__)


# Cloud Run keeps paths that end in z for itself.
@routes.get("/health")
@routes.get("/healthz")
def health() -> Response:
    return jsonify(status="ok", engine=ENGINE_VERSION)


@routes.post("/api/v1/run")
def run() -> Response:
    try:
        density = Switch("", "").parse(request.args.get("density", False))
    except ValueError as error:
        raise InputError("density", f"density {error}.") from None
    scenario, here = Scenario.from_dict(json_body()), service()
    return here.answer(
        f"run {density} {scenario.model_dump_json()}",
        here.admit(scenario, DENSITY_TEXT_WORK * density),
        lambda: as_json(record(scenario, here.effort()).to_dict(density=density)),
        "application/json",
    )
