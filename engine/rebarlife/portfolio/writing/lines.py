"""Making a line of text for each row of a table, column by column, so that a value that repeats is encoded once."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import IO, Any

import numpy as np
import orjson

from rebarlife.rules.arrays import Array
from rebarlife.rules.coded import Coded, objects

Piece = bytes | Coded | Array | Callable[[slice], Array]
"""A part of every line: the same text, a text a row, a float a row, or what gives the texts of some rows."""
_BLOCK = 500
_MOST_KEPT = 100_000
_MOST_MERGED = 255


def coded_piece(column: Coded, encode: Callable[[Any], bytes]) -> Piece:
    if len(column.values) <= _MOST_KEPT:
        return column.map(encode)

    def texts(rows: slice) -> Array:
        own = column[rows].in_use().map(encode)
        return own.values[own.codes]

    return texts


def number_pieces(numbers: Array, before: bytes, after: bytes, blank: bytes) -> list[Piece]:
    """Each number with every digit, between `before` and `after`; `blank` for NaN."""
    if numbers.dtype.kind != "f":
        return [before, lambda rows: digits_of(numbers[rows]), after]
    if not (given := np.isfinite(numbers).view(np.uint8)).any():
        return [blank]
    return [Coded(given, objects([blank, before])), numbers, Coded(given, objects([b"", after])) if after else after]


def digits_of(numbers: Array) -> Array:
    return np.fromiter(_listed(numbers).split(b","), object, len(numbers))


def _listed(numbers: Array) -> bytes:
    """With commas between them, and nothing for one that is not finite."""
    return orjson.dumps(numbers.ravel(), option=orjson.OPT_SERIALIZE_NUMPY).translate(None, b"[null]")


def lines_of(pieces: Iterable[Piece], size: int) -> Iterator[bytes]:
    """The lines of `size` rows, a block at a time. A float must follow a text, as `number_pieces` sees to."""
    texts: list[Piece] = []
    floats: dict[int, Array] = {}
    for piece in _merged(pieces, size):
        if isinstance(piece, np.ndarray):
            floats[len(texts) - 1] = piece
        else:
            texts.append(piece)
    coded = [piece if isinstance(piece, Coded) else Coded.same(b"", size) for piece in texts]
    known = np.concatenate([piece.values for piece in coded])
    starts = np.cumsum([0, *(len(piece.values) for piece in coded[:-1])])
    for start in range(0, size, _BLOCK):
        rows = slice(start, min(start + _BLOCK, size))
        cells = known.take(np.array([piece.codes[rows] for piece in coded]).T + starts)
        numbers = np.full(cells.shape, np.nan)
        for place, piece in enumerate(texts):
            if callable(piece):
                cells[:, place] = piece(rows)
            if place in floats:
                numbers[:, place] = floats[place][rows]
        yield _interleaved(cells, numbers)


def _interleaved(texts: Array, numbers: Array) -> bytes:
    """Each text, and then its number. The texts take the places of the commas, so no number needs an object."""
    return (b"%b" + _listed(numbers).replace(b",", b"%b")) % tuple(texts.ravel().tolist())


def _merged(pieces: Iterable[Piece], size: int) -> list[Piece]:
    """Neighbouring texts become one piece while they have few combinations, since a line costs by its pieces."""
    merged: list[Piece] = []
    for given in pieces:
        piece = Coded.same(given, size) if isinstance(given, bytes) else given
        if merged and (both := _side_by_side(merged[-1], piece)) is not None:
            merged[-1] = both
        else:
            merged.append(piece)
    return merged


def _side_by_side(left: Piece, right: Piece) -> Coded | None:
    if not (isinstance(left, Coded) and isinstance(right, Coded)):
        return None
    kinds = len(left.values), len(right.values)
    if 1 in kinds:
        codes = left.codes if kinds[1] == 1 else right.codes
    elif kinds[0] * kinds[1] <= _MOST_MERGED:
        codes = (left.codes * kinds[1] + right.codes).astype(np.uint8)
    else:
        return None
    return Coded(codes, np.add.outer(left.values, right.values).ravel())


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
