"""Trying elements many times in few runs of the graph.

A run costs about as much as two thousand elements within it. So trials are laid along the element axis, where none can
affect another.
"""

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from math import ceil
from typing import TypeVar

import numpy as np

from rebarlife.rules.arrays import Array, shaped
from rebarlife.rules.batch import Split
from rebarlife.rules.resolver import Resolver

TRIALS_PER_RUN = 2000
"""The fixed cost of a run, in trials. It steers the speed alone, never a result."""

MOST_AT_ONCE = 30_000
"""Trials times load cases in one run. It bounds the memory."""

Reading = Callable[[Resolver], Array]
"""Gives an array whose first axis has an entry for each element of the resolver's batch."""

Question = TypeVar("Question")
Reply = TypeVar("Reply")
Result = TypeVar("Result")


def tried(resolver: Resolver, key: str, rows: Array, values: Array, read: Reading) -> Array:
    """What `read` finds for the elements `rows` with `key` at each of `values`, which has a row for each."""
    flat = values.ravel()
    found = read_apart(
        resolver, np.repeat(rows, values.shape[1]), lambda some, at: read(some.with_values({key: shaped(flat[at])}))
    )
    return found.reshape(*values.shape, *found.shape[1:])


def read_apart(resolver: Resolver, rows: Array, read: Callable[[Resolver, Array], Array]) -> Array:
    """What `read` finds for the elements `rows`. It is given their resolver, and their places among `rows`."""
    step = max(MOST_AT_ONCE // resolver.batch.load_cases, 1)
    parts = np.array_split(np.arange(len(rows)), ceil(len(rows) / step))
    return np.concatenate([undivided(lambda at: read(resolver.picked(rows[at]), at), places) for places in parts])


def undivided(read: Callable[[Array], Array], places: Array) -> Array:
    """What `read` finds for `places`, in their order. Where it raises `Split`, each side is read on its own."""
    try:
        return read(places)
    except Split as split:
        sides = np.flatnonzero(split.rows), np.flatnonzero(~split.rows)
    return np.concatenate([undivided(read, places[side]) for side in sides])[np.argsort(np.concatenate(sides))]


def side_by_side(
    searches: Mapping[int, Generator[Question, Reply, Result]],
    replies: Callable[[Mapping[int, Question]], Iterable[tuple[int, Reply]]],
) -> Iterator[tuple[int, Result]]:
    """Each search's number with its result. What they all yield next is put to `replies` at once."""
    asked = {number: next(search) for number, search in searches.items()}
    while asked:
        asked, answered = {}, replies(asked)
        for number, reply in answered:
            try:
                asked[number] = searches[number].send(reply)
            except StopIteration as end:
                yield number, end.value
