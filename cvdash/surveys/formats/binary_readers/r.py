"""R's .rds and .RData files, through rdata's parser. Its conversion to pandas would lose the labels."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from . import stored_dates
from .output import MISSING, Output, RefusedError, Reply, as_text, cells_of

_LATIN_1_FLAG = 4
_MISSING_INTEGER64 = -(2**63)
_VECTORS = ("LGL", "INT", "REAL", "STR")


def _resolved(item: Any) -> Any:
    return item.referenced_object or item


def _text(item: Any) -> str | None:
    """Raw text, in UTF-8 where R has marked the encoding."""
    if item.value is None:
        return None
    text: str = item.value.decode("latin-1")
    return text.encode().decode("latin-1") if item.info.gp & _LATIN_1_FLAG else text


def _pairs(pairlist: Any) -> Iterator[tuple[str, Any]]:
    while pairlist is not None and pairlist.info.type.name == "LIST":
        value, rest = pairlist.value
        if pairlist.tag is not None:
            yield _text(_resolved(pairlist.tag).value) or "", _resolved(value)
        pairlist = rest


def _values(vector: Any) -> list[Any]:
    if vector is None or vector.info.type.name not in _VECTORS:
        return []
    if vector.info.type.name == "REAL" and "integer64" in _values(_attribute(vector, "class")):
        # bit64 keeps an integer in the eight bytes of a double.
        integers = vector.value.astype("f8").view("i8").tolist()
        return [None if each == _MISSING_INTEGER64 else each for each in integers]
    return list(map(_text, vector.value) if vector.info.type.name == "STR" else vector.value.tolist())


def _attribute(item: Any, *names: str) -> Any:
    return next((value for name, value in _pairs(item.attributes) if name in names), None)


def _named(vector: Any) -> list[tuple[Any, Any]]:
    """Names and values. Several values may have one name."""
    return [] if vector is None else list(zip(_values(_attribute(vector, "names")), _values(vector), strict=False))


def _value_labels(column: Any) -> dict[str, str]:
    """A factor's levels are its cells. But where several read alike, only their numbers tell them apart."""
    if levels := _values(_attribute(column, "levels")):
        # This is how the package foreign marks a repeated label.
        levels = [re.sub(r"_duplicated_[-\d.]+$", "", level or "") for level in levels]
        return {str(code): level for code, level in enumerate(levels, 1)} if len(set(levels)) < len(levels) else {}
    return {as_text(code): text or "" for text, code in _named(_attribute(column, "labels", "value.labels"))}


def _cells(column: Any, height: int) -> list[str]:
    values, classes = _values(column), _values(_attribute(column, "class"))
    if len(values) != height:
        # Lists and matrices hold no answer.
        return [MISSING] * height
    if "factor" in classes and not _value_labels(column):
        levels = dict(enumerate(_values(_attribute(column, "levels")), 1))
        return cells_of(values, lambda code: as_text(levels.get(code)))
    if "Date" in classes:
        return cells_of(values, partial(stored_dates.since, stored_dates.UNIX_EPOCH, stored_dates.DAY))
    if "POSIXct" in classes:
        return cells_of(values, stored_dates.zone_speller(next(iter(_values(_attribute(column, "tzone"))), "") or ""))
    if "yearmon" in classes or "yearqtr" in classes:
        return cells_of(values, lambda year: as_text(round(year, 3) if year == year else None))
    codes, span = _values(_attribute(column, "na_values")), _values(_attribute(column, "na_range"))
    if not codes and not span:
        return cells_of(values)

    def spell(value: Any) -> str:
        return (
            MISSING
            if value in codes or (span and value is not None and span[0] <= value <= span[1])
            else as_text(value)
        )

    return cells_of(values, spell)


def _table(name: str, names: list[str], columns: list[Any], frame: Any, output: Output) -> dict[str, Any]:
    lengths = [len(column.value) for column in columns if column.info.type.name in _VECTORS]
    height = min(lengths, default=0)
    output.expect("cells", height * len(columns))
    # haven keeps labels on each column; foreign keeps the variables' on the frame.
    shared = dict(_named(_attribute(frame, "variable.labels"))) or dict(
        zip(names, _values(_attribute(frame, "var.labels")), strict=False)
    )
    labels, meanings = [], {}
    for heading, column in zip(names, columns, strict=True):
        labels.append(str(next(iter(_values(_attribute(column, "label"))), None) or shared.get(heading) or ""))
        meanings[heading] = _value_labels(column)
    text = output.rows([names]) + output.columns(_cells(column, height) for column in columns)
    return {"name": name, "csv": text, "labels": labels, "meanings": meanings}


def _frames(name: str, item: Any) -> Iterator[tuple[str, Any]]:
    """Data frames, those in lists included."""
    if item.info.type.name != "VEC":
        return
    if "data.frame" in _values(_attribute(item, "class")):
        yield name, item
        return
    names = _values(_attribute(item, "names"))
    for place, each in enumerate(item.value):
        inner = (names[place] if place < len(names) else None) or str(place + 1)
        yield from _frames(f"{name}/{inner}".lstrip("/"), _resolved(each))


def read(data: bytes, output: Output) -> Reply:
    from rdata.parser import parse_data

    try:
        top = parse_data(data).object
    except (NotImplementedError, KeyError, RecursionError):
        raise RefusedError("holds a kind of object that cannot be read") from None
    objects = list(_pairs(top)) or [("", top)]
    tables = [
        _table(name, [each or "" for each in _values(_attribute(frame, "names"))], frame.value, frame, output)
        for outer, item in objects
        for name, frame in _frames(outer, item)
    ]
    vectors = [(name, item) for name, item in objects if item.info.type.name in _VECTORS]
    plain = [(name, item) for name, item in vectors if _attribute(item, "dim") is None and not name.startswith(".")]
    tables = tables or [_table(name, [name], [item], item, output) for name, item in plain]
    if not tables:
        raise RefusedError("holds no data frame")
    return {"tables": tables, "raw_text": True}
