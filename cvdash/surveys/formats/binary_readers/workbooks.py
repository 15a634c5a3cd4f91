"""Excel and OpenDocument workbooks, through python-calamine."""

import io

from .output import Output, Reply, as_text


def read(data: bytes, output: Output) -> Reply:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    book, tables = CalamineWorkbook.from_filelike(io.BytesIO(data)), []
    for entry in book.sheets_metadata:
        if entry.typ == SheetTypeEnum.WorkSheet and (sheet := book.get_sheet_by_name(entry.name)).end:
            output.spend("cells", (sheet.end[0] + 1) * (sheet.end[1] + 1))
            tables.append({"name": entry.name, "csv": output.rows(map(as_text, row) for row in sheet.iter_rows())})
    return {"tables": tables, "raw_text": False}
