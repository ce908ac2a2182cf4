"""Stated values that no real structure has, and the unit that each is probably in."""

import inspect
import math
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
from attrs import frozen

from rebarlife.rules.arrays import Array, face_of
from rebarlife.rules.coded import Coded, combined
from rebarlife.rules.quantity import NUMERIC, Quantity
from rebarlife.rules.registry import Registry
from rebarlife.rules.stating import CredibleRange
from rebarlife.rules.units import SAME, Conversion, conversion

_NAMED_UNITS = {"cm": "centimetres", "in": "inches", "m": "metres", "ft": "feet", "mm": "millimetres"}
_NAMED_UNITS |= {"µm": "micrometres", "N": "newtons", "t": "tonnes", "V": "volts", "K": "kelvins"}
_USUAL_UNITS = (
    *_NAMED_UNITS,
    *("psi", "ksi", "kg/cm²", "MPa", "GPa", "kPa", "psf", "kN", "MN", "kip", "N m", "N mm", "MN m", "t m", "kip ft"),
    *("N/m", "t/m", "kip/ft", "lb/ft", "kg/m³", "t/m³", "lb/yd³", "lb/ft³", "ppm", "Ω m", "Ω cm", "mA/m²", "°F"),
    *("m²/s", "mm²/year", "mm²", "cm²", "ft²", "months", "days"),
)


class Guess(NamedTuple):
    """If the number is in `unit`, it is `value` in the declared one."""

    unit: str
    value: float


@frozen
class Doubt:
    """`value` of `key` is not credible, on its own or `beside` other keys.

    `guesses` holds, for `key` and then its neighbours, the units that would make it credible, likeliest first.
    """

    key: str
    value: float
    beside: Mapping[str, Any]
    guesses: Mapping[str, list[Guess]]

    @property
    def suspects(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.key, *self.guesses)))


class _Comparison(NamedTuple):
    """A credible range with the keys of one kind of element. `arguments` holds a key or else a default."""

    key: str
    between: Callable[..., tuple[float, float]]
    arguments: tuple[tuple[str, Any], ...]


def doubts(registry: Registry, element_type: str, values: Mapping[str, Any]) -> list[Doubt]:
    """Each value against its own range; then those that are left, against their neighbours."""
    ranges, comparisons = _plan(registry, element_type, tuple(values))
    found = [doubt for key, low, high in ranges for doubt in _on_its_own(registry, key, low, high, values[key])]
    for comparison in comparisons:
        if not _holds(comparison, values):
            keys = {comparison.key, *(key for key, _ in comparison.arguments)}
            if all(keys.isdisjoint(doubt.suspects) for doubt in found):
                found.append(_beside_neighbours(registry, comparison, values))
    return found


def doubtful_rows(registry: Registry, element_type: str, keys: Coded, columns: Mapping[str, Coded]) -> Array:
    """A mask of the rows in which `doubts` finds something, or fails. `keys` holds those that each row states."""
    ranges: set[tuple[str, float, float]] = set()
    comparisons: dict[_Comparison, list[int]] = defaultdict(list)
    found = np.zeros(len(keys), bool)
    try:
        for code, own in enumerate(keys.values):
            own_ranges, own_comparisons = _plan(registry, element_type, own)
            ranges.update(own_ranges)
            for comparison in own_comparisons:
                comparisons[comparison].append(code)
        for key, low, high in ranges:
            found |= columns[key].in_use().where(partial(_on_its_own, registry, key, low, high))
        for comparison, codes in comparisons.items():
            rows = np.flatnonzero(np.isin(keys.codes, codes))
            found[rows] |= ~_holding(comparison, columns, rows)
    except Exception:
        found[:] = True
    return found


def _holding(comparison: _Comparison, columns: Mapping[str, Coded], rows: Array) -> Array:
    """`_holds` for many rows. The range is worked out once for each combination of neighbours."""

    def sizes(key: str, default: Any = None) -> Coded:
        return columns[key][rows].in_use().map(_size) if key else Coded.same(default, len(rows))

    def between(_: None, *neighbours: Any) -> tuple[float, float]:
        try:
            return comparison.between(*neighbours)
        except Exception:
            return math.nan, math.nan

    ranges = combined(between, sizes(""), *(sizes(key, default) for key, default in comparison.arguments))
    low, high = np.array(ranges.values.tolist(), float)[ranges.codes].T
    size = sizes(comparison.key).numbers(abs, float)
    return (size == 0) | ((low <= size) & (size <= high))


