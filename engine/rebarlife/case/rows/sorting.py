"""Sorting the sheets of a file by what they hold."""

from collections import Counter
from collections.abc import Sequence

from attrs import define, field

from rebarlife.case.faults import CaseError, Fault
from rebarlife.case.layout import layout_of
from rebarlife.case.rows.block import Block
from rebarlife.case.rows.cells import Habits, as_text
from rebarlife.case.rows.chunk import Stated
from rebarlife.case.rows.header import Header, RowReader, find_header
from rebarlife.case.rows.headings import ELEMENT, STRUCTURE_ID, case_headings, element_headings
from rebarlife.case.rows.readings import ListRow, header_of, read_list
from rebarlife.case.sheets.sheet import Line, Sheet
from rebarlife.case.values import spelling
from rebarlife.rules.registry import Registry

HELP_SHEET = "Help"
_OF_AN_ELEMENT = {"id", "type", "like", "exposure", "consequence", "redundant", "survey.damage"}


@define
class Contents:
    """What a file holds.

    Attributes:
        settings: What a sheet of keys and values states for every structure.
        structures: What a sheet with a row a structure states, by id.
        lists: The rows of each further sheet, with the name of their list.
        others: Sheets that are none of these. An element may name one as its grid.
    """

    elements: list[tuple[Sheet, Header]] = field(factory=list)
    settings: Stated = field(factory=dict)
    structures: dict[str, Stated] = field(factory=dict)
    lists: list[tuple[str, ListRow]] = field(factory=list)
    others: list[Sheet] = field(factory=list)
    faults: list[Fault] = field(factory=list)


def sort_sheets(sheets: Sequence[Sheet], registry: Registry) -> Contents:
    contents = Contents()
    for sheet in sheets:
        title = sheet.name.sheet.strip()
        if title != HELP_SHEET and not title.startswith("#") and (top := sheet.top()):
            try:
                _sort(contents, sheet, top, registry)
            except CaseError as error:
                contents.faults += error.faults
    return contents


def _sort(contents: Contents, sheet: Sheet, top: Sequence[Line], registry: Registry) -> None:
    header = find_header(sheet.name, top, element_headings(registry))
    if header and len(header.keys.keys() & _OF_AN_ELEMENT) > 1 and not _is_a_list(sheet, header, registry):
        contents.elements.append((sheet, header))
        contents.faults += header.faults
    elif not sheet.name.sheet:
        contents.others.append(sheet)
    elif name := _list_name(sheet, registry):
        contents.lists += [(name, entry) for entry in read_list(sheet, name, registry)]
    elif not _read_structures(contents, sheet, top, registry):
        contents.others.append(sheet)
        if header and header.keys.keys() & {"id"} and len(header.cells) > 1:
            names = ", ".join(layout_of(registry).lists)
            fix = f"Name it after its list ({names}), or put # before its name to have it left out"
            cause = "this sheet names elements, but is no known list"
            contents.faults.append(Fault(sheet.name.file, sheet.name.place(), "", cause, fix))


def _is_a_list(sheet: Sheet, as_elements: Header, registry: Registry) -> bool:
    """A list may have an element's keys among its columns, as the zones have `damage`."""
    if not as_elements.faults or not sheet.name.sheet or "type" in as_elements.keys:
        return False
    name = _list_name(sheet, registry)
    return name is not None and header_of(sheet, name, registry)[1]


def _list_name(sheet: Sheet, registry: Registry) -> str | None:
    """The list that a sheet with an `element` column is named after, or else the one that it fits best."""
    headers = {name: header_of(sheet, name, registry) for name in layout_of(registry).lists}
    tied = {name: (keys, known) for name, (keys, known) in headers.items() if ELEMENT in keys}
    named = [name for name in tied if _is_named_after(sheet, name)]
    fitting = [name for name, (keys, known) in tied.items() if len(keys) > 1 and known]
    most = max((len(tied[name][0]) for name in fitting), default=0)
    fitting = [name for name in fitting if len(tied[name][0]) == most]
    return max(named, key=len) if named else fitting[0] if len(fitting) == 1 else None


def _read_structures(contents: Contents, sheet: Sheet, top: Sequence[Line], registry: Registry) -> bool:
    """Read a sheet about structures, with its keys down a column or along a row. False if it is not one."""
    headings = case_headings(registry)
    down = Counter(index for _, cells in top for index, cell in enumerate(cells) if headings.find(as_text(cell)))
    column, keys_down = max(down.items(), key=lambda item: item[1], default=(0, 0))
    header = find_header(sheet.name, top, headings)
    if header and STRUCTURE_ID in header.keys and len(header.keys) > max(keys_down, 1):
        _row_a_structure(contents, sheet, RowReader(header, headings))
    elif keys_down > 1 or any("." in as_text(cell) and as_text(cell) in headings.columns for _, r in top for cell in r):
        _keys_and_values(contents, sheet, column, registry)
    else:
        return False
    return True


def _row_a_structure(contents: Contents, sheet: Sheet, reader: RowReader) -> None:
    header = reader.header
    lines = list(header.lines(sheet))
    reader.learn(Block.of(lines, sheet.name))
    contents.faults += header.faults
    for row, cells in lines:
        contents.faults += reader.strays(row, cells)
        stated = {key: (value, header.place(row, key)) for key, value in reader.values(cells).items()}
        name = header.text(cells, STRUCTURE_ID)
        if not name or contents.structures.setdefault(name, stated) is not stated:
            cause, place = "given twice" if name else "missing", header.place(row, STRUCTURE_ID)
            contents.faults.append(Fault(sheet.name.file, place, STRUCTURE_ID, cause, "Give each row its own id"))


def _keys_and_values(contents: Contents, sheet: Sheet, index: int, registry: Registry) -> None:
    """Each value stands to the right of its key. Rows above the first key are titles."""
    headings, sheet_name, begun = case_headings(registry), sheet.name, False
    for row, cells in sheet.lines():
        heading, cell = [*cells[index:], "", ""][:2]
        heading, place = as_text(heading), sheet_name.place(row, index + 1)
        column = None if heading.startswith("#") else headings.find(heading)
        begun = begun or column is not None or "." in heading.rstrip(".")
        if column and contents.settings.get(column.key, (None, ""))[0] is None:
            contents.settings[column.key] = column.read(cell, Habits()), place
        elif begun and as_text(cell) and not heading.startswith("#"):
            twice = ("given twice", "Keep one of the two")
            cause, fix = twice if column else headings.objection(heading, "key").args
            contents.faults.append(Fault(sheet_name.file, sheet_name.place(row, index), heading[:80], cause, fix))


def holds_readings(sheet: Sheet, registry: Registry) -> str | None:
    """The list that a sheet is named after, if it is a grid or has that list's headings."""
    layout = layout_of(registry)
    for name in layout.lists:
        if _is_named_after(sheet, name) and (layout.grid_value(name) or header_of(sheet, name, registry)[1]):
            return name
    return None


def _is_named_after(sheet: Sheet, name: str) -> bool:
    return spelling(sheet.name.sheet).startswith(spelling(name))
