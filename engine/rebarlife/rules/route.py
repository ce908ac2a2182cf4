"""The model calls between a change and an answer, planned once and then made for trial after trial.

A trial repeats elements that are resolved already, with some values changed. It nearly always goes the way that they
went, so no model need be chosen and no argument looked for. Wherever it does not, the resolver walks as usual.
"""

from collections.abc import Callable, Mapping
from itertools import zip_longest
from typing import Any, NamedTuple

from rebarlife.rules.arrays import Needs
from rebarlife.rules.calling import ModelFault
from rebarlife.rules.column import Column, RunKey, Runs
from rebarlife.rules.model import Model
from rebarlife.rules.registry import Registry
from rebarlife.rules.rows import Picking, Rows, varies
from rebarlife.rules.running import called
from rebarlife.rules.values import Keys, Step, Value, key_set
from rebarlife.rules.wiring import Feed, Wire


class Trial(NamedTuple):
    """What a route needs of a trial's resolver: what it holds, and its two ways of walking to more.

    Attributes:
        picking: Its elements, among those for which the route was planned.
        visited, strayed: The stops behind it, and those of them that came out otherwise than in the plan.
    """

    registry: Registry
    picking: Picking
    known: dict[str, Column]
    ran: dict[RunKey, Runs]
    column: Callable[[Feed], Column]
    runs: Callable[[Model, str, Rows], Runs]
    visited: set[int]
    strayed: set[str | RunKey]


class _Call(NamedTuple):
    """A step to make again. Its arguments stay, but for those that differ by element and those that change.

    Attributes:
        changed: The keys of the columns that the change reaches, each with its wire if it fills an argument.
        outside: The elements for which any other input is out of range.
    """

    step: Step
    by_element: list[tuple[Wire, Any]]
    changed: list[tuple[Wire | None, str]]
    outside: Rows

    def made(self, trial: Trial, rows: Rows) -> Step:
        step, picking = self.step, trial.picking
        arguments = {name: old.copy() if type(old) is dict else old for name, old in step.arguments.items()}
        outside = picking.rows(self.outside)
        for wire, data in self.by_element:
            wire.fill(arguments, picking.data(data, step.rows))
        for feeding, key in self.changed:
            column = trial.known[key]
            outside |= column.outside
            if feeding:
                feeding.fill(arguments, column.data_for(rows))
        return called(trial.registry, step.model, step.group, rows, arguments, outside, notes=False)


class _ModelStop(NamedTuple):
    """The runs of one model. Whether it declines an element rests on the data, so one that did has no `calls`."""

    key: RunKey
    old: Runs
    after: frozenset[str | RunKey]
    calls: list[_Call] | None

    def keeps_to_plan(self, trial: Trial) -> bool:
        old, here = self.old, trial.picking.rows
        if not (rows := here(old.rows)):
            return True
        lacks = trial.picking.parts(old.lacks)
        if self.calls is not None and self.key not in trial.ran and trial.strayed.isdisjoint(self.after):
            try:
                steps = [call.made(trial, some) for call in self.calls if (some := here(call.step.rows))]
            except (Needs, ModelFault):
                pass
            else:
                trial.ran[self.key] = Runs(self.key, rows, steps, lacks, [], old.upstream)
                return True
        new = trial.runs(*self.key, rows)
        return new.rows == rows and not new.upstream & ~old.upstream and set(new.lacks) == set(lacks)


class _ColumnStop(NamedTuple):
    """A column. It is `plain` if the change reaches it only through models, whose outputs it takes as they are."""

    key: str
    old: Column
    after: frozenset[str | RunKey]
    plain: bool

    def keeps_to_plan(self, trial: Trial) -> bool:
        old, picking = self.old, trial.picking
        lacks = picking.parts(old.lacks)
        if self.plain and self.key not in trial.known and trial.strayed.isdisjoint(self.after):
            values, outside = self._taken(trial)
            new = trial.known[self.key] = Column(len(picking.picks), values, lacks, old.upstream, outside, old.source)
            if max(len(old.values), len(values)) <= 1:
                return True
        else:
            new = trial.column(_source(old))
        same_forms = set(new.forms) == set(filter(None, map(picking.rows, old.forms)))
        return same_forms and not new.upstream & ~old.upstream and set(new.lacks) == set(lacks)

    def _taken(self, trial: Trial) -> tuple[list[tuple[Rows, Value]], Rows]:
        """Its values, and the elements that are out of range."""
        values, outside, picking = [], 0, trial.picking
        for some, old in self.old.values:
            if not (rows := picking.rows(some)):
                continue
            if old.step is None or (giver := (old.step.model, old.step.group)) not in self.after:
                data = picking.data(old.data, old.layout)
                values.append((rows, Value(old.key, old.quantity, data, old.origin, picking.rows(old.layout))))
                outside |= picking.rows(self.old.outside) & rows
                continue
            for step in trial.ran[giver].steps:
                if both := step.rows & rows:
                    data = step.outputs[old.quantity.name]
                    values.append((both, Value(old.key, old.quantity, data, old.origin, step.rows)))
                    outside |= step.outside & both
        return values, outside


