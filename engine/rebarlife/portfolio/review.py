"""Reviewing a portfolio: read, assess in chunks, rank."""

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Literal

from attrs import field, frozen

from rebarlife.case.faults import CaseError, Fault
from rebarlife.case.load import CaseSource
from rebarlife.case.model import Case
from rebarlife.portfolio.assessing.chunks import CHUNK_SIZE, SAMPLED_CHUNK_SIZE, assess_chunk, packed
from rebarlife.portfolio.assessing.gathering import Gathering
from rebarlife.portfolio.intake.reading import Intake, reading_tasks
from rebarlife.portfolio.intake.refusals import Refusal, refused_table
from rebarlife.portfolio.intake.sources import PortfolioInput, find_sources, paths_of
from rebarlife.portfolio.intake.trends import with_trends
from rebarlife.portfolio.ranking import tallies
from rebarlife.portfolio.ranking.changes import changes_since, read_earlier
from rebarlife.portfolio.ranking.order import rank
from rebarlife.portfolio.ranking.result import Ranking, ReviewBasis
from rebarlife.portfolio.ranking.structures import structures_of
from rebarlife.portfolio.running.job import WorkerJob, job_for, processes_for
from rebarlife.portfolio.running.progress import Progress, unseen
from rebarlife.portfolio.running.workers import Workers, cluster
from rebarlife.portfolio.table import Columns, ResultTable
from rebarlife.portfolio.writing.folder import write_folder
from rebarlife.report.pdf import Renderer
from rebarlife.rules.coded import combined
from rebarlife.rules.loading import installed_registry
from rebarlife.rules.registry import Registry
from rebarlife.stages.forecast import Settings
from rebarlife.stages.life import HORIZON_YEARS


@frozen(kw_only=True)
class Review(Ranking):
    """Many structures, ranked: the tables of `Ranking`, and a way to write them."""

    _run: ReviewBasis = field(eq=False)

    def write(
        self,
        folder: str | os.PathLike[str],
        *,
        reports: int | Literal["all"] = 0,
        brief: bool = False,
        workers: int | None = None,
        progress: Progress | None = None,
        renderer: Renderer | None = None,
    ) -> list[str]:
        """Write the tables, the workbook and the summary, and reports on the worst `reports` structures.

        Returns notes for the user. Raises `CaseError` if an input would be overwritten.
        """
        return write_folder(self, self._run, Path(folder), reports, brief, workers, progress or unseen, renderer)

    def __repr__(self) -> str:
        return f"<Review of {len(self.elements)} elements in {len(self.structures)} structures>"


