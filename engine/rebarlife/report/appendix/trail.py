"""Following a result back through an element's record to the steps that a checker needs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from rebarlife.report.appendix.terms import is_number, name_of
from rebarlife.report.appendix.worked_formula import Basis, WorkedFormula
from rebarlife.rules.ledger import Calculation, Entry
from rebarlife.rules.registry import Registry
from rebarlife.stages.vocabulary import POSITION


class Provenance(NamedTuple):
    """A value where it first arose, and the run that worked it out. A stated value has none.

    `via` are the results through which it was passed on, the nearest to the reader first.
    """

    entry: Entry
    run: "LinkedRun | None"
    via: tuple["Provenance", ...] = ()


class LinkedRun:
    """One run of a model, tied to those that gave its inputs. `peers` are that model's runs for the same date."""

    def __init__(
        self,
        calculation: Calculation,
        formula: str,
        registry: Registry,
        makers: Mapping[int, "LinkedRun"],
        peers: list["LinkedRun"],
    ) -> None:
        self.calculation, self.model, self.group = calculation, calculation.model, calculation.group
        self._formula, self._registry, self.makers, self._peers = formula, registry, makers, peers
        self._bases: dict[str, Basis] = {}
        self._passes: dict[str, bool] = {}
        self._sources: dict[int, Provenance] = {}
        self._chosen: dict[str, list[Entry]] = {}

    @cached_property
    def reading(self) -> WorkedFormula:
        return WorkedFormula(self.calculation, self._formula, self._registry)

    @cached_property
    def is_placed(self) -> bool:
        """Whether it holds for one place along a member only."""
        reads_place = any(entry.key == POSITION for entry in self.calculation.inputs)
        return reads_place or any(maker.is_placed for maker in self.makers.values())

    def with_makers(self, makers: Mapping[int, "LinkedRun"]) -> "LinkedRun":
        if makers == self.makers:
            return self
        return LinkedRun(self.calculation, self._formula, self._registry, makers, self._peers)

    def basis(self, name: str) -> Basis:
        if name not in self._bases:
            self._bases[name] = self.reading.basis(next(term for term in self.reading.outputs if term.name == name))
        return self._bases[name]

    def source(self, entry: Entry) -> Provenance:
        """Where one of its inputs comes from, behind any steps that only pass it on."""
        if (maker := self.makers.get(id(entry))) is None:
            return Provenance(entry, None)
        if id(entry) not in self._sources:
            self._sources[id(entry)] = maker.origin(entry)
        return self._sources[id(entry)]

    def origin(self, result: Entry) -> Provenance:
        """The same for one of its results."""
        name = name_of(result)
        own = next(entry for entry in self.calculation.outputs if name_of(entry) == name)
        if name not in self._passes:
            self._passes[name] = all(peer._only_passes_on(name) for peer in self._peers)
        if not self._passes[name]:
            return Provenance(own, self)
        first = self.source(self.chosen(name)[0])
        return first._replace(via=(Provenance(own, self), *first.via))

    def side(self, result: Entry) -> Provenance:
        """A demand or a resistance keeps its step, unless that reads nothing but the value that it passes on."""
        read = [term for term in self.basis(name_of(result)).inputs if term.is_number]
        return self.origin(result) if len(read) == 1 else Provenance(result, self)

    def followed(self, name: str) -> Iterator[Entry]:
        """The inputs to work out. Where the model picks one of several values, only the one that it picked."""
        picks = all(peer.chosen(name) for peer in self._peers)
        return iter(self.chosen(name)[:1]) if picks else self.read(name)

    def read(self, name: str) -> Iterator[Entry]:
        pairs = (pair for term in self.basis(name).inputs for pair in term.entries.items())
        return (entry for group, entry in pairs if group not in self.reading.idle)

    def chosen(self, name: str) -> list[Entry]:
        """The inputs of which a result is a copy, any with its own symbol first."""
        if name not in self._chosen:
            result, candidates = self._candidates(name)
            copies = (entry for entry in candidates if entry.value == result.value and _alike(entry, result))
            self._chosen[name] = sorted(copies, key=lambda entry: entry.symbol != result.symbol)
        return self._chosen[name]

    def _candidates(self, name: str) -> tuple[Entry, list[Entry]]:
        result = next(entry for entry in self.calculation.outputs if name_of(entry) == name)
        like = (entry for entry in self.read(name) if entry.unit == result.unit)
        return result, [entry for entry in like if is_number(entry.value) == is_number(result.value)]

    def _only_passes_on(self, name: str) -> bool:
        """A choice between rival values is worth a step. An assumption is its own origin."""
        result, candidates = self._candidates(name)
        rivals = (e for e in candidates if is_number(e.value) and e.value not in (result.value, 0, None))
        if result.origin == "assumed" or not (chosen := self.chosen(name)):
            return False
        return chosen[0].symbol == result.symbol or not any(_alike(rival, result) for rival in rivals)

    def is_arithmetic(self, name: str) -> bool:
        """Whether a result is a finite number that comes of other numbers. A look-up or a rule is only cited."""
        result = self._candidates(name)[0]
        numbers = any(term.is_number for peer in self._peers for term in peer.basis(name).inputs)
        taken_as_none = result.origin == "assumed" and result.value == 0
        return numbers and result.value is not None and is_number(result.value) and not taken_as_none


