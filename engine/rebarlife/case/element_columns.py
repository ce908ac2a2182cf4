"""Many elements held as columns, which are far quicker to send, to sort and to lay out as arrays than objects are."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from operator import attrgetter

import attrs
from attrs import frozen

from rebarlife.case.model import Element, Structure
from rebarlife.rules.arrays import Array
from rebarlife.rules.coded import Coded

FIELDS = tuple(item.name for item in attrs.fields(Element) if item.name not in ("values", "typed"))
_OF_STRUCTURE = {f"structure.{item.name}": item.name for item in attrs.fields(Structure)}


@frozen(eq=False)
class ElementColumns:
    """Every column has an entry for each element. `Element.typed` is not kept.

    Attributes:
        fields: Those of `Element` by their names, those of its `Structure` as `structure.id` and so on, and
            whatever else is known of each element.
        values: By the keys of `Element.values`, with None where an element does not state one.
    """

    fields: Mapping[str, Coded]
    values: Mapping[str, Coded]

    @classmethod
    def of(cls, elements: Sequence[Element], structures: Sequence[Structure]) -> "ElementColumns":
        """Each element is of the structure at its own place."""
        keys = dict.fromkeys(chain.from_iterable(element.values for element in elements))
        values = {key: Coded.shared([element.values.get(key) for element in elements]) for key in keys}
        return cls(element_fields(elements) | structure_fields(Coded.shared(structures)), values)

    @classmethod
    def joined(cls, parts: Sequence["ElementColumns"]) -> "ElementColumns":
        if len(parts) == 1:
            return parts[0]
        keys = dict.fromkeys(chain.from_iterable(part.values for part in parts))
        unstated = [(part.values, Coded.same(None, len(part))) for part in parts]
        return cls(
            {name: Coded.joined([part.fields[name] for part in parts]) for name in parts[0].fields},
            {key: Coded.joined([values.get(key, none) for values, none in unstated]) for key in keys},
        )

    def __len__(self) -> int:
        return len(self.fields["id"])

    def beside(self, **further: Coded) -> "ElementColumns":
        return ElementColumns({**self.fields, **further}, self.values)

    def elements(self, rows: Array | list[int] | slice = slice(None)) -> Iterator[Element]:
        """The values of each are sorted by key, so that their order owes nothing to its neighbours."""
        keys = sorted(self.values)
        columns = (*(self.fields[name] for name in FIELDS), *(self.values[key] for key in keys))
        for cells in zip(*(column[rows].tolist() for column in columns), strict=True):
            values = {key: cell for key, cell in zip(keys, cells[len(FIELDS) :], strict=True) if cell is not None}
            yield Element(**dict(zip(FIELDS, cells, strict=False)), values=values)

    def structures(self) -> Iterator[Structure]:
        """That of each element."""
        rows = Coded.of(zip(*(self.fields[name].tolist() for name in _OF_STRUCTURE), strict=True))
        return iter(rows.map(lambda row: Structure(**dict(zip(_OF_STRUCTURE.values(), row, strict=True)))).tolist())

    def take(self, rows: Array | slice) -> "ElementColumns":
        """Some of the elements, without the keys that none of them states."""
        values = ((key, column[rows].in_use()) for key, column in self.values.items())
        return ElementColumns(
            {name: column[rows].in_use() for name, column in self.fields.items()},
            {key: column for key, column in values if any(value is not None for value in column.values)},
        )


def element_fields(elements: Sequence[Element]) -> dict[str, Coded]:
    return {name: Coded.shared(list(map(attrgetter(name), elements))) for name in FIELDS}


def structure_fields(structures: Coded) -> dict[str, Coded]:
    return {key: structures.map(attrgetter(name)).distinct() for key, name in _OF_STRUCTURE.items()}
