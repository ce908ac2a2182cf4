"""Putting the rows of tables into a workbook that has only its headers.

XlsxWriter takes a call for each cell, which is ten times slower than encoding whole columns. The markup is that of
ECMA-376, Part 1, 18.3 (worksheets) and 18.4 (shared strings).
"""

import datetime as dt
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from html import escape
from itertools import islice
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np

from rebarlife.case.sheets.marks import column_letters
from rebarlife.portfolio.table import ResultTable, columns_in
from rebarlife.portfolio.writing.lines import Piece, coded_piece, digits_of, lines_of, number_pieces, write_behind
from rebarlife.rules.arrays import Array
from rebarlife.rules.coded import Coded

StyleOf = Callable[[str, Any], int]
"""The index of the format for a value in a named column. None stands for any number."""
_STRINGS = "xl/sharedStrings.xml"
_LONGEST_TEXT = 32_767
_DAY_ZERO, _FIRST_DAY = dt.date(1899, 12, 30), dt.date(1900, 3, 1)
"""Spreadsheets disagree on the dates before the first day."""
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")
_BLANK = b'"/>'


def fill_sheets(empty: IO[bytes], tables: Sequence[ResultTable], style_of: StyleOf, path: Path) -> None:
    """Copy the workbook `empty` to `path`, with a table under the first row of each sheet."""
    sheets = {f"xl/worksheets/sheet{number}.xml": table for number, table in enumerate(tables, 1)}
    with ZipFile(empty) as source, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as book:
        headings = source.read(_STRINGS)
        strings = _Strings(headings.count(b"<si>"))
        for name in source.namelist():
            if name in sheets:
                with book.open(name, "w") as file:
                    write_behind(file, _sheet(source.read(name), sheets[name], style_of, strings))
            elif name != _STRINGS:
                book.writestr(name, source.read(name))
        with book.open(_STRINGS, "w") as file:
            write_behind(file, _shared(headings, strings))


class _Strings(dict[str, int]):
    """The index of each text, after those that the workbook has already."""

    def __init__(self, first: int) -> None:
        self._first = first

    def __missing__(self, text: str) -> int:
        return self.setdefault(text, self._first + len(self))


def _sheet(empty: bytes, table: ResultTable, style_of: StyleOf, strings: _Strings) -> Iterator[bytes]:
    letters = [column_letters(place).encode() for place in range(len(table.columns))]
    top = empty[: empty.index(b"</row>")] + b"</row>"
    yield re.sub(rb'<dimension ref="[^"]*"', b'<dimension ref="A1:%b%d"' % (letters[-1], len(table) + 1), top)

    @lru_cache(1)
    def numbered(start: int, stop: int) -> Array:
        return digits_of(np.arange(start, stop) + 2)

    def row_numbers(rows: slice) -> Array:
        return numbered(rows.start, rows.stop)

    pieces: list[Piece] = [b'<row r="', row_numbers, b'">']
    for letter, (name, column) in zip(letters, columns_in(table).items(), strict=True):
        pieces += [b'<c r="' + letter, row_numbers]
        if isinstance(column, Coded):
            pieces.append(coded_piece(column.in_use(), partial(_cell, name, style_of, strings)))
        else:
            pieces += number_pieces(column, b'" s="%d"><v>' % style_of(name, None), b"</v></c>", _BLANK)
    yield from lines_of((*pieces, b"</row>"), len(table))
    yield empty[empty.index(b"</sheetData>") :]


def _cell(name: str, style_of: StyleOf, strings: Mapping[str, int], value: Any) -> bytes:
    """What follows a cell's address. Text is always written as text, never as a formula or a link."""
    if value is None or value == "":
        return _BLANK
    if isinstance(value, dt.date):
        value = (value - _DAY_ZERO).days if value >= _FIRST_DAY else value.isoformat()
    if isinstance(value, str):
        return b'" s="%d" t="s"><v>%d</v></c>' % (style_of(name, value), strings[value])
    return b'" s="%d"><v>%.17g</v></c>' % (style_of(name, None), value)


def _shared(headings: bytes, strings: _Strings) -> Iterator[bytes]:
    yield re.sub(rb' count="\d+" uniqueCount="\d+"', b"", headings.rpartition(b"</sst>")[0], count=1)
    texts = iter(strings)
    while some := list(islice(texts, 10_000)):
        items = (f'<si><t xml:space="preserve">{_escaped(text[:_LONGEST_TEXT])}</t></si>' for text in some)
        yield "".join(items).encode(errors="replace")  # A file's name may hold bytes that are no letters.
    yield b"</sst>"


def _escaped(text: str) -> str:
    return _NOT_XML.sub(lambda sign: f"_x{ord(sign[0]):04X}_", escape(text, quote=False))
