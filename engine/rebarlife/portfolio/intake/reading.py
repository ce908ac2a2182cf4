"""Reading the sources, on all cores, into parcels of elements that can share a batch."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from attrs import define, field

from rebarlife.case.document.from_columns import read_columns
from rebarlife.case.document.from_rows import ElementRow, read_chunk
from rebarlife.case.element_columns import ElementColumns
from rebarlife.case.faults import CaseError, Fault, refusal
from rebarlife.case.load import NoElements, load_case, open_table
from rebarlife.case.model import Case
from rebarlife.case.rows.chunk import Chunk
from rebarlife.case.rows.parsing import Run, run_here
from rebarlife.case.sheets.sheet import TABLE_ENDINGS
from rebarlife.portfolio.intake.parcels import InputElement, Parcel, as_columns, parcels_of
from rebarlife.portfolio.intake.refusals import Refusal
from rebarlife.portfolio.intake.sources import ENDINGS, PortfolioInput
from rebarlife.portfolio.running.job import WorkerJob
from rebarlife.rules.coded import Coded
from rebarlife.rules.registry import Registry
from rebarlife.stages.assessment import load_result

ROWS_A_TASK = 100_000
FEWEST_ROWS_SHARED = 5000
"""A longer table makes at least two tasks."""
FEWEST_ROWS_BY_COLUMN = 50
"""Fewer are read sooner one by one."""
FILES_A_TASK = 200
BYTES_A_TASK = 500_000


@define
class Intake:
    """What some reading gave.

    Attributes:
        files: Those read on behalf of a case: readings and pictures.
        strays: Files that were met in a folder and hold no elements, by the source's number.
    """

    parcels: list[Parcel] = field(factory=list)
    refusals: list[Refusal] = field(factory=list)
    notices: list[str] = field(factory=list)
    files: set[Path] = field(factory=set)
    strays: set[int] = field(factory=set)

    def add(self, other: "Intake") -> None:
        self.parcels += other.parcels
        self.refusals += other.refusals
        self.notices += other.notices
        self.files |= other.files
        self.strays |= other.strays


def is_table(source: PortfolioInput) -> bool:
    return isinstance(source.content, Path) and source.content.suffix.lower() in TABLE_ENDINGS


def reading_tasks(
    job: WorkerJob, sources: Iterable[PortfolioInput], most: int, opened: Intake, run: Run
) -> Iterator[Callable[[], Intake]]:
    """Small files go in bundles and a large table in chunks. What opening such a table finds goes into `opened`.

    `run` shares out the parsing of that table.
    """
    bundle: list[PortfolioInput] = []
    weight = 0
    for source in sources:
        size = source.content.stat().st_size if isinstance(source.content, Path) and source.content.is_file() else 0
        if is_table(source) and size > BYTES_A_TASK:
            # Two empty tasks, so that workers start up while the table is opened here.
            yield from (partial(_read_files, job, (), most) for _ in range(2))
            chunks = _chunks(job.registry, source, opened, run)
            yield from (partial(_read_rows, job, source, *chunk, most) for chunk in chunks)
            continue
        bundle.append(source)
        weight += size
        if len(bundle) == FILES_A_TASK or weight > BYTES_A_TASK:
            yield partial(_read_files, job, bundle, most)
            bundle, weight = [], 0
    if bundle:
        yield partial(_read_files, job, bundle, most)


def _chunks(registry: Registry, source: PortfolioInput, intake: Intake, run: Run) -> Iterator[tuple[Chunk, int]]:
    """A table's chunks, each with the number of its first row."""
    try:
        table = open_table(Path(source.name), registry, run)
        intake.notices += table.notices
        if table.faults:
            intake.refusals.append(Refusal(table.faults, (source.number, 0)))
            return
        first = 0
        for chunk in table.chunks(min(ROWS_A_TASK, max(table.size * 2 // 3, FEWEST_ROWS_SHARED))):
            yield chunk, first
            first += len(chunk.rows)
    except CaseError as error:
        intake.refusals.append(Refusal(error.faults, (source.number, 0)))
        intake.strays |= {source.number} if source.found and isinstance(error, NoElements) else set()


def _read_rows(job: WorkerJob, source: PortfolioInput, chunk: Chunk, first: int, most: int) -> Intake:
    intake = Intake()
    intake.parcels = parcels_of(_by_column(job.registry, source, chunk, first, intake), most)
    return intake


def _read_files(job: WorkerJob, sources: Sequence[PortfolioInput], most: int) -> Intake:
    intake, registry = Intake(), job.registry
    found: list[InputElement | ElementColumns] = []
    for source in sources:
        try:
            found += list(_file(registry, source, intake))
        except CaseError as error:
            if not (source.found and _is_result(source.name)):
                intake.refusals.append(Refusal(error.faults, (source.number, 0)))
        except Exception as error:
            cause, fix = f"reading it raised {type(error).__name__}: {error}", "Report this as a fault in rebarlife"
            intake.refusals.append(Refusal((Fault(source.name, "", "", cause, fix),), (source.number, 0)))
    parts = [part for part in found if isinstance(part, ElementColumns)]
    parts.append(as_columns([entry for entry in found if isinstance(entry, InputElement)]))
    intake.parcels = parcels_of(ElementColumns.joined(parts), most)
    return intake


def _is_result(file: str) -> bool:
    try:
        return file.lower().endswith(".json") and bool(load_result(file))
    except CaseError:
        return False


def _file(registry: Registry, source: PortfolioInput, intake: Intake) -> Iterator[InputElement | ElementColumns]:
    if isinstance(source.content, Path) and source.content.is_dir():
        cause = "the folder holds no case or table that can be read"
        raise refusal(source.name, cause, f"Give files that end in {', '.join(ENDINGS)}")
    if is_table(source):
        for chunk, first in _chunks(registry, source, intake, run_here):
            if len(chunk.rows) < FEWEST_ROWS_BY_COLUMN:
                yield from _by_row(registry, source, chunk, first, intake)
            else:
                yield _by_column(registry, source, chunk, first, intake)
        return
    case = case_of(registry, source)
    intake.notices += case.notices
    intake.files.update(file for file in case.files if file != source.content)
    for number, element in enumerate(case.elements):
        yield InputElement(case.structure, element, source.name, "", (source.number, number))


def case_of(registry: Registry, source: PortfolioInput) -> Case:
    """The case of a source that is not a table."""
    return source.content if isinstance(source.content, Case) else load_case(source.content, registry=registry)


def _by_row(
    registry: Registry, source: PortfolioInput, chunk: Chunk, first: int, intake: Intake
) -> Iterator[InputElement]:
    for number, row in enumerate(read_chunk(chunk, registry), first):
        intake.files.update(row.files)
        if row.structure and row.element:
            yield InputElement(row.structure, row.element, source.name, row.place, (source.number, number))
        else:
            intake.refusals.append(_refusal(row, (source.number, number)))


def _refusal(row: ElementRow, serial: tuple[int, int]) -> Refusal:
    return Refusal(row.faults, serial, row.structure_id, row.element_id)


def _by_column(registry: Registry, source: PortfolioInput, chunk: Chunk, first: int, intake: Intake) -> ElementColumns:
    elements, sound, refused, files = read_columns(chunk, registry)
    intake.files |= files
    intake.refusals += (_refusal(row, (source.number, first + number)) for number, row in refused.items())
    return elements.beside(
        file=Coded.same(source.name, len(sound)),
        source=Coded.same(source.number, len(sound)),
        number=Coded.each((first + sound).tolist()),
    )
