"""Following each sample to the year in which it fails."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from attrs import frozen
from scipy.special import ndtr, ndtri, softmax

from rebarlife.rules.arrays import Array
from rebarlife.rules.declarations import Check
from rebarlife.stages.forecast.brief import Brief
from rebarlife.stages.forecast.dating import Course, fails
from rebarlife.stages.forecast.draws import CHUNK, Draws
from rebarlife.stages.forecast.inputs import Space
from rebarlife.stages.forecast.limits import OUTSIDE, USE, Limit, kind_of, state
from rebarlife.stages.forecast.observations import Observations, log_likelihood
from rebarlife.stages.forecast.proposal import Proposal
from rebarlife.stages.forecast.results import Scenario
from rebarlife.stages.forecast.what_if import changes
from rebarlife.stages.vocabulary import TARGET_BETA

_BIN_EDGES = ndtri(np.arange(1, 16) / 16)


@frozen(eq=False)
class Schedule:
    """What to follow. `years` run from the inspection on; `event_years` hold such a row for each of `events`.

    `checks` are the ultimate checks of strength. Any other ultimate check ends the life too, but is one of `events`;
    only where no check of strength can be followed does it take their place.
    """

    space: Space
    checks: tuple[Check, ...]
    years: Array
    events: tuple[Limit, ...]
    event_years: tuple[Array, ...]
    scenarios: tuple[Scenario, ...]
    observations: tuple[Observations, ...]

    @property
    def ending(self) -> tuple[Limit, ...]:
        """The checks that end the life."""
        return (*self.checks, *(event for event in self.events if kind_of(event) == "ultimate"))

    @property
    def allowed(self) -> float | None:
        """The annual probability of failure that its target allows, if it has one."""
        beta = self.space.alone.data(TARGET_BETA)
        return None if beta is None else float(ndtr(-beta.max()))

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


def simulate(
    plan: Schedule, proposal: Proposal, count: int, rng: np.random.Generator, brief: bool
) -> tuple[Samples, Draws]:
    """All the samples, and the draws of the first of them.

    If `brief`, what `Brief` does not read may be dated to the horizon, and the events that end no life are left out.
    """
    chunk = max(CHUNK // plan.space.alone.batch.load_cases, 1)
    u, log_weight = proposal.draw(rng, min(count, chunk))
    first = Draws.of(plan.space, u)
    parts = [_follow(plan, first, u, log_weight, count * proposal.shares[0] if brief and count <= chunk else None)]
    for done in range(chunk, count, chunk):
        u, log_weight = proposal.draw(rng, min(count - done, chunk))
        parts.append(_follow(plan, Draws.of(plan.space, u), u, log_weight, None))
    return Samples(*map(np.concatenate, zip(*parts, strict=True))), first


def event_dates(plan: Schedule, draws: Draws, number: int) -> Array:
    """When an event comes. What has come by the inspection is given its date."""
    return _dated(plan, draws, number, *_first_and_last(plan, draws, [plan.events[number]]), past=False)


def _first_and_last(plan: Schedule, draws: Draws, limits: Sequence[Limit]) -> tuple[Array, Array]:
    """The `state` at the inspection, and at the horizon."""
    read = partial(state, limits)
    return draws.now(read), draws.at(read, plan.years[-1], plan.periods[-1])


def _dated(plan: Schedule, draws: Draws, number: int, today: Array, last: Array, past: bool) -> Array:
    """With `past`, what has come by the inspection is searched for before it."""
    event, years, already = plan.events[number], plan.event_years[number], fails(today)
    course = Course(draws, [event], years, np.maximum(years - plan.years[0], 1))
    now = len(years) - len(plan.years)
    dates = np.where(already, now, len(years))
    if len(rows := np.flatnonzero(already & past)):
        dates[rows] = course.between(0, now).first_failure(rows)
    rows = np.flatnonzero(fails(last) & ~already)
    if isinstance(event, Check):
        dates[rows] = course.failure(rows, today[rows], last[rows], np.zeros(len(rows), bool))[0]
    else:
        dates[rows] = now + 1 + course.between(now + 1, len(years) - 1).first_failure(rows)
    return dates


def _follow(plan: Schedule, draws: Draws, u: Array, log_weight: Array, plain_count: float | None) -> Samples:
    """`plain_count` is given only for a brief result, whose samples are then all here."""
    size, count = draws.size, len(plan.checks)
    limits = [*plan.checks, *plan.events] if plain_count is None else plan.ending
    today, last = _first_and_last(plan, draws, limits)
    log_fit = log_likelihood(draws, plan.observations)
    brief = None if plain_count is None else Brief(softmax(log_weight + log_fit), plain_count, plan.allowed)
    lives = not brief or not plan.checks or brief.reads_life(fails(today) | fails(last))
    events = [np.full(size, len(years)) for years in plan.event_years]
    for place, event in enumerate(limits[count:] if lives else (), count):
        number = plan.events.index(event)
        events[number] = _dated(plan, draws, number, today[:, [place]], last[:, [place]], past=True)
    use, annual, collapse, weakest, outside = _strength(plan, draws, today[:, :count], last[:, :count], brief, lives)
    ends = np.array(
        [collapse, *(dates for event, dates in zip(plan.events, events, strict=True) if event in plan.ending)]
    )
    life, first = ends.min(axis=0), ends.argmin(axis=0)
    governing = np.where(first == 0, weakest, count + first - 1)
    scenarios = [_life_under(plan, scenario, u, life) for scenario in plan.scenarios]
    bins = np.searchsorted(_BIN_EDGES, u).astype(np.int8)
    columns = (np.reshape(dates, (-1, size)).T.astype(np.int16) for dates in (events, scenarios))
    return Samples(log_weight, log_fit, bins, use, annual, collapse, weakest, life, governing, outside, *columns)


def _strength(
    plan: Schedule, draws: Draws, today: Array, last: Array, brief: Brief | None, lives: bool
) -> tuple[Array, Array, Array, Array, Array]:
    """Today's utilisation, then `annual`, `collapse`, `weakest` and `outside`. Only samples that change are searched.

    The search trusts that nothing heals. Today's figure, which matters most, does not have to.
    """
    never = np.full(len(today), len(plan.years), np.int16)
    if not plan.checks:
        return np.zeros(len(never)), never, never, np.zeros(len(never), np.int8), never
    course = Course(draws, plan.checks, plan.years, plan.periods)
    use, weakest = today[..., USE].max(axis=1), today[..., USE].argmax(axis=1).astype(np.int8)
    failed, will_fail = use > 1, (use <= 1) & fails(last)
    leaves_range = (use <= 1) & last[..., OUTSIDE].any(axis=1)
    collapse, in_a_year = np.where(failed, 0, never - will_fail), last
    if plan.space.yearly and len(rows := np.flatnonzero(will_fail)):
        in_a_year = last.copy()
        in_a_year[rows] = course.states(rows, np.full((len(rows), 1), -1), one_year=True)[:, 0]
    annual = np.where(failed, 0, never - (will_fail & fails(in_a_year)))
    annuals = not brief or brief.reads_annual(failed, annual < never)
    ranges = not brief or brief.reads_range(failed, leaves_range | will_fail)
    # Under one year's load and under that of all years, a sample is searched for twice in the same runs.
    rows = np.flatnonzero(will_fail & (lives or ranges or (annuals and not plan.space.yearly)))
    again = np.flatnonzero(~failed & (annual < never) & (annuals and bool(plan.space.yearly)))
    both, own, ends = np.concatenate([rows, again]), np.s_[: len(rows)], np.concatenate([last[rows], in_a_year[again]])
    dates, before, after = course.failure(both, today[both], ends, np.arange(len(both)) >= len(rows))
    collapse[rows], annual[again] = dates[own], dates[len(rows) :]
    weakest[rows], leaves_range[rows] = after[own, :, USE].argmax(axis=1), before[own, :, OUTSIDE].any(axis=1)
    outside = np.where(leaves_range & today[..., OUTSIDE].any(axis=1), 0, never)
    if not brief or brief.reads_range(failed, leaves_range):
        rows = np.flatnonzero(leaves_range & (outside > 0))
        outside[rows] = course.first_failure(rows, or_outside=True)
    return use, annual if plan.space.yearly else collapse, collapse, weakest, outside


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
