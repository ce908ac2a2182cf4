"""What the elements add up to: interventions by year, the spread of risk, and the data most missed."""

from collections import Counter, defaultdict

import numpy as np

from rebarlife.portfolio.table import Columns, ResultTable, table_of
from rebarlife.rules.coded import Coded, combined
from rebarlife.rules.registry import Registry
from rebarlife.stages.vocabulary import ACTIONS, worst_first


def _counted(*columns: Coded) -> Counter[tuple[object, ...]]:
    """The number of rows with each combination of values."""
    together, counts = combined(lambda *values: values, *columns), Counter[tuple[object, ...]]()
    for values, count in zip(together.values, np.bincount(together.codes).tolist(), strict=True):
        counts[values] += count
    return counts


def interventions(ranked: Columns) -> ResultTable:
    """For each year, the elements whose most urgent action falls due in it, and their structures."""
    due, owners = ranked["due"], ranked["structure.id"].codes
    elements = _counted(due.map(lambda date: date.year), ranked["action"])
    years = due.numbers(lambda date: date.year)
    structures = {year: len(np.unique(owners[years == year])) for year in np.unique(years).tolist()}
    actions = ACTIONS[::-1]
    rows = [[year, *(elements[year, action] for action in actions), structures[year]] for year in sorted(structures)]
    return table_of(("year", *actions, "structures"), rows)


def risk_spread(ranked: Columns, registry: Registry) -> ResultTable:
    """The number of elements in each cell of the intervention table: a row a damage level, a column a risk."""
    cells = _counted(ranked["damage"], ranked["risk"])
    damages, risks = (
        [level for level in reversed(worst_first(registry, name)) if level or ranked[name].among(None).any()]
        for name in ("damage", "risk")
    )
    rows = [[damage or "unrated", *(cells[damage, risk] for risk in risks)] for damage in damages]
    return table_of(("damage", *(risk or "unrated" for risk in risks)), rows)


def missing_data(ranked: Columns) -> ResultTable:
    """A row for each lacking key. First comes the one that holds up the most ultimate checks of urgent elements.

    An element is urgent when it is due for repair or a detailed assessment, and is not yet known to fail.
    """
    needs, owners = ranked["_needs"].in_use(), ranked["structure.id"].codes
    elements = np.bincount(needs.codes).tolist()
    urgent = np.bincount(needs.codes[ranked["priority"].among("repair", "assess")], minlength=len(elements)).tolist()
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    checks: dict[str, set[str]] = defaultdict(set)
    wanting: dict[str, list[int]] = defaultdict(list)
    for code, lacks in enumerate(needs.values):
        for_safety = Counter(key for key, _, kind in lacks if kind == "ultimate")
        for key, check, _ in lacks:
            checks[key].add(check)
        for key in {key for key, _, _ in lacks}:
            wanting[key].append(code)
            held_up = for_safety[key]
            counts[key].update(
                urgent=urgent[code] * held_up, ultimate=elements[code] * held_up, elements=elements[code]
            )
    structures = {
        key: int(np.count_nonzero(np.bincount(owners[np.isin(needs.codes, codes)]))) for key, codes in wanting.items()
    }
    table = [
        [
            key,
            count["urgent"],
            count["ultimate"],
            count["elements"],
            structures[key],
            "; ".join(sorted(checks[key])),
        ]
        for key, count in sorted(counts.items())
    ]
    table.sort(key=lambda row: row[1:4], reverse=True)
    return table_of(("key", "urgent_checks", "ultimate_checks", "elements", "structures", "checks"), table)
