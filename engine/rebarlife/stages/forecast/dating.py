"""Searching for the year in which each of many draws first fails. A date is an index among some years."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from rebarlife.rules.arrays import Array
from rebarlife.stages.forecast.draws import Draws
from rebarlife.stages.forecast.limits import OUTSIDE, USE, Limit, state
from rebarlife.stages.search import steps_to_one

_TRIALS = 2000
"""A search of fewer draws tries several years in a run. It is part of what a seed means."""


class Course(NamedTuple):
    """Some `limits` of some draws through `years`, in each of which they have seen the loads of one of `periods`."""

    draws: Draws
    limits: Sequence[Limit]
    years: Array
    periods: Array

    def between(self, first: int, last: int) -> "Course":
        return self._replace(years=self.years[first:last], periods=self.periods[first:last])

    def states(self, rows: Array, dates: Array, one_year: Array | bool = False) -> Array:
        """The `state` of the draws `rows`, each at its own row of `dates`; some under the loads of `one_year` alone."""
        periods = np.where(np.reshape(one_year, (-1, 1)), 1, self.periods[dates])
        read = partial(state, self.limits)
        found = self.draws.at(read, self.years[dates].ravel(), periods.ravel(), rows.repeat(dates.shape[1]))
        return found.reshape(*dates.shape, *found.shape[1:])

    def first_failure(self, rows: Array, or_outside: bool = False) -> Array:
        """By bisection; one past the last year if none. With `or_outside`, leaving a model's range counts as one."""
        going, low, high = np.arange(len(rows)), np.full(len(rows), -1), np.full(len(rows), len(self.years))
        while len(going := going[high[going] - low[going] > 1]):
            width = high[going] - low[going]
            tried = _spread(low[going], high[going], min(self._tries(width), width.max() - 1))
            found = self.states(rows[going], tried)
            come = fails(found) | (or_outside and found[..., OUTSIDE].max(axis=2) > 0)
            low[going], high[going] = _either_side(np.column_stack([low[going], tried, high[going]]), come)
        return high.astype(np.int16)

    def failure(self, rows: Array, before: Array, after: Array, one_year: Array) -> tuple[Array, Array, Array]:
        """For draws that hold in the first year and fail in the last, with those two states: when each fails, and its
        states in the year before and in that year.

        The year tried is where the utilisation, drawn as a straight line, reaches 1. That is kept near enough to the
        middle for the search to take at most two steps more than bisection, as in the ITP method of Oliveira and
        Takahashi (2020). Where the draws are few, both years about it are tried, and others spread between the ends.
        """
        low, high = np.zeros(len(rows), int), np.full(len(rows), len(self.years) - 1)
        going, widest = np.arange(len(rows)), 2 << int(len(self.years) - 2).bit_length()
        while len(going := going[high[going] - low[going] > 1]):
            first, last = low[going], high[going]
            share = np.nan_to_num(steps_to_one(before[going, :, USE], after[going, :, USE]), nan=0.5).clip(0, 1)
            aim = (first + (last - first) * share).clip(last - widest, first + widest)
            tries = self._tries(last - first)
            near = np.rint(aim)[:, None] if tries == 1 else np.floor(aim)[:, None] + (0, 1)
            tried = np.sort(np.hstack([near.astype(int), _spread(first, last, max(tries - 2, 0))]), axis=1)
            tried = tried.clip(first[:, None] + 1, last[:, None] - 1)
            found = self.states(rows[going], tried, one_year[going])
            come, widest = fails(found), max(widest // 2, 1)
            low[going], high[going] = _either_side(np.column_stack([first, tried, last]), come)
            seen = np.hstack([before[going, None], found, after[going, None]])
            before[going], after[going] = _either_side(seen, come)
        return high, before, after

    def _tries(self, width: Array) -> int:
        """How many years to try in one run for each draw, whose date lies in a span of `width` years."""
        return int(np.clip(_TRIALS // (len(width) * self.draws.load_cases), 1, width.max() + 1))


def _spread(low: Array, high: Array, count: int) -> Array:
    """For each span, so many dates evenly between its ends."""
    return low[:, None] + np.maximum((high - low)[:, None] * np.arange(1, count + 1) // (count + 1), 1)


def fails(states: Array) -> Array:
    """Whether any limit has come."""
    return np.asarray(states[..., USE].max(axis=-1) > 1)


def _either_side(entries: Array, come: Array) -> tuple[Array, Array]:
    """Of each row, the entries just before and at the first failure.

    `come` tells of all but the first entry, which holds, and the last, which fails.
    """
    rows, before = np.arange(len(come)), np.where(come.any(axis=1), come.argmax(axis=1), come.shape[1])
    return entries[rows, before], entries[rows, before + 1]
