"""The end of life with a measure applied, corrosion slowed or the load limited."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve

from rebarlife.rules.measure import Measure
from rebarlife.rules.resolver import Resolver
from rebarlife.stages.forecast.limits import OUTSIDE, USE, Limit, Limits, dated, feels, state
from rebarlife.stages.forecast.results import Forecast, Scenario
from rebarlife.stages.forecast.timeline import Trace, lattice, traced
from rebarlife.stages.vocabulary import SLOWED_FROM, SLOWED_TO, WHAT_IF, WORKS
from rebarlife.stages.works import applied, takes_works

_DAY, _FOR_GOOD_YEARS = 1 / 365, 1000.0
_JUST_AFTER = 1e-6
"""A work dated on the day of the inspection would count as one already made."""


def measures_for(resolver: Resolver) -> dict[str, Measure]:
    """Those that can be tried on an element, by id."""
    registry = resolver.registry
    serving = registry.for_type(registry.measures.values(), resolver.batch.type)
    return {m.id: m for m in serving if m not in registry.defects and (m.mends or m.scales)}


def stated_scenarios(resolver: Resolver, row: int, now: float) -> list[Scenario]:
    """An element's own. None can begin before the inspection."""
    columns = [resolver.column(name).data_for(1 << row) for name in WHAT_IF]
    if any(column is None for column in columns):
        return []
    rows = zip(*(column.ravel().tolist() for column in np.broadcast_arrays(*columns)), strict=True)
    return [
        Scenario(name=name, from_year=max(year, now), rate_share=rate, load_share=load, measure=measure)
        for name, year, rate, load, measure in rows
    ]


def usual_scenarios(now: float, forecast: Forecast) -> list[Scenario]:
    """Where the case states none: two plain measures."""
    if forecast.end_of_life_year is None:
        return []
    halved = [Scenario(name="Variable load halved", from_year=now, rate_share=1.0, load_share=0.5)]
    if forecast.end_of_life_year > now:
        halved.insert(0, Scenario(name="Corrosion rate halved", from_year=now, rate_share=0.5, load_share=1.0))
    return halved


def _in_vain(changed: Resolver, row: int, checks: Sequence[Limit], scenario: Scenario) -> str:
    """Which parts of the scenario cannot reach `checks`, in words."""
    notes, slowing = [], WORKS["rate_factor"][0] if takes_works(changed) else SLOWED_FROM
    if scenario.load_share < 1 and not feels(changed, checks, "load_share", row):
        notes.append("The load limit has no effect: it needs characteristic loads, not design actions.")
    if scenario.rate_share < 1 and not feels(changed, checks, slowing, row):
        notes.append("Slowing has no effect: no check follows a corrosion rate.")
    return " ".join(notes)


def changes(scenario: Scenario, resolver: Resolver) -> dict[str, Any]:
    """The values to state from the scenario's first year on."""
    measure, date = measures_for(resolver).get(scenario.measure), scenario.from_year + _JUST_AFTER
    measures, values = [measure] if measure else [], {}
    if scenario.rate_share < 1 and takes_works(resolver):
        measures.append(Measure(id="", title="", life_years=_FOR_GOOD_YEARS, rate_factor=scenario.rate_share))
    elif scenario.rate_share < 1:
        values = {SLOWED_FROM: scenario.from_year, SLOWED_TO: scenario.rate_share}
    stated: dict[str, Any] = {**values, **applied(resolver, measures, date)}
    return stated | {"load_share": stated.get("load_share", 1.0) * scenario.load_share}


class Question(NamedTuple):
    """A scenario for one element. `forecast` is that of doing nothing.

    One that is not `asked` by the case is played only if it bears on what ends the life, and kept only if it gains.
    """

    scenario: Scenario
    forecast: Forecast
    last_year: float
    asked: bool = True


def played(resolver: Resolver, checks: Limits, questions: Mapping[int, Question]) -> dict[int, Scenario]:
    """For some elements, a scenario each with its outcome."""
    measures = measures_for(resolver)
    found = {row: unplayed for row, question in questions.items() if (unplayed := _unplayable(question, measures))}
    rest = {row: question for row, question in questions.items() if row not in found}
    changed = resolver.with_own_values(
        {row: changes(question.scenario, resolver.picked(np.array([row]))) for row, question in rest.items()}
    )
    if rest:
        state(checks.every, changed)  # The trials then start from it.
    years = {}
    for row, (scenario, forecast, last_year, asked) in rest.items():
        governing = [check for check in checks.every if check.id == forecast.governing]
        if asked or not _in_vain(changed, row, governing, scenario):
            years[row] = lattice(scenario.from_year, scenario.from_year, last_year)
            years[row][0] += _DAY if scenario.measure else 0
    for row, trace in traced(changed, checks, years).items():
        scenario, own = rest[row].scenario, checks.of(row)
        found[row] = _with_outcome(evolve(scenario, note=_in_vain(changed, row, own, scenario)), own, trace)
    return {row: each for row, each in found.items() if questions[row].asked or gains(each, questions[row].forecast)}


def _unplayable(question: Question, measures: Mapping[str, Measure]) -> Scenario | None:
    """A scenario that can change nothing, with the outcome of doing nothing."""
    scenario, forecast, last_year, _ = question
    end, start = forecast.end_of_life_year, scenario.from_year
    if scenario.measure and scenario.measure not in measures:
        note = f'No measure "{scenario.measure}" applies here. Use one of: {", ".join(measures)}.'
    elif start >= last_year or (end is not None and end < start):
        note = "It begins beyond the horizon." if end is None else "It begins after the end of life."
    else:
        return None
    return evolve(
        scenario, note=note, end_of_life_year=end, governing=forecast.governing, out_of_range=forecast.out_of_range
    )


def _with_outcome(scenario: Scenario, checks: Sequence[Limit], trace: Trace) -> Scenario:
    years, found, dates, outside = trace
    if np.isnan(dates).all():
        return evolve(scenario, out_of_range=bool(outside.any()))
    first = int(np.lexsort((-found[0, :, USE], dates))[0])
    on_the_way = found[years <= dates[first], :, OUTSIDE].any() or outside[first]
    return evolve(
        scenario,
        end_of_life_year=max(dated(dates[first]), scenario.from_year),
        governing=checks[first].id,
        out_of_range=bool(on_the_way and dates[first] > scenario.from_year),
    )


def gains(scenario: Scenario, forecast: Forecast) -> bool:
    """Whether a scenario that was played lengthens the life by more than a tenth of a year."""
    return (scenario.end_of_life_year or np.inf) > (forecast.end_of_life_year or np.inf) + 0.1
