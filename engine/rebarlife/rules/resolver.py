"""The resolver: asked for a quantity, it takes the stated value, or else runs the chosen model."""

from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from operator import methodcaller
from typing import Any, NamedTuple

import numpy as np

from rebarlife.rules.arrays import Array, shaped
from rebarlife.rules.batch import Batch
from rebarlife.rules.choosing import Condition, in_turn, shortlist
from rebarlife.rules.column import Column, RunKey, Runs
from rebarlife.rules.draft import Draft, constant
from rebarlife.rules.model import Model
from rebarlife.rules.registry import Registry
from rebarlife.rules.route import Planner, Trial, follow
from rebarlife.rules.rows import Picking, Rows, Split, among, crossed, everyone, mask_of, sole
from rebarlife.rules.running import Run, cycle
from rebarlife.rules.values import Answer, Keys, Missing, Step, key_of, key_set
from rebarlife.rules.wiring import Feed, source_of, wiring_of

__all__ = ["Resolver", "key_of"]

Adjustments = Mapping[str, Callable[[Array], Array]]


class _Parent(NamedTuple):
    """The resolver of which this one holds a part. Its results hold here too, unless a `changed` key reaches them.

    `part` gives this one's share of a `Column` or of some `Runs`.
    """

    resolver: "Resolver"
    part: Callable[[Any], Any]
    changed: Keys = 0


class _Guide(NamedTuple):
    """The resolver of which this one is a trial, after any number of picks and changes."""

    resolver: "Resolver"
    picking: Picking
    changed: Keys = 0


