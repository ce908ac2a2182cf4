"""The answers of all the elements of a batch for one key, and what lies behind them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from rebarlife.rules.arrays import AXES, ELEMENT, Array, shaped
from rebarlife.rules.model import Model
from rebarlife.rules.rows import Picking, Rows, everyone, in_cases, laid_together, mask_of, moved, sole, varies
from rebarlife.rules.values import Answer, Keys, Missing, Step, Value, key_of, key_set
from rebarlife.rules.wiring import Feed

RunKey = tuple[Model, str]
"""A model, and the bar group that it runs for."""
Looked = list[tuple[Rows, Sequence["Column | Runs"]]]
"""What was looked at on the way to an answer, and for which elements."""


class Runs(NamedTuple):
    """What became of one model for the elements `rows`. `declined` says that it was called for some in vain."""

    key: RunKey
    rows: Rows
    steps: list[Step]
    lacks: list[tuple[Rows, Missing]]
    looked: Looked
    upstream: Keys
    declined: bool = False

    def joined(self, other: "Runs") -> "Runs":
        steps, lacks, looked = self.steps + other.steps, self.lacks + other.lacks, self.looked + other.looked
        upstream, declined = self.upstream | other.upstream, self.declined or other.declined
        return Runs(self.key, self.rows | other.rows, steps, lacks, looked, upstream, declined)

    def picked(self, picking: Picking) -> "Runs":
        """For other rows, without its history."""
        steps = [
            step.bare(rows, partial(picking.data, layout=step.rows), picking.rows(step.outside))
            for step in self.steps
            if (rows := picking.rows(step.rows))
        ]
        return Runs(self.key, picking.rows(self.rows), steps, picking.parts(self.lacks), [], self.upstream)

    def in_cases(self, numbers: Array) -> "Runs":
        """In some of the load cases, without its history."""
        steps = [step.bare(step.rows, partial(in_cases, numbers=numbers), step.outside) for step in self.steps]
        return Runs(self.key, self.rows, steps, self.lacks, [], self.upstream)


class Column:
    """Each element is in one entry of `values` or of `lacks`.

    Attributes:
        source: What it is a column of.
        upstream: Every key that was looked at on the way here, for any element.
        outside: The elements for which a model on the way was out of its range.
        present: The elements that have a value.
        forms: These, in sets whose values fit one array. A series of three readings and one of four do not.
        uniform: All have a value, and in one form.
        faulty: Some lack it by a problem, which even a model that could do without it must pass on.
    """

    def __init__(
        self,
        size: int,
        values: list[tuple[Rows, Value]],
        lacks: list[tuple[Rows, Missing]],
        upstream: Keys = 0,
        outside: Rows = 0,
        source: Feed | None = None,
        looked: Looked | None = None,
    ) -> None:
        self.size, self.values, self.lacks = size, values, lacks
        self.upstream, self.outside, self.source, self.looked = upstream, outside, source, looked or []
        self._laid: dict[Rows, Any] = {}
        self._spreads: dict[Rows, Any] = {}
        if len(values) == 1:
            rows, value = values[0]
            self.present, self.forms = rows, [rows]
            if value.layout == rows:
                self._laid[rows] = value.data
        elif values:
            forms: dict[Hashable, Rows] = defaultdict(int)
            for rows, value in values:
                forms[_form(value.data)] |= rows
            self.present, self.forms = sum(forms.values()), list(forms.values())
        else:
            self.present, self.forms = 0, []
        self.uniform = not lacks and len(self.forms) == 1
        self.faulty = False
        for _, lack in lacks:
            self.faulty |= bool(lack.problems)

    @property
    def keys(self) -> tuple[str, ...]:
        """Those under which it could be stated."""
        source = self.source
        return (key_of(source.group, source.quantity.name), source.quantity.name) if source and not source.at else ()

    def of(self, row: int) -> Answer:
        """One element's answer."""
        bit = 1 << row
        for rows, value in self.values:
            if rows & bit:
                return value
        return next(lack for rows, lack in self.lacks if rows & bit)

    def common(self) -> Answer:
        """The answer of all. Raises `Split` if they have several."""
        parts: list[tuple[Rows, Answer]] = [*self.values, *self.lacks]
        return sole(parts, self.size)

    def data_for(self, rows: Rows) -> Any:
        """The array of some elements of one form; None if they have no value."""
        if (data := self._laid.get(rows)) is None and rows & self.present:
            data = self._laid[rows] = self._lay(rows)
        return data

    def _lay(self, rows: Rows) -> Any:
        for some, value in self.values:
            if some & rows == rows or (some & rows and not isinstance(value.data, np.ndarray)):
                return moved(value.data, value.layout, rows)
        form = next(form for form in self.forms if form & rows)
        return moved(self.spread(form), everyone(self.size), rows)

    def spread(self, form: Rows) -> Any:
        """The values of one form in an array for all the elements, of which the others' entries mean nothing."""
        if (whole := self._spreads.get(form)) is None:
            parts = self.values if len(self.forms) == 1 else [part for part in self.values if part[0] & form]
            whole, layout = parts[0][1].data, parts[0][1].layout
            if isinstance(whole, np.ndarray) and (len(parts) > 1 or (varies(whole) and layout != everyone(self.size))):
                whole = laid_together([(rows, moved(v.data, v.layout, rows)) for rows, v in parts], self.size)
            self._spreads[form] = whole
        return whole

    def filled(self, otherwise: Any = np.nan) -> Array:
        """One array for all, with `otherwise` for an element that has no value."""
        if self.uniform:
            return np.asarray(self.spread(self.present))
        found = shaped(otherwise)
        for form in self.forms:
            data = self.spread(form)
            if (data.dtype.kind == "U") != (found.dtype.kind == "U"):
                found = found.astype(object)
            found = np.where(shaped(mask_of(form, self.size)), data, found)
        return found

    def dated_by(self, date: "Column", source: Feed) -> "Column":
        """One that was resolved with `date` for the year. It rests on that date, and not on the year."""
        values = [(rows, value) for some, value in self.values if (rows := some & date.present)]
        lacks = [(rows, lack) for some, lack in self.lacks if (rows := some & date.present)] + date.lacks
        upstream = self.upstream & ~key_set("year") | date.upstream
        looked: Looked = [(everyone(self.size), (date,)), (date.present, (self,))]
        return Column(self.size, values, lacks, upstream, self.outside & date.present, source, looked)

    def picked(self, picking: Picking) -> "Column":
        """For other rows, without its history."""
        values = []
        for form in self.forms:
            if rows := picking.rows(form):
                old, data = self.values[0][1], picking.data(self.spread(form), everyone(self.size))
                values.append((rows, Value(old.key, old.quantity, data, old.origin, picking.everyone)))
        lacks, outside = picking.parts(self.lacks), picking.rows(self.outside)
        return Column(len(picking.picks), values, lacks, self.upstream, outside, self.source)

    def in_cases(self, numbers: Array) -> "Column":
        """In some of the load cases, without its history."""
        values = [
            (rows, Value(v.key, v.quantity, in_cases(v.data, numbers), v.origin, v.layout)) for rows, v in self.values
        ]
        return Column(self.size, values, self.lacks, self.upstream, self.outside, self.source)


