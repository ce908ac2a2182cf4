"""A row for each structure, from the rows of its ranked elements."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from functools import partial
from itertools import compress
from typing import Any

import numpy as np

from rebarlife.portfolio.intake.refusals import Refusal
from rebarlife.portfolio.ranking.order import PRIORITIES, VERDICTS, places
from rebarlife.portfolio.table import Columns, ResultTable, columns_in, table_of, taken
from rebarlife.rules.arrays import Array
from rebarlife.rules.coded import Coded, combined
from rebarlife.rules.registry import Registry
from rebarlife.stages.assessment import overall_verdict
from rebarlife.stages.vocabulary import worst_first

COLUMNS = (
    *("structure.id", "structure.name", "priority", "worst_element", "reason", "verdict", "action", "due"),
    *("damage", "risk", "utilisation", "load_rating", "end_of_life_year", "governing"),
    *("elements", "failing", "not_assessed", "refused", "structure.built", "structure.inspected", "file"),
    *("permissible_t", "permissible_proven"),
)
_OF_THE_WORST = ("structure.id", "structure.name", "structure.built", "structure.inspected", "priority", "reason")


class _Members:
    """The elements of each structure. The structures come in the order of their worst elements."""

    def __init__(self, ranked: Columns) -> None:
        self._ranked = ranked
        _, firsts, codes = np.unique(ranked["structure.id"].codes, return_index=True, return_inverse=True)
        self.worst = np.sort(firsts)
        self._owners = np.searchsorted(self.worst, firsts)[codes]

    def column(self, name: str, rows: Array) -> Coded:
        column = self._ranked[name][rows]
        return column.in_use() if isinstance(column, Coded) else Coded.each(ResultTable({name: column}).column(name))

    def count(self, counted: Array | slice) -> Coded:
        return Coded.of(np.bincount(self._owners[counted], minlength=len(self.worst)).tolist())

    def least(self, key: Array) -> Array:
        """The first row of each structure that has its least `key`. NaN counts last."""
        key = np.nan_to_num(key, nan=np.inf, posinf=np.inf, neginf=-np.inf)
        least = np.full(len(self.worst), np.inf)
        np.minimum.at(least, self._owners, key.astype(float))
        rows = np.flatnonzero(key == least[self._owners])
        return rows[np.unique(self._owners[rows], return_index=True)[1]]


def structures_of(ranked: Columns, refusals: Sequence[Refusal], registry: Registry) -> ResultTable:
    """A row a structure, in the order of their worst elements. One with refused rows is unchecked at best."""
    refused = Counter(refusal.structure for refusal in refusals if refusal.structure)
    assessed = _summed_up(ranked, refused, registry)
    unassessed = _wholly_refused(sorted(refused.keys() - set(assessed["structure.id"].values)), refusals, refused)
    columns = {name: Coded.joined([assessed[name], unassessed[name]]) for name in COLUMNS}
    order = np.argsort(places(columns["priority"], PRIORITIES), kind="stable")
    return ResultTable({"rank": Coded.each(range(1, len(order) + 1)), **taken(columns, order)})


def _wholly_refused(structures: Sequence[str], refusals: Sequence[Refusal], refused: Counter[str]) -> Columns:
    files = {refusal.structure: refusal.faults[0].file for refusal in reversed(refusals)}
    every = {"priority": "unchecked", "verdict": "not-assessed", "reason": "Its input was refused."}
    counts = {"elements": 0, "failing": 0, "not_assessed": 0}
    rows = (
        {"structure.id": name, "file": files[name], "refused": refused[name]} | every | counts for name in structures
    )
    return columns_in(table_of(COLUMNS, [list(map(row.get, COLUMNS)) for row in rows]))


def _summed_up(ranked: Columns, refused: Counter[str], registry: Registry) -> Columns:
    """The structures that have ranked elements."""
    members = _Members(ranked)
    columns = {name: members.column(name, rows) for name, rows in _telling_rows(members, ranked, registry).items()}
    lost = columns["structure.id"].map(refused.__getitem__).distinct()
    counts = {verdict: members.count(ranked["verdict"].among(verdict)) for verdict in VERDICTS}
    no_resistance = counts["fail"].where(bool) & ~np.isfinite(ranked["utilisation"][members.worst])
    return columns | {
        "worst_element": members.column("id", members.worst),
        "priority": combined(_priority, columns["priority"], lost),
        "reason": combined(_reason, columns["reason"], lost),
        "verdict": combined(partial(_verdict, registry), lost, *(own.map(bool).distinct() for own in counts.values())),
        "utilisation": columns["utilisation"].replaced(no_resistance, Coded.same(None, len(lost))),
        "elements": members.count(slice(None)),
        "failing": counts["fail"],
        "not_assessed": counts["not-assessed"],
        "refused": lost,
    }


def _telling_rows(members: _Members, ranked: Columns, registry: Registry) -> dict[str, Array]:
    """For each column, the elements whose values stand for their structures."""
    first_due, first_end = map(members.least, (ranked["due"].numbers(date.toordinal), ranked["end_of_life_year"]))
    rows = dict.fromkeys((*_OF_THE_WORST, "file"), members.worst)
    rows |= {"action": first_due, "due": first_due, "end_of_life_year": first_end, "governing": first_end}
    rows |= {name: members.least(ranked[name]) for name in ("load_rating", "permissible_t")}
    rows["utilisation"] = members.least(-ranked["utilisation"])
    rows["permissible_proven"] = members.least(ranked["permissible_proven"].numbers([False, True, None].index))
    for name in ("damage", "risk"):
        rated = [level for level in worst_first(registry, name) if level]
        rows[name] = members.least(ranked[name].numbers([*rated, None].index))
    return rows


def _priority(of_the_worst: str, refused: int) -> str:
    return min(of_the_worst, "unchecked", key=list(PRIORITIES).index) if refused else of_the_worst


def _reason(of_the_worst: str, refused: int) -> str:
    lost = f"{refused} of its rows {'was' if refused == 1 else 'were'} refused."
    return f"{of_the_worst} {lost}" if refused else of_the_worst


def _verdict(registry: Registry, refused: int, *present: bool) -> str:
    """`present` says for each of the verdicts whether an element has it."""
    verdicts: set[Any] = set(compress(VERDICTS, present))
    return overall_verdict(verdicts | {"not-assessed"} if refused else verdicts, registry)
