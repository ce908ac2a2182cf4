"""From the outcome of a batch to each element's result, with the record behind it."""

import datetime as dt
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from attrs import define, field

from rebarlife.case.dates import years_after
from rebarlife.case.model import Element, Structure
from rebarlife.rules.arrays import LOAD_CASE, Array
from rebarlife.rules.idle_choices import idle_choices
from rebarlife.rules.ledger import Ledger, distinct
from rebarlife.rules.record import Caution, Record
from rebarlife.rules.resolver import Resolver
from rebarlife.rules.values import Answer, Missing, Value
from rebarlife.stages.actions import standing
from rebarlife.stages.as_typed import as_typed
from rebarlife.stages.detailed import CheckOutcome, assess_check
from rebarlife.stages.earlier.inspection import measured_in
from rebarlife.stages.evidence import NOT_PROVEN
from rebarlife.stages.forecast import Forecast, Settings, forecasts_of, with_probabilities
from rebarlife.stages.forecast.limits import Limits, answers, followed
from rebarlife.stages.forecast.summary import years_on_target
from rebarlife.stages.outcome import Outcome
from rebarlife.stages.preliminary import describe, gravest_case
from rebarlife.stages.results import Action, CheckResult, ElementResult, finite
from rebarlife.stages.site_tests import NeededTest, cheapest_tests
from rebarlife.stages.vocabulary import LOAD_CASE_NAME, POSITION
from rebarlife.stages.weight import permissible_weight


def element_results(
    structure: Structure, elements: Sequence[Element], outcome: Outcome, settings: Settings
) -> Iterator[ElementResult]:
    """`elements` are those of the outcome's batch. One of many load cases must be alone in it."""
    resolver, limits = outcome.resolver, followed(outcome.resolver)
    recorder, gravest = _Recorder(outcome, limits, settings), gravest_case(resolver).tolist()
    plain = forecasts_of(outcome, limits, settings)
    forecasts = with_probabilities(plain, outcome, structure.id, elements, settings) if settings.probability else plain
    for row, (element, forecast) in enumerate(zip(elements, forecasts, strict=True)):
        result = recorder.result(recorder.record(row, gravest[row]), element, forecast, structure.inspected)
        yield as_typed(result, element, resolver.registry)


