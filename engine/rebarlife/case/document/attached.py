"""The other files that a case names: readings, pictures and replacement tables."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from attrs import evolve

from rebarlife.case.document.doubted import with_doubt
from rebarlife.case.document.folder import Folder
from rebarlife.case.document.pictures import check_picture
from rebarlife.case.document.reader import Reader
from rebarlife.case.faults import BadValue, CaseError, Fault, suggest
from rebarlife.case.files.toml_json import DOCUMENT_ENDINGS, check_nesting, parse_document
from rebarlife.case.layout import PHOTOS
from rebarlife.case.rows.readings import ListRow, Use, names_elements, read_list, read_numbers
from rebarlife.case.rows.readings.ambiguity import Ambiguous
from rebarlife.case.rows.readings.inline import read_inline
from rebarlife.case.rows.readings.shape import shape_of
from rebarlife.case.sheets.sheet import TABLE_ENDINGS, Sheet, SheetName
from rebarlife.case.values import shown, spelling, tidy
from rebarlife.rules.quantity import Quantity


def attach(
    reader: Reader, table: Mapping[str, Any], structure_id: str, optional: Collection[str] = ()
) -> Mapping[str, Any]:
    """An element's table with each `{ file, sheet }` replaced by what it holds. Its pictures are checked.

    A list in `optional` is dropped if its file has no rows for this element.
    """
    layout = reader.layout
    for name in sorted(name for name in table if name in layout.rows or name == PHOTOS):
        rows = table[name]
        if isinstance(rows, Mapping | str):
            ids = structure_id, tidy(str(table.get("id")))
            rows = reader.attempt(name, _rows, reader, name, rows, *ids, name in optional) or []
            if not rows and name in optional:
                table = {key: value for key, value in table.items() if key != name}
                continue
        if isinstance(rows, list | tuple) and rows:
            rows = reader.attempt(name, _understood, reader, name, rows) or []
        if isinstance(rows, list) and (doubt := next(filter(None, map(_doubt_in, rows)), "")):
            table = with_doubt(table, name, doubt)
            continue
        table = {**table, name: rows}
    for key, quantity in layout.series.items():
        outer, _, name = key.rpartition(".")
        home = table.get(outer) if outer else table
        if home and isinstance(home, (dict, Mapping)) and name in home and isinstance(home[name], Mapping):
            numbers = reader.attempt(key, _numbers, reader.folder, quantity, home[name])
            home = {other: value for other, value in {**home, name: numbers}.items() if value is not None}
            table = {**table, outer: home} if outer else home
    photos = table.get(PHOTOS)
    for number, photo in enumerate(photos if isinstance(photos, list | tuple) else (), 1):
        if isinstance(photo, Mapping) and isinstance(photo.get("file"), str) and photo["file"].strip():
            reader.attempt(f"{PHOTOS}[{number}].file", check_picture, reader.folder, photo["file"])
    return table


def unread_rows(reader: Reader, uses: Iterable[Use], structures: Collection[str]) -> Iterator[str]:
    """A notice for each shared file with rows that no element takes. Those of other structures are not meant for us."""
    takers: dict[tuple[SheetName, str], tuple[Sheet, set[tuple[str, str]]]] = {}
    for name, source, structure_id, element_id in uses:
        # The faults of a file are reported with the element that names it.
        with suppress(BadValue, CaseError):
            sheet = _sheet(reader.folder, name, source)
            takers.setdefault((sheet.name, name), (sheet, set()))[1].update(
                {(structure_id, element_id), ("", element_id)}
            )
    for (sheet_name, name), (sheet, taken) in takers.items():
        with suppress(CaseError):
            by_element = _by_element(reader, sheet, name) if names_elements(sheet, name, reader.registry) else {}
            ours = (e for rows in by_element.values() for e in rows if not e.structure or e.structure in structures)
            if left := [entry for entry in ours if (entry.structure, entry.element) not in taken]:
                ids = list(dict.fromkeys(f'"{entry.element}"' for entry in left))
                listed = ", ".join(ids[:10]) + (", ..." if len(ids) > 10 else "")
                yield (
                    f"{sheet_name.file}, {left[0].place()}: the rows for {listed} "
                    f"are not read, since no such element names this file under {name}. Name it there, or mend the id."
                )


def relocate(fault: Fault, table: Mapping[str, Any]) -> Fault:
    """A fault in a row that came from a sheet is placed at its cell."""
    found = re.fullmatch(r"(\w+)\[(\d+)\]\.(\w+)", fault.key)
    rows = table.get(found[1]) if found else None
    if found and isinstance(rows, list) and isinstance(entry := rows[int(found[2]) - 1], ListRow):
        return evolve(fault, file=entry.sheet_name.file, place=entry.place(found[3]), key=f"{found[1]}.{found[3]}")
    return fault


def load_table(folder: Folder, name: str) -> Any:
    """The content of a file named under `[tables]`."""
    path = folder.find(name)
    if path.suffix.lower() not in DOCUMENT_ENDINGS:
        raise BadValue(f'"{name}" is not a TOML or JSON file', "Name the file that holds the tables")
    if path not in folder.loaded:
        content = parse_document(path, folder.notices)
        check_nesting(path, content)
        folder.loaded[path] = content
    return folder.loaded[path]


def _doubt_in(row: Any) -> str:
    return row.doubt if isinstance(row, ListRow) else ""


def _understood(reader: Reader, name: str, rows: Sequence[Any]) -> Sequence[Any]:
    """Rows from a sheet have been read already. The author is told what was assumed or left out in either."""
    if isinstance(rows[0], ListRow):
        reader.folder.notify(notice for told in dict.fromkeys(row.notices for row in rows) for notice in told)
    elif shape := shape_of(reader.registry, name):
        try:
            rows, remarks = read_inline(shape, rows, reader.file, reader.place)
        except Ambiguous as error:
            stand_in = ListRow({}, SheetName(reader.file), 0, {})
            stand_in.doubt = f"{error.faults[0].cause}. {error.faults[0].fix}"
            return [stand_in]
        if remarks:
            reader.folder.notify([f"{reader.file}, {reader.place}, {name}: read {', '.join(remarks)}."])
    return rows


def _rows(reader: Reader, name: str, source: Any, structure_id: str, element_id: str, optional: bool) -> list[ListRow]:
    sheet = _sheet(reader.folder, name, source)
    by_element = _by_element(reader, sheet, name)
    rows = by_element.get("") or by_element.get(element_id, [])
    if not (rows := [entry for entry in rows if entry.structure in ("", structure_id)]) and not optional:
        raise BadValue(f"{sheet.name.file} has no rows for this element", "Add them, or leave the file out")
    return rows


def _by_element(reader: Reader, sheet: Sheet, name: str) -> dict[str, list[ListRow]]:
    folder = reader.folder
    if (sheet.name, name) not in folder.loaded:
        by_element: dict[str, list[ListRow]] = {}
        for entry in read_list(sheet, name, reader.registry):
            by_element.setdefault(entry.element, []).append(entry)
        folder.loaded[sheet.name, name] = by_element
    return folder.loaded[sheet.name, name]


def _numbers(folder: Folder, quantity: Quantity, source: Any) -> list[Any]:
    numbers, notices = read_numbers(_sheet(folder, quantity.name, source), quantity)
    folder.notify(notices)
    return numbers


def _sheet(folder: Folder, name: str, source: Any) -> Sheet:
    """The sheet that `{ file, sheet }` names. With no file it is one of the case's own workbook."""
    source = {"file": source} if isinstance(source, str) else source
    example = 'Write rows as [{ key = value }, ...], or name their file: { file = "readings.csv" }'
    if not source or source.keys() - {"file", "sheet"} or not all(isinstance(text, str) for text in source.values()):
        raise BadValue("this is neither a list nor the name of a file", example)
    own = "file" not in source and folder.case and folder.case.suffix.lower() in TABLE_ENDINGS
    path = folder.case if own and folder.case else folder.find(source.get("file", ""))
    if path.suffix.lower() not in TABLE_ENDINGS:
        raise BadValue(f"{shown(path.name)} is not a CSV file or a workbook", example)
    sheets = {sheet.name.sheet: sheet for sheet in folder.sheets(path)}
    wanted = source.get("sheet", name)
    found = [sheets[wanted]] if wanted in sheets else [s for t, s in sheets.items() if spelling(t) == spelling(wanted)]
    if not found and "sheet" not in source:
        found = [sheet for sheet in sheets.values() if next(sheet.lines(), None)]
    if len(found) == 1:
        return found[0]
    if "sheet" in source:
        fix = "Name a workbook too, or leave the sheet out" if "" in sheets else suggest(wanted, sheets)
        raise BadValue(f'{path.name} has no sheet "{wanted}"', fix)
    raise BadValue(f"{path.name} has {len(found)} sheets with data", f"Give the sheet too: {', '.join(sheets)}")
