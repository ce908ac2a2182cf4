"""The permissible vehicle weight of one element, today and over the years."""

import math
from functools import partial

import numpy as np
from attrs import frozen

from rebarlife.rules.arrays import Array
from rebarlife.rules.column import looking_at
from rebarlife.rules.resolver import Resolver
from rebarlife.stages.detailed import state_of
from rebarlife.stages.outcome import Outcome
from rebarlife.stages.search import greatest_load
from rebarlife.stages.trials import tried
from rebarlife.stages.vocabulary import VEHICLE_WEIGHT, WEIGHT_LIMIT

YEARS_AHEAD = (0, 5, 10, 15, 20, 30, 40, 50, 75, 100)
GREATEST_SHARE = 4
"""Of the vehicle's own weight: the search goes no higher."""
PRECISION_T = 0.1


@frozen(kw_only=True)
class PermissibleWeight:
    """The heaviest vehicle under which every assessed ultimate check holds. Weights are rounded down.

    Attributes:
        vehicle_t: The weight of the vehicle that the case gives, or that its load model stands for.
        today_t: 0 where a check fails with no vehicle at all.
        years, by_year_t: From the inspection on, if nothing is done. Empty where nothing can be forecast.
        proven: False where a check at that weight today was not made, or rests on a model outside its range.
    """

    vehicle_t: float
    today_t: float
    years: tuple[int, ...] = ()
    by_year_t: tuple[float, ...] = ()
    proven: bool = True


def permissible_weight(outcome: Outcome, row: int, horizon_years: float) -> PermissibleWeight | None:
    """None unless the element carries a vehicle."""
    vehicle = outcome.resolver.column(VEHICLE_WEIGHT).data_for(1 << row)
    ultimate = [each for each in outcome.checks if each.check.kind == "ultimate"]
    margins = [each.margin for each in ultimate if each.margin.assessed[row]]
    sides = [side for margin in margins for side in margin.sides]
    if vehicle is None or not looking_at(sides, 1 << row, [WEIGHT_LIMIT])[WEIGHT_LIMIT]:
        return None
    checks = [margin.check for margin in margins]
    steps = math.ceil(math.log2(max(GREATEST_SHARE * vehicle.item() / PRECISION_T, 2)))
    most, now = PRECISION_T * 2**steps, float(outcome.now[row])
    ahead = (
        [years for years in YEARS_AHEAD if years <= horizon_years]
        if outcome.life.following.mask[row].sum() == len(checks)
        else [0]
    )

    def search(dated: Resolver) -> Array:
        size, read = dated.batch.size, partial(state_of, checks)
        found = greatest_load(dated, WEIGHT_LIMIT, np.arange(size), read, vehicle.item(), most, steps)
        return np.column_stack([found.value, found.before["outside"]])

    weights, outside = tried(outcome.resolver, "year", np.array([row]), now + np.array([ahead], float), search)[0].T
    tonnes = tuple(round(float(weight), 1) for weight in weights)
    return PermissibleWeight(
        vehicle_t=round(vehicle.item(), 1),
        today_t=tonnes[0],
        years=tuple(int(now) + years for years in ahead) if len(ahead) > 1 else (),
        by_year_t=tonnes if len(ahead) > 1 else (),
        proven=len(checks) == len(ultimate) and not outside[0],
    )
