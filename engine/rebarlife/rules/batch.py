"""Elements laid side by side as arrays."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import chain
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np
from attrs import define, evolve, frozen

from rebarlife.rules.arrays import LINKS, LOAD_CASE, Array, face_of, shaped
from rebarlife.rules.coded import Coded
from rebarlife.rules.declarations import LoadCaseRule
from rebarlife.rules.mistakes import explain
from rebarlife.rules.quantity import SET_ASIDE, Quantity
from rebarlife.rules.registry import Registry
from rebarlife.rules.rows import Picking, Rows, Split, everyone, in_cases, rows_of

__all__ = ["Batch", "Split", "Stated", "has_one_case", "make_batches", "run_batches", "signature", "stacked"]

Result = TypeVar("Result")


class Stated(Protocol):
    """An element's inputs. A key is `quantity` or `group.quantity`; a tuple is a series or load cases."""

    @property
    def type(self) -> str: ...
    @property
    def groups(self) -> tuple[str, ...]: ...
    @property
    def values(self) -> Mapping[str, Any]: ...
    @property
    def models(self) -> Mapping[str, str]: ...


class _LaidOut(NamedTuple):
    """An element with the load cases that a rule has made for it."""

    type: str
    groups: tuple[str, ...]
    values: Mapping[str, Any]
    models: Mapping[str, str]


class Piece(NamedTuple):
    """What the elements `rows` state for a key. `data` is laid out for `layout`, which may hold others too."""

    rows: Rows
    layout: Rows
    data: Any


class Pieces(tuple[Piece, ...]):
    """A value that only some elements of a batch state, or that they state in several forms."""


@define(eq=False)
class _Later:
    """A value of the batch that this one was picked from. Most are never read, so it is copied only when it is."""

    batch: "Batch"
    key: str
    picking: Picking

    @cached_property
    def pieces(self) -> Pieces:
        rows, data = self.picking.rows, self.picking.data
        kept = (piece for piece in self.batch.stated(self.key) if rows(piece.rows))
        return Pieces(Piece(rows(piece.rows), rows(piece.layout), data(piece.data, piece.layout)) for piece in kept)


