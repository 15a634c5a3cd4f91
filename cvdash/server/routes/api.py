"""The public HTTP interface."""

from functools import partial
from urllib.parse import quote

from flask import Blueprint, Response, jsonify, request

from cvdash import engine
from cvdash.analysis import axes
from cvdash.export import formats
from cvdash.runs import record
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.errors import show, suggest
from cvdash.scenario.specs import Switch
from cvdash.server import downloads, first_start, openapi, sweeping
from cvdash.server.service import as_json, compress, compressed_response, given, json_body, service
from cvdash.version import __version__

routes = Blueprint("api", __name__)

_JSON = "application/json"
_SWEEP_KEYS = ("scenario", "vary")


# Cloud Run keeps paths that end in z for itself.
@routes.get("/health")
@routes.get("/healthz")
def health() -> Response:
    return jsonify(
        status="ok",
        version=__version__,
        engine=engine.VERSION,
        compiled=engine.current() == "compiled",
        compiling=first_start.is_compiling(),
    )


@routes.post("/api/v1/run")
def run() -> Response:
    try:
        density = Switch("", "").parse(request.args.get("density", False))
    except ValueError as error:
        raise InputError("density", f"density {error}.") from None
    scenario, here = Scenario.from_dict(json_body()), service()
    pool, compute = here.admit(scenario), partial(record, scenario, here.effort())
    if density:
        return downloads.with_density(here, compute, partial(formats.json_with_density, separators=(",", ":")), _JSON)
    return here.answer(f"run {scenario.model_dump_json()}", pool, lambda: as_json(compute().to_dict()), _JSON)


@routes.post("/api/v1/sweep")
def sweep() -> Response:
    body, here = json_body(), service()
    for name in body:
        if name not in _SWEEP_KEYS:
            raise InputError("body", f"{show(name)} is not part of a sweep. {suggest(name, _SWEEP_KEYS)}")
    scenario, vary = Scenario.from_dict(body.get("scenario", {})), given(body, "vary", dict)
    varied = axes.all_listed(scenario, {path: given(vary, path, list) for path in vary})
    costliest = sweeping.admit(here, scenario, varied)
    packed = here.cache.get_or_compute(
        f"sweep {varied} {scenario.model_dump_json()}",
        lambda: compress(sweeping.as_text(here, scenario, varied, costliest)),
    )
    return compressed_response(packed, _JSON)


@routes.get("/api/v1/openapi.json")
def description() -> Response:
    servers = [{"url": quote(request.script_root) or "/"}]
    return compressed_response(compress(as_json({**openapi.description(), "servers": servers})), _JSON)
