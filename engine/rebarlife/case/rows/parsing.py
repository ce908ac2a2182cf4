"""Parsing a sheet once, into blocks. They are kept pickled, in about as many bytes as the file has."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any

from rebarlife.case.faults import CaseError
from rebarlife.case.rows.block import Block
from rebarlife.case.rows.header import Header
from rebarlife.case.sheets.sheet import Sheet

Run = Callable[[Iterable[Callable[[], Any]]], Iterator[Any]]
"""Runs tasks, perhaps in other processes, and gives their results in any order."""
_MOST_ROWS = 100_000


def run_here(tasks: Iterable[Callable[[], Any]]) -> Iterator[Any]:
    return (task() for task in tasks)


def pickled_blocks(sheet: Sheet, header: Header, run: Run) -> Iterator[bytes]:
    """The rows under the header, in order. One part is not worth sending. Raises the first `CaseError` of the sheet."""
    parts = sheet.parts() if sheet.parts else iter([sheet.lines])
    first = list(islice(parts, 2))
    numbered = enumerate(chain(first, parts))
    tasks = (partial(_of_part, place, Sheet(sheet.name, lines), header) for place, lines in numbered)
    for _, found in sorted(run(tasks) if len(first) > 1 else run_here(tasks)):
        if isinstance(found, CaseError):
            raise found
        yield from found


def _of_part(place: int, part: Sheet, header: Header) -> tuple[int, list[bytes] | CaseError]:
    try:
        return place, list(_pickled(part, header))
    except CaseError as error:
        return place, error


def _pickled(sheet: Sheet, header: Header) -> Iterator[bytes]:
    lines = header.lines(sheet)
    while block := Block.of(islice(lines, _MOST_ROWS), sheet.name):
        yield pickle.dumps(block)
