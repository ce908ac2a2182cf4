"""Strict JSON that a person can read: a line for each key, but one line for a list of numbers or a recorded value."""

import json
import math
from functools import cache
from typing import Any

from attrs import fields

from rebarlife.rules.record import Entry

_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
_NESTED = (dict, list, tuple, Entry)
_ENTRY_FIELDS = [item.name for item in fields(Entry)]


def json_text(document: Any) -> str:
    """`document` is plain data, but may hold `Entry` objects. A result has many, and most of them several times."""
    writer = _Writer()
    writer.write(document, "\n")
    return "".join(writer.parts)


class _Writer:
    """The text is joined once, since that of a large case would otherwise be copied at every depth."""

    def __init__(self) -> None:
        self.parts: list[str] = []
        self._quoted = cache(_line)
        self._entries: dict[int, str] = {}

    def write(self, item: Any, indent: str) -> None:
        kind, inner, add = type(item), indent + " ", self.parts.append
        if kind is dict and item:
            mark, later = "{" + inner, "," + inner
            for key, value in item.items():
                add(f"{mark}{self._quoted(str(key))}: ")
                self.write(value, inner)
                mark = later
            add(indent + "}")
        elif kind in (list, tuple) and item and type(item[0]) in _NESTED:
            mark, later = "[" + inner, "," + inner
            for value in item:
                add(mark)
                if known := self._entries.get(id(value)):
                    add(known)
                else:
                    self.write(value, inner)
                mark = later
            add(indent + "]")
        elif kind is Entry:
            pairs = [f'"{name}": {self._flat(getattr(item, name))}' for name in _ENTRY_FIELDS]
            add(self._entries.setdefault(id(item), f"{{{', '.join(pairs)}}}"))
        else:
            add(self._flat(item))

    def _flat(self, item: Any) -> str:
        if type(item) is str:
            return self._quoted(item)
        return repr(item) if type(item) is float and math.isfinite(item) else _line(item)
