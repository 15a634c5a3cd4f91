"""Taking a run elsewhere: exports, opening a saved scenario, and a link's QR code."""

import re
from functools import partial

import segno
from flask import Blueprint, Response, jsonify, request
from werkzeug.exceptions import RequestEntityTooLarge

from cvdash.charts.outcomes import COLORINGS
from cvdash.export import player, scripts
from cvdash.export.formats import FORMATS
from cvdash.runs import record
from cvdash.scenario import InputError, Scenario, files
from cvdash.scenario.errors import show, suggest
from cvdash.server import downloads
from cvdash.server.routes import maps
from cvdash.server.service import (
    LARGEST_BODY,
    as_json,
    compress,
    compressed_response,
    given,
    json_body,
    scenario_in,
    service,
)

routes = Blueprint("sharing", __name__, url_prefix="/ui")

_LARGEST_SCENARIO_FILE, _LARGEST_EXPORTED_RUN = 1_000_000, 20_000_000
_HEAD_OF_A_RUN = re.compile(rb'\{[^{]{,200}"scenario": ?\{.*?\}(?=, ?"(?:cvdash|engine|time)":)')
_LONGEST_QR = 2953


@routes.post("/export")
def export() -> Response:
    body, here = json_body(), service()
    scenario, name, density = scenario_in(body), given(body, "format", str), given(body, "density", bool, False)
    if name not in FORMATS:
        raise InputError("format", f"{show(name)} is not a format. {suggest(name, FORMATS)}")
    here.admit(scenario)
    pinned = Scenario.from_link(given(body, "pinned", str)) if name == "html" and "pinned" in body else None
    side_by_side = given(body, "side_by_side", bool, False)
    if pinned:
        here.admit(pinned)
    form, compute = FORMATS[name], partial(record, scenario, here.effort())

    def whole() -> bytes:
        run = compute()
        ghost = record(pinned, here.effort()) if pinned else None
        text = [player.page(run, ghost, side_by_side=side_by_side)] if ghost else form.write(run, False)
        return compress("".join(text).encode())

    # Not cached: one export can be as large as a hundred runs.
    if density and form.has_density:
        response = downloads.with_density(here, compute, lambda run: form.write(run, True), form.media_type)
    else:
        response = compressed_response(here.pools.slow.run(whole), form.media_type)
    response.headers.set("Content-Disposition", "attachment", filename=form.file_name)
    return response


@routes.post("/map_script")
def map_script() -> Response:
    body = json_body()
    scenario, color = scenario_in(body), given(body, "color", str, "grouping")
    if color not in COLORINGS:
        raise InputError("color", f"color is {show(color)}. {suggest(color, COLORINGS)}")
    spans = maps.spans_in(body, scenario)
    varied = [span.axis(scenario) for span in spans]
    return Response(scripts.of_map(maps.polled(scenario, spans), varied, color), mimetype="text/x-python")


def _scenario_file() -> bytes:
    """A run that was exported with its density is large, but its scenario comes first, and the rest is not kept."""
    request.max_content_length = _LARGEST_EXPORTED_RUN
    kept = bytearray()
    while piece := request.stream.read(LARGEST_BODY):
        if len(kept) <= _LARGEST_SCENARIO_FILE:
            kept += piece
    if len(kept) <= _LARGEST_SCENARIO_FILE:
        return bytes(kept)
    if head := _HEAD_OF_A_RUN.match(kept):
        return head.group() + b"}"
    request.max_content_length = _LARGEST_SCENARIO_FILE
    raise RequestEntityTooLarge


@routes.post("/open")
def open_file() -> Response:
    raw, pools = _scenario_file(), service().pools
    pool = pools.quick if len(raw) <= LARGEST_BODY else pools.slow
    return jsonify(link=pool.run(lambda: Scenario.from_dict(files.parse(raw))).to_link("").removeprefix("?"))


@routes.post("/qr")
def qr_code() -> Response:
    address, here = given(json_body(), "address", str).encode(errors="replace"), service()
    if len(address) > _LONGEST_QR:
        raise InputError(
            "address", f"This link is too long for a QR code, which holds {_LONGEST_QR:,} bytes. Copy it instead."
        )

    def compute() -> bytes:
        code = segno.make_qr(address, error="L", mode="byte")
        return as_json({"image": code.svg_data_uri(light="white", omitsize=True)})

    return here.answer(f"qr {address!r}", here.pools.slow, compute, "application/json")
