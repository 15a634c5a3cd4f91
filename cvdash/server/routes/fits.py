"""Fitting for the data page. The response is lines of JSON: `progress` now and then, and last `result` or `error`.

A client cancels by closing the connection: the next line then fails to send, and the work is ended. Some hosts do not
pass that on, so a client may also give its fit an `id` that nobody can guess, and post that to /ui/fit/cancel.
"""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from functools import cache
from typing import Any

from flask import Blueprint, Response, request

from cvdash.calibration.fitting.observed import Observed
from cvdash.scenario import InputError
from cvdash.scenario.errors import show, suggest
from cvdash.server.jobs import Job
from cvdash.server.jobs.cancellations import Cancellations
from cvdash.server.pools import Busy
from cvdash.server.service import as_json, given, json_body, service
from cvdash.surveys import DATASETS, read_survey

routes = Blueprint("fits", __name__)

_TERMS = ("media", "stubbornness", "noise")
_FIELDS = ("dataset", "survey", "until", "id", *_TERMS)
_LINES = "application/x-ndjson"
# The most waves, each of the most bins.
_LARGEST_SURVEY = 500_000
_PROGRESS_SECONDS = 0.15

_cancellations = Cancellations()
_log = logging.getLogger(__name__)


@cache
def bundled() -> dict[str, dict[str, Any]]:
    """What the page shows and fits of each bundled table."""
    surveys = {name: read_survey(name).to_dict() for name in DATASETS}
    return {name: {key: each[key] for key in ("dataset", "count", "edges", "waves")} for name, each in surveys.items()}


def _survey_in(body: dict[str, Any]) -> dict[str, Any]:
    for name in body:
        if name not in _FIELDS:
            raise InputError("body", f"{show(name)} is not a setting of a fit. {suggest(name, _FIELDS)}")
    if "dataset" not in body:
        return given(body, "survey", dict)
    name = given(body, "dataset", str)
    if name not in DATASETS:
        raise InputError("dataset", f"{show(name)} is not a bundled table. {suggest(name, DATASETS)}")
    return bundled()[name]


def _lines(
    job: Job, work: "Future[dict[str, Any]]", is_cancelled: Callable[[], bool], keep: Callable[[bytes], object]
) -> Iterator[bytes]:
    while not work.done():
        if is_cancelled():
            job.cancel()
            yield as_json({"error": {"field": None, "message": "The fit was cancelled."}}) + b"\n"
            return
        yield as_json({"progress": round(job.progress, 3)}) + b"\n"
        wait([work], _PROGRESS_SECONDS)
    try:
        outcome = work.result()
    except Busy:
        outcome = {"error": {"field": None, "message": Busy.message}}
    if fault := outcome.pop("fault", None):
        _log.error("A fit failed. %s", fault)
    line = as_json(outcome) + b"\n"
    if "result" in outcome:
        keep(line)
    yield line


@routes.post("/fit")
def fit() -> Response:
    request.max_content_length = _LARGEST_SURVEY
    body, here = json_body(), service()
    survey, terms = _survey_in(body), {term: given(body, term, bool, False) for term in _TERMS}
    until = given(body, "until", str) if "until" in body else None
    job_id = given(body, "id", str, "")
    count = here.pools.slow.run(lambda: Observed.from_dict(survey).fitted_count(until))
    # A whole class may fit the same bundled table. Nothing of a user's own is ever kept.
    key = f"fit {body['dataset']} {count} {terms}" if "dataset" in body else None
    if key and (known := here.cache.in_memory(key)):
        return Response(known, mimetype=_LINES)

    def keep(line: bytes) -> None:
        if key:
            here.cache.get_or_compute(key, lambda: line)

    def is_cancelled() -> bool:
        return bool(job_id) and _cancellations.holds(job_id, here.cache)

    job = Job("fit", {"survey": survey, "most_work": here.max_work, "until": until, **terms})
    work = here.pools.long.start(job.run)
    response = Response(_lines(job, work, is_cancelled, keep), mimetype=_LINES)
    response.call_on_close(job.cancel)
    # Otherwise nginx would hold the progress back until the end.
    response.headers["X-Accel-Buffering"] = "no"
    return response


@routes.post("/fit/cancel")
def cancel() -> Response:
    _cancellations.add(given(json_body(), "id", str), service().cache)
    return Response(status=204)
