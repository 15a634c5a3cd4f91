"""What a page asks about one run. A Dash callback would queue every slider event; these let it skip to the last."""

import numpy as np
import segno
from flask import Blueprint, Response, jsonify, request

from cvdash.charts import history, view
from cvdash.export.formats import FORMATS
from cvdash.model.engine import poll_work
from cvdash.model.run import frame_count, landscapes, record
from cvdash.scenario import InputError, Scenario, files
from cvdash.scenario.errors import show, suggest
from cvdash.web.service import given, json_body, raw_body, scenario_in, service

routes = Blueprint("runs", __name__, url_prefix="/ui")

_BINARY = "application/octet-stream"
_LANDSCAPE_PLACES = 161
_LARGEST_SCENARIO_FILE = 1_000_000


@routes.post("/view")
def run_view() -> Response:
    scenario, here = scenario_in(json_body()), service()
    return here.answer(
        f"view {scenario.model_dump_json()}",
        here.admit(scenario),
        lambda: view.packed(record(scenario, here.effort())),
        _BINARY,
    )


@routes.post("/landscape")
def landscape() -> Response:
    scenario, here = scenario_in(json_body()), service()
    here.admit(scenario, poll_work(scenario) * frame_count(scenario.duration) * _LANDSCAPE_PLACES)

    def compute() -> bytes:
        places = np.linspace(*history.opinion_range(record(scenario, here.effort())), _LANDSCAPE_PLACES)
        shares = landscapes(scenario, places, here.effort())
        levels = np.round(shares * history.HEIGHT_LEVELS).astype(np.uint16)
        rows = levels.reshape(len(levels), len(scenario.candidates) * _LANDSCAPE_PLACES)
        return view.pack({"places": places, "levels": rows, "unit": 1 / history.HEIGHT_LEVELS})

    return here.answer(f"landscape {scenario.model_dump_json()}", here.lanes.slow, compute, _BINARY)


@routes.post("/export")
def export() -> Response:
    body, here = json_body(), service()
    scenario, name, density = scenario_in(body), given(body, "format", str), given(body, "density", bool, False)
    if name not in FORMATS:
        raise InputError("format", f"{show(name)} is not a format. {suggest(name, FORMATS)}")
    here.admit(scenario)
    text = here.lanes.slow.run(lambda: "".join(FORMATS[name].write(record(scenario, here.effort()), density)))
    response = Response(text, mimetype=FORMATS[name].media_type)
    response.headers.set("Content-Disposition", "attachment", filename=FORMATS[name].file_name)
    return response


@routes.post("/open")
def open_file() -> Response:
    request.max_content_length = _LARGEST_SCENARIO_FILE
    return jsonify(link=Scenario.from_dict(files.parse(raw_body())).to_link("").removeprefix("?"))


@routes.post("/qr")
def qr_code() -> Response:
    address = given(json_body(), "address", str)
    try:
        code = segno.make_qr(address.encode(errors="replace"), error="L")
    except segno.DataOverflowError:
        raise InputError("address", "This link is too long for a QR code. Copy it instead.") from None
    return jsonify(image=code.svg_data_uri(light="white", omitsize=True))
