"""The search gives what plain bisection gives, whatever the size of the batch."""

import numpy as np
import pytest

import rebarlife
from cases import BOTTOM, case, corroding, seen
from rebarlife.rules.arrays import bisect, shaped
from rebarlife.rules.batch import Batch, Split, make_batches
from rebarlife.rules.loading import installed_registry
from rebarlife.rules.resolver import Resolver
from rebarlife.stages.detailed import assess_check, checks_for, per_element
from rebarlife.stages.life import PRECISION_YEARS, end_of_life
from rebarlife.stages.search import greatest_load, last_good


def searched(utilisation, shapes):
    """From year 0 to 100, for elements that are divided whenever some are tried late and others early."""
    size = len(shapes)
    batch = Batch(np.arange(size), "beam", (), {}, {"year": shaped(0.0)})

    def read(resolver):
        year = per_element(resolver.data("year"), resolver.batch.size)
        if (late := year > 60).any() and not late.all():
            raise Split(late)
        state = np.zeros(len(year), [("holds", bool), ("year", float), ("utilisation", float, (1,))])
        state["utilisation"][:, 0], state["year"] = utilisation(year, *shapes[resolver.owners].T), year
        state["holds"] = state["utilisation"][:, 0] <= 1
        return state

    ends = np.zeros(size), np.full(size, 100.0)
    return last_good(Resolver(installed_registry(), batch), "year", np.arange(size), read, *ends, 14)


@pytest.mark.parametrize("size", [1, 7, 3000])
def test_it_finds_what_plain_bisection_finds_however_the_utilisation_rises(size):
    def rising(year, start, slope, power, breaks):
        return np.where(year > breaks, np.inf, 0.5 + (slope * np.maximum(year - start, 0)) ** power)

    shapes = np.random.default_rng(size).uniform((0, 0, 0.3, 0), (60, 0.05, 4, 300), (size, 4))
    low, high = np.zeros(size), np.full(size, 100.0)
    found = searched(rising, shapes)
    expected = bisect(lambda year: rising(year, *shapes.T) <= 1, low, high, 14)
    expected = np.where(rising(high, *shapes.T) <= 1, high, expected)
    assert found.value.tolist() == expected.tolist() == found.before["year"].tolist()
    assert found.after["year"] == pytest.approx(np.minimum(expected + 100 / 2**14, 100))


def test_an_element_that_fails_and_recovers_gets_one_date_in_any_batch():
    def waving(year, pace):
        return 1 - np.cos(pace * year) / 2

    paces = np.random.default_rng(0).uniform(0.5, 90, (3000, 1))
    among_many = searched(waving, paces)
    assert among_many.before["holds"].all() and (among_many.after["holds"] == (among_many.value == 100)).all()
    assert (among_many.after["year"] - among_many.value).max() == pytest.approx(100 / 2**14)
    for size in (1, 2, 30, 200):
        assert searched(waving, paces[:size]).value.tolist() == among_many.value[:size].tolist()


def test_the_end_of_life_is_rounded_down_and_names_the_check_that_ends_it():
    anchored = {"bars": [BOTTOM | {"anchorage_mm": 2500}], "actions": {"moment_knm": 150, "shear_kn": 20}}
    elements = rebarlife.load_case(case(*(corroding(i, id=str(i), **anchored) for i in (0.4, 0.5, 0.6)))).elements
    resolver = Resolver(installed_registry(), *make_batches(elements, installed_registry()))
    life = end_of_life(resolver)

    def failing(years):
        then = resolver.with_values({"year": shaped(years)})
        statuses = {check.id: assess_check(then, check).status for check in checks_for(then, "ultimate")}
        return [[name for name, status in statuses.items() if status[row] == "fail"] for row in range(3)]

    assert failing(life.year) == [[], [], []]
    assert failing(life.year + PRECISION_YEARS) == [[name] for name in life.governing]


def test_with_no_check_there_is_no_end_of_life():
    row = rebarlife.review(case(seen())).elements[0]
    assert (row["forecast_status"], row["end_of_life_year"], row["load_rating"]) == ("not-assessed", None, None)


@pytest.mark.parametrize("size", [1, 400])
def test_following_the_slope_finds_the_load_that_bisection_finds(size):
    """The utilisations are straight, curved, flat or broken off, and some fail with no load at all."""
    shape = np.random.default_rng(size).uniform((0, 0, 1, 0), (1.2, 0.6, 3, 20), (size, 4))
    shape[2::7, 1] = 0
    batch = Batch(np.arange(size), "beam", (), {}, {"load_share": shaped(1.0)})

    def read(resolver):
        share = per_element(resolver.data("load_share"), resolver.batch.size)
        fixed, slope, power, breaks = shape[resolver.owners].T
        state = np.zeros(len(share), [("holds", bool), ("utilisation", float, (2,))])
        state["utilisation"] = np.transpose(
            [fixed + slope * share**power, np.where(share > breaks, np.inf, 0.05 * share)]
        )
        state["holds"] = (state["utilisation"] <= 1).all(axis=1)
        return state

    resolver, rows = Resolver(installed_registry(), batch), np.arange(size)
    found = greatest_load(resolver, "load_share", rows, read, 1, 16, 14)
    expected = last_good(resolver, "load_share", rows, read, np.zeros(size), np.full(size, 16.0), 14)
    for ours, plain in zip(found, expected, strict=True):
        np.testing.assert_array_equal(ours, plain)
