"""Strict JSON that a person can read: a line for each key, but one line for a list of numbers or a recorded value."""

import json
import math
from functools import cache
from typing import Any

from attrs import fields

from rebarlife.rules.ledger import Calculation, Entry

RECORDED = (Calculation, Entry)
"""A result holds very many of these, so they are written as they are, without being made plain data first."""
_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
_NESTED = (dict, list, tuple, *RECORDED)
_ENTRY_FIELDS, _CALCULATION_FIELDS = ([item.name for item in fields(kind)] for kind in (Entry, Calculation))


def json_text(document: Any) -> str:
    """`document` is plain data, but may hold `RECORDED` objects."""
    writer = _Writer()
    writer.write(document, "\n")
    return "".join(writer.parts)


class _Writer:
    """The text is joined once, since that of a large case would otherwise be copied at every depth."""

    def __init__(self) -> None:
        self.parts: list[str] = []
        self._quoted = cache(_line)
        # Most of what is recorded is met several times.
        self._entries: dict[int, str] = {}
        self._calculations: dict[tuple[int, str], str] = {}

    def write(self, item: Any, indent: str) -> None:
        kind, inner, add = type(item), indent + " ", self.parts.append
        if kind is Calculation:
            add(self._calculations.get((id(item), indent)) or self._calculation(item, indent))
        elif kind is dict and item:
            mark = "{"
            for key, value in item.items():
                if type(value) in _NESTED:
                    add(f"{mark}{inner}{self._quoted(str(key))}: ")
                    self.write(value, inner)
                else:
                    add(f"{mark}{inner}{self._quoted(str(key))}: {self._flat(value)}")
                mark = ","
            add(indent + "}")
        elif kind in (list, tuple) and item and type(item[0]) is Entry:
            lines = [self._entries.get(id(entry)) or self._entry(entry) for entry in item]
            add(f"[{inner}{f',{inner}'.join(lines)}{indent}]")
        elif kind in (list, tuple) and item and type(item[0]) in _NESTED:
            for place, value in enumerate(item):
                add(f"{',' if place else '['}{inner}")
                self.write(value, inner)
            add(indent + "]")
        else:
            add(self._entry(item) if kind is Entry else self._flat(item))

    def _calculation(self, calculation: Calculation, indent: str) -> str:
        start = len(self.parts)
        self.write({name: getattr(calculation, name) for name in _CALCULATION_FIELDS}, indent)
        text = self._calculations[id(calculation), indent] = "".join(self.parts[start:])
        del self.parts[start:]
        return text

    def _entry(self, entry: Entry) -> str:
        pairs = [f'"{name}": {self._flat(getattr(entry, name))}' for name in _ENTRY_FIELDS]
        return self._entries.setdefault(id(entry), f"{{{', '.join(pairs)}}}")

    def _flat(self, item: Any) -> str:
        kind = type(item)
        if kind is str or kind is bool or item is None:
            return self._quoted(item)
        return repr(item) if kind is float and math.isfinite(item) else _line(item)