_Stop = _ModelStop | _ColumnStop


def follow(route: list[_Stop], trial: Trial) -> None:
    for stop in route:
        if id(stop) not in trial.visited:
            trial.visited.add(id(stop))
            if not stop.keeps_to_plan(trial):
                trial.strayed.add(stop.key)


class _NoRoute(Exception):
    """The way to a column cannot be retraced, or has a fault, which may be a cycle."""


class Planner:
    """The routes of one change, from what a resolver has `known` and `ran`. Its `adjusted` keys are walked to."""

    def __init__(self, known: Mapping[str, Column], ran: Mapping[RunKey, Runs], changed: Keys, adjusted: Keys) -> None:
        self._known, self._ran, self._changed, self._walked = known, ran, changed, changed | adjusted
        self._routes: dict[str, list[_Stop]] = {}
        # By the id of a column or of some runs: its stop, after all those that lead to it.
        self._ways: dict[int, dict[int, _Stop]] = {}

    def route_to(self, key: str) -> list[_Stop]:
        """Inputs come before results. It is empty where the resolver has to walk all the way."""
        if key not in self._routes and (column := self._known.get(key)):
            try:
                self._routes[key] = list(self._way(column).values()) if column.upstream & self._changed else []
            except _NoRoute:
                self._routes[key] = []
        return self._routes.get(key, [])

    def _way(self, node: Column | Runs) -> dict[int, _Stop]:
        if isinstance(node, Runs):
            # The model may have been run for more elements since.
            if (latest := self._ran.get(node.key)) is None or node.rows & ~latest.rows:
                raise _NoRoute
            node = latest
        if (way := self._ways.get(id(node))) is None:
            before, way = self._reached(node), {}
            for each in before:
                way |= self._way(each)
            way[id(node)] = self._stop(node, frozenset(map(_key, before)))
            self._ways[id(node)] = way
        return way

    def _reached(self, node: Column | Runs) -> list[Column | Runs]:
        """What it looked at that changes. Another date has a resolver of its own, and a stated key needs no model."""
        if isinstance(node, Column):
            if node.faulty or node is not self._known.get(_source(node).key):
                raise _NoRoute
            if _source(node).at or key_set(*node.keys) & self._changed:
                return []
        return [each for _, nodes in node.looked for each in nodes if each.upstream & self._changed]

    def _stop(self, node: Column | Runs, after: frozenset[str | RunKey]) -> _Stop:
        if isinstance(node, Runs):
            calls = None if node.declined or not after else [self._call(step) for step in node.steps]
            return _ModelStop(node.key, node, after, calls)
        by_models = bool(after) and not any(isinstance(key, str) for key in after)
        plain = by_models and not key_set(*node.keys) & self._walked
        return _ColumnStop(_source(node).key, node, after, plain)

    def _call(self, step: Step) -> _Call:
        by_element, changed, outside = [], [], 0
        for column, wire in zip_longest(step.read, step.wires):
            if column.upstream & self._changed:
                changed.append((wire, _source(column).key))
                continue
            outside |= column.outside
            if wire and varies(data := column.data_for(step.rows)):
                by_element.append((wire, data))
        return _Call(step, by_element, changed, outside)


def _source(column: Column) -> Feed:
    if column.source is None:
        raise _NoRoute
    return column.source


def _key(node: Column | Runs) -> str | RunKey:
    return node.key if isinstance(node, Runs) else _source(node).key
