"""The order of elements and of structures. It is our own rule, and docs/scripting.md states it."""

from collections.abc import Iterable
from datetime import date
from typing import Any

import numpy as np

from rebarlife.case.faults import Fault
from rebarlife.portfolio.intake.refusals import Refusal
from rebarlife.portfolio.table import Columns, blank, is_blank
from rebarlife.rules.arrays import Array
from rebarlife.rules.coded import Coded, objects
from rebarlife.rules.registry import Registry
from rebarlife.stages.vocabulary import worst_first

PRIORITIES = {
    "fails": "Fails an ultimate check today",
    "repair": "Repair is due",
    "assess": "A detailed assessment is due, or its safety is not proven",
    "unchecked": "No ultimate check could be made",
    "partly-checked": "Passes the ultimate checks that could be made",
    "routine": "Passes every ultimate check",
}
VERDICTS = ("fail", "out-of-range", "not-assessed", "partial", "pass")


def places(column: Coded, scale: Iterable[Any]) -> Array:
    """Each value's place on a scale. One that is not on it comes first."""
    place = {value: number for number, value in enumerate(scale)}
    return column.numbers(lambda value: place.get(value, 0))


def rank(columns: Columns, registry: Registry) -> tuple[Columns, list[Refusal]]:
    """The elements in order, each once, with their rank and priority. It empties `columns`."""
    verdict, action = columns["verdict"], columns["action"]
    doubtful = action.among("detailed-assessment") | verdict.among("out-of-range")
    tests = [verdict.among("fail"), action.among("repair"), doubtful, *map(verdict.among, ("not-assessed", "partial"))]
    priority = np.select(tests, range(len(tests)), len(tests)).astype(np.uint8)
    # Rounded, so that the last digit of a solver never decides the order.
    use = np.nan_to_num(columns.pop("_utilisation").round(6), nan=0, posinf=np.inf)
    keys = (
        priority,
        -np.where(verdict.among("fail"), columns.pop("_shown_utilisation").round(6), 0),
        columns["due"].numbers(date.toordinal),
        places(columns["risk"], worst_first(registry, "risk")),
        places(verdict, VERDICTS),
        np.nan_to_num(columns["end_of_life_year"], nan=np.inf),
        -use,
        *(places(columns[name], sorted(columns[name].values)) for name in ("structure.id", "id", "_source")),
        columns["_number"],
    )
    order, refusals = _once_each(columns, np.lexsort(keys[::-1]))
    ranked: Columns = {"rank": np.arange(1, len(order) + 1)}
    for name in list(columns):
        if name == "reason":
            ranked["priority"] = Coded(priority[order], objects(PRIORITIES))
        column = columns.pop(name)
        ranked[name] = blank(len(order)) if is_blank(column) else column[order]
    return ranked, refusals


def _once_each(columns: Columns, order: Array) -> tuple[Array, list[Refusal]]:
    """Of an element given more than once, keep the latest inspection, and of those the worst."""
    structure, element, file, place = (columns[name] for name in ("structure.id", "id", "file", "place"))
    ids = structure.codes.astype(np.int64) * len(element.values) + element.codes
    inspected = columns["structure.inspected"].numbers(date.toordinal)
    latest_first = order[np.argsort(-inspected[order], kind="stable")]
    distinct, firsts = np.unique(ids[latest_first], return_index=True)
    kept = latest_first[firsts][np.searchsorted(distinct, ids)]
    keep = kept == np.arange(len(order))
    refusals = []
    for row in np.flatnonzero(~keep).tolist():
        other = kept[row]
        why = "is of a later inspection" if inspected[other] > inspected[row] else "is no better"
        cause = f"duplicate of {', '.join(filter(None, (file.at(other), place.at(other))))}, which {why} and is ranked"
        fault = Fault(file.at(row), place.at(row) or "", "id", cause, "Give each element of a structure once")
        serial = columns["_source"].at(row), int(columns["_number"][row])
        refusals.append(Refusal((fault,), serial, structure.at(row), element.at(row)))
    return order[keep[order]], refusals