@define(eq=False, slots=False)
class _Recorder:
    """What only a full result needs is worked out for the whole batch, when the first element asks for it."""

    outcome: Outcome
    limits: Limits
    settings: Settings
    _own_tests: dict[str, Array] = field(factory=dict)

    @cached_property
    def sound(self) -> Resolver:
        return self.outcome.resolver.sound()

    @cached_property
    def sound_checks(self) -> list[CheckOutcome]:
        return [assess_check(self.sound, found.check) for found in self.outcome.checks]

    @cached_property
    def _ledger(self) -> Ledger | None:
        """Elements of several load cases are each recorded in their own worst ones, and share nothing."""
        resolver = self.outcome.resolver
        return Ledger(resolver, resolver.everyone, 0) if resolver.batch.load_cases == 1 else None

    def record(self, row: int, load_case: int) -> Record:
        resolver = self.outcome.resolver
        return Record(resolver, row, load_case, self._ledger or Ledger(resolver, 1 << row, load_case))

    def result(self, record: Record, element: Element, forecast: Forecast, inspected: dt.date) -> ElementResult:
        outcome, resolver, row = self.outcome, record.resolver, record.row
        # Each check is recorded in its own worst load case.
        views = {record.load_case: (record, [record.answer(key) for key in outcome.rating_keys])}
        read, checks = list(views[record.load_case][1]), []
        for place, found in enumerate(outcome.checks):
            case, check = int(found.load_case[row]), found.check
            view, earlier = views.setdefault(case, (self.record(row, case), []))
            own = [record.answer(key) for key in (check.demand, check.resistance, check.governs) if key]
            checks.append(self._check(place, view, own))
            earlier += own
            read += own
        if forecast.probability:
            outcome = outcome.with_reliability(np.full(resolver.batch.size, years_on_target(forecast.probability)))
        actions = tuple(_actions(outcome, row, inspected))
        problems = Missing.joined(answer for answer in read if isinstance(answer, Missing)).problems
        idle = idle_choices(resolver, row, [*read, *answers(resolver, self.limits.of(row), row)])
        return ElementResult(
            id=element.id,
            type=element.type,
            name=element.name,
            verdict=outcome.verdict[row].item(),
            action=actions[0].action,
            due=actions[0].due,
            load_rating=finite(outcome.load_rating[row]),
            shown_load_rating=finite(outcome.shown_load_rating[row]),
            permissible_weight=permissible_weight(outcome, row, self.settings.horizon_years),
            preliminary=describe(record, outcome.ratings, inspected),
            checks=tuple(checks),
            forecast=forecast,
            actions=actions,
            not_checked=resolver.registry.not_checked(element.type),
            warnings=(*map(Caution, problems), *record.cautions(read), *idle),
            measured=measured_in(element.values, resolver.registry),
            assumptions=distinct(entry for view, own in views.values() for entry in view.assumptions(own)),
            calculations=distinct(step for view, own in views.values() for step in view.calculations(own)),
        )

    def _check(self, place: int, record: Record, own: list[Answer]) -> CheckResult:
        found, shown, row = self.outcome.checks[place], self.outcome.shown_checks[place], record.row
        check, lack, status = found.check, found.margin.lack_of(row), found.status[row].item()
        quantity = record.resolver.registry.quantities.get(check.resistance)
        resistance = finite(found.resistance[row])
        made = resistance is not None
        details = [record.answer(key) for key in check.details if made]
        cases = max((answer.data.shape[LOAD_CASE] for answer in own if isinstance(answer, Value)), default=1)
        cautions, tests = record.cautions(own), self._tests(found, row) if status == NOT_PROVEN else ()
        # What a check that is not proven needs of a model that cannot vouch for it.
        beyond_range = (caution.text for caution in cautions if caution.out_of_range and status == NOT_PROVEN)
        return CheckResult(
            id=check.id,
            title=check.title,
            kind=check.kind,
            status=status,
            demand=finite(found.demand[row]),
            resistance=resistance,
            unit=quantity.unit if quantity else "",
            utilisation=finite(found.utilisation[row]),
            sound_resistance=Record(self.sound, row, record.load_case).value(check.resistance) if made else None,
            sound_utilisation=None if lack.needs else finite(self.sound_checks[place].utilisation[row]),
            governs=record.value(check.governs) if check.governs and made else None,
            load_case=(record.value(LOAD_CASE_NAME) or str(record.load_case + 1)) if cases > 1 else None,
            at_mm=record.value(POSITION) if made else None,
            needs=lack.needs or tuple(dict.fromkeys(key for test in tests for key in test.keys)),
            reasons=(*lack.reasons, *lack.problems, *dict.fromkeys(beyond_range)),
            assumed=tuple(entry.key for entry in record.assumptions(own)),
            warnings=tuple(dict.fromkeys(caution.text for caution in cautions)),
            details=tuple(record.entry(detail) for detail in details if isinstance(detail, Value)),
            advice=check.advice if status == "fail" else "",
            shown_demand=finite(shown.demand[row]),
            shown_resistance=finite(shown.resistance[row]),
            shown_utilisation=finite(shown.utilisation[row]),
            tests=tests,
        )

    def _tests(self, found: CheckOutcome, row: int) -> tuple[NeededTest, ...]:
        """A check takes its share of the tests that its element is due for, so that the two never differ."""
        outcome, check = self.outcome, found.check
        shares = (outcome.verdict == NOT_PROVEN) & (check.kind == "ultimate")
        if shares[row]:
            call = next(call for call in outcome.calls if call.cause == NOT_PROVEN)
            return tuple(test for test in call.tests_for(row) if check.id in test.checks)
        if check.id not in self._own_tests:
            wanted = (found.status == NOT_PROVEN) & ~shares
            self._own_tests[check.id] = cheapest_tests(outcome.resolver, [check], wanted[:, None], outcome.now)
        return tuple(self._own_tests[check.id][row])


def _actions(outcome: Outcome, row: int, inspected: dt.date) -> Iterator[Action]:
    for call in standing(outcome.calls, int(outcome.urgent[row]), row):
        years = float(call.within_years[row])
        yield Action(
            action=call.action,
            due=years_after(inspected, years),
            within_years=years,
            cause=call.cause,
            reason=call.reason_for(row),
            tests=call.tests_for(row),
        )
