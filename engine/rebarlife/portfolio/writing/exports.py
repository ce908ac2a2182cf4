"""Tables as CSV and as JSON Lines."""

import datetime as dt
import json
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from rebarlife.portfolio.table import ResultTable, columns_in
from rebarlife.portfolio.writing.lines import Piece, coded_piece, lines_of, number_pieces, write_behind
from rebarlife.rules.coded import Coded

_FORMULA_STARTS = ("=", "+", "-", "@")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_json = json.JSONEncoder(allow_nan=False, default=dt.date.isoformat).encode


def write_csv(table: ResultTable, path: Path) -> None:
    """RFC 4180 in UTF-8, with decimal points."""
    marks = [b"," if place else b"" for place in range(len(table.columns))]
    with path.open("wb") as file:
        file.write(b",".join(map(_csv_cell, table.columns)) + b"\r\n")
        write_behind(file, _lines(table, marks, _csv_cell, b"\r\n"))


def write_lines(table: ResultTable, path: Path) -> None:
    """A strict JSON object a line, with the table's own keys."""
    marks = [(b"," if place else b"{") + _json_cell(name) + b":" for place, name in enumerate(table.columns)]
    with path.open("wb") as file:
        write_behind(file, _lines(table, marks, _json_cell, b"}\n"))


def _lines(table: ResultTable, marks: list[bytes], encode: Callable[[Any], bytes], end: bytes) -> Iterator[bytes]:
    """Each cell comes after its column's mark."""

    def pieces() -> Iterator[Piece]:
        for mark, column in zip(marks, columns_in(table).values(), strict=True):
            if isinstance(column, Coded):
                yield from (mark, coded_piece(column, encode))
            else:
                yield from number_pieces(column, mark, b"", mark + encode(None))
        yield end

    return lines_of(pieces(), len(table))


def _json_cell(value: Any) -> bytes:
    return _json(value).encode()


def _csv_cell(value: Any) -> bytes:
    """An apostrophe goes before text that a spreadsheet would take for a formula."""
    if not isinstance(value, str):
        return b"" if value is None else str(value).encode()
    text = f"'{value}" if value.lstrip().startswith(_FORMULA_STARTS) else value
    return ('"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text).encode(errors="replace")