def review(
    sources: Case | CaseSource | Iterable[Case | CaseSource],
    *,
    earlier: str | os.PathLike[str] | None = None,
    horizon_years: float = HORIZON_YEARS,
    probability: bool = False,
    samples: int | None = None,
    seed: int = 0,
    registry: Registry | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    chunk_size: int | None = None,
    progress: Progress | None = None,
) -> Review:
    """Assess and rank any mix of case files, tables, folders and cases.

    A bad row or file is listed in `refused`. Raises `CaseError` only if nothing can be assessed.

    Args:
        earlier: The folder of an earlier run, to compare with. What it measured sets the trends.
        horizon_years, probability, samples, seed, registry: As for `assess`.
        workers: How many processes to use; by default one a core.
        scheduler: The address of a dask.distributed scheduler, to assess the chunks there.
        chunk_size: The most elements that a worker holds at once. No result depends on it, or on the workers.
        progress: Called with the name of a step, how much is done, and of how much if that is known.
    """
    if chunk_size is not None and chunk_size < 1:
        raise ValueError(f"chunk_size is {chunk_size}: give 1 or more")
    settings = Settings(horizon_years=float(horizon_years), probability=probability, samples=samples, seed=seed)
    job, tell = job_for(registry or installed_registry(), settings), progress or unseen
    if scheduler and not job.portable:
        raise ValueError("a plugin given as a Python object cannot be sent to a cluster: install it, or give its file")
    most = chunk_size or (SAMPLED_CHUNK_SIZE if probability else CHUNK_SIZE)
    found = find_sources(sources)
    before = None if earlier is None else read_earlier(Path(earlier))
    measured = {} if before is None else before.inspections()
    with ExitStack() as stack:
        local = stack.enter_context(processes_for(job, workers))
        assessors = stack.enter_context(cluster(scheduler)) if scheduler else local
        intake = read_sources(job, found, most, local, tell)
        if measured:
            intake.parcels = list(with_trends(intake.parcels, measured, job.registry, most))
        columns = _assess(job, intake, most, assessors, tell)
    ranked, duplicates = rank(columns, job.registry)
    refusals = sorted([*intake.refusals, *duplicates], key=lambda refusal: refusal.serial)
    elements = ResultTable({name: values for name, values in ranked.items() if not name.startswith("_")})
    inputs = [*paths_of(found), *intake.files, *(path for path, _ in job.files)]
    return Review(
        elements=elements,
        structures=structures_of(ranked, refusals, job.registry),
        refused=refused_table(refusals),
        interventions=tallies.interventions(ranked),
        risk=tallies.risk_spread(ranked, job.registry),
        missing=tallies.missing_data(ranked),
        changes=None
        if before is None
        else changes_since(before, elements, settings.horizon_years, refusals, job.registry),
        settings=settings,
        notices=(*job.registry.problems, *sorted(set(intake.notices))),
        run=ReviewBasis(job, found, inputs, _holds(ranked, refusals), measured),
    )


def read_sources(
    job: WorkerJob, sources: Sequence[PortfolioInput], most: int, workers: Workers, tell: Progress
) -> Intake:
    intake, count = Intake(), 0
    tell("Reading", 0, None)
    for part in workers.run(reading_tasks(job, sources, most, intake, workers.run)):
        intake.add(part)
        count += sum(parcel.size for parcel in part.parcels)
        tell("Reading", count, None)
    tell("Reading", count, count)
    # A file that was met in a folder is no fault if a case reads it, or if it is a note.
    used = {os.path.realpath(file) for file in intake.files}
    strays = [sources[number] for number in intake.strays]
    excused = {s.number for s in strays if os.path.realpath(s.name) in used or s.name.lower().endswith(".txt")}
    intake.refusals = [refusal for refusal in intake.refusals if not count or refusal.serial[0] not in excused]
    return intake


def _assess(job: WorkerJob, intake: Intake, most: int, workers: Workers, tell: Progress) -> Columns:
    """It takes the parcels out of `intake`, and adds to its refusals."""
    total, done = sum(parcel.size for parcel in intake.parcels), 0
    table = Gathering(total)
    chunks, intake.parcels = packed(intake.parcels, most)[::-1], []
    tell("Assessing", 0, total)
    for found in workers.run(partial(assess_chunk, job, chunks.pop()) for _ in range(len(chunks))):
        for part in found.parts:
            table.add(part)
        intake.refusals += found.refusals
        done += found.size
        tell("Assessing", done, total)
    if not table.size:
        refusals = sorted(intake.refusals, key=lambda refusal: refusal.serial)
        faults = [fault for refusal in refusals for fault in refusal.faults]
        raise CaseError(faults or [Fault("portfolio", "", "", "only saved results were found", "Give their cases")])
    return table.columns()


def _holds(ranked: Columns, refusals: Sequence[Refusal]) -> dict[str, list[int]]:
    spoilt = {(refusal.structure, refusal.serial[0]) for refusal in refusals}
    given = set(combined(lambda *pair: pair, ranked["structure.id"], ranked["_source"]).values)
    holds = defaultdict(list)
    for structure, number in sorted(given - spoilt):
        holds[structure].append(number)
    return dict(holds)
