"""When each milestone comes and each check fails, and the ultimate checks over the years."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from rebarlife.rules.arrays import Array
from rebarlife.rules.batch import Batch
from rebarlife.rules.declarations import Check, Milestone
from rebarlife.rules.resolver import Resolver
from rebarlife.stages.detailed import margin_of, per_element
from rebarlife.stages.forecast.limits import (
    DEMAND,
    OUTSIDE,
    RESISTANCE,
    USE,
    Limit,
    Limits,
    dated,
    kind_of,
    series,
    state,
)
from rebarlife.stages.forecast.results import Curve, Event
from rebarlife.stages.life import inspected_year
from rebarlife.stages.trials import tried

CURVE_POINTS = 21
FEW_LOAD_CASES = 12
_DECISIVE_DATES = (0, 0.1, 0.3, 1)
_FINE = np.linspace(0, 1, 101)


def lattice(now: float, first: float, last: float) -> Array:
    """`first`, `last`, and the dates between them that lie whole years from `now`."""
    return np.unique(np.clip(now + np.arange(math.floor(first - now), math.ceil(last - now) + 1), first, last))


def curve_years(now: float, end_of_life: float | None, horizon_years: float) -> Array:
    """Even steps that reach well past the end of life, within the horizon."""
    span = horizon_years if end_of_life is None else 20 * max(math.ceil((end_of_life - now) / 12), 1)
    return now + np.linspace(0, min(span, horizon_years), CURVE_POINTS)


def states_at(resolver: Resolver, limits: Sequence[Limit], years: Mapping[int, Array]) -> dict[int, Array]:
    """For some elements, `state` by year. Each has years of its own."""
    if not years:
        return {}
    counts = [len(own) for own in years.values()]
    every = np.concatenate(list(years.values()))[:, None]
    found = tried(resolver, "year", np.repeat(list(years), counts), every, partial(state, limits))[:, 0]
    return dict(zip(years, np.split(found, np.cumsum(counts)[:-1]), strict=True))


def whole_members_apart(batches: Iterable[Batch]) -> Iterator[Batch]:
    """An element of many load cases is followed alone, so that it can be cut down to its decisive ones."""
    for batch in batches:
        yield from (batch.take([row]) for row in range(batch.size)) if batch.load_cases > FEW_LOAD_CASES else [batch]


def in_decisive_cases(
    resolver: Resolver, limits: Sequence[Limit], horizon_years: float, also_in: Sequence[float] = ()
) -> Resolver:
    """A lone element of many load cases, cut down to the worst for each limit at several dates and in `also_in`."""
    if resolver.batch.load_cases <= FEW_LOAD_CASES:
        return resolver
    years = [*(resolver.data("inspected_year").item() + share * horizon_years for share in _DECISIVE_DATES), *also_in]
    worst = tried(resolver, "year", np.zeros(1, int), np.array([years]), partial(_worst_cases, limits))
    return resolver.in_cases(np.unique(worst))


def _worst_cases(limits: Sequence[Limit], resolver: Resolver) -> Array:
    found = np.zeros((resolver.batch.size, max(len(limits), 1)), int)
    for place, limit in enumerate(limits):
        if isinstance(limit, Check):
            margin = margin_of(resolver, limit)
            use = margin.utilisation if margin.rows else None
        else:
            use = resolver.data(limit.reached)
        found[:, place] = 0 if use is None else use[:, :, 0, 0].argmax(axis=1)
    return found


class Trace(NamedTuple):
    """One element over the years. All but `years` have an entry for each of the limits that it follows.

    Attributes:
        found: The `state` by year.
        dates: NaN if it never comes. A check's is the last date on which it holds, a milestone's the first on which
            it has come.
        outside: Whether that date rests on a model outside its range.
    """

    years: Array
    found: Array
    dates: Array
    outside: Array


def traced(resolver: Resolver, limits: Limits, years: Mapping[int, Array]) -> dict[int, Trace]:
    """Some elements at their `years`. A second run divides each step in which a limit comes a hundredfold."""
    coarse = {row: found[:, limits.mask[row]] for row, found in states_at(resolver, limits.every, years).items()}
    firsts = {row: (found[..., USE] > 1).argmax(axis=0) for row, found in coarse.items()}
    steps = {row: np.unique(first[first > 0]) for row, first in firsts.items()}
    fine = {row: _divided(years[row], own) for row, own in steps.items() if len(own)}
    close = states_at(resolver, limits.every, {row: own.ravel() for row, own in fine.items()})
    traces = {}
    for row, found in coarse.items():
        comes, first = (found[..., USE] > 1).any(axis=0), firsts[row]
        dates = np.where(comes, years[row][0], np.nan)
        outside = found[np.where(comes, 0, -1), np.arange(len(first)), OUTSIDE] > 0
        for number, place in enumerate(np.flatnonzero(limits.mask[row]).tolist()):
            if first[number]:
                step = int(np.searchsorted(steps[row], first[number]))
                within = close[row][step * len(_FINE) : (step + 1) * len(_FINE), place]
                after = max(int((within[:, USE] > 1).argmax()), 1)
                dates[number] = fine[row][step, after - isinstance(limits.every[place], Check)]
                outside[number] = within[after - 1, OUTSIDE]
        traces[row] = Trace(years[row], found, dates, outside)
    return traces


def _divided(years: Array, steps: Array) -> Array:
    fine = years[steps - 1, None] + np.diff(years)[steps - 1, None] * _FINE
    fine[:, -1] = years[steps]
    return np.asarray(fine)


def timelines(resolver: Resolver, limits: Limits, horizon_years: float) -> list[list[Event]]:
    """For each element an event for each limit. Milestones are traced from construction, checks from the inspection."""
    now, built = inspected_year(resolver), per_element(resolver.data("built_year"), resolver.batch.size)
    events: list[list[Event]] = [[] for _ in now]
    for some, start in ((limits.only(Milestone), np.minimum(built, now)), (limits.only(Check), now)):
        rows = np.flatnonzero(some.mask.any(axis=1)).tolist()
        years = {row: lattice(now[row], start[row], now[row] + horizon_years) for row in rows}
        for row, trace in traced(resolver, some, years).items():
            already = trace.found[np.searchsorted(trace.years, now[row]), :, USE] > 1
            events[row] += map(_event, some.of(row), already, trace.dates, trace.outside)
    return events


def _event(limit: Limit, already: bool, date: float, outside: bool) -> Event:
    undated = math.isnan(date) or (already and isinstance(limit, Check))
    return Event(
        id=limit.id,
        title=limit.title,
        kind=kind_of(limit),
        status="already" if already else "beyond-horizon" if undated else "reached",
        year=None if undated else dated(date),
        out_of_range=bool(outside and not already),
    )


def curves(resolver: Resolver, checks: Limits, years: Mapping[int, Array]) -> dict[int, tuple[Curve, ...]]:
    """For some elements, those of their checks that change over their `years`."""
    found = {}
    for row, states in states_at(resolver, checks.every, years).items():
        every = (
            Curve(
                check=check.id, demand=series(own[:, DEMAND].tolist()), resistance=series(own[:, RESISTANCE].tolist())
            )
            for check, own in zip(checks.of(row), states.swapaxes(0, 1)[checks.mask[row]], strict=True)
        )
        found[row] = tuple(curve for curve in every if len({*zip(curve.demand, curve.resistance, strict=True)}) > 1)
    return found
