"""Packing parcels into chunks of bounded size, and assessing one chunk."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial

import numpy as np
from attrs import frozen

from rebarlife.case.element_columns import ElementColumns
from rebarlife.case.faults import Fault
from rebarlife.portfolio.assessing.batches import batches_of
from rebarlife.portfolio.assessing.columns import columns_of
from rebarlife.portfolio.intake.parcels import Parcel, entries_of, opened
from rebarlife.portfolio.intake.refusals import Refusal
from rebarlife.portfolio.running.job import WorkerJob
from rebarlife.portfolio.table import Columns
from rebarlife.rules.batch import run_batches
from rebarlife.rules.coded import Coded
from rebarlife.rules.registry import Registry
from rebarlife.stages.forecast import Settings
from rebarlife.stages.forecast.summary import SUMMARY_COLUMNS, sampled_briefly, sampled_summary, years_on_target
from rebarlife.stages.outcome import Outcome, assess_batch

CHUNK_SIZE = 10_000
SAMPLED_CHUNK_SIZE = 40
FEW_ELEMENTS = 100
"""Up to so many are assessed sooner than other processes are started."""


@frozen
class Assessed:
    """The results of a chunk of `size` elements, in a part for each batch."""

    size: int
    parts: list[Columns]
    refusals: list[Refusal]


def packed(parcels: Iterable[Parcel], most: int) -> list[list[bytes]]:
    """Chunks of at most `most` elements, the largest first. Like stays together: a batch has a fixed cost."""
    alike: dict[Hashable, list[Parcel]] = defaultdict(list)
    for parcel in parcels:
        alike[parcel.signature].append(parcel)
    every = [parcel for same in alike.values() for parcel in same]
    kinds = [every] if _size(every) <= min(most, FEW_ELEMENTS) else alike.values()
    chunks = sorted((chunk for same in kinds for chunk in _filled(same, most)), key=_size, reverse=True)
    return [[parcel.packed for parcel in chunk] for chunk in chunks]


def _size(parcels: Iterable[Parcel]) -> int:
    return sum(parcel.size for parcel in parcels)


def _filled(parcels: Iterable[Parcel], most: int) -> list[list[Parcel]]:
    chunks: list[list[Parcel]] = []
    room = 0
    for parcel in parcels:
        if parcel.size > room:
            chunks.append([])
            room = most
        chunks[-1].append(parcel)
        room -= parcel.size
    return chunks


def assess_chunk(job: WorkerJob, chunk: Sequence[bytes]) -> Assessed:
    elements = opened(chunk)
    refusals: list[Refusal] = []
    return Assessed(len(elements), list(_assessed(job.registry, job.settings, elements, refusals)), refusals)


def _assessed(
    registry: Registry, settings: Settings, elements: ElementColumns, refusals: list[Refusal]
) -> Iterator[Columns]:
    """An error is traced to its element by halving, so that it costs no other its result."""
    try:
        outcomes = run_batches(partial(assess_batch, registry, settings.horizon_years), batches_of(elements, registry))
        parts = [_columns(found, elements.take(found.resolver.batch.rows), settings) for found in outcomes]
    except MemoryError:
        raise
    except Exception as error:
        if half := len(elements) // 2:
            for side in (slice(half), slice(half, None)):
                yield from _assessed(registry, settings, elements.take(side), refusals)
            return
        entry, cause = entries_of(elements)[0], f"assessing it raised {type(error).__name__}: {error}"
        place = entry.place or f"element {entry.element.id}"
        fault = Fault(entry.file, place, "", cause, "Report this as a fault in rebarlife or in a plugin")
        refusals.append(Refusal((fault,), entry.serial, entry.structure.id, entry.element.id))
    else:
        yield from parts


def _columns(outcome: Outcome, elements: ElementColumns, settings: Settings) -> Columns:
    if not settings.probability:
        return columns_of(outcome, elements)
    structure_ids = elements.fields["structure.id"].tolist()
    found = sampled_briefly(outcome.resolver, structure_ids, list(elements.elements()), settings)
    columns = columns_of(outcome.with_reliability(np.array([years_on_target(each) for each in found])), elements)
    rows = [sampled_summary(each) for each in found]
    return columns | {name: Coded.of(row[name] for row in rows) for name in SUMMARY_COLUMNS}