class Resolver:
    """Resolves quantities for all the elements of one batch, each quantity once.

    `column` gives every element's own answer. `resolve`, `data` and `run` give the one that all share, and raise
    `Split` if there is none: see `run_batches`.

    Attributes:
        owners: For each row, the element that it is a trial of. At first that is the row itself.
    """

    def __init__(self, registry: Registry, batch: Batch, owners: Array | None = None) -> None:
        self.registry, self.batch, self.everyone = registry, batch, everyone(batch.size)
        self.owners = np.arange(batch.size) if owners is None else owners
        self._size, self._choices = batch.size, frozenset(batch.models.items())
        self._known: dict[str, Column] = {}
        self._runs: dict[RunKey, Runs] = {}
        self._parent: _Parent | None = None
        self._guide: _Guide | None = None
        self._planners: dict[Keys, Planner] = {}
        self._progress: tuple[set[int], set[str | RunKey]] = set(), set()
        self._adjust: Adjustments = {}
        self._dated: dict[str, Resolver] = {}
        self._running: dict[RunKey, Rows] = {}
        # The models that wait, at other dates, for this resolver.
        self._callers: list[tuple[RunKey, Rows]] = []

    def column(self, key: str) -> Column:
        """For each element the value of `quantity` or `group.quantity`, or why there is none."""
        if known := self._known.get(key):
            return known
        group, _, name = key.rpartition(".")
        if name not in self.registry.quantities:
            return self._none(Missing(problems=(f"no plugin declares the quantity {name}",)))
        source = source_of(group, self.registry.quantities[name])
        if self._guide and self._guide.changed:
            guide, picking, changed = self._guide
            trial = Trial(self.registry, picking, self._known, self._runs, self._column, self.runs, *self._progress)
            follow(guide._planner(changed).route_to(source.key), trial)
        return self._column(source)

    def resolve(self, key: str) -> Answer:
        return self.column(key).common()

    def data(self, key: str) -> Any:
        """The bare array of a quantity, or None."""
        column = self.column(key)
        if column.present and not column.uniform:
            raise Split(mask_of(column.forms[0], self._size))
        return column.data_for(self.everyone)

    def run(self, model: Model, group: str) -> Step | Missing:
        """Run one model, for a bar group or (with an empty name) for the element."""
        runs = self.runs(model, group, self.everyone)
        parts: list[tuple[Rows, Step | Missing]] = [*((step.rows, step) for step in runs.steps), *runs.lacks]
        return sole(parts, self._size)

    def per_group(self, model: Model) -> bool:
        return model in self.registry.per_group

    def with_values(self, changes: Mapping[str, Any], rows: Rows | None = None) -> "Resolver":
        """A resolver with other stated values, for all or for `rows`. It keeps every result that they cannot affect.

        A per-group quantity changed without naming a group changes for all groups.
        """
        return self._fork(self.batch.stating(changes, rows), key_set(*changes))

    def with_own_values(self, changes: Mapping[int, Mapping[str, Any]]) -> "Resolver":
        """The same, with other values for each of some rows."""
        batch = self.batch
        for row, own in changes.items():
            batch = batch.stating(own, 1 << row)
        return self._fork(batch, key_set(*dict.fromkeys(chain.from_iterable(changes.values()))))

    def only(self, rows: list[int]) -> "Resolver":
        """Some of the elements, in their order, as if the batch held no other."""
        return self if len(rows) == self._size else Resolver(self.registry, self.batch.take(rows))

    def variants(self, count: int, adjust: Adjustments) -> "Resolver":
        """`count` variants of a lone element, side by side: the value of each key passes through its function.

        Stated and computed values alike are adjusted, so the graph stays as it was. Earlier adjustments of other
        keys stay in force.
        """
        fork = (self if count == self._size else self.picked(np.zeros(count, int)))._fork(None, key_set(*adjust))
        fork._adjust, fork._guide = {**self._adjust, **adjust}, None
        return fork

    def picked(self, rows: Array, adjust: Adjustments | None = None) -> "Resolver":
        """The elements `rows`, which may repeat. It keeps their values, but neither their steps nor mere warnings.

        Of variants, it needs the adjustments for those rows. See `readjusted` for any that give other values.
        """
        picking = Picking(self._size, rows)
        fork = Resolver(self.registry, self.batch.picked(picking), self.owners[rows])
        fork._parent = _Parent(self, methodcaller("picked", picking))
        fork._adjust, fork._guide = adjust or self._adjust, _Guide(self, picking)
        if self._guide:
            earlier = self._guide.picking
            fork._guide = self._guide._replace(picking=Picking(earlier.size, earlier.picks[rows]))
        return fork

    def readjusted(self, keys: Iterable[str]) -> "Resolver":
        """Without what rests on the former adjustments of `keys`."""
        return self._fork(None, key_set(*keys))

    def in_cases(self, numbers: Array) -> "Resolver":
        """The same elements in some of their load cases. It keeps what `picked` keeps."""
        fork = Resolver(self.registry, self.batch.cases(numbers), self.owners)
        fork._parent = _Parent(self, methodcaller("in_cases", numbers))
        return fork

    def trials(self, rows: Array, key: str, values: Array) -> "Resolver":
        """The elements `rows`, which may repeat, each with its own value of `key`."""
        return self.picked(rows).with_values({key: shaped(values)})

    def sound(self) -> "Resolver":
        """The same elements as if they had never corroded."""
        quantities = self.registry.quantities.values()
        return self.with_values({q.name: q.sound for q in quantities if q.sound is not None})

    def shown(self) -> "Resolver":
        """The same elements with every doubt settled in their favour: only what the findings establish counts.

        What the case states is no doubt, and stays.
        """
        kind = {q.name: constant(q, q.shown) for q in self.registry.quantities.values() if q.shown is not None}
        return self._fork(self.batch.with_defaults(kind), key_set(*kind))

    def _fork(self, batch: Batch | None, changed: Keys) -> "Resolver":
        fork = Resolver(self.registry, batch or self.batch, self.owners)
        fork._known = {key: old for key, old in self._known.items() if not changed & old.upstream}
        fork._runs = {key: old for key, old in self._runs.items() if not changed & old.upstream}
        fork._parent = self._parent and self._parent._replace(changed=self._parent.changed | changed)
        fork._guide = self._guide and self._guide._replace(changed=self._guide.changed | changed)
        fork._adjust = self._adjust
        return fork

    def _planner(self, changed: Keys) -> Planner:
        if changed not in self._planners:
            self._planners[changed] = Planner(self._known, self._runs, changed, key_set(*self._adjust))
        return self._planners[changed]

    def _inherited(self, key: str) -> Column | None:
        if self._parent is None:
            return None
        parent, part, changed = self._parent
        old = parent._known.get(key) or parent._inherited(key)
        if old is None or old.upstream & changed:
            return None
        return self._known.setdefault(key, part(old))

    def _inherited_runs(self, key: RunKey) -> Runs | None:
        if self._parent is None:
            return None
        parent, part, changed = self._parent
        old = parent._runs.get(key) or parent._inherited_runs(key)
        if old is None or old.upstream & changed:
            return None
        return self._runs.setdefault(key, part(old))

    def _none(self, lack: Missing) -> Column:
        return Column(self._size, [], [(self.everyone, lack)])

    def _column(self, source: Feed) -> Column:
        if not (column := self._known.get(source.key) or self._inherited(source.key)):
            column = self._known[source.key] = self._at(source) if source.at else self._found(source)
        return column

    def _found(self, source: Feed) -> Column:
        _, group, quantity, way, _, finding = source
        if way == "bars":
            return self._none(Missing(needs=("bars",)))
        draft = Draft(self._size, group, quantity)
        draft.take_stated(self.registry, self.batch)
        change = self._adjust and (self._adjust.get(draft.key) or self._adjust.get(quantity.name))
        if change and way == "estimate":
            draft.adjust(change)
        if finding:
            draft.take_offer(finding, self.runs)
        elif way == "given":
            draft.refuse(draft.left, Missing((quantity.case_key(group),)))
        elif draft.left:
            self._derive(draft, way == "estimate")
        if change and way != "estimate":
            draft.adjust(change)
        return draft.column(source)

    def _derive(self, draft: Draft, estimate: bool) -> None:
        name, kind = draft.quantity.name, self.batch.type
        listed = shortlist(self.registry, name, kind, self._choices, estimate)
        meeting = [self._meeting(draft, each) for each in listed.conditions] if listed.conditions else ()
        for rows, met in crossed(draft.left, meeting):
            models, doubt = in_turn(self.registry, listed, name, kind, met)
            if lacks := draft.try_in_turn(rows, models, self.runs, doubt):
                draft.settle(lacks, bool(listed.named), bool(doubt))

    def _meeting(self, draft: Draft, condition: Condition) -> list[tuple[Rows, bool | Missing]]:
        """The elements that meet a condition, those that do not, and those of which it is not known."""
        column = self._column(source_of(draft.group, self.registry.quantities[condition[0]]))
        draft.look_at(draft.left, column)
        met = sum(among(form, column.data_for(form) == condition[1]) for form in column.forms)
        return [(met, True), (column.present & ~met, False), *column.lacks]

    def _at(self, source: Feed) -> Column:
        """A quantity at another date than `year`."""
        dating = source_of(source.group, self.registry.quantities[source.at or ""])
        date, then = self._column(dating), self
        if not date.present:
            return Column(self._size, [], date.lacks, date.upstream, 0, source, [(self.everyone, (date,))])
        year = self.column("year")
        if not (date.uniform and year.uniform and np.array_equal(date.filled(), year.filled())):
            then = self.with_values({"year": date.filled()}, date.present)
            if earlier := self._dated.get(dating.key):
                then._known, then._runs = then._known | earlier._known, then._runs | earlier._runs
            then._callers = [*self._callers, *self._running.items()]
        found = then._column(source_of(source.group, source.quantity, source.way))
        if then is not self:
            self._dated[dating.key] = then
        return found.dated_by(date, source)

    def runs(self, model: Model, group: str, rows: Rows) -> Runs:
        """What a model makes of at least the elements `rows`. It runs once for each."""
        key = (model, group := group if model in self.registry.per_group else "")
        if key in self._running or (self._callers and sum(caller == key for caller, _ in self._callers) > 1):
            return self._cycle(key, rows)
        done = self._runs.get(key) or self._inherited_runs(key)
        if done and not (rows := rows & ~done.rows):
            return done
        if model in self.registry.defects:
            return Runs(key, rows, [], [(rows, Missing(problems=(self.registry.defects[model],)))], [], 0)
        wiring = wiring_of(self.registry, model, group, self.batch.type, self.batch.groups, self._choices)
        self._running[key], known = rows, self._known
        try:
            read = [known.get(source.key) or self._column(source) for source in wiring.sources]
        finally:
            del self._running[key]
        owners = self.owners if self._adjust else None
        new = Run(self.registry, model, group, wiring, read, owners, self._parent is None).over(rows)
        self._runs[key] = new = done.joined(new) if done else new
        return new

    def _cycle(self, key: RunKey, rows: Rows) -> Runs:
        """A column is made for all the elements at once, so a cycle is certain only where they are all alike."""
        waiting = [*self._running.items()] if key in self._running else self._callers
        for some in (rows, *(some for _, some in waiting), *self.batch.divisions):
            if some != self.everyone:
                raise Split(mask_of(some, self._size))
        keys = [each for each, _ in waiting]
        circle = [model for model, _ in keys[keys.index(key) :]]
        return Runs(key, rows, [], [(rows, cycle(self.registry, circle))], [], 0)
