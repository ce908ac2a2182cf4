"""Running the models on draws of the uncertain inputs, of one element or of several side by side."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from rebarlife.rules.arrays import AXES, Array, shaped
from rebarlife.rules.resolver import Resolver
from rebarlife.rules.rows import Split, picked
from rebarlife.stages.forecast.distributions import greatest_of
from rebarlife.stages.forecast.inputs import Space, Variable
from rebarlife.stages.trials import Reading

CHUNK = 20_000
"""Draws times load cases that are run at once. It bounds the memory, and is part of what a seed means."""


class _Numbers(NamedTuple):
    """Some draws, each with the standard normal numbers in its row of `u` and the years of load that it sees.

    `owners` says for each row of `u` which of `spaces` it is of.
    """

    spaces: Sequence[Space]
    owners: Array
    u: Array
    rows: Array
    period_years: Any = 1.0

    @property
    def adjustments(self) -> dict[str, Callable[[Array], Array]]:
        return {key: partial(self._drawn, key) for space in self.spaces for key in space.variables}

    def _drawn(self, key: str, own: Array) -> Array:
        """The values of a key in all the draws. It is drawn at once for the elements in which it scatters alike."""
        alike: dict[Hashable, list[int]] = defaultdict(list)
        variables = [space.variable_for(key) for space in self.spaces]
        for number, variable in enumerate(variables):
            alike[variable and (variable.scatter, variable.declared)].append(number)
        places = np.array([space.place_of(each) for space, each in zip(self.spaces, variables, strict=True)])
        if len(alike) == 1 and variables[0]:
            return self._value(variables[0], places, own)
        whole = np.array(np.broadcast_to(own, (*own.shape[:-AXES], len(self.rows), *own.shape[1 - AXES :])), float)
        for numbers in alike.values():
            if variable := variables[numbers[0]]:
                some = np.flatnonzero(np.bincount(numbers, minlength=len(places))[self.owners[self.rows]])
                part = self._replace(rows=self.rows[some], period_years=_part(self.period_years, some))
                whole[..., some, :, :, :] = part._value(variable, places, picked(own, some))
        return whole

    def _value(self, variable: Variable, places: Array, own: Array) -> Array:
        """`places` says for each space which of its numbers is the variable's."""
        if variable.is_fixed:
            return np.asarray(variable.drawn(shaped(0.0), own))
        u = self.u[:, places[0]][self.rows] if len(places) == 1 else self.u[self.rows, places[self.owners[self.rows]]]
        if variable.declared.yearly and np.any(self.period_years != 1):
            u = np.where(self.period_years == 1, u, greatest_of(u, self.period_years))
        return np.asarray(variable.drawn(shaped(u), own))


class Draws:
    """An element under each row of `u`, at its inspection. Each other date is a trial of that."""

    def __init__(self, numbers: _Numbers, resolver: Resolver) -> None:
        self._numbers, self.u, self.load_cases = numbers, numbers.u, resolver.batch.load_cases
        self._resolver = resolver.variants(len(numbers.u), numbers.adjustments)

    @classmethod
    def of(cls, space: Space, u: Array) -> "Draws":
        return cls(_Numbers([space], np.zeros(len(u), int), np.asfortranarray(u), np.arange(len(u))), space.alone)

    @classmethod
    def together(cls, spaces: Sequence[Space], draws: Sequence[Array], years: Array, period_years: Array) -> "Draws":
        """The draws of some elements of one resolver, one after another, and each at a date of its own."""
        owners = np.repeat(np.arange(len(spaces)), [len(own) for own in draws])
        u = np.zeros((len(owners), max(len(space.labels) for space in spaces)))
        for number, own in enumerate(draws):
            u[slice(*np.searchsorted(owners, (number, number + 1))), : own.shape[1]] = own
        resolver = spaces[0].resolver.trials(np.array([space.row for space in spaces])[owners], "year", years)
        return cls(_Numbers(spaces, owners, u, np.arange(len(u)), period_years), resolver)

    def now(self, reading: Reading) -> Array:
        """What `reading` finds in each draw as it stands."""
        try:
            return reading(self._resolver)
        except Split:
            return self._read(reading, self._numbers.rows, None, self._numbers.period_years)

    def at(self, reading: Reading, year: Any, period_years: Any = 1.0, rows: Array | None = None) -> Array:
        """The same in `year`, under the greatest loads of a period, for all the draws or for `rows`, which may repeat.

        The year and the period may differ by row. It is quickest after `now` with the same reading.
        """
        return self._read(reading, self._numbers.rows if rows is None else rows, year, period_years)

    def _read(self, reading: Reading, rows: Array, year: Any, period_years: Any) -> Array:
        trial = self._resolver.picked(rows, self._numbers._replace(rows=rows, period_years=period_years).adjustments)
        if np.any(period_years != 1) or np.any(self._numbers.period_years != 1):
            trial = trial.readjusted(key for space in self._numbers.spaces for key in space.yearly)
        try:
            return reading(trial if year is None else trial.with_values({"year": shaped(year)}))
        except Split as split:
            sides = np.flatnonzero(split.rows), np.flatnonzero(~split.rows)
        parts = [self._read(reading, rows[side], _part(year, side), _part(period_years, side)) for side in sides]
        return np.concatenate(parts)[np.argsort(np.concatenate(sides))]


def _part(values: Any, rows: Array) -> Any:
    return values[rows] if np.ndim(values) else values
