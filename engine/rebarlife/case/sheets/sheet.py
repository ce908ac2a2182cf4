"""A CSV file or a workbook as sheets of raw cells."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from attrs import frozen

from rebarlife.case import limits
from rebarlife.case.faults import refusal
from rebarlife.case.files.encoding import encoding_of
from rebarlife.case.sheets.csv_rows import csv_lines, csv_parts
from rebarlife.case.sheets.marks import Rows, column_letters
from rebarlife.case.sheets.workbook import read_workbook

WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xls", ".ods")
TABLE_ENDINGS = (".csv", ".tsv", ".txt", *WORKBOOK_ENDINGS)
Line = tuple[int, list[Any]]
"""A row's number, as a spreadsheet shows it, and its cells."""

_DELIMITERS = "\t;|,"
_DECIMAL_COMMA = re.compile(r"\s*[-+−]?\d+(,\d+)?\s*")


@frozen
class SheetName:
    """Which sheet of which file. A CSV file has no sheet name, and a workbook no delimiter."""

    file: str
    sheet: str = ""
    delimiter: str = ""

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """`row` counts from 1, and `column` from 0."""
        parts = [f'sheet "{self.sheet}"'] if self.sheet else []
        if row:
            parts.append(f"row {row}")
        if column is not None:
            parts.append(f"column {column_letters(column)}")
        return ", ".join(parts)


@frozen
class Sheet:
    """`lines` goes through the rows that hold something, afresh at each call.

    `parts` cuts a sheet that is still text into several `lines`, which can be sent to other processes.
    """

    name: SheetName
    lines: Callable[[], Iterator[Line]]
    parts: Callable[[], Iterator[Callable[[], Iterator[Line]]]] | None = None

    def top(self) -> list[Line]:
        """The rows among which the header is looked for."""
        return list(islice(self.lines(), limits.ROWS_ABOVE_HEADER + 1))


def open_sheets(path: Path, notices: list[str]) -> list[Sheet]:
    """Raises `CaseError`. The content decides how a file is read, since a renamed one keeps its format."""
    limits.check_file(path, limits.CSV_BYTES)
    with path.open("rb") as file:
        start = file.read(512)
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        limits.check_file(path, limits.WORKBOOK_BYTES)
        sheets = read_workbook(path).items()
        return [Sheet(SheetName(str(path), name), partial(_filled, rows)) for name, rows in sheets]
    if path.suffix.lower() in WORKBOOK_ENDINGS and (path.suffix.lower() != ".xls" or start.lstrip().startswith(b"<")):
        raise refusal(path, "this is not a workbook", "Open it in a spreadsheet program, and save it as .xlsx")
    encoding = encoding_of(path)
    notices += filter(None, [encoding.notice])
    with path.open(encoding=encoding.name) as text:
        sample = [line for line in text.read(200_000).lstrip("\ufeff").split("\n") if line.strip()][:100]
    sheet_name = SheetName(str(path), delimiter=_delimiter(sample))
    source = path, encoding.name, sheet_name.delimiter
    return [Sheet(sheet_name, partial(csv_lines, *source), partial(csv_parts, *source))]


def is_blank(cell: Any) -> bool:
    return isinstance(cell, str) and not cell.strip()


def _filled(rows: Rows) -> Iterator[Line]:
    return ((index + 1, cells) for index, cells in rows.items() if not all(map(is_blank, cells)))


def _delimiter(sample: list[str]) -> str:
    """The one that leaves most cells whole: a wrong one leaves the right one inside them."""
    if sample and (declared := re.fullmatch(r'"?sep=(.)"?\s*', sample[0], re.IGNORECASE)):
        return declared[1]
    if sample and "," not in sample[0] and all(map(_DECIMAL_COMMA.fullmatch, sample[1:])):
        return next((mark for mark in _DELIMITERS if mark in sample[0]), ";")
    bare = [re.sub(r'"[^"]*"', "x", line) for line in sample]

    def whole_cells(delimiter: str) -> int:
        cells = (cell for line in bare if delimiter in line for cell in line.split(delimiter))
        return sum(bool(_DECIMAL_COMMA.fullmatch(cell)) or not set(cell) & set(_DELIMITERS) for cell in cells)

    return max(_DELIMITERS, key=whole_cells)
