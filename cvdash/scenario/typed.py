"""Commas in a number that was typed into a page. Half the world writes 1,5 for 1.5, and the rest 1,500 for 1500."""

import re
from collections.abc import Mapping
from typing import Any

from cvdash.scenario.catalogue import FIELDS, FIELDS_IN, pattern
from cvdash.scenario.errors import InputError, show
from cvdash.scenario.specs import Number

_FIRST_GROUP = r"[-+−]?[1-9]\d{0,2}"
_EITHER = re.compile(rf"{_FIRST_GROUP},\d{{3}}")
_THOUSANDS_BY_COMMAS = re.compile(rf"{_FIRST_GROUP}(,\d{{3}})+(\.\d*)?")
_THOUSANDS_BY_POINTS = re.compile(rf"{_FIRST_GROUP}(\.\d{{3}})+,\d*")


def without_commas(text: str, field: str | None = None, *, whole: bool = False) -> str:
    """The number as Python writes it. Text that is no number comes back as it is, for its field to refuse.

    Raises:
        InputError: if the comma could mark either thousands or decimals. In a `whole` number it marks thousands.

    >>> [without_commas(text) for text in ("1,5", "0,125", "1,000.5", "1.000,5")]
    ['1.5', '0.125', '1000.5', '1000.5']
    """
    text = text.strip()
    as_thousands, as_decimals = text.replace(",", ""), text.replace(",", ".")
    if _EITHER.fullmatch(text) and not whole:
        smaller = as_decimals.rstrip("0").rstrip(".")
        question = f"Does {show(text)} mean {as_thousands} or {smaller}? Type the one that you mean, with no comma."
        raise InputError(field, question)
    if _THOUSANDS_BY_COMMAS.fullmatch(text):
        return as_thousands
    if _THOUSANDS_BY_POINTS.fullmatch(text):
        return text.replace(".", "").replace(",", ".")
    return as_decimals if text.count(",") == 1 and "." not in text else text


def changes(typed: Mapping[str, Any]) -> dict[str, Any]:
    """Changes by path, with `without_commas` applied to any text that was given for a number."""

    def read(path: str, value: Any) -> Any:
        field = FIELDS.get(pattern(path)) or FIELDS_IN[2].get(pattern(path))
        # A change's value may be a point, which a page writes as "0.5, 0".
        if isinstance(value, str) and field and isinstance(field.spec, Number) and ", " not in value:
            return without_commas(value, path, whole=field.spec.whole)
        return value

    return {path: read(path, value) for path, value in typed.items()}
