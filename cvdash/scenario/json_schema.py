"""A scenario as JSON Schema, from the fields' own declarations.

It gives each field's type and range. Rules that join fields, such as that edges must rise, are left to `Scenario`.
"""

import math
from typing import Any

from cvdash.scenario.catalogue import FIELDS, FIELDS_IN, Field
from cvdash.scenario.fields import LINE_ONLY
from cvdash.scenario.scenario import Scenario
from cvdash.scenario.specs import Choice, Color, Items, Number, Pair, Spec, Switch, Text, Value

Schema = dict[str, Any]


def _of_number(spec: Number) -> Schema:
    kind = "integer" if spec.whole else "number"
    low = {"exclusiveMinimum" if spec.above_low else "minimum": spec.low}
    high = {"maximum": spec.high} if math.isfinite(spec.high) else {}
    return {"type": [kind, "null"] if spec.unset else kind, **low, **high}


def _of_spec(spec: Spec, path: str, dimensions: int) -> Schema:
    match spec:
        case Value():
            pair = {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2}
            return {"anyOf": [{"type": ["number", "null"]}, *([pair] if dimensions == 2 else [])]}
        case Color():
            return {"anyOf": [_of_number(spec), {"type": "string", "pattern": f"^{spec.PATTERN}$"}]}
        case Number():
            return _of_number(spec)
        case Choice():
            values = [value for value, _ in spec.options]
            return (
                {"type": ["string", "null"], "enum": [*values, None]}
                if spec.unset
                else {"type": "string", "enum": values}
            )
        case Switch():
            return {"type": "boolean"}
        case Text():
            return {"type": "string", "maxLength": spec.longest}
        case Pair():
            return {"type": "array", "items": _of_number(spec.each), "minItems": 2, "maxItems": 2}
        case Items():
            each = _of_spec(spec.each, path, dimensions) if spec.each else _of_part(f"{path}.*.", dimensions)
            return {"type": "array", "items": each, "minItems": spec.fewest, "maxItems": spec.most}
    raise TypeError(f"{type(spec).__name__} has no JSON Schema.")


def _of_field(field: Field, path: str, dimensions: int) -> Schema:
    spec = field.spec
    described = {"title": spec.label, "description": spec.help, **_of_spec(spec, path, dimensions)}
    return described if field.required or isinstance(spec, Items) else {**described, "default": field.default}


def _of_part(prefix: str, dimensions: int) -> Schema:
    """The object whose fields' paths begin with `prefix`."""
    properties, required = {}, []
    for name in dict.fromkeys(path[len(prefix) :].partition(".")[0] for path in FIELDS if path.startswith(prefix)):
        path = prefix + name
        field = FIELDS_IN[dimensions].get(path)
        properties[name] = _of_field(field, path, dimensions) if field else _of_part(f"{path}.", dimensions)
        required += [name] if field and field.required else []
    return {"type": "object", "properties": properties, "required": required, "additionalProperties": False}


def of_scenario(dimensions: int) -> Schema:
    schema = _of_part("", dimensions)
    for name, default in Scenario(dimensions=dimensions).to_dict().items():
        is_fixed = name == "dimensions" or (dimensions == 2 and name in LINE_ONLY)
        schema["properties"][name] |= {"default": default} | ({"const": default} if is_fixed else {})
    return schema | {"required": ["dimensions"] if dimensions == 2 else []}


def of_varied_values() -> Schema:
    """A sweep's paths, each with a list of values. The ranges are the line's, where a path is in both spaces."""
    patterns = {
        "^" + path.replace(".", r"\.").replace("*", "[0-9]") + "$": {
            "type": "array",
            "items": _of_number(field.spec) | {"type": "integer" if field.spec.whole else "number"},
            "minItems": 1,
        }
        for dimensions in (2, 1)
        for path, field in FIELDS_IN[dimensions].items()
        if isinstance(field.spec, Number) and field.spec.slider
    }
    other = {
        "description": "Numbers, or the options of a choice such as `system`. A star in a path stands for every entry "
        "of a list. Paths that are joined by commas change together, and each value is then a list with one for each.",
        "type": "array",
        "items": {"type": ["number", "string", "boolean", "null", "array"]},
        "minItems": 1,
    }
    return {"type": "object", "patternProperties": patterns, "additionalProperties": other, "minProperties": 1}
