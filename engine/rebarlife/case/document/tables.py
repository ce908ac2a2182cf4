"""Walking through the nested tables of one element, and stating each value under its quantity."""

import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any

from rebarlife.case.document.statements import Statements, Text
from rebarlife.case.document.texts import as_typed
from rebarlife.case.faults import PRESTRESS
from rebarlife.case.layout import LOAD_CASES, NOTATION, SETTINGS, Layout, in_other_unit, keys_of
from rebarlife.case.model import Element
from rebarlife.case.rows.readings.row import TypedRow
from rebarlife.case.typed_units import with_unit
from rebarlife.case.values import choose, convert
from rebarlife.rules.arrays import FACES, LINKS, face_of
from rebarlife.rules.quantity import CONTEXT, Quantity
from rebarlife.rules.registry import Registry
from rebarlife.rules.resolver import key_of

_PARTS = ("bars", LINKS, "values", "models", "photos", "uncertain")
_READ_APART = frozenset((*keys_of(Element), *SETTINGS, "models", "photos", "uncertain"))
_GROUP = re.compile(rf"(?:{'|'.join(FACES)})[2-9]?")
_SET_BY_ENGINE = frozenset(quantity.name for quantity in CONTEXT)


@lru_cache(maxsize=256)
def _slots(layout: Layout, outer: str) -> dict[str, tuple[str, str, Quantity]]:
    """For each key of a sub-table, a bar group or the links: its dotted key, its name in `values`, its quantity."""
    if outer in layout.sub_tables:
        inner = {key: quantity for key, quantity in layout.element.items() if key.startswith(f"{outer}.")}
        return {key.partition(".")[2]: (key, quantity.name, quantity) for key, quantity in inner.items()}
    return {
        name: (f"{outer}.{name}", key_of(outer if quantity.per_group else "", quantity.name), quantity)
        for name, quantity in (layout.links if outer == LINKS else layout.bars).items()
    }


def by_name(registry: Registry, key: str) -> tuple[str, Quantity] | None:
    """The group and quantity that `name` or `group.name` stands for."""
    group, _, name = key.rpartition(".")
    quantity = registry.quantities.get(name)
    if quantity is None or name in _SET_BY_ENGINE:
        return None
    fits = not group or (quantity.per_group and face_of(group) in (*FACES, LINKS))
    return (group, quantity) if fits else None


