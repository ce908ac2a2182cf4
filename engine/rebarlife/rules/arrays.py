"""The array conventions that every model shares, and small helpers for writing models.

A value has four axes: element, load case, year, sample. Any of them may have length 1. A series
(dated readings, core strengths) has one more axis in front, so it broadcasts against the rest and
is reduced with `axis=0`. Bar groups are not an axis: the resolver runs a model once for each.
"""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
Groups: TypeAlias = Mapping[str, Array]
"""What a model of the whole element receives for a per-group input: an array for each bar group."""
OptionalGroups: TypeAlias = Mapping[str, Array | None]
NONE_GIVEN: OptionalGroups = MappingProxyType({})
"""As a default, makes such an input optional: the model then gets None for each group without a value."""

AXES = 4
ELEMENT, LOAD_CASE, YEAR, SAMPLE = -4, -3, -2, -1
FACES = ("bottom", "top", "side", "ring")
LINKS = "links"


def shaped(values: ArrayLike, axis: int = ELEMENT) -> Array:
    """Lay a scalar or a flat list along one of the four axes."""
    shape = [1] * AXES
    shape[axis] = -1
    return np.asarray(values).reshape(shape)


def by_element(mask: ArrayLike, size: int) -> Array:
    """For each of `size` elements, whether `mask` holds in any load case, year or sample."""
    full = np.asarray(mask)
    full = full.reshape((1,) * (AXES - full.ndim) + full.shape)
    others = tuple(axis for axis in range(full.ndim) if axis != full.ndim + ELEMENT)
    found = np.logical_or.reduce(full, axis=others)
    return found if len(found) == size else np.broadcast_to(found, (size,))


def face_of(group: str) -> str:
    """The face of a bar group: `bottom2`, the second group given there, lies on `bottom`."""
    return group.rstrip("0123456789")


def is_bar_group(name: str) -> bool:
    return face_of(name) in FACES


def pick(choice: ArrayLike, table: Mapping[str, Any], otherwise: Any = np.nan) -> Array:
    """Look each entry of an array of choices up in a table of numbers or arrays."""
    choice, found = np.asarray(choice), otherwise
    for name, value in table.items():  # For small arrays, several times quicker than np.select.
        found = np.where(choice == name, value, found)
    return np.asarray(found)


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = np.inf) -> Array:
    """`top / bottom`, and `otherwise` where `bottom` is not positive."""
    positive = np.greater(bottom, 0)
    if np.count_nonzero(positive) == positive.size and isinstance(otherwise, int | float):
        return np.asarray(np.divide(top, bottom))
    return np.where(positive, np.divide(top, np.where(positive, bottom, 1.0)), otherwise)


def bisect(holds: Callable[[Array], Array], low: Array, high: Array, steps: int) -> Array:
    """The last point of `low..high` at which `holds` was seen to be true; `low` if at none."""
    for _ in range(steps):
        middle = (low + high) / 2
        good = holds(middle)
        low, high = np.where(good, middle, low), np.where(good, high, middle)
    return low


class Needs(Exception):
    """Raised by `need`: a model cannot answer for some elements."""

    def __init__(self, where: ArrayLike, quantities: tuple[str, ...], why: str) -> None:
        super().__init__(why or f"needs {', '.join(quantities)}")
        self.where, self.quantities, self.why = where, quantities, why


def need(where: ArrayLike, *quantities: str, why: str = "") -> None:
    """Inside a model: declare that the elements in `where` cannot be answered without `quantities`."""
    if np.count_nonzero(where):
        raise Needs(where, quantities, why)


def required(value: Array | None, quantity: str, why: str = "") -> Array:
    """Inside a model: an optional input that this path through the model cannot do without."""
    if value is None:
        raise Needs(True, (quantity,), why)
    return value
