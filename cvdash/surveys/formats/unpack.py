"""A script that turns a workbook, Stata or SPSS file on standard input into JSON on standard output.

The libraries are native code, which a malformed file can crash, stall or make ask for all memory. So they run in a
process of their own, which imports nothing from the package in order to start fast.
"""

import contextlib
import csv
import io
import json
import sys
from collections.abc import Iterable
from typing import Any

_CELLS_AT_ONCE = 4_000_000


class OversizeError(Exception):
    """Names the limit that was passed."""


class Allowance:
    def __init__(self, limits: dict[str, int]) -> None:
        self.left = dict(limits)

    def spend(self, limit: str, amount: int) -> None:
        self.left[limit] -= amount
        if self.left[limit] < 0:
            raise OversizeError(limit)

    def as_csv(self, rows: Iterable[Iterable[object]]) -> str:
        text = io.StringIO()
        write = csv.writer(text).writerow
        for row in rows:
            self.spend("unpacked_bytes", write(row))
        return text.getvalue()


def _whole(cell: object) -> object:
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell


def _workbook(data: bytes, allowance: Allowance) -> list[dict[str, Any]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)), []
    for entry in book.sheets_metadata:
        if entry.typ == SheetTypeEnum.WorkSheet and (sheet := book.get_sheet_by_name(entry.name)).end:
            allowance.spend("cells", (sheet.end[0] + 1) * (sheet.end[1] + 1))
            sheets.append({"name": entry.name, "csv": allowance.as_csv(map(_whole, row) for row in sheet.iter_rows())})
    return sheets


def _statistics(data: bytes, kind: str, allowance: Allowance) -> list[dict[str, Any]]:
    import pyreadstat

    read: Any = pyreadstat.read_dta if kind == "Stata" else pyreadstat.read_sav
    _, meta = read(io.BytesIO(data), metadataonly=True, output_format="dict")
    width = len(meta.column_names)
    if (meta.number_rows or 0) * width > allowance.left["cells"]:
        raise OversizeError("cells")
    parts, offset, step = [allowance.as_csv([meta.column_names])], 0, max(_CELLS_AT_ONCE // width, 1)
    while True:
        columns, _ = read(io.BytesIO(data), output_format="dict", row_offset=offset, row_limit=step)
        height = len(columns[meta.column_names[0]])
        allowance.spend("cells", height * width)
        # A respondent with nothing but missing values must not pass for an empty row.
        filled = (["." if cell is None else _whole(cell) for cell in column] for column in columns.values())
        parts.append(allowance.as_csv(zip(*filled, strict=True)))
        offset += height
        if height < step or offset == meta.number_rows:
            break
    meanings = {
        name: {str(_whole(code)): str(label) for code, label in labels.items()}
        for name, labels in meta.variable_value_labels.items()
    }
    labels = [label or "" for label in meta.column_labels]
    return [{"name": "", "csv": "".join(parts), "labels": labels, "meanings": meanings}]


def main() -> None:
    kind, limits = sys.argv[1], json.loads(sys.argv[2])
    if sys.platform != "win32":
        import resource

        # A core dump would put the file's contents on disk.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (limits["memory_bytes"],) * 2)
    data, allowance = sys.stdin.buffer.read(), Allowance(limits)
    try:
        sheets = _workbook(data, allowance) if kind == "Excel" else _statistics(data, kind, allowance)
        json.dump({"sheets": sheets}, sys.stdout)
    except OversizeError as error:
        json.dump({"passed": str(error)}, sys.stdout)


if __name__ == "__main__":
    main()
