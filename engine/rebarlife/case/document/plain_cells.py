"""Reading the columns of a chunk, each distinct cell once. A plain cell gives one value whatever stands beside it."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np

from rebarlife.case.document.nesting import nested
from rebarlife.case.document.reader import Reader
from rebarlife.case.document.statements import Statements
from rebarlife.case.document.tables import TableReader
from rebarlife.case.faults import BadValue
from rebarlife.case.layout import keys_of
from rebarlife.case.model import Element
from rebarlife.case.rows.block import Block
from rebarlife.case.rows.chunk import is_of_the_case
from rebarlife.case.rows.header import RowReader
from rebarlife.case.values import convert_all
from rebarlife.rules.arrays import Array
from rebarlife.rules.coded import Coded
from rebarlife.rules.quantity import Quantity

_EMPTY, _PLAIN, _ALONE, _OTHERS = range(4)
"""The forms of a cell. Any other cell has a form of its own, and is only like an equal one."""
_OWN_FIELDS = tuple(name for name in keys_of(Element) if name not in ("type", "like"))


class PlainCells:
    """`shared` holds the values that the rows take from their structures.

    Attributes:
        fields, values: What the plain cells give, by the name of an element's field or of a quantity; else None.
        forms: For each column a number a row, which is equal for cells that are read in the same way.
        alone: A mask of the rows that hold a list or name a file. Those are looked up by the element's id.
    """

    def __init__(self, rows: Block, cells: RowReader, reader: Reader, shared: Mapping[str, Coded]) -> None:
        self._reader = reader
        self.fields: dict[str, Coded] = {}
        self.values = dict(shared)
        self.forms: list[Array] = []
        self.alone = np.zeros(len(rows), bool)
        for key, index in cells.header.keys.items():
            if not is_of_the_case(key):
                self._add(key, rows.column(index).map(partial(cells.read, key)))

    def _add(self, key: str, raws: Coded) -> None:
        listed = key.partition(".")[0].rstrip("0123456789") in self._reader.layout.lists
        home, name, quantity = self._target(key, () if listed else raws.values)
        forms = np.full(len(raws.values), _PLAIN)
        values = raws.map(partial(_plain, quantity))
        for code, (raw, value) in enumerate(zip(raws.values, values.values, strict=True)):
            if raw is None:
                forms[code] = _EMPTY
            elif value is None:
                forms[code] = _ALONE if listed or isinstance(raw, Mapping) else _OTHERS + code
        if quantity:
            home[name] = values
        self.forms.append(forms.astype(np.min_scalar_type(forms.max())).take(raws.codes))
        self.alone |= self.forms[-1] == _ALONE

    def _target(self, key: str, raws: Iterable[Any]) -> tuple[dict[str, Coded], str, Quantity | None]:
        """Where a column's plain values go, and their quantity: found by stating one of its cells on its own."""
        reader = self._reader
        if key in _OWN_FIELDS:
            return self.fields, key, keys_of(Element)[key]
        if (raw := next((raw for raw in raws if raw is not None), None)) is not None:
            stated, reader.faults = Statements(reader, {}), []
            TableReader(stated).read(nested(reader, {key: raw}, takes_from_others=True))
            if len(stated.keys) == 1 and (name := next(iter(stated.keys))) not in self.values:
                quantity = reader.registry.quantities[name.rpartition(".")[2]]
                if quantity.kind != "text" or quantity.name not in reader.layout.notations:
                    return self.values, name, quantity
        return {}, "", None


def _plain(quantity: Quantity | None, raw: Any) -> Any:
    """The value of a cell that needs neither a notation nor a message; else None."""
    if quantity is None or raw is None or isinstance(raw, dict):
        return None
    try:
        value = convert_all(quantity, raw)
    except BadValue:
        return None
    return None if value == "" else value