def _form(data: Any) -> Hashable:
    if isinstance(data, np.ndarray) and data.ndim >= AXES:
        return data.shape[:ELEMENT], data.shape[ELEMENT + 1 :], data.dtype.kind
    return id(data)


def behind(columns: Iterable[Column], rows: Rows, through: Keys = -1) -> list[tuple[Rows, Value]]:
    """The `ancestry` of many elements at once: the entries that hold an element are its own, in its own order.

    Only what is reached `through` one of some keys is followed.
    """
    found: list[tuple[Rows, Value]] = []
    seen: dict[Value | Step, Rows] = defaultdict(int)
    for column in columns:
        _gather(column, rows, through, seen, found)
    return found


def _gather(
    column: Column, rows: Rows, through: Keys, seen: dict[Value | Step, Rows], found: list[tuple[Rows, Value]]
) -> None:
    for some, value in column.values:
        if new := rows & some & ~seen[value]:
            seen[value] |= new
            if (step := value.step) and (unseen := new & ~seen[step]):
                seen[step] |= unseen
                for source in step.read:
                    if source.upstream & through:
                        _gather(source, unseen, through, seen, found)
            found.append((new, value))


def resting_on(columns: Iterable[Column], rows: Rows, key: str) -> Rows:
    """Those of `rows` for which any of `columns` rests on the value of `key`."""
    found = 0
    for some, value in behind(columns, rows, key_set(key)):
        found |= some if value.key == key else 0
    return found


def looking_at(columns: Iterable[Column], rows: Rows, keys: Iterable[str]) -> dict[str, Rows]:
    """For each key, those of `rows` for which it was looked at on the way to `columns`, even if it had no value."""
    found = dict.fromkeys(keys, 0)
    through = key_set(*found)
    seen: dict[int, Rows] = defaultdict(int)
    waiting: Looked = [(rows, list(columns))]
    while waiting:
        rows, nodes = waiting.pop()
        for node in nodes:
            if node.upstream & through and (new := rows & ~seen[id(node)]):
                seen[id(node)] |= new
                for key in found.keys() & node.keys if isinstance(node, Column) else ():
                    found[key] |= new
                waiting += [(both, sources) for some, sources in node.looked if (both := some & new)]
    return found
