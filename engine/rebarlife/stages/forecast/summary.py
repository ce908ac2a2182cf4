"""The main figures of one element's sampled forecast, as a row of a table."""

import math
from collections.abc import Sequence
from typing import Any

from rebarlife.case.model import Element
from rebarlife.garbage import memory_kept
from rebarlife.rules.resolver import Resolver
from rebarlife.stages.forecast.results import Probability, Settings

SUMMARY_COLUMNS = (
    *("annual_failure_probability", "probability_error", "annual_beta", "target_beta", "target_status"),
    *("target_met_until_year", "life_p05_year", "life_p50_year", "life_p95_year", "measure_next"),
)


def sampled_briefly(
    resolver: Resolver, structure_ids: Sequence[str], elements: Sequence[Element], settings: Settings
) -> list[Probability | None]:
    """For a batch, the probabilities of `assess` as far as `sampled_summary` and `years_on_target` read them."""
    from rebarlife.stages.forecast.probability import sampled  # These import scipy.
    from rebarlife.stages.forecast.sampling import samplings

    with memory_kept():
        ready = samplings(resolver, structure_ids, elements, settings)
        return [each and sampled(each, brief=True)[0] for each in ready]


def years_on_target(found: Probability | None) -> float:
    """For how long after the inspection the target is shown to be met; infinite if throughout, or if there is none."""
    if found is None or found.target is None:
        return math.inf
    if (until := found.target.met_until_year) is None:
        return 0.0
    return math.inf if until >= found.annual[-1].year else round(until - found.annual[0].year, 2)


def sampled_summary(found: Probability | None) -> dict[str, Any]:
    """By `SUMMARY_COLUMNS`. With no error, the probability is an upper bound."""
    if found is None or found.life is None:
        return dict.fromkeys(SUMMARY_COLUMNS)
    today, target, life = found.annual[0], found.target, found.life
    cells = (
        *(today.probability, today.error, today.beta),
        *((target.beta, target.status, target.met_until_year) if target else (None,) * 3),
        *(life.p05_year, life.p50_year, life.p95_year),
        next((influence.label for influence in found.influences if influence.site_test), None),
    )
    return dict(zip(SUMMARY_COLUMNS, cells, strict=True))
