"""Finding a sheet's header among its first rows, and reading the rows under it."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from attrs import define, evolve, field

from rebarlife.case.faults import BadValue, Fault
from rebarlife.case.rows.block import Block
from rebarlife.case.rows.cells import NOT_STATED, Habits, as_text
from rebarlife.case.rows.headings import Headings, MatchedHeading
from rebarlife.case.sheets.sheet import Line, Sheet, SheetName, is_blank
from rebarlife.case.typed_units import fits, unit_named
from rebarlife.case.values import shown
from rebarlife.rules.arrays import Array
from rebarlife.rules.quantity import NUMERIC
from rebarlife.rules.units import is_unit, unit_spelling

_NO_UNITS = ("unit", "units", "no.", "nr", "pcs", "date", "year", "yes/no", "text")


@define
class Header:
    """What a sheet's columns are. It holds only plain data, so that it can be sent to another process.

    Attributes:
        row: The last row of the header; the data follow it.
        keys: The index of each column that is read.
        left_out: Columns whose heading starts with #, or has been refused already.
        cells: The headings as they stand.
        width: The cells that a row may have.
        habits: Of each column.
        units: Of the columns for which a heading, a row of units or a title states one.
    """

    sheet_name: SheetName
    row: int
    keys: dict[str, int]
    left_out: set[int]
    cells: list[Any]
    width: int
    habits: dict[str, Habits]
    faults: list[Fault]
    units: dict[str, str] = field(factory=dict)

    def place(self, row: int, key: str = "") -> str:
        return self.sheet_name.place(row, self.keys.get(key))

    def lines(self, sheet: Sheet) -> Iterator[Line]:
        """The rows of data. The header may be repeated among them, and a row of dashes says nothing."""
        return (
            line
            for line in sheet.lines()
            if line[0] > self.row and line[1] != self.cells and not NOT_STATED.issuperset(map(as_text, line[1]))
        )

    def habits_of(self, key: str) -> Habits:
        """The column's own, or where it shows none, those of the whole sheet."""
        own, every = self.habits.get(key, Habits()), self.habits.values()
        return Habits(
            own.marks or frozenset(mark for habits in every for mark in habits.marks),
            own.orders or frozenset(order for habits in every for order in habits.orders),
            self.sheet_name.delimiter == ",",
        )

    def text(self, cells: Sequence[Any], key: str) -> str:
        index = self.keys.get(key, len(cells))
        return as_text(cells[index]) if index < len(cells) else ""


def find_header(sheet_name: SheetName, top: Sequence[Line], headings: Headings) -> Header | None:
    """The row with the most known headings, so that titles and labels above it do no harm."""

    def known(line: Line) -> int:
        texts = {cell.strip() for cell in line[1] if isinstance(cell, str) and any(map(str.isalpha, cell))}
        keys = {column.key for column in map(headings.find, texts) if column}
        bare = {unit_spelling(text) for text in texts} & headings.stems.keys()
        return len(keys | bare) if len(keys | bare) > 1 else len(keys)

    best = max(reversed(top), key=known, default=None)
    if best is None or not known(best):
        return None
    row, cells = next(line for line in top if line[1] == best[1])
    following = [line for line in top if line[0] > row]
    width = max(len(cells), min((len(line[1]) for line in following), default=0))
    header = Header(sheet_name, row, {}, set(), cells, width, {}, [])
    units = _row_of_units(cells, following[0][1], headings) if following else {}
    title = "; ".join(cell for number, line in top if number < row for cell in line if isinstance(cell, str) and cell)
    for index, heading in enumerate(map(as_text, cells)):
        if heading.startswith("#"):
            header.left_out.add(index)
        elif heading:
            _add_column(header, index, heading, units.get(index, ""), title, headings)
    if units:
        header.row = following[0][0]
    return header


def _add_column(header: Header, index: int, heading: str, unit: str, title: str, headings: Headings) -> None:
    try:
        column = _column(heading, unit, title, headings)
        if header.keys.setdefault(column.key, index) != index:
            raise BadValue(f"{column.key} is also in {header.place(0, column.key)}", "Keep one of the two columns")
    except BadValue as bad:
        header.left_out.add(index)
        header.faults.append(
            Fault(header.sheet_name.file, header.sheet_name.place(header.row, index), heading[:80], *bad.args)
        )
    else:
        if column.unit:
            header.units[column.key] = column.unit


