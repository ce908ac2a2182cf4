"""The record of a calculation: one element's share of the steps that ran, as plain values."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from attrs import field, frozen

from rebarlife.rules.arrays import AXES
from rebarlife.rules.ledger import Calculation, Entry, Ledger, as_shown, distinct, entry_of
from rebarlife.rules.quantity import Quantity
from rebarlife.rules.resolver import Resolver
from rebarlife.rules.rows import Rows, place_of
from rebarlife.rules.values import Answer, Step, Value, ancestry, steps_of


@frozen
class Caution:
    """A warning about an element, with the model and the bar groups that gave rise to it."""

    text: str
    model: str = ""
    groups: tuple[str, ...] = ()
    out_of_range: bool = False


@frozen
class Record:
    """Reads one element, in one load case, out of a resolver's arrays. Several may share a `ledger`."""

    resolver: Resolver
    row: int = 0
    load_case: int = 0
    ledger: Ledger = field(eq=False, repr=False)
    _ancestries: dict[tuple[Answer, ...], list[Value]] = field(factory=dict, init=False, eq=False, repr=False)

    @ledger.default
    def _own_ledger(self) -> Ledger:
        return Ledger(self.resolver, 1 << self.row, self.load_case)

    def plain(self, data: Any, layout: Rows = -1) -> Any:
        """An array as a Python scalar, or as a list if it is a series. It holds all elements, or those of `layout`."""
        if isinstance(data, dict):
            return {key: self.plain(part, layout) for key, part in data.items()}
        if not isinstance(data, np.ndarray):
            return data
        elements, cases = data.shape[-AXES:-2]
        row, case = place_of(self.row, layout) if elements > 1 else 0, self.load_case if cases > 1 else 0
        return data.item(row, case, 0, 0) if data.ndim == AXES else data[..., row, case, 0, 0].tolist()

    def shown(self, quantity: Quantity, data: Any, layout: Rows = -1) -> Any:
        """A value as a person reads it, and as strict JSON can hold it."""
        return as_shown(quantity, self.plain(data, layout), self.resolver.batch.groups)

    def answer(self, key: str) -> Answer:
        return self.resolver.column(key).of(self.row)

    def value(self, key: str) -> Any:
        """The shown value of a quantity, or None if it has none."""
        answer = self.answer(key)
        return self.shown(answer.quantity, answer.data, answer.layout) if isinstance(answer, Value) else None

    def entry(self, value: Value) -> Entry:
        return entry_of(value, value.quantity.symbol, self.shown(value.quantity, value.data, value.layout))

    def _behind(self, answers: Iterable[Answer]) -> list[Value]:
        if (key := tuple(answers)) not in self._ancestries:
            self._ancestries[key] = ancestry(key, self.row)
        return self._ancestries[key]

    def explanation(self, step: Step | None) -> str:
        """A model's own sentence on its result."""
        return next(self.ledger.explanations(step, 1 << self.row)) if step else ""

    def calculations(self, answers: Iterable[Answer]) -> tuple[Calculation, ...]:
        """The model runs behind `answers`, inputs before results."""
        return distinct([self.ledger.calculation(step, self.row) for step in steps_of(self._behind(answers))])

    def assumptions(self, answers: Iterable[Answer]) -> tuple[Entry, ...]:
        """The assumed values behind `answers`."""
        assumed = [value for value in self._behind(answers) if value.origin == "assumed"]
        return distinct(map(self.entry, filter(is_assumption, assumed)))

    def cautions(self, answers: Iterable[Answer]) -> tuple[Caution, ...]:
        """The warnings behind `answers`, in any load case."""
        found: dict[tuple[str, str, bool], dict[str, None]] = {}
        for step in steps_of(self._behind(answers)):
            for flag in step.flags:
                if flag.rows >> self.row & 1:
                    found.setdefault((flag.text, step.model.id, flag.out_of_range), {})[step.group] = None
        return tuple(
            Caution(text, model, tuple(filter(None, groups)), outside)
            for (text, model, outside), groups in found.items()
        )


def is_assumption(value: Value) -> bool:
    """Whether it is listed as assumed. A table is not, and a flag that only keeps a doubt open assumes nothing."""
    quantity = value.quantity
    keeps_a_doubt = quantity.kind == "flag" and quantity.shown is not None
    return value.origin == "assumed" and quantity.kind != "table" and not keeps_a_doubt
