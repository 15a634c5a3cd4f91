"""Parquet and Feather (Arrow) files, through pyarrow."""

import contextlib
import json
from collections.abc import Iterable
from typing import Any

from . import stored_dates
from .output import CELLS_AT_ONCE, MISSING, Output, Reply, cells_of, quoted


def _cells(column: Any, field: Any) -> list[str]:
    import pyarrow.compute

    if (field.metadata or {}).get(b"ARROW:extension:name") == b"pandas.period":
        frequency = json.loads(field.metadata[b"ARROW:extension:metadata"])["freq"]
        return cells_of(column.to_pylist(), stored_dates.pandas_speller(frequency))
    if pyarrow.types.is_integer(column.type) or column.type in (pyarrow.float32(), pyarrow.float64()):
        return list(column.cast(pyarrow.string()).fill_null(MISSING).to_pylist())
    try:
        coded = column if pyarrow.types.is_dictionary(column.type) else column.dictionary_encode()
        values = coded.dictionary
        if pyarrow.types.is_timestamp(values.type):
            # A date is that of the clock where it was recorded. Only an unknown zone leaves it in UTC.
            with contextlib.suppress(pyarrow.ArrowInvalid):
                values = pyarrow.compute.local_timestamp(values)
            values = values.cast(pyarrow.timestamp("s"), safe=False)
        if "binary" not in str(values.type):
            values = values.cast(pyarrow.large_string())
        distinct = values.cast(pyarrow.large_binary()).to_pylist()
    except (pyarrow.ArrowNotImplementedError, pyarrow.ArrowInvalid):
        # Lists, records and the like hold no answer.
        return [MISSING] * len(column)
    spelt: dict[int | None, str] = {None: MISSING}
    for code, text in enumerate(distinct):
        spelt[code] = MISSING if text is None else quoted(text.decode(errors="replace"))
    return list(map(spelt.__getitem__, coded.indices.to_pylist()))


def _batches(data: bytes, output: Output) -> tuple[list[str], Iterable[Any]]:
    import pyarrow

    source = pyarrow.BufferReader(data)
    if data.startswith(b"PAR1"):
        from pyarrow import parquet

        file = parquet.ParquetFile(source, pre_buffer=False)
        meta, names = file.metadata, file.schema_arrow.names
        output.expect("cells", meta.num_rows * len(names))
        output.expect(
            "unpacked_bytes", sum(meta.row_group(each).total_byte_size for each in range(meta.num_row_groups))
        )
        return names, file.iter_batches(max(CELLS_AT_ONCE // max(len(names), 1), 1), use_threads=False)
    if data.startswith((b"ARROW1", b"FEA1")):
        from pyarrow import feather

        table = feather.read_table(source, use_threads=False)
    else:
        table = pyarrow.ipc.open_stream(source).read_all()
    output.expect("cells", table.num_rows * table.num_columns)
    output.expect("unpacked_bytes", table.nbytes)
    return table.column_names, table.to_batches(max(CELLS_AT_ONCE // max(table.num_columns, 1), 1))


def read(data: bytes, output: Output) -> Reply:
    names, batches = _batches(data, output)
    parts = [output.rows([names]), *(output.columns(map(_cells, batch.columns, batch.schema)) for batch in batches)]
    return {"tables": [{"csv": "".join(parts), "labels": []}], "raw_text": False}
