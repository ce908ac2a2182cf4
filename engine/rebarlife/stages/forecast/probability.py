"""The sampled forecast of one element."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from attrs import evolve
from scipy.special import softmax

from rebarlife.garbage import memory_kept
from rebarlife.rules.arrays import Array
from rebarlife.rules.declarations import Milestone
from rebarlife.rules.values import Value
from rebarlife.stages.detailed import checks_for
from rebarlife.stages.forecast.brief import OUT_OF_RANGE_SHARE
from rebarlife.stages.forecast.draws import Draws
from rebarlife.stages.forecast.estimates import Odds, effective_count, variance_shares
from rebarlife.stages.forecast.limits import (
    DEMAND,
    RESISTANCE,
    Limit,
    dated,
    rounded,
    series,
    state,
)
from rebarlife.stages.forecast.results import Band, EventOdds, Influence, Probability, Scenario
from rebarlife.stages.forecast.sampling import Sampling
from rebarlife.stages.forecast.simulation import Samples, Schedule, event_dates, simulate
from rebarlife.stages.vocabulary import TARGET_BETA

FEW_SAMPLES = 100
"""Fewer effective samples than this are warned of, and cannot show that a target is met."""
POOR_FIT = 0.02
"""Observations that the samples fit less well than this, each on average, are warned of."""
LEAST_SHARE = 0.01
_ALL_ALIKE = 0.95
_BAND_SAMPLES = 400
_SHOWN_YEARS = (0, 1, 2, 3, 5, 7, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 150, 200, 300, 400)


@memory_kept()
def sampled(
    sampling: Sampling, scenarios: Sequence[Scenario] = (), band_years: Array | None = None, brief: bool = False
) -> tuple[Probability, list[Scenario]]:
    """The probabilities, and `scenarios` with the spread of their lives.

    A `brief` result serves a table's row: only what `sampled_summary` and `years_on_target` read of it is to be used.
    """
    plan, proposal, count, rng = sampling
    plan = evolve(plan, scenarios=tuple(scenarios))
    samples, first_draws = simulate(plan, proposal, count, rng, brief)
    weights = softmax(samples.log_weight + samples.log_fit)
    odds = partial(Odds.of, weights=weights, years=plan.years, plain_count=count * proposal.shares[0])
    effective = round(effective_count(weights))
    events = (odds(dates, years=years) for dates, years in zip(samples.events.T, plan.event_years, strict=True))
    event_odds = partial(_event_odds, plan.years, effective >= FEW_SAMPLES)
    influence_on, influences = _influences(plan, samples, weights, first_draws if brief else None)
    variables = plan.space.variables.values()
    found = Probability(
        samples=count,
        effective_samples=effective,
        observations=sum(rows.count for rows in plan.observations),
        governing=_shares(plan.ending, samples.governing, weights * (samples.life < len(plan.years))),
        governing_today=_shares(plan.ending, samples.weakest, weights * (samples.collapse == 0)),
        out_of_range_share=rounded(weights[samples.outside < samples.life].sum(), 2),
        events=tuple(map(event_odds, plan.events, events)) if not brief else (),
        influence_on=influence_on,
        influences=influences,
        inputs=tuple(dict.fromkeys(v.described() for v in sorted(variables, key=lambda v: v.label))),
    )
    found = evolve(found, warnings=(*plan.space.warnings, *_doubts(found, samples)))
    if not plan.checks:
        return found, list(scenarios)
    in_range = int((odds(samples.outside).probability <= OUT_OF_RANGE_SHARE).sum())
    found = _with_failure(found, plan, odds(samples.annual), odds(samples.collapse), in_range)
    found = evolve(found, life=odds(samples.life).spread())
    if plan.observations:
        found = evolve(found, prior_life=odds(samples.life, weights=softmax(samples.log_weight)).spread())
    if band_years is not None:
        found = evolve(found, bands=tuple(_bands(plan, first_draws, samples, band_years)))
    lives = (odds(dates).spread() for dates in samples.scenarios.T)
    return found, [evolve(scenario, life=spread) for scenario, spread in zip(scenarios, lives, strict=True)]


def _with_failure(found: Probability, plan: Schedule, annual: Odds, cumulative: Odds, in_range: int) -> Probability:
    """A probability is given as beta only where a plugin sets a target for it.

    The samples can show that it is met in the first `in_range` years alone.
    """
    beta = plan.space.alone.resolve(TARGET_BETA)
    if isinstance(beta, Value) and not plan.checks[0].strength:
        found = evolve(found, warnings=(*found.warnings, "No check of strength is followed, so there is no β."))
    elif isinstance(beta, Value):
        target = annual.against(float(beta.data.max()), 0, in_range if found.effective_samples >= FEW_SAMPLES else 0)
        of_strength = [check for check in checks_for(plan.space.alone, "ultimate") if check.strength]
        if target.status == "met" and len(plan.checks) < len(of_strength):
            target = evolve(target, status="partial")
        found = evolve(found, target=target)
    else:
        found = evolve(found, warnings=(*found.warnings, *beta.reasons, *beta.problems))
    shown, with_beta = _shown(plan.years), found.target is not None
    return evolve(
        found,
        annual=tuple(annual.chance(index, 1, with_beta) for index in shown),
        cumulative=tuple(cumulative.chance(index, plan.periods[index], with_beta) for index in shown),
    )


def _doubts(found: Probability, samples: Samples) -> Iterator[str]:
    if found.effective_samples < FEW_SAMPLES:
        yield (
            f"Too few samples carry the weight ({found.effective_samples} in effect, of {found.samples}), so the "
            "figures are rough: ask for more samples."
        )
    fit = (softmax(samples.log_weight) * np.exp(samples.log_fit)).sum()
    if found.observations and fit < POOR_FIT**found.observations:
        yield "The inputs can hardly explain what was observed: check both, above all the corrosion rate and start."
    if found.out_of_range_share > OUT_OF_RANGE_SHARE:
        yield f"{100 * found.out_of_range_share:.0f} % of the samples hold only by a model outside its range."


def _shown(years: Array) -> list[int]:
    """The indices of the years that the result lists."""
    return sorted({min(index, len(years) - 1) for index in (*_SHOWN_YEARS, len(years))})


def _event_odds(years: Array, trusted: bool, event: Limit, odds: Odds) -> EventOdds:
    today, beta = len(odds.years) - len(years), event.target_beta if isinstance(event, Milestone) else None
    chances = tuple(odds.chance(today + n, years[n] - odds.years[0], beta is not None) for n in _shown(years))
    found = EventOdds(id=event.id, title=event.title, years=odds.spread(), today=chances[0])
    return (
        found
        if beta is None
        else evolve(found, target=odds.against(beta, today, len(odds.years) if trusted else 0), cumulative=chances)
    )


def _shares(checks: Sequence[Limit], which: Array, weights: Array) -> dict[str, float]:
    """Each check's share of the failures. Only a sample that fails has a weight."""
    mass = np.bincount(which, weights, len(checks))
    shares = mass / max(mass.sum(), 1e-300)
    order = np.argsort(-shares, kind="stable")
    return {checks[n].id: round(float(shares[n]), 2) for n in order} if mass.any() else {}


