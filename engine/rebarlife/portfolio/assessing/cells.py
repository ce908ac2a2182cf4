"""Turning the arrays of a batch into the columns of a table."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress
from typing import Any

import numpy as np

from rebarlife.rules.arrays import Array
from rebarlife.rules.coded import Coded, alike, objects
from rebarlife.rules.rows import Rows, mask_of

LIST_SEPARATOR = "; "


def words_of(column: Array) -> Coded:
    """None stands for an empty word."""
    words: list[Any] = []
    codes, left = np.zeros(len(column), np.int32), np.ones(len(column), bool)
    while left.any():
        first = left.argmax()
        same = column == column[first]
        same[first] = True
        codes[same], left = len(words), left & ~same
        words.append(column[first : first + 1].tolist()[0] or None)
    return Coded(codes, objects(words))


def texts_of(column: Coded) -> Coded:
    return column.map(lambda text: text or None)


def finite(column: Array) -> Array:
    return np.where(np.isfinite(column), column, np.nan)


def listed(items: Iterable[str]) -> str | None:
    return LIST_SEPARATOR.join(dict.fromkeys(items)) or None


def gathered(items: Sequence[tuple[Rows, Any]], size: int, cell: Callable[[Iterator[Any]], Any]) -> Coded:
    return masked([(label, mask_of(rows, size)) for rows, label in items], size, cell)


def masked(items: Sequence[tuple[Any, Array]], size: int, cell: Callable[[Iterator[Any]], Any]) -> Coded:
    """For each element, a cell made from the labels whose masks hold it, in their order."""
    labels, masks = [label for label, _ in items], np.array([*(mask for _, mask in items), np.zeros(size, bool)])
    codes, firsts = alike(size, np.packbits(masks, axis=0))
    return Coded(codes, objects(cell(compress(labels, own)) for own in masks[:, firsts].T.tolist()))
