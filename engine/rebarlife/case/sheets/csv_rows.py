"""The rows of a CSV file: all of them in turn, or in parts that other processes can parse."""

import csv
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from io import StringIO
from pathlib import Path

from rebarlife.case import limits
from rebarlife.case.faults import refusal

Lines = Iterator[tuple[int, list[str]]]
_LETTERS_A_PART = 8_000_000


def csv_lines(path: Path, encoding: str, delimiter: str) -> Lines:
    with path.open(encoding=encoding, newline="") as file:
        yield from _lines(path, file, delimiter, 0)


def csv_parts(path: Path, encoding: str, delimiter: str) -> Iterator[Callable[[], Lines]]:
    """One after another they give the same lines as `csv_lines`, or the same error."""
    before = 0
    with path.open(encoding=encoding, newline="") as file:
        while lines := file.readlines(_LETTERS_A_PART):
            text, rows = "".join(lines), len(lines)
            if '"' in text:
                text, rows = _whole_rows(lines, file, delimiter)
            yield partial(_lines_in, path, text, delimiter, before)
            before += rows


def _whole_rows(lines: list[str], following: Iterator[str], delimiter: str) -> tuple[str, int]:
    """The text of `lines` and of those that complete their last row; and how many rows that is.

    Within quotation marks a cell may have several lines.
    """

    def drawn() -> Iterator[str]:
        yield from lines
        for line in following:
            lines.append(line)
            yield line

    reader, rows = csv.reader(drawn(), delimiter=delimiter, skipinitialspace=True), 0
    with suppress(csv.Error):  # Whoever parses the text meets it again.
        while reader.line_num < len(lines):
            next(reader)
            rows += 1
    return "".join(lines), rows


def _lines_in(path: Path, text: str, delimiter: str, before: int) -> Lines:
    return _lines(path, StringIO(text, newline=""), delimiter, before)


def _lines(path: Path, text: Iterable[str], delimiter: str, before: int) -> Lines:
    """`before` rows of the file precede the text."""
    unclosed = ("a quotation mark opens here and is not closed", "Close it, or remove it")
    number, lines_read = before, 0
    reader = csv.reader(text, delimiter=delimiter, skipinitialspace=True)
    try:
        for number, cells in enumerate(reader, before + 1):
            if reader.line_num > lines_read + 1 and _swallows_rows(cells, delimiter):
                raise refusal(path, *unclosed, f"row {number}")
            if len(cells) > limits.COLUMNS:
                cause = f"there are more than {limits.COLUMNS} columns"
                raise refusal(path, cause, "Give one row an element", f"row {number}")
            if number > limits.ROWS:
                raise refusal(path, f"there are more than {limits.ROWS} rows", "Split the file")
            lines_read = reader.line_num
            if cells and (cells[0].strip(" \t\xa0\x1a") or "".join(cells[1:]).strip()):
                yield number, cells
    except csv.Error as error:
        cause = f"a cell is longer than {csv.field_size_limit()} characters"
        raise refusal(path, cause, "Look for a quotation mark that is not closed", f"row {number + 1}") from error


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds what looks like a whole row."""
    most = max(line.count(delimiter) for cell in cells for line in cell.split("\n")[1:] or [""]) if cells else 0
    return most >= max(len(cells) - 1, 1)