@frozen(eq=False)
class Batch:
    """Elements of one type with the same bar groups, number of load cases, tables and choice of models.

    Attributes:
        rows: Each element's position in the sequence that the batch was made from.
        values: For each key an array or a table, if all state it alike. `stated` reads any.
    """

    rows: Array
    type: str
    groups: tuple[str, ...]
    models: Mapping[str, str]
    values: Mapping[str, Any]

    @property
    def size(self) -> int:
        return len(self.rows)

    @property
    def load_cases(self) -> int:
        return max(map(self._cases_of, self.values), default=1)

    def _cases_of(self, key: str) -> int:
        if type(value := self.values[key]) is _Later:
            return value.batch._cases_of(key)
        return max((p.data.shape[LOAD_CASE] for p in self.stated(key) if isinstance(p.data, np.ndarray)), default=1)

    @property
    def divisions(self) -> list[Rows]:
        """For each stated value, the elements that state it."""
        return [piece.rows for key in self.values for piece in self.stated(key)]

    def stated(self, key: str) -> Sequence[Piece]:
        if key not in self.values:
            return ()
        value, all_rows = self.values[key], everyone(len(self.rows))
        if type(value) is _Later:
            return value.pieces
        return value if type(value) is Pieces else (Piece(all_rows, all_rows, value),)

    def stating(self, changes: Mapping[str, Any], rows: Rows | None = None) -> "Batch":
        """With other values, for all the elements or for `rows`. One that names no group replaces those of all."""
        all_rows, values = everyone(self.size), dict(self.values)
        others = 0 if rows is None else all_rows & ~rows
        for key in [key for key in values if key in changes or key.rpartition(".")[2] in changes]:
            pieces = self.stated(key) if others else ()
            if kept := [piece._replace(rows=piece.rows & others) for piece in pieces if piece.rows & others]:
                values[key] = Pieces(kept)
            else:
                del values[key]
        for key, value in changes.items():
            data = shaped(np.asarray(value)) if np.isscalar(value) else value
            values[key] = Pieces((*values.get(key, ()), Piece(all_rows & ~others, all_rows, data))) if others else data
        return evolve(self, values=values)

    def with_defaults(self, defaults: Mapping[str, Any]) -> "Batch":
        """With values for the elements that state none."""
        all_rows, values = everyone(self.size), {**defaults, **self.values}
        for key in defaults.keys() & self.values.keys():
            if rest := all_rows - sum(piece.rows for piece in self.stated(key)):
                values[key] = Pieces((*self.stated(key), Piece(rest, all_rows, defaults[key])))
        return evolve(self, values=values)

    def cases(self, numbers: Any) -> "Batch":
        """The same elements in some of their load cases, chosen by a list of indices."""
        stated = {key: self.stated(key) for key in self.values}
        return self._with(
            {key: [p._replace(data=in_cases(p.data, numbers)) for p in own] for key, own in stated.items()}
        )

    def take(self, rows: Any) -> "Batch":
        """The batch of some of these elements, chosen by a mask, a slice or a list of indices."""
        some = self.picked(Picking(self.size, np.arange(self.size)[rows]))
        return some._with({key: some.stated(key) for key in some.values})

    def picked(self, picking: Picking) -> "Batch":
        values = {key: value if key == SET_ASIDE else _Later(self, key, picking) for key, value in self.values.items()}
        return evolve(self, rows=self.rows[picking.picks], values=values)

    def _with(self, stated: Mapping[str, Sequence[Piece]]) -> "Batch":
        all_rows = everyone(self.size)
        values = {
            key: each[0].data if each[0].rows == all_rows else Pieces(each) for key, each in stated.items() if each
        }
        return evolve(self, values=values)


def make_batches(elements: Sequence[Stated], registry: Registry, *, mixed: bool = False) -> list[Batch]:
    """Sort elements into batches, in each of which all state the same keys; or with `mixed`, whatever keys they like.

    Mixed batches are far fewer. They suit work that reads `Resolver.column`, and so raises no `Split`.
    """
    rules = cache(lambda kind: registry.for_type(registry.load_case_rules, kind))
    alike: dict[Hashable, list[int]] = defaultdict(list)
    laid_out = []
    for row, element in enumerate(elements):
        keys = element.values.keys()
        element = _laid_out(element, [rule for rule in rules(element.type) if not keys.isdisjoint(rule.on)], registry)
        forms = frozenset((key, _form(value)) for key, value in element.values.items()) if not mixed else None
        alike[signature(element), _cases(element, registry), forms].append(row)
        laid_out.append(element)
    return [_stack([laid_out[row] for row in rows], rows, registry) for rows in alike.values()]


def has_one_case(element: Stated, registry: Registry) -> bool:
    """Whether it is assessed with its values as they stand, in one load case."""
    rules = registry.for_type(registry.load_case_rules, element.type)
    rules = [rule for rule in rules if not element.values.keys().isdisjoint(rule.on)]
    return _cases(element, registry) == 1 and _laid_out(element, rules, registry) is element


def _cases(element: Stated, registry: Registry) -> int:
    lists = ((key, value) for key, value in element.values.items() if type(value) is tuple)
    return max((len(value) for key, value in lists if not _quantity(registry, key).series), default=1)


def _quantity(registry: Registry, key: str) -> Quantity:
    return registry.quantities[key.rpartition(".")[2]]


def _form(value: Any) -> Any:
    """Equal for values that fit one array."""
    return (len(value), None in value) if type(value) is tuple else None


