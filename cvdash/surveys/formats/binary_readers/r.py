"""R's .rds and .RData files, through rdata's parser. Its conversion to pandas would lose the labels."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from . import stored_dates
from .output import MISSING, Output, RefusedError, Reply, as_text, cells_of

_LATIN_1_FLAG = 4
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
    return list(map(_text, vector.value) if vector.info.type.name == "STR" else vector.value.tolist())


def _attribute(item: Any, *names: str) -> Any:
    return next((value for name, value in _pairs(item.attributes) if name in names), None)


def _named(vector: Any) -> dict[Any, Any]:
    return {} if vector is None else dict(zip(_values(_attribute(vector, "names")), _values(vector), strict=False))


def _cells(column: Any, height: int) -> list[str]:
    values, classes = _values(column), _values(_attribute(column, "class"))
    if len(values) != height:
        # Lists and matrices hold no answer.
        return [MISSING] * height
    if "factor" in classes:
        levels = dict(enumerate(_values(_attribute(column, "levels")), 1))
        return cells_of(values, lambda code: as_text(levels.get(code)))
    if "Date" in classes or "POSIXct" in classes:
        return cells_of(
            values, partial(stored_dates.since, stored_dates.UNIX_EPOCH, stored_dates.DAY if "Date" in classes else 1)
        )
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
    shared = _named(_attribute(frame, "variable.labels")) or dict(
        zip(names, _values(_attribute(frame, "var.labels")), strict=False)
    )
    labels, meanings = [], {}
    for heading, column in zip(names, columns, strict=True):
        labels.append(str(next(iter(_values(_attribute(column, "label"))), None) or shared.get(heading) or ""))
        coded = _named(_attribute(column, "labels", "value.labels"))
        if _attribute(column, "levels") is None:
            meanings[heading] = {as_text(code): text or "" for text, code in coded.items()}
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
