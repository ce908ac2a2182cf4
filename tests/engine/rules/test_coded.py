"""A coded column does what a list does."""

import random

import numpy as np
import pytest

from rebarlife.rules.coded import Coded, combined, grouped


@pytest.mark.parametrize("kinds", [1, 3, 255, 256, 5000])
def test_it_gives_back_its_rows_however_it_is_cut_and_joined(kinds):
    draw = random.Random(kinds)
    items = [draw.choice([None, draw.randrange(kinds)]) for _ in range(6000)]
    column, others = Coded.of(items), Coded.each(range(6000))
    for rows in (list(range(0, 6000, 2)), [5999, 3, 3]):
        some = column[rows].in_use()
        assert (some.tolist(), set(some.values)) == ([items[row] for row in rows], {items[row] for row in rows})
    twice = Coded.joined([column, column]).distinct()
    assert (twice.tolist(), len(twice.values)) == ([*items, *items], len(set(items)))
    filled = column.replaced(~column.given(), others)
    assert filled.tolist() == [row if item is None else item for row, item in enumerate(items)]


def test_rows_are_grouped_by_more_columns_than_one_number_holds():
    models = np.random.default_rng(1).integers(0, 250, (20, 30), np.uint8)
    models[1, 1:] = models[0, 1:]
    picks = np.random.default_rng(2).integers(0, 20, 500)
    groups = grouped(np.arange(100, 500), models[picks].T)
    assert sorted(group.tolist() for group in groups) == sorted(
        [row for row in range(100, 500) if picks[row] == model] for model in range(20)
    )
    assert grouped(np.arange(0), models[picks].T) == []


def test_a_combination_is_worked_out_once():
    made = []
    sums = combined(lambda *pair: made.append(pair) or sum(pair), Coded.of([1, 2, 1, 1]), Coded.of([5, 5, 5, 7]))
    assert (sums.tolist(), len(made)) == ([6, 7, 6, 8], 3)
