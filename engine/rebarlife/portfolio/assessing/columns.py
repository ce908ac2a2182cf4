"""An element's row of results, worked out for a whole batch from its outcome."""

import json
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from typing import Any

import numpy as np

from rebarlife.case.dates import years_after
from rebarlife.case.element_columns import ElementColumns
from rebarlife.portfolio.assessing.cells import finite, gathered, listed, masked, texts_of, words_of
from rebarlife.portfolio.assessing.sentences import caveats, reasons, tests_of
from rebarlife.portfolio.table import Columns
from rebarlife.rules.arrays import Array
from rebarlife.rules.coded import Coded, combined, objects
from rebarlife.rules.registry import Registry
from rebarlife.rules.rows import mask_of
from rebarlife.stages.detailed import CheckOutcome, in_order
from rebarlife.stages.earlier.changes import gravest
from rebarlife.stages.evidence import NOT_PROVEN
from rebarlife.stages.outcome import Outcome
from rebarlife.stages.site_tests import NeededTest, in_a_sentence
from rebarlife.stages.vocabulary import VEHICLE_WEIGHT
from rebarlife.stages.weight import permissible_weight

_SIZES = ("quantity", "area_m2", "plan_x_m", "plan_y_m")
_sentence = lru_cache(maxsize=2**12)(in_a_sentence)
_due = lru_cache(maxsize=2**16)(years_after)


def check_ids(registry: Registry) -> list[str]:
    """Every check that has columns, whether or not any element undergoes it."""
    return list(dict.fromkeys(check.id for check in in_order(registry.checks.values())))


def columns_of(outcome: Outcome, elements: ElementColumns) -> Columns:
    """`elements` are those of the outcome's batch. A name that begins with `_` is for the ranking alone."""
    size, life, ratings = len(elements), outcome.life, outcome.ratings
    within = outcome.most_urgent("within_years")
    utilisation, critical = _critical(outcome.checks, size)
    shown_utilisation, shown_critical = _critical(outcome.shown_checks, size)
    tests = _tests(outcome)
    needs = combined(lambda own, lacks: (*_unproven_needs(own), *lacks), tests, _needs(outcome.checks, size))
    left_out = [(check, ~life.following.mask[:, place]) for place, check in enumerate(life.following.checks)]
    fields = elements.fields
    inspected = fields["structure.inspected"].distinct()
    columns = {
        "structure.id": fields["structure.id"],
        "id": fields["id"],
        "type": Coded.same(outcome.resolver.batch.type, size),
        "name": texts_of(fields["name"]),
        "reason": None,
        "verdict": words_of(outcome.verdict),
        "action": words_of(outcome.most_urgent("action")),
        "due": combined(_due, inspected, Coded.of(within.tolist())),
        "within_years": within,
        "cause": words_of(outcome.most_urgent("cause")),
        **{name: words_of(ratings[name]) for name in ("damage", "risk", "consequence", "ceb_level")},
        **{name: ratings[name].astype(float) for name in ("corrosion_index", "structure_index")},
        "interval_from_years": ratings["interval_from_years"].astype(float),
        "interval_to_years": finite(ratings["interval_to_years"]),
        "preliminary_action": words_of(ratings["action"]),
        "utilisation": finite(utilisation),
        "critical_check": critical,
        "load_rating": outcome.load_rating,
        "forecast_status": words_of(life.status),
        "end_of_life_year": life.year,
        "governing": words_of(life.governing),
        "forecast_left_out": masked(left_out, size, lambda own: listed(check.id for check in own)),
        "forecast_out_of_range": Coded.of(life.out_of_range.tolist()),
        **_check_columns(outcome),
        "needs": needs.map(lambda each: listed(key for key, _, _ in each)),
        **caveats(outcome, elements),
        "structure.name": texts_of(fields["structure.name"]),
        "structure.built": fields["structure.built"],
        "structure.inspected": inspected,
        "file": fields["file"],
        "place": texts_of(fields["place"]),
        "tests": tests.map(lambda each: _sentence(each) or None),
        "shown_utilisation": finite(shown_utilisation),
        "shown_load_rating": outcome.shown_load_rating,
        "shown_forecast_status": words_of(outcome.shown_life.status),
        "shown_end_of_life_year": outcome.shown_life.year,
        "group": texts_of(fields["group"]),
        **{name: np.array(fields[name].values, float)[fields[name].codes] for name in _SIZES},
        "measured": _measured(elements, outcome.resolver.registry),
        **_weights(outcome, size),
        "_utilisation": utilisation,
        "_shown_utilisation": shown_utilisation,
        "_needs": needs,
        "_source": fields["source"],
        "_number": fields["number"].numbers(int),
    }
    columns["reason"] = reasons(outcome, columns | {"critical_check": shown_critical})
    return columns


