"""Making batches of elements that come as columns."""

from collections.abc import Iterator

import numpy as np
from attrs import evolve

from rebarlife.case.element_columns import ElementColumns
from rebarlife.portfolio.intake.parcels import by_signature
from rebarlife.rules.arrays import Array
from rebarlife.rules.batch import Batch, has_one_case, make_batches, stacked
from rebarlife.rules.registry import Registry


def batches_of(elements: ElementColumns, registry: Registry) -> Iterator[Batch]:
    """The same as `make_batches` gives when it mixes. Only an element with load cases is handled on its own."""
    rows = _perhaps_with_cases(elements, registry)
    perhaps = zip(rows.tolist(), elements.elements(rows), strict=True)
    apart = {row: element for row, element in perhaps if not has_one_case(element, registry)}
    places = np.array(list(apart), int)
    for batch in make_batches(list(apart.values()), registry, mixed=True):
        yield evolve(batch, rows=places[batch.rows])
    for rows in by_signature(elements, np.delete(np.arange(len(elements)), places)):
        own = elements.take(rows)
        yield stacked(next(own.elements([0])), own.values, rows, registry)


def _perhaps_with_cases(elements: ElementColumns, registry: Registry) -> Array:
    ruled = {key for rule in registry.load_case_rules for key in rule.on}
    found = np.zeros(len(elements), bool)
    for key, column in elements.values.items():
        if key in ruled:
            found |= column.given()
        elif not registry.quantities[key.rpartition(".")[2]].series and tuple in map(type, column.values):
            found |= column.where(lambda value: type(value) is tuple)
    return np.flatnonzero(found)