def probable_units(
    quantity: Quantity, number: float, holds: Callable[[Conversion], bool] | None = None, also: Any = ()
) -> list[Guess]:
    """The usual units in which `number` would be credible. `also` holds pairs of a further unit and its worth."""
    low, high = quantity.credible or quantity.bounds
    changes = {unit: Conversion(worth) for unit, worth in also}
    for unit in _USUAL_UNITS if quantity.unit else ():
        if (change := conversion(unit, quantity.unit)) and change is not SAME:
            changes[unit] = change
    fitting = [
        Guess(_NAMED_UNITS.get(unit, unit), change(number))
        for unit, change in changes.items()
        if number and low <= change(number) <= high and (holds is None or holds(change))
    ]
    if typical := _size(quantity.example) if isinstance(quantity.example, int | float | list) else 0:
        fitting.sort(key=lambda guess: round(abs(math.log(abs(guess.value / typical) or 1e-9))))
    return fitting[:2]


def _on_its_own(registry: Registry, key: str, low: float, high: float, value: Any) -> list[Doubt]:
    if value is None or (type(value) is not tuple and low <= value <= high):
        return []
    quantity = _quantity(registry, key)
    numbers = [number for number in (value if type(value) is tuple else (value,)) if number]
    judged = [statistics.median_low(numbers)] if numbers and quantity.measured else numbers
    odd = next((number for number in judged if not low <= number <= high), None)
    if odd is None:
        return []
    guesses = probable_units(quantity, odd, also=_mistaken_for(registry, quantity))
    return [Doubt(key, odd, {}, {key: guesses} if guesses else {})]


def _beside_neighbours(registry: Registry, comparison: _Comparison, values: Mapping[str, Any]) -> Doubt:
    beside = {key: _size(values[key]) for key, _ in comparison.arguments if key}
    guesses = {}
    for key in (comparison.key, *beside):
        quantity, size = _quantity(registry, key), _size(values[key])

        def holds(change: Conversion, key: str = key, size: Any = size) -> bool:
            return _holds(comparison, {**values, key: change(size)})

        if quantity.kind in NUMERIC:
            guesses[key] = probable_units(quantity, size, holds, _mistaken_for(registry, quantity))
    return Doubt(comparison.key, _size(values[comparison.key]), beside, {k: g for k, g in guesses.items() if g})


def _holds(comparison: _Comparison, values: Mapping[str, Any]) -> bool:
    if not (size := _size(values[comparison.key])):
        return True
    low, high = comparison.between(*[_size(values[key]) if key else default for key, default in comparison.arguments])
    return low <= abs(size) <= high


def _size(value: Any) -> Any:
    """One value as it is; of several numbers, the greatest in size."""
    if not isinstance(value, (tuple, list)):
        return value
    stated = [item for item in value if item is not None]
    return stated[0] if stated and isinstance(stated[0], str) else max(stated, key=abs, default=0)


def _quantity(registry: Registry, key: str) -> Quantity:
    return registry.quantities[key.rpartition(".")[2]]


def _mistaken_for(registry: Registry, quantity: Quantity) -> list[tuple[str, float]]:
    declared = (item for item in registry.credible_ranges if item.quantity == quantity.name)
    return [pair for item in declared for pair in item.mistaken_for.items()]


@lru_cache(maxsize=4096)
def _plan(
    registry: Registry, element_type: str, keys: tuple[str, ...]
) -> tuple[list[tuple[str, float, float]], list[_Comparison]]:
    """What to look at in any element of this type that states these keys."""
    quantities = ((key, _quantity(registry, key)) for key in keys)
    ranges = [(key, *q.credible) for key, q in quantities if q.credible and q.credible != q.bounds]
    by_name: dict[str, list[str]] = {}
    for key in keys:
        by_name.setdefault(key.rpartition(".")[2], []).append(key)
    declared = (item for item in _declared(registry, element_type) if item.quantity in by_name)
    return ranges, [each for item in declared for each in _comparisons(item, by_name[item.quantity], keys)]


@lru_cache(maxsize=64)
def _declared(registry: Registry, element_type: str) -> Sequence[CredibleRange]:
    return registry.for_type(registry.credible_ranges, element_type)


def _comparisons(declared: CredibleRange, judged: Sequence[str], keys: tuple[str, ...]) -> Iterator[_Comparison]:
    for key in judged:
        group = key.rpartition(".")[0]
        if group and declared.groups and face_of(group) not in declared.groups:
            continue
        arguments = tuple(
            (next((stated for stated in (f"{group}.{wanted}", wanted) if stated in keys), ""), default)
            for wanted, default in declared.neighbours.items()
        )
        if all(stated or default is not inspect.Parameter.empty for stated, default in arguments):
            yield _Comparison(key, declared.between, arguments)
