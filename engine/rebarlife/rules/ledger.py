"""The model runs of a batch as plain values. Each step is read once, for all the elements that it served."""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import repeat, zip_longest
from typing import Any

import numpy as np
from attrs import frozen

from rebarlife.rules.arrays import LINKS, LOAD_CASE
from rebarlife.rules.column import Column
from rebarlife.rules.model import parameters
from rebarlife.rules.quantity import Quantity
from rebarlife.rules.resolver import Resolver, key_of
from rebarlife.rules.rows import Rows, indices, moved
from rebarlife.rules.values import Origin, Step, Value


@frozen
class Entry:
    """One quantity of one element. `value` is None for infinity, which stands for never.

    `typed` is what the case said, if that was in another unit or in a notation.
    """

    key: str
    label: str
    symbol: str
    value: Any
    unit: str
    origin: Origin
    typed: str = ""


@frozen
class Calculation:
    """One run of one model, for a bar group or (with an empty `group`) for the element."""

    model: str
    group: str
    inputs: tuple[Entry, ...]
    outputs: tuple[Entry, ...]
    explanation: str = ""


class Ledger:
    """For the elements `rows` of a resolver, in one load case. Elements whose figures agree share their objects."""

    def __init__(self, resolver: Resolver, rows: Rows, load_case: int) -> None:
        self._resolver, self._rows, self._load_case = resolver, rows, load_case
        self._calculations: dict[Step, dict[int, Calculation]] = {}
        self._columns: dict[tuple[Column, str | None], dict[int, Entry]] = {}

    def calculation(self, step: Step, row: int) -> Calculation:
        if (found := self._calculations.get(step)) is None:
            rows = step.rows & self._rows
            found = self._calculations[step] = dict(zip(indices(rows).tolist(), self._of(step, rows), strict=True))
        return found[row]

    def explanations(self, step: Step, rows: Rows) -> Iterator[str]:
        """A model's own sentence on its result, for each of some elements."""
        if (explain := step.model.explain) is None:
            yield from repeat("", rows.bit_count())
            return
        every = {**step.arguments, **step.outputs}
        for values in self._plain({name: every[name] for name in parameters(explain)}, step.rows, rows):
            try:
                yield str(explain(**values))
            except Exception as error:
                yield f"{self._resolver.registry.describe(step.model)} could not explain itself: {error}"

    def _of(self, step: Step, rows: Rows) -> Iterator[Calculation]:
        quantities, numbers = self._resolver.registry.quantities, indices(rows).tolist()
        origin: Origin = "assumed" if step.model.role == "assumption" else "computed"
        outputs = [
            self._entries(Value(key_of(step.group, name), quantities[name], data, origin, step.rows), rows, None)
            for name, data in step.outputs.items()
        ]
        # The inputs that only chose the model come last, and have no wire.
        read = (self._column(column, wire and wire.symbol) for column, wire in zip_longest(step.read, step.wires))
        inputs = [map(entries.get, numbers) for entries in read if entries]
        made: dict[tuple[Any, ...], Calculation] = {}
        for words, own in zip(self.explanations(step, rows), zip(*outputs, *inputs, strict=True), strict=True):
            if (found := made.get(key := (words, *map(id, own)))) is None:
                given = distinct(filter(None, own[len(outputs) :]))
                found = made[key] = Calculation(step.model.id, step.group, given, own[: len(outputs)], words)
            yield found

    def _column(self, column: Column, symbol: str | None) -> dict[int, Entry]:
        if (found := self._columns.get((column, symbol))) is None:
            found = self._columns[column, symbol] = {}
            for some, value in column.values:
                if rows := some & self._rows:
                    entries = self._entries(value, rows, symbol)
                    found.update(zip(indices(rows).tolist(), entries, strict=True))
        return found

    def _entries(self, value: Value, rows: Rows, symbol: str | None) -> list[Entry]:
        """Without a `symbol` they have the quantity's own."""
        quantity, groups = value.quantity, self._resolver.batch.groups
        symbol = quantity.symbol if symbol is None else symbol
        plain = self._plain(None if quantity.kind == "table" else value.data, value.layout, rows)
        keys = list(map(tuple, plain)) if type(plain[0]) is list else plain
        entries = {
            key: entry_of(value, symbol, as_shown(quantity, each, groups))
            for key, each in dict(zip(keys, plain, strict=True)).items()
        }
        return list(map(entries.__getitem__, keys))

    def _plain(self, data: Any, layout: Rows, rows: Rows) -> list[Any]:
        """For each of `rows` a Python scalar, or a list if it is a series. A mapping gives mappings."""
        if isinstance(data, dict):
            parts = {key: self._plain(part, layout, rows) for key, part in data.items()}
            return [{key: part[place] for key, part in parts.items()} for place in range(rows.bit_count())]
        if not isinstance(data, np.ndarray):
            return [data] * rows.bit_count()
        own = moved(data, layout, rows)[..., self._load_case if data.shape[LOAD_CASE] > 1 else 0, 0, 0].T.tolist()
        return own if len(own) > 1 else own * rows.bit_count()


def as_shown(quantity: Quantity, value: Any, groups: tuple[str, ...]) -> Any:
    """A plain value as a person reads it, and as strict JSON can hold it."""
    if quantity.kind == "table":
        return "table"
    if type(value) is float and quantity.kind == "number":
        return None if math.isinf(value) else value
    items = value if isinstance(value, list) else [value]
    if quantity.kind in ("code", "group"):
        names = quantity.choices if quantity.kind == "code" else (*groups, LINKS)
        items = [names[int(item)] for item in items]
    elif quantity.kind == "integer":
        items = [int(item) if float(item).is_integer() else item for item in items]
    items = [None if isinstance(item, float) and math.isinf(item) else item for item in items]
    return items if isinstance(value, list) else items[0]


def entry_of(value: Value, symbol: str, shown: Any) -> Entry:
    make = _shared_entry.__wrapped__ if type(shown) is list else _shared_entry
    return make(value.key, value.quantity, symbol, shown + 0.0 if type(shown) is float else shown, value.origin)


@lru_cache(maxsize=2**14, typed=True)
def _shared_entry(key: str, quantity: Quantity, symbol: str, value: Any, origin: Origin) -> Entry:
    """Like elements have most of their values in common. Zero comes without a sign, since the two are one key."""
    return Entry(key, quantity.label, symbol, value, quantity.unit, origin)


def distinct(items: Iterable[Any]) -> tuple[Any, ...]:
    """Entries or calculations, each once. Their values may be lists, so they cannot be hashed."""
    every = tuple(items)
    keys = [item.key if type(item) is Entry else (item.model, item.group) for item in every]
    if len(set(keys)) == len(keys):
        return every
    alike: dict[Any, tuple[Any, ...]] = {}
    kept = []
    for key, item in zip(keys, every, strict=True):
        if item not in (same := alike.get(key, ())):
            alike[key] = (*same, item)
            kept.append(item)
    return tuple(kept)
