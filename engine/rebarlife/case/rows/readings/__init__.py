"""A sheet of readings as rows, however a laboratory or an instrument has laid it out.

`shape` says what a list's columns are for. `wording` and `columns` find a table's header, and `table` reads its rows;
`grid` reads a block of numbers. Both leave out the `margins`, know the `notation`, and end in `completing`.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any

from attrs import frozen

from rebarlife.case import limits
from rebarlife.case.faults import BadValue, CaseError, Fault, refusal
from rebarlife.case.rows.block import Block
from rebarlife.case.rows.cells import as_text
from rebarlife.case.rows.header import RowReader, find_header
from rebarlife.case.rows.headings import ELEMENT, STRUCTURE_ID, list_headings
from rebarlife.case.rows.readings import margins
from rebarlife.case.rows.readings.ambiguity import Ambiguous
from rebarlife.case.rows.readings.columns import ReadingsTable, find_table
from rebarlife.case.rows.readings.completing import complete, restore_signs
from rebarlife.case.rows.readings.grid import read_grid
from rebarlife.case.rows.readings.notation import Beyond, TraceAmount, number_in
from rebarlife.case.rows.readings.row import ListRow, Use
from rebarlife.case.rows.readings.shape import COLUMN, ROW, Shape, shape_of
from rebarlife.case.rows.readings.table import read_table
from rebarlife.case.rows.readings.wording import X, Y
from rebarlife.case.sheets.sheet import Line, Sheet, SheetName, is_blank
from rebarlife.rules.quantity import Quantity
from rebarlife.rules.registry import Registry

__all__ = ["ListRow", "Use", "header_of", "names_elements", "read_list", "read_numbers"]


@frozen
class _Turned(SheetName):
    """A sheet that is read with its rows as columns."""

    def place(self, row: int | None = None, column: int | None = None) -> str:
        return super().place(None if column is None else column + 1, None if row is None else row - 1)


def read_list(sheet: Sheet, name: str, registry: Registry) -> list[ListRow]:
    """The rows of the list `name`. Raises `CaseError` for faults of the sheet as a whole."""
    shape = shape_of(registry, name)
    entries = _readings(shape, sheet) if shape else _named_rows(sheet, name, registry)
    if faults := [entry for entry in entries if ELEMENT in entry.columns and not entry.element]:
        fix = "Give it in every row" if shape is None else "Give it in the first of its rows"
        raise CaseError(Fault(sheet.name.file, entry.place(ELEMENT), ELEMENT, "missing", fix) for entry in faults)
    return entries


def header_of(sheet: Sheet, name: str, registry: Registry) -> tuple[set[str], bool]:
    """What a sheet has columns for if it is read as the list `name`, and whether all its headings are known."""
    if shape := shape_of(registry, name):
        table = find_table(shape, sheet.name, sheet.top())
        keys = {*table.roles, *([shape.value] if table.several else [])} if table else set()
        return keys, bool(table and not table.faults and not table.has_other_kinds)
    header = find_header(sheet.name, sheet.top(), list_headings(registry, name))
    return (set(header.keys), not header.faults) if header else (set(), False)


def names_elements(sheet: Sheet, name: str, registry: Registry) -> bool:
    """Whether its rows say which element they are for."""
    return ELEMENT in header_of(sheet, name, registry)[0]


def read_numbers(sheet: Sheet, quantity: Quantity) -> tuple[list[Any], list[str]]:
    """One column of numbers, under a heading or none; and notices. Raises `CaseError`."""
    lines = _lines(sheet)
    entries, notices = read_grid(sheet.name, lines, "value", quantity)
    if quantity.bounds[0] < 0 and any(margins.is_negated(margins.text_of(cells)) for _, cells in lines):
        raise refusal(sheet.name.file, "the unit has a minus sign", "Give each number its own", sheet.name.place())
    if len({entry[COLUMN] for entry in entries}) > 1 and len({entry[ROW] for entry in entries}) > 1:
        fix = f"Keep only the column with the {quantity.label}"
        raise refusal(sheet.name.file, "there are several columns of numbers", fix, sheet.name.place())
    for entry in entries:
        if isinstance(beyond := entry["value"], Beyond):
            entry["value"] = beyond.fault
        if isinstance(trace := entry["value"], TraceAmount):
            entry["value"] = BadValue(f'"{trace.text}" is not a number', "Give a value that is on the safe side")
    if bad := [entry for entry in entries if isinstance(entry["value"], BadValue)]:
        raise CaseError(Fault(sheet.name.file, entry.place("value"), "", *entry["value"].args) for entry in bad)
    return [entry["value"] for entry in entries], notices


def _readings(shape: Shape, sheet: Sheet) -> list[ListRow]:
    lines = _lines(sheet)
    table = find_table(shape, sheet.name, lines)
    if not _is_sound(table) or (table and table.several):
        table = _turned(shape, sheet.name, lines) or table
    try:
        return _certain_readings(shape, sheet, lines, table)
    except Ambiguous as error:
        return _stand_ins(sheet.name, table, error.reason)


def _certain_readings(shape: Shape, sheet: Sheet, lines: list[Line], table: ReadingsTable | None) -> list[ListRow]:
    if _is_block(shape, table):
        around = [line for line in lines if sum(number_in(cell) is not None for cell in line[1]) < 2]
        entries, notices = read_grid(sheet.name, lines, shape.value, shape.columns[shape.value])
        for entry in () if shape.is_grid else entries:
            del entry[ROW], entry[COLUMN]
    elif table:
        around = [*table.margins, *table.header]
        entries, notices = read_table(table)
    else:
        raise _no_header(sheet, shape.name, list(shape.columns))
    entries, assumed = complete(shape, entries)
    wording = tuple(dict.fromkeys(filter(None, (sheet.name.sheet, *(margins.text_of(line[1]) for line in around)))))
    if shape.value and shape.columns[shape.value].bounds[0] < 0 and any(map(margins.is_negated, wording)):
        assumed += restore_signs(shape, entries)
    told = (*notices, *margins.notice(sheet.name, "read", assumed))
    for entry in entries:
        entry.notices, entry.wording = told, wording
    return entries


def _stand_ins(sheet: SheetName, table: ReadingsTable | None, doubt: str) -> list[ListRow]:
    """An empty row that bears the doubt, for each element that the sheet names or else for any that names the sheet."""
    columns = {key: table.roles[key] for key in (STRUCTURE_ID, ELEMENT) if table and key in table.roles}
    names: dict[str, str] = {}
    found: dict[tuple[str, ...], ListRow] = {}
    for row, cells in table.body if table and columns else ():
        if not any(map(margins.statistic, cells)):
            names |= {key: text for key, n in columns.items() if n < len(cells) and (text := as_text(cells[n]))}
            found.setdefault(tuple(names.values()), ListRow(names, sheet, row, {}))
    entries = list(found.values()) or [ListRow({}, sheet, 1, {})]
    for entry in entries:
        entry.doubt = doubt
    return entries


def _is_sound(table: ReadingsTable | None) -> bool:
    return bool(table and table.body and not table.faults and not table.lacking)


def _is_block(shape: Shape, table: ReadingsTable | None) -> bool:
    """Whether a sheet is a block of numbers. For a list that is no grid, its title must say of what."""
    if table is None or shape.required != {shape.value}:
        return shape.is_grid
    if table.understood > 1 or (table.unread and len(table.faults) == 1):
        return shape.is_grid and not _lists_points(table)
    widths = sorted(sum(number_in(cell) is not None for cell in cells) for _, cells in table.body[:50])
    wide = bool(widths) and widths[len(widths) // 2] > (1 if shape.is_grid else 2)
    return (wide and shape.value in table.roles) or (shape.is_grid and not _is_sound(table))


def _lists_points(table: ReadingsTable) -> bool:
    """Whether the headings are those of a list. The letters over a wide grid also reach X and Y."""
    roles = table.roles.keys()
    has_places = {X, Y} <= roles and len(table.faults) < 3 and "" not in table.unread.values()
    labelled = bool(table.unread) and table.understood + len(table.faults) == 2
    return has_places or labelled or {ROW, COLUMN} <= roles or bool(roles & {table.shape.value, ELEMENT})


def _turned(shape: Shape, sheet: SheetName, lines: Sequence[Line]) -> ReadingsTable | None:
    """The table whose headings run down the first column, if there is one."""
    if len(lines) > limits.ROWS_ABOVE_HEADER:
        return None
    rows = {row: cells for row, cells in lines if sum(not is_blank(cell) for cell in cells) > 1}
    if not rows or max(rows) > limits.COLUMNS:
        return None
    columns = zip_longest(*(rows.get(row, []) for row in range(1, max(rows) + 1)), fillvalue="")
    turned = [(number, list(cells)) for number, cells in enumerate(columns, 1) if not all(map(is_blank, cells))]
    table = find_table(shape, _Turned(sheet.file, sheet.sheet, sheet.delimiter), turned)
    if table is None or table.header[0] != turned[0] or shape.value not in table.roles or not _is_sound(table):
        return None
    table.margins += [(0, cells) for row, cells in lines if row not in rows]
    return table


def _named_rows(sheet: Sheet, name: str, registry: Registry) -> list[ListRow]:
    """Load cases, photos and the like, in which every row is taken as it stands."""
    headings = list_headings(registry, name)
    header = find_header(sheet.name, sheet.top(), headings)
    if header is None:
        raise _no_header(sheet, name, [key for key in headings.columns if key not in (ELEMENT, STRUCTURE_ID)])
    reader, lines = RowReader(header, headings), _within_limit(sheet, header.lines(sheet))
    reader.learn(Block.of(lines, sheet.name))
    if faults := header.faults + [fault for line in lines for fault in reader.strays(*line)]:
        raise CaseError(faults)
    entries = (ListRow(reader.values(cells), sheet.name, row, header.keys) for row, cells in lines)
    return [entry for entry in entries if entry]


def _no_header(sheet: Sheet, name: str, keys: Sequence[str]) -> CaseError:
    fix = f"Put these headings above the columns: {', '.join(keys)}"
    return refusal(sheet.name.file, f"no header for {name} was found", fix, sheet.name.place())


def _within_limit(sheet: Sheet, lines: Iterable[Line]) -> list[Line]:
    found, filled = [], 0
    for line in lines:
        found.append(line)
        filled += len(line[1]) - line[1].count("")
        if len(found) > limits.READINGS or filled > limits.CELLS_OF_READINGS:
            cause = f"there are more than {limits.READINGS} rows or {limits.CELLS_OF_READINGS} cells of readings"
            raise refusal(sheet.name.file, cause, "Split them", sheet.name.place())
    return found


def _lines(sheet: Sheet) -> list[Line]:
    """An instrument may set its columns apart with spaces alone. A unit in brackets stays with its heading."""
    lines = _within_limit(sheet, sheet.lines())
    if not sheet.name.delimiter or any(len(cells) > 1 for _, cells in lines):
        return lines
    split = [(row, re.findall(r"\S+(?: +[(\[][^()\[\]]*[)\]])?", cells[0])) for row, cells in lines]
    counts = [sum(number_in(word) is not None for word in words) for _, words in split]
    if sum(count > 1 for count in counts) * 2 <= sum(count > 0 for count in counts):
        return lines
    width = max(counts)
    return [
        words if count * 2 > len(words[1]) or len(words[1]) in (width, width + 1) else line
        for line, words, count in zip(lines, split, counts, strict=True)
    ]
