"""The forecasts of a batch: each element's timeline, what-if scenarios and, on request, the probabilities."""

from collections.abc import Iterator, Sequence

import numpy as np
from attrs import evolve

from rebarlife.case.model import Element
from rebarlife.rules.declarations import Check
from rebarlife.rules.resolver import Resolver
from rebarlife.rules.values import Missing, ancestry
from rebarlife.stages.forecast.limits import Limit, Limits, answers, dated
from rebarlife.stages.forecast.observations import observations_of
from rebarlife.stages.forecast.results import Event, Forecast, Scenario, Settings
from rebarlife.stages.forecast.timeline import curve_years, curves, in_decisive_cases, timelines
from rebarlife.stages.forecast.what_if import Question, played, stated_scenarios, usual_scenarios
from rebarlife.stages.life import PRECISION_YEARS
from rebarlife.stages.outcome import Outcome

__all__ = ["Forecast", "Settings", "forecasts_of", "with_probabilities"]


def forecasts_of(outcome: Outcome, limits: Limits, settings: Settings) -> list[Forecast]:
    """For each element, without the probabilities. One of many load cases must be alone in its batch."""
    resolver, horizon, now = outcome.resolver, settings.horizon_years, outcome.now.tolist()
    stated = [stated_scenarios(resolver, row, year) for row, year in enumerate(now)]
    plain = [_without_dates(outcome, row, limits.of(row), settings, bool(own)) for row, own in enumerate(stated)]
    end = [] if plain[0].end_of_life_year is None else [plain[0].end_of_life_year + PRECISION_YEARS]
    decisive = in_decisive_cases(resolver, limits.of(0), horizon, end)
    events = timelines(decisive, limits, horizon)

    checks = Limits(outcome.life.following.checks, outcome.life.following.mask).only(Check)
    rows = np.flatnonzero(checks.mask.any(axis=1)).tolist()
    years = {row: curve_years(now[row], plain[row].end_of_life_year, horizon) for row in rows}
    changing = curves(decisive, checks, years)
    scenarios = {row: stated[row] or usual_scenarios(now[row], plain[row]) for row in rows}
    what_if: list[list[Scenario]] = [[] for _ in now]
    for turn in range(max(map(len, scenarios.values()), default=0)):
        questions = {
            row: Question(own[turn], plain[row], now[row] + horizon, bool(stated[row]))
            for row, own in scenarios.items()
            if turn < len(own)
        }
        for row, scenario in played(decisive, checks, questions).items():
            what_if[row].append(scenario)
    return [
        evolve(
            forecast,
            timeline=tuple(sorted((_agreeing(event, forecast) for event in events[row]), key=_in_order)),
            curve_years=tuple(map(dated, years[row])) if changing.get(row) else (),
            curves=changing.get(row, ()),
            what_if=tuple(what_if[row]),
        )
        for row, forecast in enumerate(plain)
    ]


def with_probabilities(
    forecasts: Sequence[Forecast], outcome: Outcome, structure_id: str, elements: Sequence[Element], settings: Settings
) -> Iterator[Forecast]:
    """The forecasts of a batch, each as soon as it is sampled."""
    from rebarlife.stages.forecast.probability import sampled  # These import scipy.
    from rebarlife.stages.forecast.sampling import samplings

    ready = samplings(outcome.resolver, [structure_id] * len(elements), elements, settings)
    for row, (forecast, now, sampling) in enumerate(zip(forecasts, outcome.now.tolist(), ready, strict=True)):
        if sampling is None:
            yield forecast
            continue
        own = forecast.what_if if stated_scenarios(outcome.resolver, row, now) else ()
        years = curve_years(now, forecast.end_of_life_year, settings.horizon_years)
        probability, with_spread = sampled(sampling, own, years[::2])
        yield evolve(forecast, probability=probability, what_if=tuple(with_spread) or forecast.what_if)


def _without_dates(outcome: Outcome, row: int, limits: Sequence[Limit], settings: Settings, asks: bool) -> Forecast:
    """What the outcome holds already. `asks` says whether the case has scenarios of its own."""
    resolver, life, shown = outcome.resolver, outcome.life, outcome.shown_life
    reached, (checks, left_out) = life.status[row] == "reached", life.following.of(row)
    lacking = [c.margin.lack_of(row) for c in outcome.checks if c.check.kind == "ultimate"]
    observations, warnings = observations_of(resolver, row)
    if observations:
        unasked = "" if settings.probability else ", which was not asked for"
        warnings.append(f"The later findings and measurements update only the probabilistic forecast{unasked}.")
    if asks and not checks:
        warnings.append("The what-if measures are not worked out, since no ultimate check can be followed.")
    return Forecast(
        status=str(life.status[row]),
        end_of_life_year=float(life.year[row]) if reached else None,
        governing=str(life.governing[row]) if reached else None,
        shown_status=str(shown.status[row]),
        shown_end_of_life_year=float(shown.year[row]) if shown.status[row] == "reached" else None,
        shown_governing=str(shown.governing[row]) or None,
        left_out=left_out,
        out_of_range=bool(life.out_of_range[row]),
        needs=Missing.joined(lacking).needs,
        assumed=_assumed(resolver, row, limits),
        warnings=tuple(warnings),
    )


def _assumed(resolver: Resolver, row: int, limits: Sequence[Limit]) -> tuple[str, ...]:
    behind = ancestry(answers(resolver, limits, row), row)
    quantities = (value.quantity for value in behind if value.origin == "assumed")
    findable = (q for q in quantities if q.kind == "year" or (q.measured and q.kind == "number" and not q.derived))
    return tuple(dict.fromkeys(quantity.label for quantity in findable))


def _agreeing(event: Event, forecast: Forecast) -> Event:
    """Two searches found the end of life, each to a hundredth of a year. One figure is given for both."""
    if event.id == forecast.governing and event.status == "reached":
        return evolve(event, year=forecast.end_of_life_year)
    return event


def _in_order(event: Event) -> tuple[int, float]:
    return ("already", "reached", "beyond-horizon").index(event.status), event.year or float("inf")
