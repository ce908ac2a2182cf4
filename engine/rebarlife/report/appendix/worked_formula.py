"""One run of a model read against its formula: which statements apply, and what each result rests on."""

from collections.abc import Collection
from functools import cached_property

import numpy as np
from attrs import frozen

from rebarlife.report.appendix.arithmetic import Unworkable, holds, worked
from rebarlife.report.appendix.notation import parsed, symbols_in
from rebarlife.report.appendix.statements import Statement, statements_of
from rebarlife.report.appendix.terms import Term, groups_read, terms_of
from rebarlife.rules.arrays import FACES, LINKS, Array, face_of
from rebarlife.rules.ledger import Calculation
from rebarlife.rules.registry import Registry

_TOLERANCE = 5e-4
_EVIDENT = ("face", "base_type", "element_type")
"""Inputs that the sheet's headings tell."""


@frozen(eq=False)
class Basis:
    """What a result rests on. `lacking` are symbols of its algebra that have no value."""

    statements: frozenset[Statement]
    inputs: tuple[Term, ...]
    lacking: frozenset[str]


class WorkedFormula:
    """Arrays have an entry for each of `groups`, or one for all."""

    def __init__(self, run: Calculation, formula: str, registry: Registry) -> None:
        self.run, self.groups, self._registry = run, groups_read(run), registry
        self.inputs, self.outputs = terms_of(run.inputs, self.groups), terms_of(run.outputs, self.groups)
        self._names = frozenset(term.symbol for term in (*self.inputs, *self.outputs) if term.symbol)
        self.statements = statements_of(formula, self._names)
        self._met: dict[str, Array | None] = {}
        self._defined: dict[str, list[Array]] = {}

    @cached_property
    def idle(self) -> frozenset[str]:
        """The groups of which it counts no bars, as at a place that they do not reach."""
        counts = [term.each(self.groups) for term in self.inputs if term.name.endswith("_count")]
        return frozenset(g for g, *numbers in zip(self.groups, *counts, strict=False) if numbers and not any(numbers))

    def output(self, symbol: str) -> Term | None:
        return next((term for term in self.outputs if symbol and term.symbol == symbol), None)

    def met(self, statement: Statement) -> Array | None:
        """Where its condition holds; None if that cannot be told."""
        condition = statement.condition
        if condition not in self._met:
            self._met[condition] = None
            parts = [self._any_of(part) for part in condition.split(", ") if part]
            mask = np.logical_and.reduce(np.broadcast_arrays(True, *(part for part in parts if part is not None)))
            self._met[condition] = None if mask.any() and any(part is None for part in parts) else np.asarray(mask)
        return self._met[condition]

    def rules(self, statement: Statement) -> Array:
        """Where it may apply, and no later statement defines its symbol instead."""
        mask = np.array(True) if (own := self.met(statement)) is None else own
        for later in self.statements[statement.place + 1 :] if statement.symbol and mask.any() else ():
            if later.symbol == statement.symbol and later.condition and (other := self.met(later)) is not None:
                mask = mask & ~other
        return mask

    def definitions(self, symbol: str) -> list[Statement]:
        return [
            statement for statement in self.statements if statement.symbol == symbol and self.rules(statement).any()
        ]

    def look(self, symbol: str) -> list[Array]:
        """The recorded value of a symbol, or else what its definition gives."""
        if terms := self._read(symbol) or [term for term in (self.output(symbol),) if term]:
            return [term.array(self.groups) for term in terms if term.is_number]
        return self.recomputed(symbol)

    def recomputed(self, symbol: str) -> list[Array]:
        """What the formula gives for a symbol; nothing if it cannot be worked through."""
        if symbol not in self._defined:
            self._defined[symbol] = []  # A definition that needs itself has no value.
            value = np.array(np.nan)
            for statement in self.definitions(symbol):
                if statement.algebra and self.met(statement) is not None:
                    try:
                        value = np.where(self.rules(statement), worked(statement.algebra, self.look), value)
                    except (Unworkable, ValueError):
                        continue
            self._defined[symbol] = [] if np.isnan(value).all() else [value]
        return self._defined[symbol]

    @cached_property
    def contradicted(self) -> frozenset[str]:
        """The results for which the formula gives another value than the model did."""
        return frozenset(
            term.symbol
            for term in self.outputs
            if term.symbol and term.is_number
            for value in self.recomputed(term.symbol)
            if not _agree(value, term.array(self.groups))
        )

    def basis(self, result: Term) -> Basis:
        """Only the inputs that its statements name, if those can be trusted to be all; else every input."""
        remarks = [statement for statement in self.statements if not statement.symbol and self.rules(statement).any()]
        own = self.definitions(result.symbol) if result.symbol else []
        used = self._closure([*(own or self._in_force()), *remarks])
        names = {name for statement in used for name in self._named(statement)}
        algebra = {name for statement in used if statement.algebra for name in statement.algebra.symbols()}
        lacking = {name for name in algebra if not self._is_known(name)}
        named = [term for name in names for term in self._read(name)]
        in_words_alone = (s for s in used if s.symbol and not s.algebra)
        told = all(any(self._is_known(name) for name in s.names if name != s.symbol) for s in in_words_alone)
        trusted = (
            own
            and told
            and (self.recomputed(result.symbol) or not lacking)
            and self.contradicted.isdisjoint({result.symbol, *names})
        )
        in_words = not (trusted and all(statement.algebra for statement in own))

        def matters(term: Term) -> bool:
            if term.is_number:
                return term in named or not trusted
            inferred_flag = term.first.value is True and term.first.origin == "computed"
            return self._decides(term, used) or (in_words and not (trusted and inferred_flag))

        inputs = tuple(term for term in self.inputs if _is_worth_listing(term) and matters(term))
        return Basis(frozenset(used), inputs, frozenset(lacking))

    def _is_known(self, symbol: str) -> bool:
        return bool(self._read(symbol) or self.output(symbol) or self.definitions(symbol))

    def _in_force(self) -> list[Statement]:
        """For a result that it does not define: the equations of the other results, or else all that applies."""
        found = [statement for statement in self.statements if self.rules(statement).any()]
        return [statement for statement in found if self.output(statement.symbol)] or found

    def _closure(self, statements: list[Statement]) -> list[Statement]:
        """With the definitions of all that they name."""
        found = list(dict.fromkeys(statements))
        for statement in found:
            for name in self._named(statement):
                found += [] if self._read(name) else [other for other in self.definitions(name) if other not in found]
        return found

    def _named(self, statement: Statement) -> list[str]:
        parts = (part for part in statement.condition.split(", ") if not is_presence(part))
        return [*statement.names, *(name for part in parts for name in symbols_in(part, self._names))]

    def _read(self, symbol: str) -> list[Term]:
        """`x(t)` is x at the date assessed."""
        return [term for term in self.inputs if term.symbol == symbol.removesuffix("(t)")]

    def _decides(self, term: Term, statements: list[Statement]) -> bool:
        said = {word for s in statements for part in s.condition.split(", ") for word in part.split(" or ")}
        said |= {word.rpartition(" is ")[2].replace(" ", "_") for word in said}
        return term.name in said or any(str(entry.value) in said for entry in term.entries.values())

    def _any_of(self, text: str) -> Array | None:
        tests = [self._test(part.strip()) for part in text.split(" or ")]
        known = [test for test in tests if test is not None]
        return np.logical_or.reduce(np.broadcast_arrays(*known)) if len(known) == len(tests) else None

    def _test(self, text: str) -> Array | None:
        word, _, rest = text.partition(" ")
        if word == "not":
            return None if (found := self._test(rest)) is None else ~found
        if is_presence(text):
            values = [v if self._is_by_group(v) else np.abs(v).max() for v in self.look(rest)]
            there = [~np.isnan(v) if word == "no" else np.isfinite(v) & (v != 0) for v in values]
            present = np.logical_or.reduce(np.broadcast_arrays(False, *there))
            return np.asarray(present if word == "with" else ~present)
        if (node := parsed(text, self._names)) and node.kind == "relation":
            try:
                return mask if self._is_by_group(mask := holds(node, self.look)) else None
            except Unworkable:
                return None
        return self._is_so(text)

    def _is_by_group(self, value: Array) -> bool:
        return value.shape in ((), (len(self.groups),))

    def _is_so(self, text: str) -> Array | None:
        """A face, an element type, the name of a flag, a choice (`plain`, `surface is plain`) or `a is given`."""
        if text in (*FACES, LINKS) and (groups := self.groups or list(filter(None, [self.run.group]))):
            return np.array([face_of(group) == text for group in groups]).squeeze()
        name, _, choice = text.rpartition(" is ")
        for term in (*self.inputs, *self.outputs):
            values = term.each(self.groups)
            if name and name == term.symbol:
                origins = (term.entries.get(group) or term.entries.get("") for group in self.groups or [""])
                return np.array([entry is not None and entry.origin == choice for entry in origins]).squeeze()
            if term.name == text.replace(" ", "_") and isinstance(term.first.value, bool):
                return np.array([value is True for value in values]).squeeze()
            if name.replace(" ", "_") in ("", term.name) and (choice in values or choice in self._choices(term)):
                return np.array([value == choice for value in values]).squeeze()
        absent = self._registry.quantities.get(text.replace(" ", "_"))
        return np.array(False) if absent and absent.kind == "flag" else None

    def _choices(self, term: Term) -> Collection[str]:
        if term.name.endswith("_type") and term.first.value in self._registry.element_types:
            return self._registry.element_types
        declared = self._registry.quantities.get(term.name)
        return declared.choices if declared and declared.kind != "set" else ()


def is_presence(condition: str) -> bool:
    """Whether it reads `with X`, `without X` or `no X`, of a symbol."""
    word, _, rest = condition.partition(" ")
    node = parsed(rest) if word in ("with", "without", "no") else None
    return node is not None and node.kind == "symbol"


def _is_worth_listing(term: Term) -> bool:
    """A table is too large, and a flag that is not raised says nothing."""
    said = any(entry.value is not False and entry.value not in ("table", "") for entry in term.entries.values())
    return said and term.name not in _EVIDENT


def _agree(worked_out: Array, recorded: Array) -> bool:
    """Where the formula gives no value, it contradicts nothing."""
    try:
        scale = np.abs(np.where(np.isfinite(recorded), recorded, 0)).max()
        close = np.isclose(worked_out, recorded, rtol=0, atol=max(_TOLERANCE * scale, 1e-9))
    except ValueError:
        return False
    return bool((close | np.isnan(worked_out)).all())