def _laid_out(element: Stated, rules: Iterable[LoadCaseRule], registry: Registry) -> Stated:
    for rule in rules:
        try:
            values = rule.rule(element.values, element.groups)
        except Exception as error:
            why = f"a load case rule of plugin {registry.owner[rule].name} raised {explain(error)}"
            reasons = {**element.values.get(SET_ASIDE, {}), **dict.fromkeys(rule.on, why)}
            values = {key: value for key, value in element.values.items() if key not in rule.on} | {SET_ASIDE: reasons}
        if values is not None:
            element = _LaidOut(element.type, element.groups, _evened(values, registry), element.models)
    return element


def _evened(values: Mapping[str, Any], registry: Registry) -> Mapping[str, Any]:
    """Where each load case has become several, the entries that the rule left alone are repeated to match."""
    lists = {key: value for key, value in values.items() if type(value) is tuple}
    cases = {key: value for key, value in lists.items() if not _quantity(registry, key).series}
    count = max(map(len, cases.values()), default=1)
    short = {key: value for key, value in cases.items() if len(value) < count}
    return {**values, **{key: tuple(np.repeat(value, count // len(value)).tolist()) for key, value in short.items()}}


def signature(element: Stated) -> Hashable:
    """Equal for elements that can share a mixed batch, if they have as many load cases."""
    values = element.values
    tables = [(k, repr(v)) for k, v in values.items() if type(v) is dict] if dict in map(type, values.values()) else ()
    return element.type, element.groups, frozenset(tables), frozenset(element.models.items())


def _stack(elements: Sequence[Stated], rows: list[int], registry: Registry) -> Batch:
    stated = [element.values for element in elements]
    columns = {key: Coded.each(own.get(key) for own in stated) for key in dict.fromkeys(chain.from_iterable(stated))}
    return stacked(elements[0], columns, rows, registry)


def stacked(first: Stated, columns: Mapping[str, Coded], rows: Array | list[int], registry: Registry) -> Batch:
    """The batch of elements that have the signature of `first`, from a column for each key that any of them states."""
    pieces = {key: list(_pieces(_quantity(registry, key), cells)) for key, cells in columns.items()}
    batch = Batch(np.array(rows), first.type, first.groups, first.models, {})._with(pieces)
    context: dict[str, Any] = {"element_type": shaped(first.type), "load_share": shaped(1.0)}
    context["base_type"] = shaped(registry.lineage(first.type)[-1])
    context |= {f"{group}.face": shaped(face_of(group)) for group in (*first.groups, LINKS)}
    if "inspected_year" in columns:
        context["year"] = batch.values["inspected_year"]
    return batch.with_defaults(context)


def _pieces(quantity: Quantity, cells: Coded) -> Iterator[Piece]:
    """`cells` has None for each element that does not state the quantity, and no value that none of them has."""
    alike: dict[Hashable, list[int]] = defaultdict(list)
    for code, cell in enumerate(cells.values):
        if cell is not None:
            alike[_form(cell) if quantity.load is None else type(cell) is dict or repr(cell)].append(code)
    for codes in alike.values():
        places = np.full(len(cells.values), -1)
        places[codes] = np.arange(len(codes))
        picks = places.take(cells.codes)
        rows, picks, own = rows_of(picks >= 0), picks[picks >= 0], cells.values[codes].tolist()
        if quantity.load is not None:
            yield Piece(rows, rows, quantity.load(own[0]))
        elif quantity.series:
            yield Piece(rows, rows, np.array(own)[picks].T.reshape(-1, len(picks), 1, 1, 1))
        else:
            yield Piece(rows, rows, np.array(own)[picks].reshape(len(picks), -1, 1, 1))


def run_batches(work: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
    """Apply `work` to each batch, dividing a batch whenever `work` asks for one answer where there are several."""
    for batch in batches:
        try:
            result = work(batch)
        except Split as split:
            sides = [batch.take(split.rows), batch.take(~split.rows)]
        else:
            yield result
            continue
        yield from run_batches(work, sides)
