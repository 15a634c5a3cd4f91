"""The OpenAPI description of the public routes. Scenarios and endings are described from their own declarations."""

from functools import cache
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

from cvdash.analysis.cells import Failure
from cvdash.model.outcome import PlaneFinal
from cvdash.runs.warnings import RunWarning
from cvdash.scenario import json_schema
from cvdash.scenario.json_schema import Schema
from cvdash.server import openapi_rooms

_PLAIN = {float: "number", int: "integer", str: "string", bool: "boolean", NoneType: "null"}
_REFUSALS = {
    "400": "A bad request, or one over the server's limit on particles or work.",
    "413": "The body is too large.",
    "422": "A run that cannot be followed to its end.",
}


def _named(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def _list(each: Schema) -> Schema:
    return {"type": "array", "items": each}


def _object(required: dict[str, Schema], **optional: Schema) -> Schema:
    return {"type": "object", "properties": required | optional, "required": list(required)}


def _of_type(annotation: Any) -> Schema:
    """A value of this type, as `to_dict` writes it."""
    if annotation is Any:
        return _named("Point")
    if annotation in _PLAIN:
        return {"type": _PLAIN[annotation]}
    if get_origin(annotation) in (list, tuple):
        return _list(_of_type(get_args(annotation)[0]))
    if isinstance(annotation, UnionType):
        return {"anyOf": [_of_type(each) for each in get_args(annotation)]}
    return _object({name: _of_type(each) for name, each in get_type_hints(annotation).items() if name[0] != "_"})


def _schemas() -> dict[str, Schema]:
    numbers, point = _of_type(list[float]), _named("Point")
    by_point = {"anyOf": [numbers, _list(numbers)]}
    who = {"between": _of_type(list[int]), "candidate": _of_type(int)}
    final = _of_type(PlaneFinal)["properties"] | {
        "winners": {"type": "object", "additionalProperties": _of_type(int | None)},
        "seats": _of_type(list[int]),
        "running": _of_type(list[bool]),
    }
    motion = final.pop("motion")
    made_by = {"cvdash": _of_type(str) | {"description": "The version of cvdash."}, "scenario": _named("Scenario")}
    axis = _object({"path": _of_type(str), "values": _list({})})
    run = {
        "version": _of_type(int),
        **made_by,
        "time": numbers,
        "positions": _list(_list(point)) | {"description": "By time, then by candidate."},
        "shares": _list(numbers) | {"description": "By time, then by candidate."},
        "running": _of_type(list[list[bool]]) | {"description": "By time, then by candidate."},
        "engine": _of_type(str),
        "events": _list(_object({"time": _of_type(float), "kind": _of_type(str)}, **who)),
        "warnings": _of_type(list[RunWarning]),
        "final": _named("Final"),
    }
    cells = _list({"anyOf": [_named("Final"), _of_type(Failure)]}) | {"description": "The last axis varies fastest."}
    return {
        "Scenario": {"oneOf": [_named("ScenarioOnTheLine"), _named("ScenarioInThePlane")]},
        "ScenarioOnTheLine": json_schema.of_scenario(1),
        "ScenarioInThePlane": json_schema.of_scenario(2),
        "Point": {
            "description": "An opinion: a number on the line, and [x, y] in the plane.",
            "anyOf": [_of_type(float), numbers | {"minItems": 2, "maxItems": 2}],
        },
        "Final": _object(final, motion=motion),
        "Run": _object(run, grid=by_point, density=_list(by_point)),
        "Sweep": _object({**made_by, "engine": _of_type(str | None), "axes": _list(axis), "cells": cells}),
        "Error": _object({"error": _object({"field": _of_type(str | None), "message": _of_type(str)})}),
    }


def _json(schema: Schema, **more: Any) -> Schema:
    return {"content": {"application/json": {"schema": schema, **more}}}


def _get(name: str, summary: str, schema: Schema) -> Schema:
    return {
        "get": {"operationId": name, "summary": summary, "responses": {"200": {"description": "OK"} | _json(schema)}}
    }


def _post(name: str, summary: str, body: Schema, example: object, **more: Any) -> Schema:
    error = _json(_named("Error"))
    retry_after = {"description": "Seconds to wait.", "required": True, "schema": _of_type(int)}
    responses = {
        "200": {"description": f"The {name}."} | _json(_named(name.title())),
        **{status: {"description": cause} | error for status, cause in _REFUSALS.items()},
        "503": {"description": "The server is busy.", "headers": {"Retry-After": retry_after}} | error,
    }
    request = {"required": True} | _json(body, example=example)
    return {"post": {"operationId": name, "summary": summary, "requestBody": request, "responses": responses, **more}}


@cache
def description() -> Schema:
    density = {
        "name": "density",
        "in": "query",
        "description": "Adds `grid` and `density`.",
        "schema": _of_type(bool) | {"default": False},
    }
    sweep = _object({"vary": json_schema.of_varied_values()}, scenario=_named("Scenario"))
    health = _object({"status": {"const": "ok"}, "engine": _of_type(str)})
    return {
        "openapi": "3.1.0",
        "info": {"title": "Candidate Voter Dynamics", "version": "1"},
        "paths": {
            "/api/v1/run": _post("run", "Run a scenario.", _named("Scenario"), {"loyalty": 1.12}, parameters=[density]),
            "/api/v1/sweep": _post(
                "sweep",
                "How a scenario ends, for every combination of some values.",
                sweep | {"additionalProperties": False},
                {"scenario": {"open_mindedness": 0.3}, "vary": {"loyalty": [1.0, 1.1, 1.2]}},
            ),
            **openapi_rooms.paths(),
            "/api/v1/openapi.json": _get("description", "This description.", {"type": "object"}),
            "/health": _get("health", "Whether the server is up.", health),
            "/healthz": _get("healthz", "The same as /health.", health),
        },
        "components": {
            "schemas": _schemas() | openapi_rooms.schemas(),
            "securitySchemes": openapi_rooms.SECURITY_SCHEMES,
        },
    }
