"""Some of the elements of a batch, as the bits of an integer.

The resolver unites and intersects such sets at every step, which for integers takes a hundredth of numpy's time.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np

from rebarlife.rules.arrays import ELEMENT, LOAD_CASE, Array, by_element

Rows = int
Label = TypeVar("Label")


class Split(Exception):
    """One answer was asked of elements that have several. `rows` is the mask of one side: see `run_batches`."""

    def __init__(self, rows: Array) -> None:
        self.rows = rows


def everyone(size: int) -> Rows:
    return (1 << size) - 1


def rows_of(mask: Array) -> Rows:
    return int.from_bytes(np.packbits(mask, bitorder="little").tobytes(), "little")


def mask_of(rows: Rows, size: int) -> Array:
    packed = np.frombuffer(rows.to_bytes((size + 7) // 8, "little"), np.uint8)
    return np.unpackbits(packed, count=size, bitorder="little").view(bool)


@lru_cache(maxsize=256)
def indices(rows: Rows) -> Array:
    return mask_of(rows, rows.bit_length()).nonzero()[0]


def place_of(row: int, layout: Rows) -> int:
    """Where an element lies in an array that holds the elements `layout`."""
    return (layout & (1 << row) - 1).bit_count()


def among(rows: Rows, where: Any) -> Rows:
    """Those of `rows` for which `where`, laid out for them, holds in any load case, year or sample."""
    if np.size(where) == 1 or rows.bit_count() == 1:
        return rows if np.count_nonzero(where) else 0
    mask = np.zeros(rows.bit_length(), bool)
    mask[indices(rows)] = by_element(where, rows.bit_count())
    return rows_of(mask)


def varies(data: Any) -> bool:
    """Whether it has an entry for each element, and not one for all."""
    return isinstance(data, np.ndarray) and data.shape[ELEMENT] > 1


def moved(data: Any, layout: Rows, rows: Rows) -> Any:
    """The part for `rows` of data that are laid out for `layout`."""
    return data if rows == layout or not varies(data) else picked(data, _places(layout, rows))


def picked(data: Any, places: Array) -> Any:
    if not varies(data):
        return data
    part = data.take(places, ELEMENT)
    part.setflags(write=False)
    return part


def in_cases(data: Any, numbers: Array) -> Any:
    """The part for some load cases."""
    if not isinstance(data, np.ndarray) or data.shape[LOAD_CASE] == 1:
        return data
    part = data.take(numbers, LOAD_CASE)
    part.setflags(write=False)
    return part


@lru_cache(maxsize=256)
def _places(layout: Rows, rows: Rows) -> Array:
    return mask_of(rows, layout.bit_length())[indices(layout)].nonzero()[0]


def laid_together(pieces: list[tuple[Rows, Any]], size: int) -> Any:
    """One array for `size` elements, from pieces of one form. It is zero for an element of no piece."""
    first = pieces[0][1]
    shape = (*first.shape[:ELEMENT], size, *first.shape[ELEMENT + 1 :])
    whole = np.zeros(shape, np.result_type(*(data for _, data in pieces)))
    for rows, data in pieces:
        whole[..., indices(rows), :, :, :] = data
    whole.setflags(write=False)
    return whole


def crossed(rows: Rows, divisions: Iterable[Iterable[tuple[Rows, Label]]]) -> list[tuple[Rows, tuple[Label, ...]]]:
    """`rows` in groups that have the same label in each of `divisions`, with those labels."""
    groups: list[tuple[Rows, tuple[Label, ...]]] = [(rows, ())]
    for division in divisions:
        groups = [(both, (*had, label)) for some, label in division for group, had in groups if (both := group & some)]
    return groups


def sole(parts: list[tuple[Rows, Label]], size: int) -> Label:
    """The label that all `size` elements have. Raises `Split` if there are several."""
    if len(parts) > 1:
        raise Split(mask_of(parts[0][0], size))
    return parts[0][1]


class Picking:
    """Elements of a batch of `size`, chosen by indices that may repeat."""

    def __init__(self, size: int, picks: Array) -> None:
        self.size, self.picks = size, picks
        self.everyone = everyone(len(picks))
        self._rows = {0: 0, everyone(size): self.everyone}
        self._places: dict[Rows, Array] = {everyone(size): picks}
        self._data: dict[tuple[int, Rows], tuple[Array, Array]] = {}

    def rows(self, rows: Rows) -> Rows:
        if (found := self._rows.get(rows)) is None:
            found = self._rows[rows] = rows_of(mask_of(rows, self.size)[self.picks])
        return found

    def parts(self, parts: list[tuple[Rows, Label]]) -> list[tuple[Rows, Label]]:
        """Those of some labelled sets of which any element is picked."""
        return [(rows, label) for some, label in parts if (rows := self.rows(some))] if parts else []

    def data(self, data: Any, layout: Rows) -> Any:
        """What was laid out for `layout`, laid out for `self.rows(layout)`. Each array is copied once."""
        if not varies(data):
            return data
        if (done := self._data.get((id(data), layout))) is None:
            if layout not in self._places:
                mask = mask_of(layout, self.size)
                self._places[layout] = (mask.cumsum() - 1)[self.picks[mask[self.picks]]]
            done = self._data[id(data), layout] = data, picked(data, self._places[layout])
        return done[1]
