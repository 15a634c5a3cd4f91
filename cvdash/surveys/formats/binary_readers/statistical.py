"""Stata, SPSS and SAS files, through pyreadstat."""

import io
import re
import struct
from collections.abc import Callable
from functools import partial
from typing import Any

from . import stored_dates
from .output import CELLS_AT_ONCE, Output, RefusedError, Reply, as_text, cells_of

_READERS = {
    "Stata": "read_dta",
    "SPSS": "read_sav",
    "SPSS portable": "read_por",
    "SAS": "read_sas7bdat",
    "SAS transport": "read_xport",
}
_TRANSPORT_RECORD = 80
_EVERY_BYTE = "ISO-8859-1"
_DTA_LONG_STRINGS = 10
"""Their place in the file's map of its 14 sections."""
_SAV_LAYOUT_AT, _SAV_WEIGHT_AT, _SAV_VARIABLES_AT = 64, 76, 176


def _sav_weight(data: bytes, names: list[str]) -> str | None:
    """The header gives the number of the weight's variable record, which pyreadstat does not pass on."""
    order = "<" if data[_SAV_LAYOUT_AT] else ">"
    (record,) = struct.unpack_from(f"{order}i", data, _SAV_WEIGHT_AT)
    place, short_name = _SAV_VARIABLES_AT, b""
    for _ in range(record):
        kind, _, labelled, missing_values, _, _, short_name = struct.unpack_from(f"{order}6i8s", data, place)
        if kind != 2:
            return None
        place += 32
        if labelled:
            place += 4 + (struct.unpack_from(f"{order}I", data, place)[0] + 3) // 4 * 4
        place += 8 * abs(missing_values)
    if not (short_name := short_name.rstrip()):
        return None
    # A later record maps names of eight bytes to the full ones.
    entry = re.search(rb"[\t\0-\x1f]" + re.escape(short_name) + rb"=([^\0-\x1f]+)", data) or re.search(
        re.escape(short_name) + rb"=([^\0-\x1f]+)", data
    )
    spellings = {(entry[1] if entry else short_name).decode(each, "replace") for each in ("utf-8", _EVERY_BYTE)}
    return next((name for name in names if name in spellings), None)


def _por_weight(data: bytes, names: list[str]) -> str | None:
    """Record 6 names it, after the records of the variables' count (4) and precision (5). Lengths are in base 30."""
    start = re.sub(r"[\r\n]", "", data[:2000].decode(_EVERY_BYTE))
    entry = re.search(r"4[0-9A-T]+/(?:5[0-9A-T]+/)?6([0-9A-T])/(.*)", start)
    return name if entry and (name := entry[2][: int(entry[1], 30)]) in names else None


def _with_raw_long_strings(data: bytes) -> bytes:
    """The library reads Stata's long strings as UTF-8 whatever it is told, so make each of their bytes a character."""
    header = re.match(rb"<stata_dta><header><release>(\d+)</release><byteorder>([LM]).*?<map>", data, re.DOTALL)
    if not header:
        return data
    order, before_length = "<" if header[2] == b"L" else ">", 12 if header[1] == b"117" else 16
    offsets = list(struct.unpack_from(f"{order}14Q", data, header.end()))
    place = offsets[_DTA_LONG_STRINGS] + len(b"<strls>")
    result = bytearray(data[:place])
    while data.startswith(b"GSO", place):
        start = place + before_length + 4
        end = start + struct.unpack_from(f"{order}I", data, start - 4)[0]
        text = data[start:end].decode(_EVERY_BYTE).encode()
        result += data[place : start - 4] + struct.pack(f"{order}I", len(text)) + text
        place = end
    later = [offset + len(result) - place for offset in offsets[_DTA_LONG_STRINGS + 1 :]]
    struct.pack_into(f"{order}14Q", result, header.end(), *offsets[: _DTA_LONG_STRINGS + 1], *later)
    return bytes(result) + data[place:]


def _table(read: Callable[..., Any], data: bytes, kind: str, output: Output) -> dict[str, Any]:
    read = partial(read, output_format="dict", disable_datetime_conversion=True)
    _, meta = read(io.BytesIO(data), metadataonly=True)
    names = meta.column_names
    output.expect("cells", (meta.number_rows or 0) * len(names))
    spellers = [stored_dates.speller(kind, meta.original_variable_types.get(name) or "") for name in names]
    parts, offset, step = [output.rows([names])], 0, max(CELLS_AT_ONCE // max(len(names), 1), 1)
    while names:
        columns, meta = read(io.BytesIO(data), row_offset=offset, row_limit=step)
        height = len(columns[names[0]])
        parts.append(output.columns(map(cells_of, columns.values(), spellers)))
        offset += height
        if height < step:
            break
    meanings = {
        name: {as_text(code): str(label) for code, label in labels.items()}
        for name, labels in meta.variable_value_labels.items()
    }
    declared = {"SPSS": _sav_weight, "SPSS portable": _por_weight}.get(kind)
    return {
        "csv": "".join(parts),
        "labels": [label or "" for label in meta.column_labels],
        "meanings": meanings,
        "weight": declared and declared(data, names),
    }


def read(data: bytes, kind: str, output: Output, *, raw_text: bool) -> Reply:
    """SPSS and SAS files state their encoding, and are believed until a byte does not fit it."""
    import pyreadstat

    reader = getattr(pyreadstat, _READERS[kind])
    if kind == "SAS transport" and len(data) % _TRANSPORT_RECORD:
        # The format does not state its number of rows, so the library would read what there is.
        raise RefusedError("is damaged: its end is missing")
    if kind == "SPSS portable":
        # The library knows only the format's own ASCII characters, and takes no encoding.
        return {"tables": [_table(reader, re.sub(rb"[\x80-\xff]", b"?", data), kind, output)], "raw_text": False}
    if kind in ("SPSS", "SAS") and not raw_text:
        try:
            return {"tables": [_table(reader, data, kind, output.copy())], "raw_text": False}
        except (UnicodeError, pyreadstat.ReadstatError):
            pass
    data = _with_raw_long_strings(data)
    return {"tables": [_table(partial(reader, encoding=_EVERY_BYTE), data, kind, output)], "raw_text": True}
