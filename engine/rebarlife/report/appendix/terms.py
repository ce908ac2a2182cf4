"""The values of one run of a model, gathered by quantity and bar group."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from attrs import evolve, frozen

from rebarlife.rules.arrays import LINKS, Array
from rebarlife.rules.ledger import Calculation, Entry

_BY_GROUP = "group_"


@frozen(eq=False, slots=False)
class Term:
    """One quantity, with an entry for each bar group, or one for all under the empty name."""

    name: str
    entries: dict[str, Entry]

    @cached_property
    def first(self) -> Entry:
        return next(iter(self.entries.values()))

    @cached_property
    def symbol(self) -> str:
        return self.first.symbol

    @cached_property
    def is_number(self) -> bool:
        return all(is_number(entry.value) for entry in self.entries.values())

    def each(self, groups: Sequence[str]) -> list[Any]:
        """Its value for each of the groups, or its only one. A group that has none gets NaN."""
        if self.entries.keys() == {""}:
            return [self.first.value]
        found = (self.entries.get(group) or self.entries.get("") for group in groups)
        return [entry.value if entry else math.nan for entry in found]

    def array(self, groups: Sequence[str]) -> Array:
        """Angles are in radians. A list of values stays a list."""
        values = self.each(groups)
        items = values[0] if isinstance(values[0], list) else values
        data = np.array([math.inf if item is None else item for item in items], dtype=float).squeeze()
        return np.radians(data) if self.first.unit == "°" else data


def is_number(value: Any) -> bool:
    """None stands for infinity."""
    if isinstance(value, list):
        return bool(value) and all(map(is_number, value))
    return value is None or (isinstance(value, int | float) and not isinstance(value, bool))


def name_of(entry: Entry) -> str:
    return entry.key.rpartition(".")[2]


def groups_read(run: Calculation) -> list[str]:
    """The bar groups whose values a run reads side by side, in the element's order."""
    groups = dict.fromkeys(entry.key.rpartition(".")[0] for entry in run.inputs)
    found = [group for group in groups if group not in ("", LINKS)]
    return [] if found == [run.group] else found


def terms_of(entries: Iterable[Entry], groups: Sequence[str]) -> list[Term]:
    """A quantity that is read twice, as from two findings, is two terms."""
    found: dict[tuple[str, str, int], dict[str, Entry]] = {}
    seen: Counter[tuple[str, str]] = Counter()
    for entry in entries:
        group, _, name = entry.key.rpartition(".")
        seen[entry.key, entry.symbol] += 1
        term = found.setdefault((name, entry.symbol, seen[entry.key, entry.symbol]), {})
        if name.startswith(_BY_GROUP) and isinstance(entry.value, list) and len(entry.value) == len(groups):
            term |= {one: evolve(entry, value=value) for one, value in zip(groups, entry.value, strict=True)}
        else:
            term[group if group in groups else ""] = entry
    return [Term(name, by_group) for (name, _, _), by_group in found.items()]
