"""Which site tests would settle a doubt. They are found by trying the kindest outcome of each."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial, reduce
from itertools import combinations, compress
from operator import or_
from typing import Any, NamedTuple

import numpy as np
from attrs import frozen

from rebarlife import wording
from rebarlife.rules.arrays import LINKS, Array, by_element, shaped
from rebarlife.rules.column import looking_at
from rebarlife.rules.declarations import Check, SiteTest
from rebarlife.rules.record import Record
from rebarlife.rules.resolver import Resolver, key_of
from rebarlife.rules.rows import Rows, mask_of, rows_of
from rebarlife.stages.detailed import margin_of
from rebarlife.stages.site_plans import Plan, cheapest_plans
from rebarlife.stages.trials import read_apart

MOST_COMBINED = 3
"""Sets of up to so many tests are tried, the cheapest first. If none will do, all the tests are named."""


@frozen(kw_only=True)
class NeededTest:
    """A test whose result could prove a check.

    Attributes:
        where: Where on the element to do it.
        groups: The bar groups to test, if it is a test of bars or links.
        keys: The case keys that its result fills.
        checks: The ids of the checks that it bears on.
    """

    id: str
    title: str
    where: str
    groups: tuple[str, ...]
    keys: tuple[str, ...]
    effort: float
    checks: tuple[str, ...]


class _Spot(NamedTuple):
    """A test on one bar group, or (with an empty `group`) on the element, and the values of its kindest outcome."""

    test: SiteTest
    group: str
    kindest: dict[str, Any]


def cheapest_tests(resolver: Resolver, checks: Sequence[Check], wanted: Array, years: Array) -> Array:
    """For each element, the cheapest tests that could prove its checks at its date in `years`.

    `wanted` says by element and check which are to be proven. Each entry is a tuple of `NeededTest`. Where no tests
    can prove every check, they are those that do as well as all tests together; none, if that is no better than doing
    nothing.
    """
    found = np.empty(resolver.batch.size, object)
    found.fill(())
    if not wanted.any() or not (spots := list(_spots(resolver))):
        return found
    reaches = _reaches(resolver, checks, wanted, spots)
    moving = reaches.max(axis=1).T
    is_open = np.transpose(
        [each & _applies(resolver, s) if each.any() else each for each, s in zip(moving, spots, strict=True)]
    )
    rows = np.flatnonzero(is_open.any(axis=1))
    offered = {
        row: tuple(compress(range(len(spots)), mask))
        for row, mask in zip(rows.tolist(), is_open[rows].tolist(), strict=True)
    }
    ranked = cache(partial(_cheapest_first, spots))
    plans = {row: ranked(own) for row, own in offered.items()}
    worded: dict[Any, tuple[NeededTest, ...]] = {}
    for row, plan in cheapest_plans(plans, partial(_doubts, resolver, checks, wanted, years, spots)):
        quotes = any(spots[number].test.quoted for number in plan)
        key = plan, offered[row], reaches[row].tobytes(), row if quotes else None
        if key not in worded:
            worded[key] = _needed(
                Record(resolver, row), spots, _with_twins(spots, plan, offered[row]), checks, reaches[row]
            )
        found[row] = worded[key]
    return found


def _doubts(
    resolver: Resolver,
    checks: Sequence[Check],
    wanted: Array,
    years: Array,
    spots: Sequence[_Spot],
    rows: Array,
    plans: list[Plan],
) -> Array:
    """By trial and check, after the kindest outcome of the trial's plan."""
    numbers = {plan: number for number, plan in enumerate(dict.fromkeys(plans))}
    made = np.array([[spot in plan for spot in range(len(spots))] for plan in numbers])[[numbers[p] for p in plans]]

    def read(tested: Resolver, places: Array) -> Array:
        tested, size = tested.with_values({"year": shaped(years[rows[places]])}), len(places)
        outcomes: dict[tuple[str, Any], Rows] = defaultdict(int)
        for spot, where in zip(spots, made[places].T, strict=True):
            for outcome in spot.kindest.items():
                outcomes[outcome] |= rows_of(where)
        for (key, value), some in outcomes.items():
            tested = tested.with_values({key: value}, some) if some else tested
        found = np.zeros((size, len(checks)), int)
        for grades, check, counts in zip(found.T, checks, wanted[rows[places]].T, strict=True):
            if counts.any():
                margin = margin_of(tested, check)
                grades[:] = counts * np.where(margin.greatest <= 1, mask_of(margin.outside, size), 2)
        return found

    return read_apart(resolver, rows, read)