class TableReader:
    """States what one table holds. Whole lists named in `taken` are passed over: they are never mixed."""

    def __init__(self, stated: Statements, taken: Collection[str] = ()) -> None:
        self.stated, self.reader, self.layout = stated, stated.reader, stated.reader.layout
        self.taken = taken

    def read(self, table: Mapping[str, Any]) -> None:
        for key, raw in table.items():
            if key not in _READ_APART:
                self._entry(key, raw)

    def _entry(self, key: str, raw: Any) -> None:
        reader, layout = self.reader, self.layout
        if quantity := layout.element.get(key):
            self.stated.state(key, quantity.name, quantity, raw)
        elif key in layout.sub_tables or key == LINKS:
            self._table(key, self._keys_of(key, raw))
        elif key == "bars":
            faces: list[str] = []
            for number, row in enumerate(reader.rows(key, raw), 1):
                self._bar_group(number, row, faces)
        elif _GROUP.fullmatch(key):
            self._group(key, self._keys_of(key, raw))
        elif key in layout.rows:
            self._rows(key, [] if key in self.taken else reader.rows(key, raw))
        elif key == "values":
            self._direct("", reader.table(key, raw))
        elif other := in_other_unit(key, layout.element):
            quantity = layout.element[other[0]]
            self.stated.state(key, quantity.name, quantity, with_unit(raw, other[1], quantity))
        elif not (PRESTRESS.search(key) and raw is False) and not in_other_unit(key, keys_of(Element)):
            table = key.rpartition(".")[0]
            names = [*keys_of(Element), *SETTINGS, *sorted(layout.sub_tables), *layout.rows, *_PARTS, *layout.element]
            reader.unknown(
                key, {name: layout.element.get(name) for name in names if name.startswith(table) and name != table}
            )

    def _keys_of(self, key: str, raw: Any) -> Mapping[str, Any]:
        """Text in place of the table of some bars is their notation: `links = "Ø8/200"`."""
        if isinstance(raw, str) and key not in self.layout.sub_tables and NOTATION in _slots(self.layout, key):
            return {NOTATION: raw}
        return self.reader.table(key, raw)

    def _bar_group(self, number: int, row: Mapping[str, Any], faces: list[str]) -> None:
        face = row.get("face")
        if face is None:
            self.reader.fault(f"bars[{number}].face", "missing", f"Give the face: {', '.join(FACES)}")
        elif type(face) is not str or face not in FACES:
            face = self.reader.attempt(f"bars[{number}].face", choose, FACES, face)
        keys = {name: raw for name, raw in row.items() if name != "face"}
        if face:
            faces.append(face)
            self._group(face if faces.count(face) == 1 else f"{face}{faces.count(face)}", keys)
        else:
            self._table(f"bars[{number}]", keys)

    def _group(self, group: str, table: Mapping[str, Any]) -> None:
        if group not in self.stated.groups:
            self.stated.groups.append(group)
        self._table(group, table)

    def _table(self, outer: str, table: Mapping[str, Any]) -> None:
        slots, state = _slots(self.layout, outer), self.stated.state
        for name, raw in table.items():
            if name in slots:
                state(*slots[name], raw)
            elif outer in self.layout.sub_tables:
                self._entry(f"{outer}.{name}", raw)
            elif other := in_other_unit(name, self.layout.links if outer == LINKS else self.layout.bars):
                _, kept_as, quantity = slots[other[0]]
                state(f"{outer}.{name}", kept_as, quantity, with_unit(raw, other[1], quantity))
            else:
                self.reader.unknown(f"{outer}.{name}", {key: quantity for key, _, quantity in slots.values()})

    def _rows(self, key: str, rows: list[Mapping[str, Any]]) -> None:
        columns = self.layout.rows[key]
        for name in dict.fromkeys(name for row in rows for name in row if name not in columns):
            other = in_other_unit(name, columns)
            if other is None:
                self.reader.unknown(f"{key}.{name}", {f"{key}.{known}": columns[known] for known in columns})
            elif any(name in row and other[0] in row for row in rows):
                self.reader.fault(f"{key}.{name}", f"also given as {key}.{other[0]}", "Keep one of the two")
            else:
                known, unit = other
                rows = [{**r, known: with_unit(r[name], unit, columns[known])} if name in r else r for r in rows]
        for name, quantity in columns.items() if rows else ():
            optional = key == LOAD_CASES or quantity.sparse or quantity.assumed is not None
            if not optional or any(name in row for row in rows):
                self._column(key, name, quantity, [row.get(name, quantity.assumed) for row in rows])
                self._keep_typed(name, quantity, rows)

    def _keep_typed(self, name: str, quantity: Quantity, rows: list[Mapping[str, Any]]) -> None:
        texts = [row.typed.get(name) if isinstance(row, TypedRow) else None for row in rows]
        if any(texts) and self.stated.turn_of(quantity.name) == self.stated.turn:
            cells = [text or row.get(name) for text, row in zip(texts, rows, strict=True)]
            self.stated.typed[quantity.name] = as_typed(cells)

    def _column(self, key: str, name: str, quantity: Quantity, cells: list[Any]) -> None:
        stated, reader, before = self.stated, self.reader, len(self.reader.faults)
        if not stated.claim(f"{key}.{name}", quantity.name):
            return
        row_key = f"{key}[{{}}].{name}"
        for number, raw in enumerate(cells, 1):
            if raw is None and not quantity.sparse:
                reader.fault(row_key.format(number), "missing", f"Give the {quantity.label} in every row")
        if stated.is_text(quantity, cells):
            stated.texts.append(Text(f"{key}.{name}", quantity.name, quantity, cells, stated.turn, row_key))
            return
        values = tuple(
            None if raw is None else reader.attempt(row_key.format(number), convert, quantity, raw)
            for number, raw in enumerate(cells, 1)
        )
        if len(reader.faults) == before:
            stated.values[quantity.name] = values

    def _direct(self, prefix: str, table: Mapping[str, Any]) -> None:
        registry = self.reader.registry
        for name, raw in table.items():
            group, dot, bare = (prefix + name).rpartition(".")
            known, unit = (bare not in registry.quantities and in_other_unit(bare, registry.quantities)) or (bare, "")
            if isinstance(raw, Mapping) and not prefix and name not in registry.quantities:
                self._direct(f"{name}.", raw)
            elif found := by_name(registry, group + dot + known):
                raw = with_unit(raw, unit, found[1])
                self.stated.state(f"values.{prefix}{name}", key_of(group, known), found[1], raw)
            else:
                names = sorted(registry.quantities.keys() - _SET_BY_ENGINE)
                self.reader.unknown(f"values.{prefix}{name}", {f"values.{n}": registry.quantities[n] for n in names})
