"""A column in which each distinct value is held once. Most of a large table is a few values, often repeated."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import count
from typing import Any

import numpy as np
from attrs import frozen

from rebarlife.rules.arrays import Array

_MOST_COMBINATIONS = 2**62


def objects(values: Iterable[Any]) -> Array:
    return np.fromiter(values, object)


@frozen(eq=False)
class Coded:
    """Row `n` holds `values[codes[n]]`. Some values may be equal, or be in no row."""

    codes: Array
    values: Array

    @classmethod
    def of(cls, items: Iterable[Hashable]) -> "Coded":
        """Equal items get one code."""
        places: dict[Hashable, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(places.__getitem__, items), np.intp)
        return cls(codes.astype(np.min_scalar_type(len(places))), objects(places))

    @classmethod
    def shared(cls, items: Sequence[Any]) -> "Coded":
        """Only the very same objects get one code. It suits those that are slow to compare, or cannot be hashed."""
        return cls.of(map(id, items)).map(dict(zip(map(id, items), items, strict=True)).__getitem__)

    @classmethod
    def each(cls, items: Iterable[Any]) -> "Coded":
        """Every item gets a code of its own."""
        values = objects(items)
        return cls(np.arange(len(values)), values)

    @classmethod
    def same(cls, value: Any, size: int) -> "Coded":
        return cls(np.broadcast_to(np.uint8(0), size), objects([value]))

    @classmethod
    def joined(cls, parts: Sequence["Coded"]) -> "Coded":
        starts = np.cumsum([0, *(len(part.values) for part in parts[:-1])])
        codes = np.concatenate([part.codes for part in parts]) + np.repeat(starts, list(map(len, parts)))
        return cls(codes, np.concatenate([part.values for part in parts]))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, rows: Array | slice | list[int]) -> "Coded":
        return Coded(self.codes[rows], self.values)

    def at(self, row: int) -> Any:
        return self.values[self.codes[row]]

    def tolist(self) -> list[Any]:
        return self.values.take(self.codes).tolist()

    def map(self, change: Callable[[Any], Any]) -> "Coded":
        return Coded(self.codes, objects(map(change, self.values)))

    def numbers(self, number: Callable[[Any], Any], kind: type = np.int32) -> Array:
        """A number for each row, worked out once for each value."""
        return np.fromiter(map(number, self.values), kind, len(self.values)).take(self.codes)

    def where(self, holds: Callable[[Any], Any]) -> Array:
        """A mask of the rows."""
        return self.numbers(holds, bool)

    def among(self, *wanted: Any) -> Array:
        return self.where(wanted.__contains__)

    def given(self) -> Array:
        """A mask of the rows that do not hold None."""
        return np.array([value is not None for value in self.values], bool).take(self.codes)

    def replaced(self, rows: Array, other: "Coded") -> "Coded":
        """With the values of `other` in the rows of a mask."""
        codes = np.where(rows, other.codes.astype(np.intp) + len(self.values), self.codes)
        return Coded(codes, np.concatenate([self.values, other.values]))

    def in_use(self) -> "Coded":
        """Without the values that no row holds."""
        if len(self.values) > 20 * len(self.codes):
            used, codes = np.unique(self.codes, return_inverse=True)
            return Coded(codes.astype(np.min_scalar_type(len(used))), self.values[used])
        held = np.bincount(self.codes, minlength=len(self.values)) > 0
        values = self.values[held]
        return Coded((held.cumsum() - 1).astype(np.min_scalar_type(len(values))).take(self.codes), values)

    def distinct(self) -> "Coded":
        """With one code for equal values."""
        return Coded.of(self.values)[self.codes]


def alike(size: int, codes: Iterable[Array]) -> tuple[Array, Array]:
    """For each of `size` rows a number for its combination of `codes`; and the first row of each combination."""
    together, combinations = np.zeros(size, np.int64), 1
    for column in codes:
        kinds = int(column.max(initial=0)) + 1
        if combinations * kinds > _MOST_COMBINATIONS:
            together, combinations = np.unique(together, return_inverse=True)[1], size
        together, combinations = together * kinds + column, combinations * kinds
    narrow = together.astype(np.min_scalar_type(combinations))  # Short numbers are sorted far sooner.
    _, firsts, numbers = np.unique(narrow, return_index=True, return_inverse=True)
    return numbers, firsts


def grouped(rows: Array, codes: Iterable[Array]) -> list[Array]:
    """`rows` in groups that have the same `codes`, each group in order. The codes are those of all rows."""
    numbers, _ = alike(len(rows), (column[rows] for column in codes))
    return np.split(rows[np.argsort(numbers, kind="stable")], np.bincount(numbers).cumsum())[:-1]


def combined(cell: Callable[..., Any], *columns: Coded) -> Coded:
    """A cell for each row from its values in `columns`, made once for each combination that occurs."""
    codes, firsts = alike(len(columns[0]), (column.codes for column in columns))
    return Coded(codes, objects(map(cell, *(column[firsts].tolist() for column in columns))))
