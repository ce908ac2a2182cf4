"""Running the models on draws of the uncertain inputs, of one element or of several side by side."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from rebarlife.rules.arrays import AXES, Array, shaped
from rebarlife.rules.resolver import Resolver
from rebarlife.rules.rows import Split, picked
from rebarlife.stages.forecast.distributions import greatest_of
from rebarlife.stages.forecast.inputs import Space, Variable
from rebarlife.stages.trials import Reading, undivided

CHUNK = 20_000
"""Draws times load cases that are run at once. It bounds the memory, and is part of what a seed means."""


class _Numbers(NamedTuple):
    """The draws `rows`, each with the years of load that it sees.

    For all the draws, `owners` says which of `spaces` each is of, and `u` holds the standard normal numbers by label.
    """

    spaces: Sequence[Space]
    owners: Array
    u: Mapping[str, Array]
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
            alike[variable and (variable.label, variable.scatter, variable.declared)].append(number)
        if len(alike) == 1 and variables[0]:
            return self._value(variables[0], own)
        whole = np.array(np.broadcast_to(own, (*own.shape[:-AXES], len(self.rows), *own.shape[1 - AXES :])), float)
        for numbers in alike.values():
            if variable := variables[numbers[0]]:
                some = np.flatnonzero(np.bincount(numbers, minlength=len(variables)).take(self.owners.take(self.rows)))
                part = self._replace(rows=self.rows[some], period_years=_part(self.period_years, some))
                whole[..., some, :, :, :] = part._value(variable, picked(own, some))
        return whole

    def _value(self, variable: Variable, own: Array) -> Array:
        u = np.zeros(1) if variable.is_fixed else self.u[variable.label].take(self.rows)
        if variable.declared.yearly and not variable.is_fixed and np.any(self.period_years != 1):
            u = np.where(self.period_years == 1, u, greatest_of(u, self.period_years))
        return np.asarray(variable.drawn(shaped(u), own))


class Draws:
    """Elements under draws of their inputs. Each other date is a trial of the one that they stand at."""

    def __init__(self, numbers: _Numbers, resolver: Resolver) -> None:
        self._numbers, self.size, self.load_cases = numbers, len(numbers.rows), resolver.batch.load_cases
        self._resolver = resolver.variants(self.size, numbers.adjustments)

    @classmethod
    def of(cls, space: Space, u: Array) -> "Draws":
        """An element at its inspection, under each row of `u`."""
        by_label = dict(zip(space.labels, u.T.copy(), strict=True))
        return cls(_Numbers([space], np.zeros(len(u), int), by_label, np.arange(len(u))), space.alone)

    @classmethod
    def together(cls, spaces: Sequence[Space], draws: Sequence[Array], years: Array, period_years: Array) -> "Draws":
        """The draws of some elements of one resolver, one after another, and each at a date of its own."""
        owners = np.repeat(np.arange(len(spaces)), [len(u) for u in draws])
        by_label = {label: np.zeros(len(owners)) for space in spaces for label in space.labels}
        for space, u, end in zip(spaces, draws, np.cumsum([len(u) for u in draws]), strict=True):
            for label, numbers in zip(space.labels, u.T, strict=True):
                by_label[label][end - len(u) : end] = numbers
        resolver = spaces[0].resolver.trials(np.array([space.row for space in spaces])[owners], "year", years)
        return cls(_Numbers(spaces, owners, by_label, np.arange(len(owners)), period_years), resolver)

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
        def read(places: Array) -> Array:
            numbers = self._numbers._replace(rows=rows[places], period_years=_part(period_years, places))
            trial = self._resolver.picked(numbers.rows, numbers.adjustments)
            if np.any(numbers.period_years != 1) or np.any(self._numbers.period_years != 1):
                trial = trial.readjusted(key for space in numbers.spaces for key in space.yearly)
            return reading(trial if year is None else trial.with_values({"year": shaped(_part(year, places))}))

        return undivided(read, np.arange(len(rows)))


def _part(values: Any, rows: Array) -> Any:
    return values[rows] if np.ndim(values) else values