Result = tuple[LinkedRun, str]
"""A run, and the name of one of its outputs."""


class Trail:
    """An element's runs. Each reads the latest earlier run that gave the very value that it read."""

    def __init__(self, formulas: Mapping[str, str], registry: Registry) -> None:
        self._formulas, self._registry = formulas, registry
        self._runs: dict[str, list[LinkedRun]] = defaultdict(list)
        self._givers: dict[tuple[str, str], list[LinkedRun]] = defaultdict(list)
        self._placed: dict[tuple[LinkedRun, float], LinkedRun | None] = {}

    def add(self, calculations: Sequence[Calculation]) -> list[LinkedRun]:
        """The runs for one date. One that is known already is not made again."""
        runs: list[LinkedRun] = []
        peers: dict[str, list[LinkedRun]] = defaultdict(list)
        for calculation in calculations:
            run = next((old for old in self._runs[calculation.model] if old.calculation == calculation), None)
            if run is None:
                read = (entry for entry in calculation.inputs if entry.origin in ("computed", "assumed"))
                makers = {id(entry): givers[-1] for entry in read if (givers := self._givers.get(_mark(entry)))}
                formula = self._formulas.get(calculation.model, "")
                run = LinkedRun(calculation, formula, self._registry, makers, peers[calculation.model])
                peers[run.model].append(run)
                self._runs[run.model].append(run)
            for mark in map(_mark, calculation.outputs):
                self._givers[mark].append(run)
            runs.append(run)
        return runs

    def at(self, runs: Sequence[LinkedRun], place: float | None) -> list[LinkedRun]:
        """Those that hold at a place along a member, each tied only to runs that hold there too.

        The record has a run once, however many places gave it the same inputs.
        """
        return list(runs) if place is None else [there for run in runs if (there := self._at(run, place))]

    def _at(self, run: LinkedRun, place: float) -> LinkedRun | None:
        if not run.is_placed:
            return run
        if (run, place) not in self._placed:
            self._placed[run, place] = None  # A run cannot rest on itself.
            self._placed[run, place] = self._tied_at(run, place)
        return self._placed[run, place]

    def _tied_at(self, run: LinkedRun, place: float) -> LinkedRun | None:
        if any(entry.key == POSITION and entry.value != place for entry in run.calculation.inputs):
            return None
        makers = {}
        for entry in (entry for entry in run.calculation.inputs if id(entry) in run.makers):
            givers = (self._at(giver, place) for giver in (run.makers[id(entry)], *self._givers[_mark(entry)]))
            if (maker := next(filter(None, givers), None)) is None:
                return None
            makers[id(entry)] = maker
        return run.with_makers(makers)


def found_in(runs: Sequence[LinkedRun], key: str, value: float | None, unit: str) -> Provenance | None:
    """The side of a check that has this value. Where its `key` is not known, the first result of that value."""
    for run in runs:
        for entry in run.calculation.outputs:
            if entry.value == value and (entry.key == key if key else entry.unit == unit and entry.symbol):
                return Provenance(entry, run)
    stated = (entry for run in runs for entry in run.calculation.inputs if (entry.key, entry.value) == (key, value))
    return next((Provenance(entry, None) for entry in stated), None)


def results_behind(sides: Sequence[Provenance]) -> list[Result]:
    """What to work out for the two sides of a check, each result after those that it reads."""
    seen: set[Result] = set()

    def visit(source: Provenance, is_side: bool) -> Iterator[Result]:
        run, name = source.run, name_of(source.entry)
        if run is None or (run, name) in seen or not (is_side or run.is_arithmetic(name)):
            return
        seen.add((run, name))
        for entry in run.read(name) if is_side else run.followed(name):
            yield from visit(run.source(entry), False)
        yield run, name

    return [result for side in sides for result in visit(side, not side.via)]


def _mark(entry: Entry) -> tuple[str, str]:
    return entry.key, repr(entry.value)


def _alike(entry: Entry, result: Entry) -> bool:
    """Pure numbers and zeros are often equal by chance, so their symbols must begin alike too."""
    by_chance = is_number(result.value) and not (result.unit and result.value)
    return not by_chance or entry.symbol[:1] == result.symbol[:1]
