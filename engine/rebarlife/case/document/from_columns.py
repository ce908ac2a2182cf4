"""Reading many rows at once, to the same elements and faults as each gives alone.

Rows are alike if they fill the same cells, and differ only in plain ones. The first of them, their leader, is read
alone. The others take its element with their own values, unless a rule objects to those or one is not credible: then
they too are read alone. So every fault and warning is worded by the one reader.
"""

from collections import defaultdict
from collections.abc import Hashable
from operator import attrgetter, methodcaller
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rebarlife.case.document.from_rows import ChunkReader, ElementRow
from rebarlife.case.document.head import dates_of, files_named
from rebarlife.case.document.plain_cells import PlainCells
from rebarlife.case.document.reader import Reader
from rebarlife.case.element_columns import ElementColumns, element_fields, structure_fields
from rebarlife.case.model import Element, Structure
from rebarlife.case.rows.chunk import Chunk, owners_of
from rebarlife.rules.arrays import Array
from rebarlife.rules.batch import signature
from rebarlife.rules.coded import Coded, alike, combined, grouped, objects
from rebarlife.rules.credibility import doubtful_rows
from rebarlife.rules.objections import objected_rows
from rebarlife.rules.quantity import SET_ASIDE
from rebarlife.rules.registry import Registry

_NOBODY = -1


class _Owner(NamedTuple):
    """The sound structure of a row. `form` is equal for structures that give their elements the same but for dates."""

    structure: Structure | None
    files: tuple[Path, ...]
    form: Hashable


_UNSOUND = _Owner(None, (), None)


class _Leader(NamedTuple):
    """A sound row that was read alone. `fixed` holds the values that its plain cells do not give, None for none."""

    element: Element
    structure: Structure
    fixed: dict[str, Any]


class Read(NamedTuple):
    """What the rows of a chunk give.

    Attributes:
        elements: Of the sound rows, with the further fields `place` and `signature`.
        sound: Those rows, counted from 0 within the chunk.
        refused: The other rows, counted likewise.
        files: All that the rows name.
    """

    elements: ElementColumns
    sound: Array
    refused: dict[int, ElementRow]
    files: set[Path]


def read_columns(chunk: Chunk, registry: Registry) -> Read:
    return _ColumnReader(chunk, Reader(registry, Path(chunk.header.sheet_name.file))).whole()


