"""Preparing the sampled forecasts of a batch: what each element is to follow, and where to draw its samples."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rebarlife.case.model import Element
from rebarlife.garbage import memory_kept
from rebarlife.rules.declarations import Check, Milestone
from rebarlife.rules.resolver import Resolver
from rebarlife.rules.values import Answer
from rebarlife.stages.detailed import per_element
from rebarlife.stages.forecast.inputs import Space, spaces_of
from rebarlife.stages.forecast.limits import Limit, answers, to_sample
from rebarlife.stages.forecast.observations import Observations, observations_of
from rebarlife.stages.forecast.proposal import Proposal, Subject, proposals_for
from rebarlife.stages.forecast.results import Settings
from rebarlife.stages.forecast.simulation import Schedule
from rebarlife.stages.forecast.timeline import FEW_LOAD_CASES, in_decisive_cases, lattice

SAMPLES = 8000
_TOGETHER = 40
"""The most elements that are prepared at once. It steers the speed and the memory alone."""


class Sampling(NamedTuple):
    """One element, ready to be sampled."""

    plan: Schedule
    proposal: Proposal
    samples: int
    rng: np.random.Generator


class _Asked(NamedTuple):
    structure_id: str
    element: Element
    limits: Sequence[Limit]
    observations: tuple[Observations, ...]


def samplings(
    resolver: Resolver, structure_ids: Sequence[str], elements: Sequence[Element], settings: Settings
) -> Iterator[Sampling | None]:
    """For each element of the batch in turn; None if nothing can be followed."""
    observations = (tuple(observations_of(resolver, row)[0]) for row in range(len(elements)))
    asked = list(map(_Asked, structure_ids, elements, to_sample(resolver), observations))
    step = 1 if resolver.batch.load_cases > FEW_LOAD_CASES else _TOGETHER
    for start in range(0, len(asked), step):
        some = range(start, min(start + step, len(asked)))
        ready = {}
        if rows := [row for row in some if asked[row].limits]:
            ready = dict(zip(rows, _prepared(resolver.only(rows), [asked[r] for r in rows], settings), strict=True))
        # Each is let go once it is handed over, with all that its samples leave behind.
        yield from (ready.pop(row, None) for row in some)


@memory_kept()
def _prepared(resolver: Resolver, asked: Sequence[_Asked], settings: Settings) -> list[Sampling]:
    def read(shared: Resolver, place: int, row: int) -> list[Answer]:
        fits = (shared.column(rows.fit).of(place) for rows in asked[row].observations)
        return [*answers(shared, asked[row].limits, place), *fits]

    resolver = in_decisive_cases(resolver, asked[0].limits, settings.horizon_years)
    spaces = spaces_of(resolver, [each.element.uncertain for each in asked], read)
    plans = [_plan(space, each, settings.horizon_years) for space, each in zip(spaces, asked, strict=True)]
    rngs = [_generator(settings.seed, each.structure_id, each.element.id) for each in asked]
    subjects = [Subject(p.space, p.checks, p.observations, p.years, rng) for p, rng in zip(plans, rngs, strict=True)]
    counts = [int(settings.samples or SAMPLES)] * len(plans)
    return list(map(Sampling, plans, proposals_for(subjects), counts, rngs))


def _generator(seed: int, structure_id: str, element_id: str) -> np.random.Generator:
    return np.random.default_rng([seed, *hashlib.sha256(repr((structure_id, element_id)).encode()).digest()])


def _plan(space: Space, asked: _Asked, horizon_years: float) -> Schedule:
    dates = (space.resolver.data(key) for key in ("built_year", "inspected_year"))
    built, now = (per_element(each, space.resolver.batch.size)[space.row].item() for each in dates)
    years, from_built = lattice(now, now, now + horizon_years), lattice(now, min(built, now), now + horizon_years)
    ultimate = tuple(limit for limit in asked.limits if isinstance(limit, Check) and limit.kind == "ultimate")
    checks = tuple(check for check in ultimate if check.strength) or ultimate
    events = tuple(limit for limit in asked.limits if limit not in checks)
    event_years = tuple(from_built if isinstance(event, Milestone) else years for event in events)
    return Schedule(space, checks, years, events, event_years, (), asked.observations)