def _weights(outcome: Outcome, size: int) -> Columns:
    """Today's permissible weight of the elements that carry a vehicle."""
    tonnes, proven = np.full(size, np.nan), np.full(size, None, object)
    for row in np.flatnonzero(mask_of(outcome.resolver.column(VEHICLE_WEIGHT).present, size)).tolist():
        if weight := permissible_weight(outcome, row, horizon_years=0):
            tonnes[row], proven[row] = weight.today_t, weight.proven
    return {"permissible_t": tonnes, "permissible_proven": Coded.of(proven)}


def _critical(checks: Sequence[CheckOutcome], size: int) -> tuple[Array, Coded]:
    """The greatest utilisation of an ultimate check, infinite with no resistance, and that check."""
    ultimate = [c for c in checks if c.check.kind == "ultimate"]
    uses = np.nan_to_num([np.full(size, np.nan), *(c.utilisation for c in ultimate)], nan=-np.inf, posinf=np.inf)
    worst, ids = uses.argmax(axis=0), objects([None, *(c.check.id for c in ultimate)])
    return np.where(worst > 0, uses.max(axis=0), np.nan), Coded(worst, ids)


def _needs(checks: Sequence[CheckOutcome], size: int) -> Coded:
    """For each element its lacking keys, each with a check that it holds up and the kind of that check."""
    lacks = [(rows, (c.check, lack)) for c in checks for rows, lack in c.margin.lacks]
    return gathered(lacks, size, lambda own: tuple((k, c.id, c.kind) for c, lack in own for k in lack.needs))


def _measured(elements: ElementColumns, registry: Registry) -> Coded:
    """As a JSON object, which a later run compares its own with."""
    keys = sorted(gravest(dict.fromkeys(elements.values, 0), registry))

    def member(key: str, value: Any) -> str:
        return "" if value is None else json.dumps(gravest({key: value}, registry))[1:-1]

    members = [elements.values[key].map(partial(member, key)) for key in keys]
    return combined(_json_object, *members) if keys else Coded.same("{}", len(elements))


def _json_object(*members: str) -> str:
    return f"{{{', '.join(filter(None, members))}}}"


def _tests(outcome: Outcome) -> Coded:
    """For each element, the tests that would prove it, or else those that its most urgent call names."""
    measuring = next(place for place, call in enumerate(outcome.calls) if call.cause == NOT_PROVEN)
    proving = tests_of(outcome, np.full_like(outcome.urgent, measuring))
    return tests_of(outcome, outcome.urgent).replaced(proving.where(bool), proving).in_use()


def _unproven_needs(tests: Sequence[NeededTest]) -> Iterator[tuple[str, str, str]]:
    return ((key, check, "ultimate") for test in tests for check in test.checks for key in test.keys)


def _check_columns(outcome: Outcome) -> Columns:
    registry, size = outcome.resolver.registry, outcome.resolver.batch.size
    made, shown = ({c.check.id: c for c in checks} for checks in (outcome.checks, outcome.shown_checks))
    columns: Columns = {}
    for name in check_ids(registry):
        found = made.get(name)
        quantity = registry.quantities.get(found.check.resistance) if found else None
        columns[f"{name}.status"] = words_of(found.status) if found else Coded.same(None, size)
        for side in ("demand", "resistance", "utilisation"):
            columns[f"{name}.{side}"] = finite(getattr(found, side)) if found else np.full(size, np.nan)
        columns[f"{name}.shown_utilisation"] = finite(shown[name].utilisation) if found else np.full(size, np.nan)
        columns[f"{name}.unit"] = Coded.same((quantity.unit or None) if quantity else None, size)
    return columns
