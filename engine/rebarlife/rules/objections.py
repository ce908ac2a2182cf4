"""What the plugins hold against one element's stated values, taken together."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from rebarlife.rules.arrays import Array
from rebarlife.rules.coded import Coded, alike
from rebarlife.rules.declarations import Objection, Rule
from rebarlife.rules.index import Plugin
from rebarlife.rules.registry import Registry

_UNKNOWN = object()


def objections(
    registry: Registry, element_type: str, values: Mapping[str, Any], groups: tuple[str, ...]
) -> list[Objection]:
    """Keys that are not for this type, keys that lack a companion, and whatever the input rules find."""
    if defect := registry.defects.get(registry.element_types[element_type]):
        return [("type", defect, "Report this to the author of the plugin")]
    keys = tuple(values)
    found = list(_about_keys(registry, element_type, keys))
    for plugin, rule in _rules_that_bear(registry, element_type, keys, groups):
        try:
            found += [(key, cause, fix) for key, cause, fix in rule(values, groups)]
        except Exception as error:
            cause = f"an input rule of plugin {plugin.name} raised {type(error).__name__}: {error}"
            found.append(("type", cause, "Report this to the author of the plugin"))
    return found


def objected_rows(
    registry: Registry, element_type: str, keys: Coded, columns: Mapping[str, Coded], groups: tuple[str, ...]
) -> Array:
    """A mask of the rows that `objections` objects to. `keys` holds those that each states, and is not objected to."""
    bearing: dict[Rule, list[int]] = defaultdict(list)
    for code, own in enumerate(keys.values):
        for _, rule in _rules_that_bear(registry, element_type, own, groups):
            bearing[rule].append(code)
    found, cells = np.zeros(len(keys), bool), {key: column.tolist() for key, column in columns.items()}
    for rule, codes in bearing.items():
        rows = np.flatnonzero(np.isin(keys.codes, codes))
        found[rows] |= _breaking(rule, rows, columns, _Watched(cells), groups)
    return found


class _Watched(Mapping[str, Any]):
    """The values of one row of `cells`, where None stands for no value. It notes what a rule looks at.

    Attributes:
        read: The keys whose values were asked for.
        sought: The keys of which it was asked whether they are stated.
    """

    def __init__(self, cells: Mapping[str, list[Any]]) -> None:
        self._cells, self.row = cells, 0
        self.read: set[str] = set()
        self.sought: set[Any] = set()

    def get(self, key: str, default: Any = None) -> Any:
        if key not in self._cells:
            return default
        self.read.add(key)
        return default if (value := self._cells[key][self.row]) is None else value

    def __getitem__(self, key: str) -> Any:
        if (value := self.get(key)) is None:
            raise KeyError(key)
        return value

    def __contains__(self, key: Any) -> bool:
        if key not in self._cells:
            return False
        self.sought.add(key)
        return self._cells[key][self.row] is not None

    def __iter__(self) -> Iterator[str]:
        self.sought.update(self._cells)
        return iter([key for key, column in self._cells.items() if column[self.row] is not None])

    def __len__(self) -> int:
        return sum(1 for _ in self)


def _breaking(
    rule: Rule, rows: Array, columns: Mapping[str, Coded], values: _Watched, groups: tuple[str, ...]
) -> Array:
    """Which of `rows` break a rule. It runs once for all that agree in whatever it has looked at in any of them."""
    broken: dict[int, bool] = {}
    while True:
        read, sought = set(values.read), set(values.sought)
        seen = [*(columns[key][rows].codes for key in read), *(columns[key][rows].given() for key in sought - read)]
        codes, firsts = alike(len(rows), seen)
        for row in rows[firsts].tolist():
            if row not in broken:
                values.row = row
                broken[row] = _objects(rule, values, groups)
        if (values.read, values.sought) == (read, sought):
            return np.array([broken[row] for row in rows[firsts].tolist()])[codes]


def _objects(rule: Rule, values: Mapping[str, Any], groups: tuple[str, ...]) -> bool:
    try:
        return bool(list(rule(values, groups)))
    except Exception:
        return True


@lru_cache(maxsize=4096)
def _rules_that_bear(
    registry: Registry, element_type: str, keys: tuple[str, ...], groups: tuple[str, ...]
) -> list[tuple[Plugin, Rule]]:
    """Most rules are about keys that an element does not state. They need not run for each row of a large table."""
    cells = {key: [_UNKNOWN] for key in keys}
    return [(plugin, rule) for plugin, rule in _rules(registry, element_type) if _bears(rule, _Watched(cells), groups)]


def _bears(rule: Rule, values: _Watched, groups: tuple[str, ...]) -> bool:
    return _objects(rule, values, groups) or bool(values.read)


@lru_cache(maxsize=64)
def _rules(registry: Registry, element_type: str) -> list[tuple[Plugin, Rule]]:
    """A type's own rules, those that it inherits, and those that guard what it borrows."""
    kinds = registry.kinds(element_type)
    borrowed = {name for kind in kinds for name in kind.borrows}
    serving = registry.for_type(registry.input_rules, element_type)
    added = [item for item in registry.input_rules if item in serving or not borrowed.isdisjoint(item.guards)]
    owners = {rule: registry.owner[kind] for kind in kinds for rule in kind.rules}
    owners |= {item.rule: registry.owner[item] for item in added}
    dropped = {name for kind in kinds for name in kind.without}
    kept = (rule for rule in owners if rule in kinds[0].rules or getattr(rule, "__name__", "") not in dropped)
    return [(owners[rule], rule) for rule in kept]


@lru_cache(maxsize=4096)
def _about_keys(registry: Registry, element_type: str, keys: tuple[str, ...]) -> tuple[Objection, ...]:
    return tuple({item[0]: item for key in keys for item in _about_key(registry, element_type, key, keys)}.values())


def _about_key(registry: Registry, element_type: str, key: str, keys: tuple[str, ...]) -> Iterator[Objection]:
    group, _, name = key.rpartition(".")
    quantity = registry.quantities[name]
    if not registry.accepts(element_type, quantity):
        cause = f"this is for a {' or '.join(quantity.types)}, not for a {element_type}"
        yield key, cause, "Leave it out, or correct the type"
        return
    for other in filter(None, map(registry.quantities.get, quantity.requires)):
        wanted = f"{group}.{other.name}" if group and other.per_group else other.name
        if wanted not in keys and other.name not in keys:
            choices = f": {', '.join(other.choices)}" if other.choices else ""
            yield wanted, f"missing, and {quantity.case_key(group)} needs it", f"Give the {other.label}{choices}"