def _with_twins(spots: Sequence[_Spot], plan: Plan, offered: Plan) -> Plan:
    """A test that settles the same doubt on any group is wanted on every group to which it applies."""
    outcomes = {(spots[number].test, *spots[number].kindest) for number in plan}
    return tuple(number for number in offered if (spots[number].test, *spots[number].kindest) in outcomes)


def _spots(resolver: Resolver) -> Iterator[_Spot]:
    """Every test, the dearest first."""
    registry = resolver.registry
    per_group = {name for name, quantity in registry.quantities.items() if quantity.per_group}
    tests = [
        t for t in registry.for_type(registry.site_tests.values(), resolver.batch.type) if t not in registry.defects
    ]
    for test in sorted(tests, key=lambda test: (-test.effort, test.id)):
        for group in _steel_tested(test, resolver.batch.groups, per_group):
            yield _Spot(test, group, {key_of(group, n) if n in per_group else n: v for n, v in test.settles.items()})


def _steel_tested(test: SiteTest, groups: tuple[str, ...], per_group: set[str]) -> tuple[str, ...]:
    """The groups on which a test is tried in turn, or one empty name if it is a test of the whole element."""
    tables = {key.partition(".")[0] for key in test.keys}
    of_steel = not test.applies and tables <= {"bars", LINKS} and test.settles.keys() <= per_group
    if test.applies not in per_group and not of_steel:
        return ("",)
    if tables == {LINKS}:
        return (LINKS,)
    return groups if "bars" in tables and LINKS not in tables else (*groups, LINKS)


def _reaches(resolver: Resolver, checks: Sequence[Check], wanted: Array, spots: Sequence[_Spot]) -> Array:
    """By element, check and spot: whether the test can move the check."""
    size, keys = resolver.batch.size, [key for spot in spots for key in spot.kindest]
    found = np.zeros((size, len(checks), len(spots)), bool)
    for place, check in enumerate(checks):
        margin = margin_of(resolver, check)
        looking = looking_at(margin.sides, margin.rows & rows_of(wanted[:, place]), keys)
        for number, spot in enumerate(spots):
            found[:, place, number] = mask_of(reduce(or_, map(looking.__getitem__, spot.kindest), 0), size)
    return found


def _applies(resolver: Resolver, spot: _Spot) -> Array:
    flag = resolver.column(key_of(spot.group, spot.test.applies)).filled(False) if spot.test.applies else True
    return by_element(flag, resolver.batch.size)


def _cheapest_first(spots: Sequence[_Spot], offered: Plan) -> list[Plan]:
    tests = list(dict.fromkeys(spots[number].test for number in offered))
    sets = [chosen for count in range(1, min(MOST_COMBINED + 1, len(tests))) for chosen in combinations(tests, count)]
    sets.sort(key=lambda chosen: sum(test.effort for test in chosen))
    return [*(tuple(number for number in offered if spots[number].test in chosen) for chosen in sets), offered]


def _needed(
    record: Record, spots: Sequence[_Spot], plan: Plan, checks: Sequence[Check], reaches: Array
) -> tuple[NeededTest, ...]:
    needed = []
    for test in dict.fromkeys(spots[number].test for number in reversed(plan)):
        numbers = [number for number in plan if spots[number].test is test]
        groups = tuple(filter(None, (spots[number].group for number in numbers)))
        quoted = {name: _in_words(record.value(key_of(spots[numbers[0]].group, name))) for name in test.quoted}
        needed.append(
            NeededTest(
                id=test.id,
                title=test.title.format_map(quoted),
                where=test.where.format_map(quoted),
                groups=groups,
                keys=_keys(test, groups),
                effort=test.effort,
                checks=tuple(check.id for check in compress(checks, reaches[:, numbers].max(axis=1))),
            )
        )
    return tuple(needed)


def _in_words(value: Any) -> str:
    return wording.figure(value) if value is None or isinstance(value, float) else str(value)


def _keys(test: SiteTest, groups: tuple[str, ...]) -> tuple[str, ...]:
    """A key of the bars is given for each group to test, and one of the links only if they are among them."""
    keys = []
    for key in test.keys:
        table, _, name = key.partition(".")
        if groups and table in ("bars", LINKS):
            keys += [f"{group}.{name}" for group in groups if (group == LINKS) == (table == LINKS)]
        else:
            keys.append(key)
    return tuple(keys) or test.keys


def in_a_sentence(tests: Sequence[NeededTest]) -> str:
    """The tests as orders, each with where to do it."""
    orders = []
    for test in tests:
        steel = ", ".join(group if group == LINKS else f"{group} bars" for group in test.groups)
        orders.append(" ".join(filter(None, (test.title, steel and f"({steel})", test.where))) + ".")
    return " ".join(orders)
