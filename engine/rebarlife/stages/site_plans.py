"""The search for an element's cheapest plan of site tests. Those of many elements run side by side."""

from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from itertools import combinations, islice
from operator import le, lt

import numpy as np

from rebarlife.rules.arrays import Array
from rebarlife.stages.trials import TRIALS_PER_RUN, side_by_side

Plan = tuple[int, ...]
"""Some spots, by their numbers. A spot is one test on one bar group, or on the element."""
_Doubts = list[int]
"""For each check: 0 if it passes, 1 if it is out of range, 2 if it fails."""
_Reply = tuple[list[_Doubts], int]
"""The doubts that some plans would leave, and how many plans the next run has room for."""


def cheapest_plans(
    plans: Mapping[int, Sequence[Plan]], doubts: Callable[[Array, list[Plan]], Array]
) -> Iterator[tuple[int, Plan]]:
    """For each element, the first of its `plans` that does as well as the last, without the spots that it can spare.

    `doubts` gives a row for each of some elements, which may repeat, with a plan each.
    """

    def replies(asked: Mapping[int, Sequence[Plan]]) -> Iterator[tuple[int, _Reply]]:
        rows = np.repeat(list(asked), [len(own) for own in asked.values()])
        found = iter(doubts(rows, [plan for own in asked.values() for plan in own]).tolist())
        room = _room(len(asked))
        return ((row, (list(islice(found, len(own))), room)) for row, own in asked.items())

    return side_by_side({row: _search(own, _room(len(plans))) for row, own in plans.items()}, replies)


def _room(searches: int) -> int:
    return max(2 * TRIALS_PER_RUN // searches, 2)


def _search(plans: Sequence[Plan], room: int) -> Generator[Sequence[Plan], _Reply, Plan]:
    known: dict[Plan, _Doubts] = {}

    def learn(wanted: Sequence[Plan]) -> Generator[Sequence[Plan], _Reply, None]:
        nonlocal room
        unknown = [plan for plan in dict.fromkeys(wanted) if plan not in known]
        found, room = yield unknown
        known.update(zip(unknown, found, strict=True))

    yield from learn([(), plans[-1], *plans[: room - 2]])
    best = known[plans[-1]]
    if not any(map(lt, best, known[()])):
        return ()
    for place, plan in enumerate(plans):
        if plan not in known:
            yield from learn(plans[place : place + room])
        if all(map(le, known[plan], best)):
            break
    for spot in plan:
        if shorter := tuple(other for other in plan if other != spot):
            if shorter not in known:
                yield from learn([shorter, *islice(_shortened(plan), room - 1)])
            plan = shorter if all(map(le, known[shorter], best)) else plan
    return plan


def _shortened(plan: Plan) -> Iterator[Plan]:
    for count in range(len(plan) - 1, 0, -1):
        yield from reversed(list(combinations(plan, count)))
