"""End of life, for a batch: the first date at which an ultimate check fails."""

from collections.abc import Sequence
from itertools import compress
from math import ceil, log2

import numpy as np
from attrs import evolve, frozen

from rebarlife.rules.arrays import Array
from rebarlife.rules.column import behind
from rebarlife.rules.declarations import Check
from rebarlife.rules.resolver import Resolver
from rebarlife.rules.rows import Split, mask_of, rows_of
from rebarlife.rules.values import key_set
from rebarlife.stages.detailed import CheckOutcome, checks_for, margin_of, per_element, state_of
from rebarlife.stages.search import last_good
from rebarlife.stages.trials import tried

HORIZON_YEARS = 100.0
PRECISION_YEARS = 0.01
LOOK_AHEAD_YEARS = 20.0
"""How far a service check is followed for the date of the next inspection."""


@frozen(eq=False)
class Following:
    """Which of some checks each element can follow through time.

    Attributes:
        mask: By element and check.
        why_not: The same way, the reason where it cannot.
    """

    checks: tuple[Check, ...]
    mask: Array
    why_not: Array

    def of(self, row: int) -> tuple[tuple[Check, ...], dict[str, str]]:
        """An element's checks, and the ids of its others, each with the reason."""
        left_out = {check.id: why for check, why in zip(self.checks, self.why_not[row], strict=True) if why}
        return tuple(compress(self.checks, self.mask[row])), left_out

    def common(self) -> tuple[tuple[Check, ...], dict[str, str]]:
        """Those of the first element. Raises `Split` unless all follow the same checks."""
        if not (alike := (self.mask == self.mask[0]).all(axis=1)).all():
            raise Split(alike)
        return self.of(0)

    def state(self, resolver: Resolver) -> Array:
        return state_of(self.checks, resolver, self.mask)


@frozen(eq=False)
class Life:
    """An entry for each element. `year` is NaN and `governing` empty unless the end is reached.

    Attributes:
        out_of_range: Some check rests on a model outside its range before the end.
        following: The ultimate checks that it follows.
    """

    status: Array
    year: Array
    governing: Array
    out_of_range: Array
    following: Following

    @property
    def checks(self) -> tuple[Check, ...]:
        """Those that it follows. May raise `Split`."""
        return self.following.common()[0]

    @property
    def left_out(self) -> dict[str, str]:
        """The other ultimate checks, each with the reason. May raise `Split`."""
        return self.following.common()[1]


def following(resolver: Resolver, checks: Sequence[Check]) -> Following:
    """A check cannot be followed if it is not assessed, or if it holds by an ageing quantity that the case states."""
    size, ageing = resolver.batch.size, resolver.registry.ageing - {"year"}
    suspects = [key for key in resolver.batch.values if key.rpartition(".")[2] in ageing]
    why_not = np.full((size, len(checks)), "", object)
    for reasons, check in zip(why_not.T, checks, strict=True):
        margin = margin_of(resolver, check)
        reasons[~margin.assessed] = "not assessed"
        holding = rows_of(margin.greatest <= 1) if suspects else 0
        for rows, value in reversed(behind(margin.sides, holding, key_set(*suspects))):
            if value.key in suspects and value.origin in ("given", "measured"):
                reasons[mask_of(rows, size)] = f"{value.key} is given for today only"
    return Following(tuple(checks), why_not == "", why_not)


def end_of_life(resolver: Resolver, horizon_years: float = HORIZON_YEARS) -> Life:
    """From the inspection on, rounded down. An element that fails today ends its life today."""
    followed = following(resolver, checks_for(resolver, "ultimate"))
    return _searched(resolver, followed, followed.mask.sum(axis=1) > 0, horizon_years)


def shown_end_of_life(shown: Resolver, possible: Life, horizon_years: float = HORIZON_YEARS) -> Life:
    """The same under what the findings establish. It is searched for only where it outlasts the `possible` life."""
    if not len(rows := np.flatnonzero(possible.status == "reached")):
        return possible
    outlasts, just_after = np.zeros(shown.batch.size, bool), possible.year[rows, None] + PRECISION_YEARS
    outlasts[rows] = tried(shown, "year", rows, just_after, possible.following.state)["holds"][:, 0]
    if not outlasts.any():
        return possible
    later = _searched(shown, possible.following, outlasts, horizon_years)
    names = ("status", "year", "governing", "out_of_range")
    return evolve(possible, **{n: np.where(outlasts, getattr(later, n), getattr(possible, n)) for n in names})


def ended_by(life: Life, outcomes: Sequence[CheckOutcome], resolver: Resolver) -> Life:
    """A check that the life cannot follow still ends it, today, where it is known to fail."""
    ultimate = (outcome for outcome in outcomes if outcome.check.kind == "ultimate")
    for outcome, followed in zip(ultimate, life.following.mask.T, strict=True):
        if (fails := ~followed & (outcome.status == "fail")).any():
            life = evolve(
                life,
                status=np.where(fails, "reached", life.status),
                year=np.where(fails, inspected_year(resolver), life.year),
                governing=np.where(fails, outcome.check.id, life.governing),
            )
    return life


def years_to_failure(resolver: Resolver, check: Check, wanted: Array) -> Array:
    """From the inspection until one check fails; infinite if it outlasts `LOOK_AHEAD_YEARS`, or is not `wanted`."""
    alone = Following((check,), wanted[:, None], np.full((len(wanted), 1), ""))
    found = _searched(resolver, alone, wanted, LOOK_AHEAD_YEARS)
    return np.where(found.status == "reached", found.year - inspected_year(resolver), np.inf)


def inspected_year(resolver: Resolver) -> Array:
    return per_element(resolver.data("inspected_year"), resolver.batch.size)


def _searched(resolver: Resolver, followed: Following, wanted: Array, horizon_years: float) -> Life:
    now = inspected_year(resolver)
    today, horizon = followed.state(resolver), now + horizon_years
    year, outside, use = now.copy(), np.zeros(len(now), bool), today["utilisation"]
    if len(rows := np.flatnonzero(today["holds"] & wanted)):
        steps = max(ceil(log2(horizon_years / PRECISION_YEARS)), 1)
        year[rows], before, after = last_good(resolver, "year", rows, followed.state, now[rows], horizon[rows], steps)
        outside[rows], use[rows] = before["outside"], after["utilisation"]
    ends = wanted & (year < horizon)
    governing = np.array([check.id for check in followed.checks])[use.argmax(axis=1)] if ends.any() else ""
    status = np.select([ends, wanted], ["reached", "beyond-horizon"], "not-assessed")
    return Life(status, np.where(ends, year, np.nan), np.where(ends, governing, ""), outside, followed)