class _ColumnReader:
    def __init__(self, chunk: Chunk, reader: Reader) -> None:
        self.chunk, self.reader, self.alone = chunk, reader, ChunkReader(chunk, reader)
        self.owner_ids = owners_of(chunk.header, chunk.rows, chunk.sole_structure)
        self.owners = self._owners()
        self.plain = PlainCells(chunk.rows, self.alone.cells, reader, _dates(self.owners))
        self.files = {file for owner in self.owners.values for file in owner.files}
        self.refused: dict[int, ElementRow] = {}
        self.leaders: list[_Leader] = []
        # For each row whether it was read alone, and the place of its leader, which is then the row itself.
        self.was_alone = np.zeros(len(chunk.rows), bool)
        self.leader_of = np.full(len(chunk.rows), _NOBODY)

    def whole(self) -> Read:
        waiting = self._alike()
        while waiting:
            waiting += self._follow(waiting.pop())
        self.leader_of[self._objected(np.flatnonzero((self.leader_of != _NOBODY) & ~self.was_alone))] = _NOBODY
        for row in np.flatnonzero((self.leader_of == _NOBODY) & ~self.was_alone).tolist():
            self._read_alone(row)
        sound = np.flatnonzero(self.leader_of != _NOBODY)
        return Read(self._elements(sound), sound, dict(sorted(self.refused.items())), self.files)

    def _owners(self) -> Coded:
        rows, keys = self.chunk.rows, self.chunk.header.keys
        codes, firsts = alike(len(rows), (rows.column(keys[key]).codes for key in self.alone.case_keys))
        return Coded(codes, objects(map(self._owner, self.owner_ids[firsts].tolist(), firsts.tolist())))

    def _owner(self, name: str, row: int) -> _Owner:
        if not name or not (found := self.alone.sound_head(name, *self.chunk.rows.line(row))):
            return _UNSOUND
        head, files = found
        if head.defaults is None or files_named(self.reader, head.defaults):
            return _UNSOUND
        given = {key: table for key, table in head.document.items() if key not in ("structure", "report")}
        return _Owner(head.structure, files, (repr(given), name if name in self.chunk.patterns else ""))

    def _alike(self) -> list[Array]:
        chunk, owners = self.chunk, self.owners.map(attrgetter("form")).distinct()
        apart = self.plain.alone | ~owners.given() | self.alone.cells.stray_rows(chunk.rows)
        apart |= np.isin(chunk.rows.numbers, list(chunk.repeats))
        if chunk.lists:
            names = chunk.rows.texts(chunk.header.keys.get("id"))
            apart |= combined(lambda *ids: ids, self.owner_ids, names).where(chunk.lists.__contains__)
        return grouped(np.flatnonzero(~apart), (owners.codes, *self.plain.forms))

    def _read_alone(self, row: int) -> _Leader | None:
        self.reader.consulted.clear()
        read = self.alone.row(*self.chunk.rows.line(row))
        self.was_alone[row] = True
        self.files.update(read.files)
        if not (read.element and read.structure):
            self.refused[row] = read
            return None
        values, plain = read.element.values, self._plain_values(row)
        fixed = {name: values.get(name) for name in {**values, **plain} if values.get(name) != plain.get(name)}
        self.leader_of[row] = len(self.leaders)
        self.leaders.append(_Leader(read.element, read.structure, fixed))
        return self.leaders[-1]

    def _plain_values(self, row: int) -> dict[str, Any]:
        return {name: value for name, column in self.plain.values.items() if (value := column.at(row)) is not None}

    def _follow(self, rows: Array) -> list[Array]:
        """Read the first sound row alone, to lead the rest. Returns the groups in which a notation may differ."""
        for count, first in enumerate(map(int, rows)):
            if (leader := self._read_alone(first)) and SET_ASIDE not in leader.element.values:
                rows = rows[count:]
                break
        else:
            return []
        deciding = self._plain_values(first).keys() & {*self.reader.consulted, *leader.fixed}
        groups = grouped(rows, (self.plain.values[name].codes for name in deciding)) if deciding else [rows]
        self.leader_of[next(group for group in groups if group[0] == first)] = self.leader_of[first]
        return [group for group in groups if group[0] != first]

    def _objected(self, rows: Array) -> list[int]:
        """Those that, with their own values in their leader's element, break a rule or hold something incredible."""
        elements, found = Coded(self.leader_of[rows], objects(leader.element for leader in self.leaders)), []
        kinds = elements.map(attrgetter("type", "groups")).distinct()
        for same in grouped(np.arange(len(rows)), [kinds.codes]):
            (kind, groups), values = kinds.at(same[0]), self._values(rows[same])
            keys = elements[same].in_use().map(lambda element: tuple(element.values)).distinct()
            objected = objected_rows(self.reader.registry, kind, keys, values, groups)
            found += rows[same][objected | doubtful_rows(self.reader.registry, kind, keys, values)].tolist()
        return found

    def _values(self, rows: Array) -> dict[str, Coded]:
        leaders = Coded(self.leader_of[rows], objects(self.leaders)).in_use()
        fixed: dict[str, dict[int, Any]] = defaultdict(dict)
        for place, leader in enumerate(leaders.values):
            for name, value in leader.fixed.items():
                fixed[name][place] = value
        values = {name: column[rows] for name, column in self.plain.values.items()}
        for name, by_leader in fixed.items():
            own = Coded.shared(list(map(by_leader.get, range(len(leaders.values)))))[leaders.codes]
            has_own = np.isin(leaders.codes, list(by_leader))
            values[name] = values[name].replaced(has_own, own) if name in values else own
        return values

    def _elements(self, rows: Array) -> ElementColumns:
        elements, led_by = [leader.element for leader in self.leaders], self.leader_of[rows]
        fields = {name: column[led_by] for name, column in element_fields(elements).items()}
        for name, column in self.plain.fields.items():
            fields[name] = fields[name].replaced(column[rows].given(), column[rows])
        of_leaders = Coded.shared([leader.structure for leader in self.leaders])[led_by]
        structures = self.owners[rows].map(attrgetter("structure")).replaced(self.was_alone[rows], of_leaders)
        return ElementColumns(fields | structure_fields(structures.in_use()), self._values(rows)).beside(
            place=Coded.each(map(self.chunk.header.sheet_name.place, self.chunk.rows.numbers[rows].tolist())),
            signature=Coded.of(map(signature, elements))[led_by],
        )


def _dates(owners: Coded) -> dict[str, Coded]:
    """The quantities that the rows take from their structures."""
    dates = owners.map(lambda owner: dates_of(owner.structure))
    names = next(filter(None, dates.values), ())
    return {name: dates.map(methodcaller("get", name)).distinct() for name in names}