def _dates(plan: Schedule, samples: Samples, draws: Draws | None) -> Iterator[tuple[str, Array]]:
    """The life, then each event. Given all the `draws`, one that ends no life is dated only when its turn comes."""
    if plan.checks:
        yield "the end of life", samples.life
    for number, (event, years) in enumerate(zip(plan.events, plan.event_years, strict=True)):
        if draws and draws.size == len(samples.life) and event not in plan.ending:
            dates = event_dates(plan, draws, number)
        else:
            dates = np.maximum(samples.events[:, number], len(years) - len(plan.years))
        yield f'the date of "{event.title.lower()}"', dates


def _influences(
    plan: Schedule, samples: Samples, weights: Array, draws: Draws | None
) -> tuple[str, tuple[Influence, ...]]:
    """On the life if the horizon shows its spread; else on the first event that has one, or today's margin."""
    spread = (each for each in _dates(plan, samples, draws) if np.bincount(each[1], weights).max() < _ALL_ALIKE)
    today = ("today's utilisation", np.log(samples.use_today.clip(1e-3, 1e3))) if plan.checks else None
    if not (chosen := next(spread, today)):
        return "", ()
    subject, outcome = chosen
    tests = {v.label: v.declared.site_test for v in plan.space.variables.values() if v.declared.site_test}
    shares = zip(plan.space.labels, variance_shares(outcome, samples.bins, weights).tolist(), strict=True)
    return subject, tuple(
        Influence(label=label, share=round(share, 2), site_test=tests.get(label, ""))
        for label, share in sorted(shares, key=lambda pair: -pair[1])
        if share >= LEAST_SHARE
    )


def _bands(plan: Schedule, draws: Draws, samples: Samples, years: Array) -> Iterator[Band]:
    """From some of `draws`, picked by their weights."""
    weights = softmax((samples.log_weight + samples.log_fit)[: draws.size])
    picked = np.searchsorted(weights.cumsum(), (np.arange(_BAND_SAMPLES) + 0.5) / _BAND_SAMPLES)
    found = draws.at(partial(state, plan.checks), years.repeat(len(picked)), rows=np.tile(picked, len(years)))
    low, high = np.quantile(found.reshape(len(years), len(picked), -1, 4), (0.05, 0.95), axis=1, method="nearest")
    for number, check in enumerate(plan.checks):
        yield Band(
            check=check.id,
            years=tuple(map(dated, years)),
            demand_p05=series(low[:, number, DEMAND]),
            demand_p95=series(high[:, number, DEMAND]),
            resistance_p05=series(low[:, number, RESISTANCE]),
            resistance_p95=series(high[:, number, RESISTANCE]),
        )
