"""What a table's row reads of a sampled forecast. Samples need dating only where that could change it.

The row holds today's probability, the year until which the target is met, and fractiles of the life from 5 % up.
"""

from typing import NamedTuple

import numpy as np

from rebarlife.rules.arrays import Array
from rebarlife.stages.forecast.estimates import Odds

OUT_OF_RANGE_SHARE = 0.05
"""A greater share of samples outside a model's range is warned of. From then on no target is shown to be met."""
_BELOW_ANY_FRACTILE = 0.049


class Brief(NamedTuple):
    """`weights` are those of all the samples, and `allowed` is the target's annual probability, if there is one.

    Each question is given masks of the samples.
    """

    weights: Array
    plain_count: float
    allowed: float | None

    def reads_life(self, ever_ends: Array) -> bool:
        return bool(self.weights[ever_ends].sum() > _BELOW_ANY_FRACTILE)

    def reads_annual(self, fails_today: Array, ever_fails: Array) -> bool:
        """It does if the target is lost on the way, or if today's figure is a bound, which a later year may lower."""
        odds = Odds.of(np.where(fails_today, 0, 2 - ever_fails), self.weights, np.arange(2), self.plain_count)
        return bool(odds.is_bound[0] or (self.allowed and odds.probability[0] <= self.allowed < odds.upper[1]))

    def reads_range(self, fails_today: Array, leaves_range: Array) -> bool:
        may_be_met = self.allowed and self.weights[fails_today].sum() <= self.allowed
        return bool(may_be_met and self.weights[leaves_range].sum() > OUT_OF_RANGE_SHARE)
