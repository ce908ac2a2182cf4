"""Searching on one quantity for the last value at which an element holds.

The values lie on a lattice, so a search ends with two neighbours: one that holds, and one that fails. Which values an
element tries rests on its own readings alone. A small batch tries several halvings at once, and finds the same.
"""

from math import ceil
from typing import NamedTuple

import numpy as np

from rebarlife.rules.arrays import Array
from rebarlife.rules.resolver import Resolver
from rebarlife.stages.trials import TRIALS_PER_RUN, Reading, tried

_LOAD_CASES_A_TRIAL = 8
"""Most models do not vary by load case, so it takes several cases to cost as much as a trial."""

_FIRST_HALVINGS = 4
"""After so many, a utilisation is nearly straight between the two ends."""

_TANGENTS = 4

_FEW = 120
"""A batch of more elements first drops those that need no search."""


class Bracket(NamedTuple):
    """For each element the last value at which all was seen to be well, and what was read there and just after."""

    value: Array
    before: Array
    after: Array


def last_good(
    resolver: Resolver, key: str, rows: Array, read: Reading, start: Array, end: Array, steps: int
) -> Bracket:
    """For the elements `rows`: `end` if all is well there, else one of `2**steps` even steps from `start` to it.

    `read` gives records whose field `holds` says whether all is well, and whose `utilisation` has an entry for each
    check. `start` is not tried: the reading of `resolver` itself stands for it.
    """
    search = _Search(resolver, key, rows, read, start, end, 2**steps)
    first = min(_FIRST_HALVINGS, steps)
    depth = search.depth(first) if len(rows) <= _FEW else 0
    search.try_the_end(depth)
    search.halve(first - depth)
    share = steps_to_one(search.before["utilisation"], search.after["utilisation"])
    with np.errstate(invalid="ignore"):
        return search.finish(search.low + (search.high - search.low) * share)


def greatest_load(
    resolver: Resolver, key: str, rows: Array, read: Reading, present: float, most: float, steps: int
) -> Bracket:
    """As `last_good` from 0 to `most`, for a load under which each utilisation rises steadily.

    `resolver` itself stands for the load `present`, from whose utilisation the search starts.
    """
    search = _Search(resolver, key, rows, read, np.zeros(len(rows)), np.full(len(rows), most), 2**steps)
    with np.errstate(all="ignore"):
        return search.finish(present * search.top / most / np.maximum(search.before["utilisation"].max(axis=1), 0))


class _Search:
    """For each element, the points `low` and `high` of its lattice, which runs from 0 to `top`, and their readings.

    It holds at `low` and fails at `high`, which is one past the top until a failure is seen.
    """

    def __init__(
        self, resolver: Resolver, key: str, rows: Array, read: Reading, start: Array, end: Array, top: int
    ) -> None:
        self.resolver, self.key, self.rows, self.read = resolver, key, rows, read
        self.start, self.end, self.top = start, end, top
        self.low, self.high = np.zeros(len(rows), int), np.full(len(rows), top + 1)
        self.before = read(resolver)[rows]
        self.after = self.before.copy()

    @property
    def going(self) -> Array:
        return np.flatnonzero(self.high - self.low > 1)

    def depth(self, steps: int) -> int:
        """How many of so many halvings to try in one run."""
        size = len(self.going) * ceil(self.resolver.batch.load_cases / _LOAD_CASES_A_TRIAL)
        return min(range(1, steps + 1), key=lambda n: ceil(steps / n) * (TRIALS_PER_RUN + size * (2**n - 1)))

    def try_the_end(self, depth: int) -> None:
        """Try the top, and in the same run `depth` halvings below it."""
        every = np.arange(len(self.rows))
        points = _halved(self.low, self.high - 1, depth)[:, 1:]
        found = self._tried(every, points)
        self._narrow(every, points[:, -1], found[:, -1])
        self._descend(every, points, found, depth)

    def halve(self, steps: int) -> None:
        while steps and len(going := self.going):
            depth = self.depth(steps)
            points = _halved(self.low[going], self.high[going], depth)[:, 1:-1]
            self._descend(going, points, self._tried(going, points), depth)
            steps -= depth

    def finish(self, aim: Array) -> Bracket:
        """Try the two points about `aim`, and go on to where their line reaches 1. Bisect what that leaves."""
        for _ in range(_TANGENTS):
            if not len(going := self.going):
                break
            low, high = self.low[going], np.minimum(self.high[going], self.top)
            point = np.where(np.isnan(aim[going]), (low + high) // 2, aim[going].clip(low, high - 1)).astype(int)
            first, second = self._tried(going, point[:, None] + (0, 1)).T
            self._narrow(going, point, first)
            self._narrow(going, point + 1, second)
            aim[going] = point + steps_to_one(first["utilisation"], second["utilisation"])
        self.halve(int((self.high - self.low).max() - 1).bit_length())
        value = self._values(np.s_[:], self.low[:, None])[:, 0]
        return Bracket(value, self.before, np.where(self.low == self.top, self.before, self.after))

    def _values(self, places: Array | slice, points: Array) -> Array:
        start, end = self.start[places, None], self.end[places, None]
        return np.where(points == self.top, end, start + (end - start) / self.top * points)

    def _tried(self, places: Array, points: Array) -> Array:
        return tried(self.resolver, self.key, self.rows[places], self._values(places, points), self.read)

    def _descend(self, places: Array, points: Array, found: Array, depth: int) -> None:
        """Take `depth` halvings, from the readings at all the points that they could reach."""
        each, column = np.arange(len(places)), np.full(len(places), -1)
        for stride in 2 ** np.arange(depth)[::-1]:
            point = points[each, column + stride]
            self._narrow(places, point, found[each, column + stride])
            column += np.where(self.low[places] >= point, stride, 0)

    def _narrow(self, places: Array, point: Array, reading: Array) -> None:
        """A reading counts only at a point between the two ends."""
        inside = (self.low[places] < point) & (point < self.high[places])
        holds, fails = inside & reading["holds"], inside & ~reading["holds"]
        self.low[places[holds]], self.before[places[holds]] = point[holds], reading[holds]
        self.high[places[fails]], self.after[places[fails]] = point[fails], reading[fails]


def steps_to_one(first: Array, second: Array) -> Array:
    """For each element, how many such steps take its first check to 1. NaN if one that fails gives no such line."""
    with np.errstate(all="ignore"):
        steps = (1 - first) / (second - first)
    unfelt = (second == first) & np.isfinite(first)
    without_slope = np.where(second <= 1, np.inf, np.where(unfelt, -np.inf, np.nan))
    return np.asarray(np.where((second > first) & np.isfinite(second), steps, without_slope).min(axis=1))


def _halved(low: Array, high: Array, depth: int) -> Array:
    """A row for each interval: its ends and every point that `depth` halvings can reach."""
    grid = np.empty((len(low), 2**depth + 1), int)
    grid[:, 0], grid[:, -1] = low, high
    for half in 2 ** np.arange(depth)[::-1]:
        ends = grid[:, :: 2 * half]
        grid[:, half :: 2 * half] = (ends[:, :-1] + ends[:, 1:]) // 2
    return grid
