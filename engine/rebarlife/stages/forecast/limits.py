"""The checks and milestones that can be followed through time, read alike."""

import math
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from rebarlife.rules.arrays import LOAD_CASE, Array
from rebarlife.rules.column import Column, resting_on
from rebarlife.rules.declarations import Check, Milestone
from rebarlife.rules.resolver import Resolver
from rebarlife.rules.rows import mask_of
from rebarlife.rules.values import Answer, ancestry
from rebarlife.stages.detailed import checks_for, margin_of, per_element
from rebarlife.stages.life import following

Limit = Check | Milestone
USE, OUTSIDE, DEMAND, RESISTANCE = range(4)


class Limits(NamedTuple):
    """Milestones, then service checks, then ultimate ones. `mask` says by element and limit which can be followed."""

    every: tuple[Limit, ...]
    mask: Array

    def of(self, row: int) -> list[Limit]:
        return list(compress(self.every, self.mask[row]))

    def only(self, kind: type) -> "Limits":
        """Those of one class that some element follows."""
        kept = [
            isinstance(limit, kind) and bool(each.any()) for limit, each in zip(self.every, self.mask.T, strict=True)
        ]
        return Limits(tuple(compress(self.every, kept)), self.mask[:, kept])


def followed(resolver: Resolver) -> Limits:
    registry, size = resolver.registry, resolver.batch.size
    milestones = [
        m for m in registry.for_type(registry.milestones.values(), resolver.batch.type) if m not in registry.defects
    ]
    reached = [mask_of(resolver.column(milestone.reached).present, size) for milestone in milestones]
    checks = following(resolver, [*checks_for(resolver, "service"), *checks_for(resolver, "ultimate")])
    return Limits((*milestones, *checks.checks), np.column_stack([*reached, checks.mask]))


def kind_of(limit: Limit) -> Any:
    return limit.kind if isinstance(limit, Check) else "milestone"


def _columns(resolver: Resolver, limits: Iterable[Limit]) -> list[Column]:
    sides = ((limit.demand, limit.resistance) if isinstance(limit, Check) else (limit.reached,) for limit in limits)
    return [resolver.column(key) for keys in sides for key in keys]


def answers(resolver: Resolver, limits: Iterable[Limit], row: int = 0) -> list[Answer]:
    return [column.of(row) for column in _columns(resolver, limits)]


def feels(resolver: Resolver, limits: Iterable[Limit], key: str, row: int = 0) -> bool:
    """Whether any of `limits` rests on the value of `key`."""
    return bool(resting_on(_columns(resolver, limits), 1 << row, key))


def is_loaded(resolver: Resolver, limit: Limit, row: int = 0) -> bool:
    """Whether a force or a moment enters it."""
    return any("kN" in value.quantity.unit for value in ancestry(answers(resolver, [limit], row), row))


def to_sample(resolver: Resolver) -> list[list[Limit]]:
    """For each element, the ultimate checks and those other limits that come with time, whatever the load."""

    def wanted(limit: Limit, row: int) -> bool:
        if kind_of(limit) == "ultimate":
            return True
        return feels(resolver, [limit], "year", row) and not is_loaded(resolver, limit, row)

    limits = followed(resolver)
    return [[limit for limit in limits.of(row) if wanted(limit, row)] for row in range(resolver.batch.size)]


def state(limits: Sequence[Limit], resolver: Resolver) -> Array:
    """By element and limit: `USE` (over 1 once it has come), `OUTSIDE`, `DEMAND` and `RESISTANCE`.

    One that has lost its answer counts as having come, outside its range.
    """
    size = resolver.batch.size
    table = np.full((len(limits), 4, size), np.nan)
    for row, limit in zip(table, limits, strict=True):
        if isinstance(limit, Milestone):
            flag = resolver.column(limit.reached)
            come = per_element(flag.filled(False).max(axis=LOAD_CASE, keepdims=True), size)
            row[USE] = np.where(mask_of(flag.present, size), 2 * come, np.inf)
            row[OUTSIDE] = mask_of(flag.outside | resolver.everyone & ~flag.present, size)
        else:
            margin = margin_of(resolver, limit)
            row[USE], row[OUTSIDE] = margin.greatest, mask_of(margin.outside | resolver.everyone & ~margin.rows, size)
            worst = None
            if margin.utilisation.shape[LOAD_CASE] > 1:
                worst = per_element(margin.utilisation.argmax(axis=LOAD_CASE, keepdims=True), size)
            for column, side in zip((DEMAND, RESISTANCE), margin.sides, strict=True):
                np.copyto(row[column], per_element(side.filled(), size, worst), where=margin.assessed)
    return table.transpose(2, 0, 1)


def rounded(number: Any, digits: int = 4) -> float:
    """To significant figures, which keeps a saved result short."""
    return float(f"{number:.{digits}g}")


def series(numbers: Iterable[Any]) -> tuple[float | None, ...]:
    return tuple(rounded(number) if math.isfinite(number) else None for number in numbers)


def dated(year: Any) -> float:
    """Rounded down to a hundredth of a year."""
    return math.floor(100 * year + 1e-6) / 100
