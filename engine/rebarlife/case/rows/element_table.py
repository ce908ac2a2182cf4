"""A table of elements: one pass over the whole file, and then its rows in chunks."""

import math
import pickle
from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from rebarlife.case.faults import BadValue, Fault, suggest
from rebarlife.case.layout import DEFAULTS_ID, layout_of
from rebarlife.case.rows.block import Block
from rebarlife.case.rows.chunk import Chunk, Stated, is_of_the_case, owners_of
from rebarlife.case.rows.header import Header, RowReader
from rebarlife.case.rows.headings import ELEMENT, STRUCTURE_ID, element_headings
from rebarlife.case.rows.parsing import Run, pickled_blocks
from rebarlife.case.rows.readings import ListRow, Use
from rebarlife.case.rows.sorting import Contents, holds_readings
from rebarlife.case.sheets.sheet import Line, Sheet
from rebarlife.case.values import spelling
from rebarlife.case.versions import check_not_newer
from rebarlife.rules.coded import Coded, alike
from rebarlife.rules.registry import Registry

_MOST_STATEMENTS = 20


class ElementTable:
    """Everything that needs the whole file is settled here, so that no row's reading depends on its chunk.

    Attributes:
        size: The number of rows.
        faults: Those of the file as a whole, such as an unknown column.
        notices: What its author should know about how it was read.
        uses: The files of readings that its rows name.
    """

    def __init__(
        self, path: Path, sheets: list[Sheet], contents: Contents, registry: Registry, notices: list[str], run: Run
    ) -> None:
        self.path, self.sheets, self.contents = path, sheets, contents
        self._refuse_newer_format()
        self.size = 0
        self._readers = [RowReader(header, element_headings(registry)) for _, header in contents.elements]
        self._kept = [
            (index, block)
            for index, (sheet, header) in enumerate(contents.elements)
            for block in pickled_blocks(sheet, header, run)
        ]
        # For each structure, its first row and those later ones that state it differently.
        self._statements: dict[str, list[tuple[int, int, tuple[Any, ...]]]] = {}
        self._first_use: dict[int, int] = {}
        self._repeats: list[dict[int, str]] = [{} for _ in self._readers]
        self._homes: dict[str, list[str]] = {entry.element: [] for _, entry in contents.lists}
        self._liked: set[tuple[str, str]] = set()
        self._patterns: dict[str, dict[str, tuple[Header, Line]]] = {}
        self.owners: dict[str, None] = {}
        self._named_sheets: set[str] = set()
        self.uses: list[Use] = []
        self.sole_structure = self._sole_structure()
        for index, header, block in self._blocks():
            self._survey(index, block)
            self._note_files(header, block, layout_of(registry).rows)
        self._first_use.clear()
        self._find_liked()
        self._lists = self._tie_lists()
        self.notices = (*notices, *self._unread_sheets(registry))
        self.faults = tuple(contents.faults)

    @property
    def structure_ids(self) -> list[str]:
        """Of the rows that have an id: a row of totals is no structure."""
        return [name for name in self.owners if name]

    def chunks(self, size: int, only: Collection[str] | None = None) -> Iterator[Chunk]:
        """At most `size` rows each, in the order of the file. `only` names the structures wanted."""
        for index, header, block in self._blocks():
            if only is not None:
                block = block[self._owners(header, block).where(only.__contains__)]
            if self._patterns:
                block = block[~block.texts(header.keys.get("id")).among(DEFAULTS_ID)]
            for rows in np.array_split(np.arange(len(block)), math.ceil(len(block) / size)) if block else ():
                yield self._chunk(index, header, block[rows])

    def _chunk(self, index: int, header: Header, rows: Block) -> Chunk:
        owners, repeats = self._owners(header, rows), self._repeats[index]
        ids = list(zip(owners.tolist(), rows.texts(header.keys.get("id")).tolist(), strict=True)) if self._lists else []
        patterns = {name: self._patterns[name] for name in self._patterns.keys() & {"", *owners.values}}
        ids += [(owner, name) for owner, named in patterns.items() for name in named]
        return Chunk(
            header,
            rows,
            self.sole_structure,
            {name: self._stated(name) for name in owners.values},
            {key: self._lists[key] for key in ids if key in self._lists},
            {row: repeats[row] for row in filter(repeats.__contains__, rows.numbers.tolist())},
            patterns,
        )

    def _blocks(self) -> Iterator[tuple[int, Header, Block]]:
        """Each with the index of its sheet."""
        return ((index, self._readers[index].header, pickle.loads(block)) for index, block in self._kept)

    def _owners(self, header: Header, block: Block) -> Coded:
        return owners_of(header, block, self.sole_structure)

    def _sole_structure(self) -> str:
        """The file's one structure, or nothing if it names several or none."""
        names = {*self.contents.structures, self.contents.settings.get(STRUCTURE_ID, ("", ""))[0] or ""} - {""}
        for _, header, block in self._blocks():
            names.update(filter(None, block.texts(header.keys.get(STRUCTURE_ID)).values))
            if len(names) > 1:
                return ""
        return names.pop() if len(names) == 1 else ""

    def _survey(self, index: int, block: Block) -> None:
        header = self._readers[index].header
        self._readers[index].learn(block)
        self.size += len(block)
        owners, names = self._owners(header, block), block.texts(header.keys.get("id"))
        if "like" in header.keys:
            self._liked.update(zip(owners.tolist(), block.texts(header.keys["like"]).tolist(), strict=True))
        for key in (key for key in header.keys if key.endswith(".sheet")):
            self._named_sheets.update(map(spelling, block.texts(header.keys[key]).values))
        for row in np.flatnonzero(names.among(DEFAULTS_ID)).tolist():
            self._note_defaults(owners.at(row), header, block.line(row))
        self.owners |= dict.fromkeys(owners[~names.among(DEFAULTS_ID, "")].tolist())
        self._note_statements(index, block, owners)
        self._note_ids(index, block, owners, names)

    def _note_statements(self, index: int, block: Block, owners: Coded) -> None:
        keys = self._readers[index].header.keys
        columns = [owners, *(block.column(column) for key, column in keys.items() if is_of_the_case(key))]
        firsts = np.sort(alike(len(block), (column.codes for column in columns))[1])
        rows = zip(*(column[firsts].tolist() for column in columns), strict=True)
        for number, cells in zip(block.numbers[firsts].tolist(), rows, strict=True):
            earlier, stated = self._statements.setdefault(cells[0], []), cells[1:]
            if len(earlier) < _MOST_STATEMENTS and all(item[0] != index or item[2] != stated for item in earlier):
                earlier.append((index, number, stated))

    def _note_ids(self, index: int, block: Block, owners: Coded, names: Coded) -> None:
        """A hash for the two ids, and one number for the sheet and row, keep a million rows small."""
        sheets = len(self._readers)
        hashes, places = map(hash, zip(owners.tolist(), names.tolist(), strict=True)), block.numbers * sheets + index
        firsts = np.fromiter(map(self._first_use.setdefault, hashes, places.tolist()), int)
        repeated = (firsts != places) & names.where(bool) & owners.where(bool)
        for number, first in zip(block.numbers[repeated].tolist(), firsts[repeated].tolist(), strict=True):
            self._repeats[index][number] = self._readers[first % sheets].header.sheet_name.place(first // sheets)
        for row in np.flatnonzero(~repeated & names.where(self._homes.__contains__)).tolist():
            self._homes[names.at(row)].append(owners.at(row))

    def _note_defaults(self, owner: str, header: Header, line: Line) -> None:
        """A row of defaults is no element. One that names no structure holds for them all."""
        self.size -= 1
        first, (row, _) = self._patterns.setdefault(owner, {}).setdefault(DEFAULTS_ID, (header, line))
        if first is not header or row != line[0]:
            cause, fix = f"defaults are also given in {first.sheet_name.place(row)}", "Keep one row of defaults"
            self.contents.faults.append(Fault(header.sheet_name.file, header.place(line[0], "id"), "id", cause, fix))

    def _find_liked(self) -> None:
        """Keep the rows that others are like, so that any chunk can be given them."""
        for _, header, block in self._blocks() if any(name for _, name in self._liked) else ():
            ids = zip(self._owners(header, block).tolist(), block.texts(header.keys.get("id")).tolist(), strict=True)
            for row, (owner, name) in enumerate(ids):
                if name and (owner, name) in self._liked:
                    self._patterns.setdefault(owner, {}).setdefault(name, (header, block.line(row)))
        self._liked.clear()

    def _note_files(self, header: Header, block: Block, lists: Iterable[str]) -> None:
        for name in (name for name in lists if f"{name}.file" in header.keys):
            columns = [block.texts(header.keys.get(key)) for key in ("id", f"{name}.file", f"{name}.sheet")]
            rows = zip(*(column.tolist() for column in (self._owners(header, block), *columns)), strict=True)
            for owner, element, file, sheet in rows:
                if file and element != DEFAULTS_ID:
                    self.uses.append((name, {"file": file} | ({"sheet": sheet} if sheet else {}), owner, element))

    def _stated(self, name: str) -> Stated:
        """For each key, the first cell of the structure that gives it soundly."""
        settings = self.contents.settings
        own = settings.get(STRUCTURE_ID, (None, ""))[0] in (None, name)
        found = {key: item for key, item in settings.items() if own or not key.startswith("structure.")}
        found |= self.contents.structures.get(name, {})
        for index, row, cells in self._statements[name] if name else ():
            reader = self._readers[index]
            for key, cell in zip(filter(is_of_the_case, reader.columns), cells, strict=True):
                value, first = reader.read(key, cell), found.get(key, (None, ""))[0]
                mends = isinstance(first, BadValue) and not isinstance(value, BadValue)
                if key not in found or (value is not None and (first is None or mends)):
                    found[key] = value, reader.header.place(row, key)
        if for_all := self._patterns.get("", {}).get(DEFAULTS_ID):
            header, (row, defaults) = for_all
            reader = next(reader for reader in self._readers if reader.header is header)
            for key, value in reader.values(defaults).items():
                if is_of_the_case(key) and found.get(key, (None, ""))[0] is None:
                    found[key] = value, header.place(row, key)
        if name and found.get(STRUCTURE_ID, (None, ""))[0] is None:
            found[STRUCTURE_ID] = name, ""
        return found

    def _tie_lists(self) -> dict[tuple[str, str], dict[str, list[ListRow]]]:
        tied: dict[tuple[str, str], dict[str, list[ListRow]]] = {}
        for name, entry in self.contents.lists:
            owners = [owner for owner in self._homes[entry.element] if entry.structure in ("", owner)]
            if len(owners) == 1:
                tied.setdefault((owners[0], entry.element), {}).setdefault(name, []).append(entry)
                continue
            cause = f'{"several structures have an" if owners else "there is no"} element "{entry.element}"'
            fix = f"Add a column {STRUCTURE_ID}" if owners else self._near_id(entry.element)
            self.contents.faults.append(Fault(entry.sheet_name.file, entry.place(ELEMENT), ELEMENT, cause, fix))
        return tied

    def _unread_sheets(self, registry: Registry) -> list[str]:
        """Readings that belong to no element are a fault. Any other sheet gets a notice."""
        notices = []
        for sheet in self.contents.others:
            file, place = sheet.name.file, sheet.name.place()
            if spelling(sheet.name.sheet) in self._named_sheets:
                continue
            if name := holds_readings(sheet, registry):
                fix = f"Name the sheet in an element's column {name}.sheet, or put # before its name to leave it out"
                self.contents.faults.append(Fault(file, place, "", "these readings belong to no element", fix))
            else:
                notices.append(f"{file}, {place}: not read. Put # before its name if that is meant.")
        return notices

    def _near_id(self, name: str) -> str:
        ids = [
            header.text(cells, "id")
            for sheet, header in self.contents.elements
            for _, cells in islice(header.lines(sheet), 200)
        ]
        return suggest(
            name, (other for other in ids if other != name), otherwise="Give the id of one, or remove the row"
        )

    def _refuse_newer_format(self) -> None:
        """A newer form may have columns that this release does not know, so nothing else is worth saying."""
        number, place = self.contents.settings.get("format", (None, ""))
        check_not_newer(str(self.path), place, number)
