"""Following each sample to the year in which it fails."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from attrs import frozen
from scipy.special import ndtri

from rebarlife.rules.arrays import Array
from rebarlife.rules.declarations import Check
from rebarlife.stages.forecast.dating import Course, fails
from rebarlife.stages.forecast.draws import CHUNK, Draws
from rebarlife.stages.forecast.inputs import Space
from rebarlife.stages.forecast.limits import OUTSIDE, USE, Limit, kind_of, state
from rebarlife.stages.forecast.observations import Observations, log_likelihood
from rebarlife.stages.forecast.proposal import Proposal
from rebarlife.stages.forecast.results import Scenario
from rebarlife.stages.forecast.what_if import changes

_BIN_EDGES = ndtri(np.arange(1, 16) / 16)


@frozen(eq=False)
class Schedule:
    """What to follow. `years` run from the inspection on; `event_years` hold such a row for each of `events`.

    `checks` are the ultimate checks of strength. Any other ultimate check ends the life too, but is one of `events`;
    only where no check of strength can be followed does it take their place. Without `all_events`, the events that
    do not end the life are left undated. Without `dates_range`, a sample that will leave a model's range counts as
    outside it today.
    """

    space: Space
    checks: tuple[Check, ...]
    years: Array
    events: tuple[Limit, ...]
    event_years: tuple[Array, ...]
    scenarios: tuple[Scenario, ...]
    observations: tuple[Observations, ...]
    all_events: bool = True
    dates_range: bool = True

    @property
    def ending(self) -> tuple[Limit, ...]:
        """The checks that end the life."""
        return (*self.checks, *(event for event in self.events if kind_of(event) == "ultimate"))

    @property
    def periods(self) -> Array:
        """The years of load that each of `years` has seen since the inspection."""
        return np.maximum(self.years - self.years[0], 1)


class Samples(NamedTuple):
    """A row for each sample. A date is the index of the first year with the failure, or one past the last.

    Attributes:
        annual, collapse: When its strength fails, under one year's greatest load and under that of all years so far.
        life, governing: When any check of `Plan.ending` fails, and which.
        weakest: The check of strength that fails first.
        outside: When its strength, while it still holds, first rests on a model outside its range.
    """

    log_weight: Array
    log_fit: Array
    bins: Array
    use_today: Array
    annual: Array
    collapse: Array
    weakest: Array
    life: Array
    governing: Array
    outside: Array
    events: Array
    scenarios: Array


def simulate(plan: Schedule, proposal: Proposal, count: int, rng: np.random.Generator) -> tuple[Samples, Draws]:
    """All the samples, and the draws of the first of them."""
    chunk = max(CHUNK // plan.space.alone.batch.load_cases, 1)
    u, log_weight = proposal.draw(rng, min(count, chunk))
    first = Draws.of(plan.space, u)
    parts = [_follow(plan, first, log_weight)]
    for done in range(chunk, count, chunk):
        u, log_weight = proposal.draw(rng, min(count - done, chunk))
        parts.append(_follow(plan, Draws.of(plan.space, u), log_weight))
    return Samples(*map(np.concatenate, zip(*parts, strict=True))), first


def event_dates(plan: Schedule, draws: Draws, number: int, past: bool = True) -> Array:
    return _dated(plan, draws, number, *_first_and_last(plan, draws, [plan.events[number]]), past)


def _first_and_last(plan: Schedule, draws: Draws, limits: Sequence[Limit]) -> tuple[Array, Array]:
    """The `state` at the inspection, and at the horizon."""
    read = partial(state, limits)
    return draws.now(read), draws.at(read, plan.years[-1], plan.periods[-1])


def _dated(plan: Schedule, draws: Draws, number: int, today: Array, last: Array, past: bool = True) -> Array:
    """What has come by the inspection is searched for before it, or without `past` is given its date."""
    years, already = plan.event_years[number], fails(today)
    course = Course(draws, [plan.events[number]], years, np.maximum(years - plan.years[0], 1))
    now = len(years) - len(plan.years)
    dates = np.where(already, now, len(years))
    for where, start, end in ((already & past, 0, now), (fails(last) & ~already, now + 1, len(years) - 1)):
        if len(rows := np.flatnonzero(where)):
            dates[rows] = start + course.between(start, end).first_failure(rows)
    return dates


def _follow(plan: Schedule, draws: Draws, log_weight: Array) -> Samples:
    size, count = len(draws.u), len(plan.checks)
    dated = [event for event in plan.events if plan.all_events or event in plan.ending]
    today, last = _first_and_last(plan, draws, [*plan.checks, *dated])
    events = [np.zeros(size)] * len(plan.events)
    for place, event in enumerate(dated, count):
        number = plan.events.index(event)
        events[number] = _dated(plan, draws, number, today[:, [place]], last[:, [place]])
    use, annual, collapse, weakest, outside = _strength(plan, draws, today[:, :count], last[:, :count])
    ends = np.array(
        [collapse, *(dates for event, dates in zip(plan.events, events, strict=True) if event in plan.ending)]
    )
    life, first = ends.min(axis=0), ends.argmin(axis=0)
    governing = np.where(first == 0, weakest, count + first - 1)
    scenarios = [_life_under(plan, scenario, draws.u, life) for scenario in plan.scenarios]
    log_fit, bins = log_likelihood(draws, plan.observations), np.searchsorted(_BIN_EDGES, draws.u).astype(np.int8)
    columns = (np.reshape(dates, (-1, size)).T.astype(np.int16) for dates in (events, scenarios))
    return Samples(log_weight, log_fit, bins, use, annual, collapse, weakest, life, governing, outside, *columns)


def _strength(plan: Schedule, draws: Draws, today: Array, last: Array) -> tuple[Array, Array, Array, Array, Array]:
    """Today's utilisation, then `annual`, `collapse`, `weakest` and `outside`. Only samples that change are searched.

    The search trusts that nothing heals. Today's figure, which matters most, does not have to.
    """
    never = np.full(len(today), len(plan.years), np.int16)
    if not plan.checks:
        return np.zeros(len(never)), never, never, np.zeros(len(never), np.int8), never
    course = Course(draws, plan.checks, plan.years, plan.periods)
    use, weakest = today[..., USE].max(axis=1), today[..., USE].argmax(axis=1).astype(np.int8)
    collapse, outside = np.where(use > 1, 0, never), never.copy()
    annual, leaves_range = collapse.copy(), (use <= 1) & last[..., OUTSIDE].any(axis=1)
    if len(rows := np.flatnonzero((use <= 1) & fails(last))):
        # Those that fail even under one year's load are searched for twice, in the same runs.
        ends, again = last[rows], rows[:0]
        if plan.space.yearly:
            relieved = course.states(rows, np.full((len(rows), 1), -1), one_year=True)[:, 0]
            ends, again = np.concatenate([ends, relieved[fails(relieved)]]), rows[fails(relieved)]
        both, own = np.concatenate([rows, again]), np.s_[: len(rows)]
        dates, before, after = course.failure(both, today[both], ends, np.arange(len(both)) >= len(rows))
        collapse[rows], annual[again] = dates[own], dates[len(rows) :]
        weakest[rows], leaves_range[rows] = after[own, :, USE].argmax(axis=1), before[own, :, OUTSIDE].any(axis=1)
    outside[already := leaves_range & (today[..., OUTSIDE].any(axis=1) | (not plan.dates_range))] = 0
    if len(rows := np.flatnonzero(leaves_range & ~already)):
        outside[rows] = course.first_failure(rows, or_outside=True)
    return use, np.maximum(annual, collapse) if plan.space.yearly else collapse, collapse, weakest, outside


def _life_under(plan: Schedule, scenario: Scenario, u: Array, life: Array) -> Array:
    """A sample that fails before the scenario begins gains nothing from it, and nor does one that never fails."""
    first = int(np.searchsorted(plan.years, scenario.from_year))
    first += first > 0
    dates, rows = life.copy(), np.flatnonzero((life >= first) & (life < len(plan.years)))
    if len(rows):
        draws = Draws.of(plan.space.with_values(changes(scenario, plan.space.alone)), u[rows])
        draws.now(partial(state, plan.ending))  # What no date changes is then worked out once.
        course = Course(draws, plan.ending, plan.years, plan.periods).between(first, len(plan.years))
        dates[rows] = first + course.first_failure(np.arange(len(rows)))
    return dates
