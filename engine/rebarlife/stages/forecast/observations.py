"""The findings and measurements that are dated after the inspection, by which samples are weighted.

Those up to the inspection bound the corrosion history itself, which every sample draws, so they are not weighed again.
"""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from attrs import frozen

from rebarlife.rules.arrays import Array
from rebarlife.rules.resolver import Resolver
from rebarlife.rules.values import Missing
from rebarlife.stages.detailed import per_element
from rebarlife.stages.life import inspected_year
from rebarlife.stages.vocabulary import LATER_ROWS

if TYPE_CHECKING:
    from rebarlife.stages.forecast.draws import Draws


@frozen
class Observations:
    fit: str
    years: tuple[float, ...]
    count: int


def observations_of(resolver: Resolver, row: int = 0) -> tuple[list[Observations], list[str]]:
    """The lists that the models can be held against, and a warning for each of the others."""
    usable, warnings = [], []
    for name, dates, fit in LATER_ROWS:
        every = resolver.column(dates).data_for(1 << row)
        if every is None or not len(years := every[every > inspected_year(resolver)[row]]):
            continue
        if isinstance(lack := resolver.column(fit).of(row), Missing):
            needs = [f"They need {', '.join(lack.needs)}."] if lack.needs else []
            warnings.append(" ".join([f"The {name} are not used.", *lack.reasons, *lack.problems, *needs]))
        else:
            usable.append(Observations(fit, tuple(np.unique(years).tolist()), years.size))
    return usable, warnings


def log_likelihood(draws: "Draws", observations: Sequence[Observations]) -> Array:
    """For each draw; 0 is a perfect fit."""
    fits = (draws.at(partial(_fit, rows.fit), year) for rows in observations for year in rows.years)
    return sum(fits, np.zeros(draws.size))


def _fit(key: str, resolver: Resolver) -> Array:
    """A draw for which the models have no answer is not ruled out."""
    return per_element(resolver.column(key).filled(0.0), resolver.batch.size)
