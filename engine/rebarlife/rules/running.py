"""Running one model for many elements: one call for all those that have the same of its inputs."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from rebarlife.rules.arrays import Array, Needs, shaped
from rebarlife.rules.calling import ModelFault, call_model
from rebarlife.rules.column import Column, Looked, Runs
from rebarlife.rules.model import Model
from rebarlife.rules.registry import Registry
from rebarlife.rules.rows import Rows, among, indices
from rebarlife.rules.values import Missing, Step, both
from rebarlife.rules.wiring import STATED_OFFER, Wiring

Lacks = dict[Missing, Rows]
NOTHING = Missing()


class Run(NamedTuple):
    """A model for one bar group, with the columns of its wiring's sources.

    Attributes:
        owners: For samples, the element of each row. They are too many to trace a fault among those of one element.
        recorded: False in a trial, which has no use for the warnings and faults that change no answer.
    """

    registry: Registry
    model: Model
    group: str
    wiring: Wiring
    read: Sequence[Column]
    owners: Array | None
    recorded: bool

    def over(self, rows: Rows) -> Runs:
        """What the model makes of the elements `rows`."""
        able, lacks, looked, forms = self._sorted_out(rows)
        steps: list[Step] = []
        upstream, outside, declined = 0, 0, False
        if able:
            looked.append((able, self.read))
            for column in self.read:
                outside |= column.outside
            waiting = [able]
            for form in forms:
                if 0 != form & able != able:
                    waiting = [side for some in waiting for side in (some & form, some & ~form) if side]
            while waiting:
                some = waiting.pop()
                try:
                    steps.append(self._called(some, outside))
                except (Needs, ModelFault) as refusal:
                    waiting += self._declined(some, refusal, lacks)
                    declined = True
        # For an element that lacks an input, no change to the others could make the model run.
        for _, columns in looked:
            for column in columns:  # type: ignore[assignment]
                upstream |= column.upstream
        unanswered = [(some, lack) for lack, some in lacks.items()]
        return Runs((self.model, self.group), rows, steps, unanswered, looked, upstream, declined)

    def _sorted_out(self, rows: Rows) -> tuple[Rows, Lacks, Looked, list[Rows]]:
        """Who has all that is required, what the others lack and where, and the sets by which the inputs differ."""
        able, lacks = rows, {NOTHING: rows}
        looked: Looked = []
        forms: list[Rows] = []
        for wire, column in zip(self.wiring.wires, self.read, strict=False):
            if column.uniform:
                continue
            forms += column.forms
            optional = wire.optional
            for some, lack in column.lacks if column.faulty or not optional else ():
                if lack.problems and not self.recorded:
                    some &= ~self._hopeless()
                if (lack.problems or not optional) and (some := some & rows):
                    told = Missing(problems=lack.problems) if optional and wire.slot != STATED_OFFER else lack
                    able, lacks = able & ~some, _with(lacks, some, told)
                    looked.append((some, (column,)))
        if able == rows:
            return able, {}, looked, forms
        return able, {lack: left for lack, some in lacks.items() if (left := some & ~able)}, looked, forms

    def _hopeless(self) -> Rows:
        """The elements that simply lack a required input.

        A trial runs the model anew only if some element can, so a fault in their other inputs must not count: it would
        be seen or not by who else is in the batch.
        """
        found = 0
        for wire, column in zip(self.wiring.wires, self.read, strict=False):
            for some, lack in () if wire.optional else column.lacks:
                found |= 0 if lack.problems else some
        return found

    def _called(self, rows: Rows, outside: Rows) -> Step:
        arguments: dict[str, Any] = {parameter: {} for parameter in self.wiring.mappings}
        for wire, column in zip(self.wiring.wires, self.read, strict=False):
            wire.fill(arguments, column.data_for(rows))
        step = called(self.registry, self.model, self.group, rows, arguments, outside, self.recorded)
        step.read, step.wires = self.read, self.wiring.wires
        return step

    def _declined(self, rows: Rows, refusal: Needs | ModelFault, lacks: Lacks) -> Iterator[Rows]:
        """Enter those of `rows` that the model cannot answer in `lacks`, and give the sets to call it for again.

        A fault that names no row is traced by halving, so that it costs no other element or trial its result.
        """
        if isinstance(refusal, Needs):
            lack = Missing(tuple(map(self._case_key, refusal.quantities)), (refusal.why,) if refusal.why else ())
        elif refusal.where is True and (half := self._half(rows)):
            yield from (half, rows & ~half)
            return
        else:
            lack = Missing(problems=(f"{self.registry.describe(self.model)} {refusal}",))
        declined = among(rows, refusal.where) or rows
        lacks[lack] = lacks.get(lack, 0) | declined
        if declined != rows:
            yield rows & ~declined

    def _half(self, rows: Rows) -> Rows:
        """The first half of `rows`; none if they are not to be told apart."""
        units = indices(rows) if self.owners is None else self.owners[indices(rows)]
        distinct = np.unique(units)
        return among(rows, shaped(units < distinct[len(distinct) // 2]))

    def _case_key(self, key: str) -> str:
        named_group, _, name = key.rpartition(".")
        quantity = self.registry.quantities.get(name)
        return quantity.case_key(named_group or self.group) if quantity else key


def called(
    registry: Registry, model: Model, group: str, rows: Rows, arguments: dict[str, Any], outside: Rows, notes: bool
) -> Step:
    """One call, without its history. `outside` holds the elements for which an input is out of range."""
    outputs, flags = call_model(model, arguments, registry.quantities, rows, notes)
    for flag in flags:
        outside |= flag.rows if flag.out_of_range else 0
    return Step(model, group, rows, (), (), arguments, outputs, flags, outside & rows)


def cycle(registry: Registry, models: Sequence[Model]) -> Missing:
    """For models of which each needs the next. It reads the same wherever the circle was entered."""
    ids = list(dict.fromkeys(model.id for model in models))
    start = ids.index(min(ids))
    loop = " -> ".join(registry.describe(registry.models[name]) for name in ids[start:] + ids[:start])
    return Missing(problems=(f"a cycle, in which each needs the next: {loop} -> {ids[start]}",))


def _with(lacks: Lacks, rows: Rows, lack: Missing) -> Lacks:
    """`lacks`, with one more for the elements `rows`."""
    found: Lacks = {}
    for old, some in lacks.items():
        if some & ~rows:
            found[old] = found.get(old, 0) | some & ~rows
        if some & rows:
            new = both(old, lack)
            found[new] = found.get(new, 0) | some & rows
    return found
