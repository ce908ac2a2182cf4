"""A column in the making: elements are given their answers, some at a time, until none is left."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from rebarlife.rules.arrays import AXES, Array
from rebarlife.rules.batch import Batch
from rebarlife.rules.calling import read_only
from rebarlife.rules.column import Column, Looked, Runs
from rebarlife.rules.model import Model
from rebarlife.rules.quantity import SET_ASIDE, Quantity
from rebarlife.rules.registry import Registry
from rebarlife.rules.rows import Rows, everyone
from rebarlife.rules.running import NOTHING, Lacks
from rebarlife.rules.values import Missing, Origin, Value, both, key_of, key_set
from rebarlife.rules.wiring import Feed

Runner = Callable[[Model, str, Rows], Runs]


class Draft:
    """`left` holds the elements that have no answer yet."""

    def __init__(self, size: int, group: str, quantity: Quantity) -> None:
        self.size, self.group, self.quantity = size, group, quantity
        self.key, self.left = key_of(group, quantity.name), everyone(size)
        self.values: list[tuple[Rows, Value]] = []
        self.lacks: Lacks = {}
        self.looked: Looked = []
        self.upstream, self.outside = key_set(self.key, quantity.name), 0

    def give(self, rows: Rows, value: Value) -> None:
        self.values.append((rows, value))
        self.left &= ~rows

    def refuse(self, rows: Rows, lack: Missing) -> None:
        if rows:
            self.lacks[lack] = self.lacks.get(lack, 0) | rows
            self.left &= ~rows

    def look_at(self, rows: Rows, node: Column | Runs) -> None:
        self.looked.append((rows, (node,)))
        self.upstream |= node.upstream

    def take_stated(self, registry: Registry, batch: Batch) -> None:
        """What is stated for the group, and else for the element."""
        quantity = self.quantity
        if quantity in registry.defects:
            return self.refuse(self.left, Missing(problems=(registry.defects[quantity],)))
        set_aside = batch.values.get(SET_ASIDE)
        for place in (self.key, quantity.name) if self.group else (self.key,):
            if set_aside and (why := set_aside.get(place)):
                # As a problem it stops every model that reads it, even one that could do without.
                needs = (quantity.case_key(self.group),) if quantity.keys else ()
                return self.refuse(self.left, Missing(needs, problems=(why,)))
            for rows, layout, data in batch.stated(place) if place in batch.values else ():
                if rows & self.left:
                    origin: Origin = "measured" if quantity.measured else "given"
                    self.give(rows & self.left, Value(place, quantity, read_only(data), origin, layout))
        return None

    def take_computed(self, rows: Rows, runs: Runs, origin: Origin = "computed") -> None:
        for step in runs.steps:
            if some := step.rows & rows:
                data = step.outputs[self.quantity.name]
                self.give(some, Value(self.key, self.quantity, data, origin, step.rows, step))
                self.outside |= step.outside & some

    def take_offer(self, finding: Model, run: Runner) -> None:
        """A finding offers nothing where a value is stated, or where it lacks an input. A faulty one says so."""
        rows, self.values, self.lacks, self.left = self.left, [], {}, everyone(self.size)
        if rows:
            self.look_at(rows, runs := run(finding, self.group, rows))
            self.take_computed(rows, runs)
            for some, lack in runs.lacks:
                self.refuse(some & rows if lack.problems else 0, lack)
        self.refuse(self.left, NOTHING)

    def try_in_turn(self, rows: Rows, models: Sequence[Model], run: Runner, doubt: Missing | None) -> Lacks:
        """Give each of `rows` the first model's answer that it can have. Returns what the others lack.

        With a `doubt` about the choice of models none answers, and they are tried only to learn what they need.
        """
        lacks = {doubt or NOTHING: rows}
        for model in models:
            if not (rows := rows & self.left):
                break
            self.look_at(rows, runs := run(model, self.group, rows))
            if not doubt:
                self.take_computed(rows, runs, "assumed" if model.role == "assumption" else "computed")
            if not rows & self.left:
                return {}
            for some, lack in runs.lacks:
                if lack.problems:
                    self.refuse(some & rows, lack)
                elif some & rows:
                    lacks = _tried(lacks, some & rows, both(doubt, lack) if doubt else lack)
        return {lack: left for lack, some in lacks.items() if (left := some & self.left)}

    def settle(self, lacks: Lacks, named: bool, in_doubt: bool) -> None:
        """Those whom no model answered take the quantity's assumed value, or else are told what they need."""
        quantity = self.quantity
        if quantity.assumed is not None and not named and not in_doubt:
            data = constant(quantity, quantity.assumed)
            return self.give(sum(lacks.values()), Value(self.key, quantity, data, "assumed", everyone(self.size)))
        for lack, rows in lacks.items():
            statable = quantity.keys and not quantity.derived and not named
            asked_for = not lack.problems and (statable or not lack.needs)
            self.refuse(rows, lack._replace(needs=(quantity.case_key(self.group),)) if asked_for else lack)
        return None

    def adjust(self, change: Callable[[Array], Array]) -> None:
        """Pass the values so far through a function of an array for all the elements, once for each form."""
        so_far, self.values = Column(self.size, self.values, []), []
        for form in so_far.forms:
            old = next(value for rows, value in so_far.values if rows & form)
            data = read_only(change(so_far.spread(form)))
            self.values.append((form, Value(old.key, old.quantity, data, old.origin, everyone(self.size), old.step)))

    def column(self, source: Feed) -> Column:
        lacks = [(rows, lack) for lack, rows in self.lacks.items()]
        return Column(self.size, self.values, lacks, self.upstream, self.outside, source, self.looked)


def _tried(lacks: Lacks, rows: Rows, lack: Missing) -> Lacks:
    """The elements `rows` need what the last model tried needs, and keep the reasons of all."""
    found: Lacks = {}
    for old, some in lacks.items():
        new = both(Missing(reasons=old.reasons), lack) if old.reasons else lack
        for each, part in ((old, some & ~rows), (new, some & rows)):
            if part:
                found[each] = found.get(each, 0) | part
    return found


def constant(quantity: Quantity, value: Any) -> Any:
    """A declared value of a quantity, as models receive it."""
    if quantity.load is not None:
        return quantity.load(value)
    shape = (-1, *(1,) * AXES) if quantity.series else (1,) * AXES
    numeric = type(value) is int and quantity.kind != "code"
    return read_only(np.array(float(value) if numeric else value).reshape(shape))
