"""What a result does not hold, and is worked out again from the case: the end of life, and the shown corrosion."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from attrs import evolve

from rebarlife.case.model import Element
from rebarlife.rules.batch import make_batches
from rebarlife.rules.ledger import Calculation, Entry
from rebarlife.rules.record import Record
from rebarlife.rules.registry import Registry
from rebarlife.rules.resolver import Resolver
from rebarlife.rules.values import Value, ancestry
from rebarlife.stages.as_typed import as_typed
from rebarlife.stages.detailed import CheckOutcome, assess_check, checks_for
from rebarlife.stages.results import CheckResult, ElementResult, finite
from rebarlife.stages.vocabulary import LOAD_CASE_NAME, POSITION


class Recomputed:
    """One element of a case."""

    def __init__(self, element: Element, registry: Registry) -> None:
        (batch,) = make_batches([element], registry)
        self._element, self._resolver = element, Resolver(registry, batch)
        self._checks = {check.id: check for check in checks_for(self._resolver)}

    @cached_property
    def _shown(self) -> Resolver:
        return self._resolver.shown()

    @property
    def now(self) -> float:
        return float(self._resolver.data("inspected_year").item())

    def in_year(self, check: CheckResult, year: float) -> CheckResult:
        """The figures of a check at another date, in the load case that governs then."""
        outcome, record = self._outcome(self._resolver.with_values({"year": year}), check)
        governs = outcome.check.governs
        return evolve(
            check,
            demand=finite(outcome.demand[0]),
            resistance=finite(outcome.resistance[0]),
            utilisation=finite(outcome.utilisation[0]),
            governs=record.value(governs) if governs else None,
            load_case=check.load_case and (record.value(LOAD_CASE_NAME) or str(record.load_case + 1)),
            at_mm=record.value(POSITION),
        )

    def calculations(self, result: ElementResult, check: CheckResult, year: float) -> tuple[Calculation, ...]:
        """The runs behind a check at another date."""
        outcome, record = self._outcome(self._resolver.with_values({"year": year}), check)
        runs = record.calculations(map(record.resolver.resolve, (outcome.check.demand, outcome.check.resistance)))
        return as_typed(evolve(result, calculations=runs), self._element, self._resolver.registry).calculations

    def differences(self, check: CheckResult) -> Iterator["ChangedValue"]:
        """The damage that is possible but not shown, and the bounds that it comes from."""
        outcome, possible = self._outcome(self._resolver, check)
        if not outcome.margin.rows:
            return
        shown = evolve(possible, resolver=self._shown)
        keys = dict.fromkeys(value.key for value in ancestry(side.of(0) for side in outcome.margin.sides))
        for key in keys:
            cautious, established = self._resolver.resolve(key), shown.resolver.resolve(key)
            if isinstance(cautious, Value) and isinstance(established, Value):
                pair = possible.entry(cautious), shown.entry(established)
                if pair[0].value != pair[1].value:
                    read = cautious.step.inputs if cautious.step else ()
                    doubted = any(value.quantity.shown is not None for value in read)
                    yield ChangedValue(*pair, doubted or cautious.quantity.sound is not None)

    def _outcome(self, resolver: Resolver, check: CheckResult) -> tuple[CheckOutcome, Record]:
        outcome = assess_check(resolver, self._checks[check.id])
        return outcome, Record(resolver, 0, int(outcome.load_case[0]))


class ChangedValue(NamedTuple):
    """`is_root`: it describes damage, or a doubt enters it directly. The other differences follow from those."""

    possible: Entry
    shown: Entry
    is_root: bool
