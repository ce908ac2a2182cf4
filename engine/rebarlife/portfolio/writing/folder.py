"""Writing a review to a folder. Files are made out of sight, and take their places together."""

import json
from collections.abc import Callable, Mapping
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Literal

from attrs import asdict

from rebarlife.output import OutputInUse, put_in_place, staging_folder, write_each
from rebarlife.portfolio import file_names
from rebarlife.portfolio.ranking.result import Ranking, ReviewBasis
from rebarlife.portfolio.running.job import processes_for
from rebarlife.portfolio.running.progress import Progress
from rebarlife.portfolio.running.starting import can_fork
from rebarlife.portfolio.running.workers import Processes
from rebarlife.portfolio.table import ResultTable
from rebarlife.portfolio.writing.exports import write_csv, write_lines
from rebarlife.portfolio.writing.reports import Style, write_reports
from rebarlife.portfolio.writing.summary import summary_page
from rebarlife.portfolio.writing.workbook import main_columns, write_workbook
from rebarlife.report.files import save_page
from rebarlife.report.pdf import PdfUnavailable, Renderer, check_renderer
from rebarlife.report.renderers import pluto

_Task = Callable[[], str | None]
"""One that falls short says why."""
_WORTH_AN_INTERPRETER = 50_000
"""The workbook of fewer elements is written sooner than a new interpreter starts."""


class Incomplete(RuntimeError):
    """The tables were written, but not every PDF, or not every file under its own name. The message says why."""


def write_folder(
    review: Ranking,
    run: ReviewBasis,
    folder: Path,
    reports: int | Literal["all"],
    brief: bool,
    workers: int | None,
    tell: Progress,
    renderer: Renderer | None,
) -> list[str]:
    check_renderer(renderer)
    if reports != "all" and not (isinstance(reports, int) and reports >= 0):
        raise ValueError(f'reports is {reports!r}: give a number of structures, or "all"')
    file_names.check_folder(folder, run.inputs)
    folder.mkdir(parents=True, exist_ok=True)
    notes: list[str] = []
    complete = True
    # The processes end first, so that none writes into a staging folder that is being removed.
    with staging_folder(folder) as staging, processes_for(run.job, workers) as pool:
        own, others = _element_tasks(review, staging), _other_tasks(review, run, staging, renderer)
        writers = pool if can_fork() or len(review.elements) > _WORTH_AN_INTERPRETER else Processes(1)
        tell("Writing", 0, len(own) + len(others))
        for done, note in enumerate(writers.run(others, own), 1):
            if note:
                notes, complete = [*notes, note], False
            tell("Writing", done, len(own) + len(others))
        try:
            _publish(review, run, staging, folder)
        except OutputInUse as error:
            notes, complete = [*notes, str(error)], False
        if reports:
            ids = review.structures.column("structure.id")[: None if reports == "all" else reports]
            said, all_made = write_reports(
                run, ids, folder / file_names.REPORTS, staging, Style(brief, renderer), pool, tell
            )
            notes, complete = notes + said, complete and all_made
    if not complete:
        raise Incomplete("\n".join(notes))
    return notes


def _element_tasks(review: Ranking, staging: Path) -> list[_Task]:
    """The files that hold the whole table of elements."""
    return [
        partial(write_lines, review.elements, staging / file_names.ELEMENT_LINES),
        partial(write_csv, review.elements, staging / "elements.csv"),
    ]


def _other_tasks(review: Ranking, run: ReviewBasis, staging: Path, renderer: Renderer | None) -> list[_Task]:
    """The slowest come first."""
    sheets = {
        "Structures": review.structures,
        "Elements": main_columns(review.elements),
        "Interventions": review.interventions,
        "Risk": review.risk,
        "Missing data": review.missing,
        "Changes": review.changes,
        "Refused": review.refused,
    }
    present = {title: table for title, table in sheets.items() if table is not None}
    tables = {staging / f"{name}.csv": getattr(review, name) for name in file_names.CSV_TABLES if name != "elements"}
    return [
        partial(write_workbook, present, staging / file_names.WORKBOOK),
        partial(_write_summary, summary_page(review, run.job), staging / file_names.SUMMARY, renderer),
        partial(_write_tables, tables),
    ]


def _write_tables(tables: Mapping[Path, ResultTable | None]) -> None:
    for path, table in tables.items():
        if table is not None:
            write_csv(table, path)


def _write_summary(html: str, path: Path, renderer: Renderer | None) -> str | None:
    """A summary is not signed and archived as a report is, so by default the quicker renderer lays it out."""
    renderer = renderer or ("plutoprint" if pluto.available() else None)
    try:
        save_page(html.encode(errors="replace").decode(), path, renderer=renderer)
    except PdfUnavailable as error:
        return f"The summary is {file_names.SUMMARY_PAGE}, not a PDF. {error.__cause__ or error}"
    return None


def _publish(review: Ranking, run: ReviewBasis, staging: Path, folder: Path) -> None:
    """Move the files in, and remove those of an earlier run that this one has not."""
    names = [name for name in file_names.FILES if name == file_names.RUN or (staging / name).exists()]
    record = {
        "kind": file_names.KIND,
        "format": file_names.FORMAT,
        "version": version("rebarlife"),
        "plugins": run.job.release[1:],
        "settings": asdict(review.settings),
        "files": names,
        "notices": review.notices,
    }
    (staging / file_names.RUN).write_text(json.dumps(record, indent=1) + "\n", encoding="utf-8")
    removals = [partial(_remove, folder / name) for name in sorted(file_names.written_in(folder) - set(names))]
    write_each(*removals, *(partial(put_in_place, staging / name, folder / name) for name in names))


def _remove(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except PermissionError as error:
        raise OutputInUse(f"{path} is of an earlier run, and is open in another program. Delete it.") from error
