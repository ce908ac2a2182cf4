"""Making a line of text for each row of a table, column by column, so that a value that repeats is encoded once."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import IO, Any

import numpy as np
import orjson

from rebarlife.rules.arrays import Array
from rebarlife.rules.coded import Coded

Piece = bytes | Callable[[slice], list[bytes]]
"""A part of every line: the same text, or what gives it for some rows."""
_BLOCK = 1000
_MOST_KEPT = 100_000


def coded_piece(column: Coded, encode: Callable[[Any], bytes]) -> Piece:
    if len(column.values) > _MOST_KEPT:
        return lambda rows: column[rows].in_use().map(encode).tolist()
    cells = column.map(encode)
    return cells.values[0] if len(cells.values) == 1 else lambda rows: cells[rows].tolist()


def number_piece(numbers: Array, before: bytes, after: bytes, blank: bytes) -> Piece:
    """Each number with every digit, between `before` and `after`; `blank` for NaN."""

    def cells(rows: slice) -> list[bytes]:
        given = np.isfinite(numbers[rows])
        digits = orjson.dumps(numbers[rows][given], option=orjson.OPT_SERIALIZE_NUMPY)[1:-1]
        texts = (before + digits.replace(b",", after + b"\0" + before) + after).split(b"\0")
        return texts if given.all() else np.array([blank, *texts], object)[given.cumsum() * given].tolist()

    return cells if np.isfinite(numbers).any() else blank


def lines_of(pieces: Iterable[Piece], size: int) -> Iterator[bytes]:
    """The lines of `size` rows, a block at a time."""
    merged = _merged(pieces)
    for start in range(0, size, _BLOCK):
        count = min(_BLOCK, size - start)
        block = [b""] * (count * len(merged))
        for place, piece in enumerate(merged):
            cells = [piece] * count if isinstance(piece, bytes) else piece(slice(start, start + count))
            block[place :: len(merged)] = cells
        yield b"".join(block)


def _merged(pieces: Iterable[Piece]) -> Sequence[Piece]:
    merged: list[Piece] = []
    for piece in pieces:
        if merged and isinstance(piece, bytes) and isinstance(merged[-1], bytes):
            merged[-1] += piece
        else:
            merged.append(piece)
    return merged


def write_behind(file: IO[bytes], blocks: Iterable[bytes]) -> None:
    """Another thread writes each block while the next is made."""
    with ThreadPoolExecutor(1) as writer:
        written: Future[int] | None = None
        for block in blocks:
            if written:
                written.result()
            written = writer.submit(file.write, block)
        if written:
            written.result()
