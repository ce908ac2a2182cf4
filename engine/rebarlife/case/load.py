"""Loading a case from a file or from Python."""

from collections.abc import Collection, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from rebarlife.case import limits
from rebarlife.case.document.attached import unread_rows
from rebarlife.case.document.case import read_document
from rebarlife.case.document.elements import each_once
from rebarlife.case.document.from_rows import ElementRow, read_chunk
from rebarlife.case.document.reader import Reader
from rebarlife.case.faults import CaseError, Fault, refusal
from rebarlife.case.files.toml_json import DOCUMENT_ENDINGS, parse_document
from rebarlife.case.model import Case
from rebarlife.case.rows.element_table import ElementTable
from rebarlife.case.rows.parsing import Run, run_here
from rebarlife.case.rows.sorting import sort_sheets
from rebarlife.case.sheets.sheet import TABLE_ENDINGS, Sheet, open_sheets
from rebarlife.rules.loading import installed_registry
from rebarlife.rules.registry import Registry
from rebarlife.shell import quoted

CaseSource = str | PathLike[str] | Mapping[str, Any]
_CHUNK = 2000


def load_case(source: CaseSource, *, registry: Registry | None = None, structure: str | None = None) -> Case:
    """Read a case from a file, or from a mapping laid out like one. Raises `CaseError`.

    `structure` picks one by its id from a table that holds several.
    """
    (case,) = _load(source, registry or installed_registry(), structure, several=False)
    return case


def load_cases(source: CaseSource, *, registry: Registry | None = None) -> list[Case]:
    """Every structure of a file. Raises `CaseError` with the faults of them all."""
    return _load(source, registry or installed_registry(), None, several=True)


def cases_in(table: ElementTable, registry: Registry, only: Collection[str]) -> list[Case]:
    """The structures named in `only`, without their bad rows."""
    return _cases(table, [row for row in _rows(table, registry, only) if not row.faults])


def case_of_sheets(path: Path, sheets: list[Sheet], registry: Registry, structure: str | None = None) -> Case:
    """Like `load_case`, from sheets that stand for those of the table `path`."""
    (case,) = _from_table(_table_of(path, sheets, registry, []), registry, structure, several=False)
    return case


def _load(source: CaseSource, registry: Registry, structure: str | None, several: bool) -> list[Case]:
    if isinstance(source, Mapping):
        case = read_document(Reader(registry, None), source)
    elif (path := Path(source)).suffix.lower() in TABLE_ENDINGS:
        return _from_table(open_table(path, registry), registry, structure, several)
    elif path.suffix.lower() in DOCUMENT_ENDINGS:
        reader = Reader(registry, path)
        case = read_document(reader, parse_document(path, reader.folder.notices))
    else:
        limits.check_file(path, limits.CSV_BYTES)
        endings = ", ".join((*DOCUMENT_ENDINGS, *TABLE_ENDINGS))
        raise refusal(path, f'the ending "{path.suffix}" is not that of a case', f"Use one of: {endings}")
    _check_choice(case.path or "case", [case.structure.id], structure, several)
    return [case]


def _check_choice(file: object, names: list[str], structure: str | None, several: bool) -> None:
    listed = ", ".join(names[:5]) + (", ..." if len(names) > 5 else "")
    if structure is not None and structure not in names:
        raise refusal(file, f'there is no structure "{structure}"', f"Use one of: {listed}")
    if structure is None and len(names) > 1 and not several:
        fix = f"Pick one with --structure ID, or review them all with: rebarlife portfolio {quoted(file)} -o FOLDER"
        raise refusal(file, f"the table holds {len(names)} structures ({listed})", fix)


def _from_table(table: ElementTable, registry: Registry, structure: str | None, several: bool) -> list[Case]:
    _check_choice(table.path, table.structure_ids, structure, several)
    rows = list(_rows(table, registry, None if structure is None else {structure, ""}))
    if faults := [*table.faults, *(fault for row in rows for fault in row.faults)]:
        raise CaseError(each_once(faults))
    return _cases(table, rows)


def _rows(table: ElementTable, registry: Registry, only: Collection[str] | None) -> Iterator[ElementRow]:
    reader = Reader(registry, table.path)
    reader.folder.loaded[table.path] = table.sheets
    for chunk in table.chunks(_CHUNK, only):
        yield from read_chunk(chunk, registry, reader)


def _cases(table: ElementTable, rows: list[ElementRow]) -> list[Case]:
    by_structure: dict[str, list[ElementRow]] = {}
    for row in rows:
        by_structure.setdefault(row.structure_id, []).append(row)
    return [
        own[0].head.case(
            [(row.element, row.document) for row in own],
            table.path,
            [file for row in own for file in row.files],
            [*table.notices, *own[-1].notices],
        )
        for own in by_structure.values()
    ]


class NoElements(CaseError):
    """The file can be read, but holds no table of elements."""


def open_table(path: Path, registry: Registry, run: Run = run_here) -> ElementTable:
    """Raises `CaseError` if the file cannot be read at all. `run` shares out the parsing of a large one."""
    notices: list[str] = []
    return _table_of(path, open_sheets(path, notices), registry, notices, run)


def _table_of(
    path: Path, sheets: list[Sheet], registry: Registry, notices: list[str], run: Run = run_here
) -> ElementTable:
    table = ElementTable(path, sheets, sort_sheets(sheets, registry), registry, notices, run)
    if table.size:
        # With how the files were decoded, which a chunk that is read elsewhere would not pass on.
        reader = Reader(registry, path)
        table.notices += (*unread_rows(reader, table.uses, table.owners), *reader.folder.notices)
        return table
    if table.contents.elements:
        raise NoElements([Fault(str(path), "", "", "there are no rows under the header", "Give one row an element")])
    fix = "Head the columns with keys such as id, type and exposure; rebarlife new site.xlsx writes a form"
    raise NoElements([Fault(str(path), "", "", "no header of a table of elements was found", fix)])
