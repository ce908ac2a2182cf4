"""Gathering the results of the chunks into one table, without ever holding it twice."""

from collections import defaultdict
from itertools import count
from typing import Any

import numpy as np

from rebarlife.portfolio.table import Columns, blank, is_blank
from rebarlife.rules.arrays import Array
from rebarlife.rules.coded import Coded, objects


class Gathering:
    """Room for up to `most` rows, which takes memory only as it is filled. Equal values of a column get one code."""

    def __init__(self, most: int) -> None:
        self.size, self._most = 0, most
        self._arrays: dict[str, Array] = {}
        self._codes: dict[str, dict[Any, int]] = defaultdict(lambda: defaultdict(count().__next__))

    def add(self, part: Columns) -> None:
        rows = slice(self.size, self.size + len(next(iter(part.values()))))
        for name, column in part.items():
            array = self._recoded(name, column) if isinstance(column, Coded) else column
            held = self._arrays.get(name)
            if (held is None or is_blank(held)) and array.dtype.kind == "f" and np.isnan(array).all():
                self._arrays[name] = blank(self._most)
                continue
            if held is None or is_blank(held) or held.dtype != array.dtype:
                self._make_room(name, array.dtype)
            self._arrays[name][rows] = array
        self.size = rows.stop

    def columns(self) -> Columns:
        """It leaves the gathering empty."""
        found: Columns = {}
        for name in list(self._arrays):
            array = self._arrays.pop(name)[: self.size]
            found[name] = Coded(array, objects(self._codes.pop(name))) if name in self._codes else array
        return found

    def _recoded(self, name: str, column: Coded) -> Array:
        known = self._codes[name]
        codes = np.fromiter(map(known.__getitem__, column.values), np.intp, len(column.values))
        return codes.astype(np.min_scalar_type(len(known))).take(column.codes)

    def _make_room(self, name: str, kind: np.dtype[Any]) -> None:
        """Codes take more bytes as the values grow in number."""
        room = np.empty(self._most, kind)
        if name in self._arrays:
            room[: self.size] = self._arrays[name][: self.size]
        self._arrays[name] = room