def _column(heading: str, unit: str, title: str, headings: Headings) -> MatchedHeading:
    """The nearest statement of a unit holds: that in the row of units, in the heading, or in a title."""
    if column := headings.find(heading):
        if not unit or column.quantity.kind != "number" or unit_spelling(unit) == unit_spelling(column.quantity.unit):
            return column
        if not fits(unit, column.quantity):
            cause = f"the {column.quantity.label} cannot be given in {unit}, which stands under it"
            raise BadValue(cause, f"Give it in {column.quantity.unit or 'bare numbers'}")
        return evolve(column, unit=unit)
    if not unit and (keys := headings.keys_named(heading)):
        unit = unit_named(title, headings.columns[keys[0]].quantity)
    in_full = f"{heading} ({unit})" if unit else heading
    if column := headings.find(in_full):
        return column
    raise headings.objection(in_full)


def _row_of_units(above: Sequence[Any], cells: Sequence[Any], headings: Headings) -> dict[int, str]:
    """By column, the units in the row under the headings; nothing if that is a row of data."""
    units: dict[int, str] = {}
    for index, (heading, cell) in enumerate(zip(map(as_text, above), map(as_text, cells), strict=False)):
        unit = cell[1:-1].strip() if cell[:1] in ("(", "[") and cell[-1:] in (")", "]") else cell
        if not heading or heading.startswith("#") or not unit.strip("-–"):
            continue
        column = headings.find(heading) or headings.find(f"{heading} ({unit})")
        if column is None:
            units |= {index: unit} if is_unit(unit) else {}
        elif column.quantity.kind in NUMERIC and (is_unit(unit) or fits(unit, column.quantity)):
            units[index] = unit
        elif unit.lower() not in _NO_UNITS:
            return {}
    return units


def column_of(headings: Headings, key: str) -> MatchedHeading:
    column = headings.find(key)
    if column is None:
        raise LookupError(f"the column {key} needs a plugin that this process has not loaded")
    return column


class RowReader:
    """Reads the cells of one sheet. Each distinct value of a column is worked out once."""

    def __init__(self, header: Header, headings: Headings) -> None:
        self.header = header
        self.columns = {key: evolve(column_of(headings, key), unit=header.units.get(key, "")) for key in header.keys}
        self._known: dict[str, dict[Any, Any]] = {key: {"": None} for key in header.keys}
        self._unheaded = sorted(set(range(header.width)) - set(header.keys.values()) - header.left_out)

    def learn(self, block: Block) -> None:
        """Note how these rows write numbers and dates. All rows must be seen before any is read."""
        for key, index in self.header.keys.items():
            if not (column := self.columns[key]).series:
                self.header.habits.setdefault(key, Habits()).learn(column.quantity, block.column(index).values)

    @cached_property
    def _habits(self) -> dict[str, Habits]:
        return {key: self.header.habits_of(key) for key in self.columns}

    def read(self, key: str, cell: Any) -> Any:
        if type(cell) is not str and type(cell) is not float:
            return self.columns[key].read(cell, self._habits[key])
        if cell not in (known := self._known[key]):
            known[cell] = self.columns[key].read(cell, self._habits[key])
        return known[cell]

    def values(self, cells: Sequence[Any], only: Sequence[str] | None = None) -> dict[str, Any]:
        """By key, without the empty cells."""
        found, keys = {}, self.header.keys
        for key in keys if only is None else only:
            cell = cells[index] if (index := keys[key]) < len(cells) else ""
            if cell != "" and (value := self.read(key, cell)) is not None:
                found[key] = value
        return found

    def stray_rows(self, block: Block) -> Array:
        """A mask of the rows that have `strays`."""
        found = block.lengths > self.header.width
        for index in self._unheaded:
            found |= ~block.column(index).where(is_blank)
        found[found] = [bool(self.strays(*line)) for line in block[found]]
        return found

    def strays(self, row: int, cells: Sequence[Any]) -> list[Fault]:
        """The fault of a row that has cells under no heading."""
        sheet_name, width = self.header.sheet_name, self.header.width
        if len(cells) <= width and not self._unheaded:
            return []
        if sheet_name.delimiter == "," and len(cells) > width:
            cause = f"the row has {len(cells)} cells, and the header {width}"
            return [
                Fault(sheet_name.file, sheet_name.place(row), "", cause, "Put quotes around a cell that holds a comma")
            ]
        for index in (*self._unheaded, *range(width, len(cells))):
            if index < len(cells) and not is_blank(cells[index]):
                cause, fix = f"{shown(cells[index])} stands under no heading", "Give its column a heading, or clear it"
                return [Fault(sheet_name.file, sheet_name.place(row, index), "", cause, fix)]
        return []
