"""One element as report sections see it."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
from attrs import evolve, field, frozen
from numpy.typing import ArrayLike

from rebarlife.case.model import Element
from rebarlife.rules.arrays import LOAD_CASE, SAMPLE, YEAR, shaped
from rebarlife.rules.batch import Batch, make_batches, run_batches
from rebarlife.rules.ledger import distinct
from rebarlife.rules.quantity import as_tuple
from rebarlife.rules.record import Record
from rebarlife.rules.registry import Registry
from rebarlife.rules.resolver import Resolver
from rebarlife.rules.values import Answer, Value
from rebarlife.stages.detailed import CheckOutcome, assess_check, checks_for
from rebarlife.stages.evidence import judge
from rebarlife.stages.preliminary import gravest_case
from rebarlife.stages.results import ElementResult

Made = TypeVar("Made")


@frozen
class ResolvedElement:
    """The `ElementValues` protocol over a record. `asked` gathers the worked-out values that `get` read.

    With its `result` at hand, the checks need not be judged again.
    """

    record: Record
    asked: list[Answer] = field(factory=list)
    result: ElementResult | None = None

    @property
    def groups(self) -> tuple[str, ...]:
        return self.record.resolver.batch.groups

    @property
    def failing(self) -> tuple[str, ...]:
        if self.result:
            return tuple(c.id for c in self.result.checks if (c.kind, c.status) == ("ultimate", "fail"))
        checks = judge(self.record.resolver).checks
        return tuple(o.check.id for o in checks if o.check.kind == "ultimate" and o.status[0] == "fail")

    def get(self, key: str) -> Any:
        answer = self.record.resolver.resolve(key)
        if isinstance(answer, Value) and answer.step:
            self.asked.append(answer)
        if isinstance(answer, Value) and answer.quantity.kind == "table":
            return answer.data
        return self.record.value(key)

    def is_assumed(self, key: str) -> bool:
        answer = self.record.resolver.resolve(key)
        return isinstance(answer, Value) and answer.origin == "assumed"

    def in_each_load_case(self, key: str) -> list[Any]:
        data = self.record.resolver.data(key)
        count = data.shape[LOAD_CASE] if isinstance(data, np.ndarray) else 0
        return [evolve(self.record, load_case=number).value(key) for number in range(count)]

    def sweep(self, key: str, over: str | Sequence[str], values: ArrayLike) -> Any:
        steps = shaped(np.asarray(values, dtype=float), YEAR if over == "year" else SAMPLE)
        data = self.record.resolver.with_values(dict.fromkeys(as_tuple(over), steps)).data(key)
        if data is None:
            return None
        one_case = data[min(self.record.row, len(data) - 1), min(self.record.load_case, data.shape[LOAD_CASE] - 1)]
        return np.broadcast_to(one_case.ravel(), steps.size)

    def recorded_in(self, result: ElementResult, with_steps: bool = True) -> ElementResult:
        """`result` with the assumptions, warnings and steps behind the values that were read."""
        said = {caution.text for caution in result.warnings}
        cautions = (caution for caution in self.record.cautions(self.asked) if caution.text not in said)
        steps = self.record.calculations(self.asked) if with_steps else ()
        return evolve(
            result,
            calculations=distinct((*result.calculations, *steps)) if steps else result.calculations,
            assumptions=distinct((*result.assumptions, *self.record.assumptions(self.asked))),
            warnings=(*result.warnings, *cautions),
        )

    def as_rated(self) -> "ResolvedElement":
        """The same element where its findings are gravest, which along a member need not be where it is weakest."""
        resolver = self.record.resolver
        case = int(gravest_case(resolver)[self.record.row]) if resolver.batch.load_cases > 1 else 0
        return evolve(self, record=evolve(self.record, load_case=case))

    def sound(self) -> "ResolvedElement":
        return ResolvedElement(evolve(self.record, resolver=self.record.resolver.sound()))


def values_of(element: Element, registry: Registry, result: ElementResult | None = None) -> ResolvedElement:
    """The element today, in the load case that uses most of an ultimate resistance."""
    (batch,) = make_batches([element], registry)
    resolver = Resolver(registry, batch)
    if batch.load_cases == 1:
        return ResolvedElement(Record(resolver), result=result)
    loaded = [
        o for o in _ultimate(resolver) if o.status[0] != "not-assessed" and _has_load_cases(resolver, o.check.demand)
    ]
    worst = max(loaded, key=lambda outcome: outcome.utilisation[0], default=None)
    return ResolvedElement(Record(resolver, 0, int(worst.load_case[0]) if worst else 0), result=result)


def each_in_batches(
    elements: Sequence[tuple[Element, ElementResult]], registry: Registry, make: Callable[[ResolvedElement], Made]
) -> Iterator[Made]:
    """What `make` gives for each element, in no set order. Like elements share each run of a model."""

    def for_all(batch: Batch) -> list[Made]:
        resolver, members = Resolver(registry, batch), [elements[row] for row in batch.rows]
        if batch.load_cases > 1:
            return [make(values_of(element, registry, result)) for element, result in members]
        return [make(ResolvedElement(Record(resolver, row), result=result)) for row, (_, result) in enumerate(members)]

    for made in run_batches(for_all, make_batches([element for element, _ in elements], registry)):
        yield from made


def _ultimate(resolver: Resolver) -> list[CheckOutcome]:
    return [assess_check(resolver, check) for check in checks_for(resolver, "ultimate")]


def _has_load_cases(resolver: Resolver, key: str) -> bool:
    return bool(resolver.data(key).shape[LOAD_CASE] > 1)
