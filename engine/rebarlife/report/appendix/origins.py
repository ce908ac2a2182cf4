"""How a sheet prints a value, and says where it came from."""

import re
from collections.abc import Mapping

from attrs import evolve

from rebarlife.report import words
from rebarlife.report.appendix.steps import COMMON, CORROSION, SheetStep, Steps
from rebarlife.report.appendix.terms import is_number, name_of
from rebarlife.report.appendix.trail import Provenance
from rebarlife.report.keys import keys_in_words
from rebarlife.rules.ledger import Entry
from rebarlife.rules.registry import Registry
from rebarlife.stages.assessment import ModelUsed

_DIGITS = 4
_FIRST_YEAR = 1000
_ROUNDING = 1e-14
"""What is left of a difference between equal numbers."""
_EXPONENT = re.compile(r"e\+?(−?)0*(\d+)")
_RAISED = str.maketrans("−0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NEAR_STEPS = 12
"""About a page."""

Read = dict[str, tuple[Entry, Provenance]]
"""One input by bar group: the entry as it is read, and where it arose."""


def printed(entry: Entry) -> str:
    """With its unit, and digits enough to calculate with. A date is a year with two decimals."""
    value = entry.value
    items = value if isinstance(value, list) else [value]
    if items and not entry.unit and all(isinstance(item, float) and item > _FIRST_YEAR for item in items):
        dates = ", ".join(f"{item:.2f}".removesuffix(".00") for item in items)
        return f"({dates})" if items[1:] else dates
    if isinstance(value, float) and abs(value) < _ROUNDING:
        entry = evolve(entry, value=0.0)
    text = _EXPONENT.sub(_power_of_ten, words.amount(entry, _DIGITS)) if is_number(value) else words.amount(entry)
    return text if value is None else words.with_unit(text, entry.unit)


def _power_of_ten(exponent: re.Match[str]) -> str:
    return "\u00a0×\u00a010" + (exponent[1] + exponent[2]).translate(_RAISED)


def figure(value: float | None, unit: str) -> str:
    return printed(Entry("", "", "", value, unit, "computed"))


class Origins:
    """For one element, whose sheets are worded in order. `formulas` numbers the models as appendix B lists them."""

    def __init__(self, steps: Steps, formulas: Mapping[str, int], registry: Registry) -> None:
        self._steps, self._formulas, self._registry = steps, formulas, registry
        self._named: set[tuple[str, str]] = set()
        self._listed: dict[tuple[str, str, str], object] = {}
        self._tabled: dict[tuple[str, str, str], SheetStep] = {}

    def clause(self, model: ModelUsed) -> str:
        return f"{model.citation} · F{self._formulas[model.id]}"

    def value(self, entry: Entry) -> str:
        """An input's value, which may be the name of a quantity."""
        return keys_in_words(text, self._registry) if "_" in (text := printed(entry)) else text

    def pattern(self, step: SheetStep) -> str:
        first = step.pattern or step
        return f"as in step\u00a0{first.number}" + ("" if first.element == step.element else f" of {first.element}")

    def of(self, read: Read) -> str:
        """The origin of an input. It names the bar groups where theirs differ."""
        found = words.grouped((self.told(*pair), words.layer(group)) for group, pair in read.items())
        if len(found) == 1:
            return next(iter(found))
        *few, most = sorted(found, key=lambda origin: len(found[origin]))
        named = [f"{words.listed(found[origin])}: {origin}" for origin in few]
        return "; ".join([*named, f"{'others' if found[most][1:] else found[most][0]}: {most}"])

    def told(self, entry: Entry, source: Provenance) -> str:
        """`entry` is the value as it is read, which may be under another symbol than where it arose."""
        source = self._nearest(source)
        first = source.entry
        parts = [f"=\u00a0{first.symbol}"] if first.symbol and not _same_symbol(entry, first) else []
        if first.origin != "computed":
            parts.append("this sheet" if first.key == "year" else first.origin)
        if step := self._step(source):
            parts.append(f"step\u00a0{step.number}")
        elif source.run:
            parts.append(f"F{self._formulas[source.run.model]}")
        parts += [f"typed as {first.typed}"] if first.typed else []
        return ", ".join(parts) or "worked out"

    def is_new(self, read: Read) -> bool:
        """Whether an input needs its name: no step gives it, and it has not been named before."""
        entry, source = next(iter(read.values()))
        source = self._nearest(source)
        new = (name_of(entry), entry.symbol) not in self._named
        self._named.add((name_of(entry), entry.symbol))
        return new and not (self._step(source) and _same_symbol(entry, source.entry))

    def note_listed(self, step: SheetStep) -> None:
        for run in step.runs:
            for term in step.inputs(run):
                self._listed |= {(g or run.group, term.name, term.symbol): e.value for g, e in term.entries.items()}

    def was_listed(self, group: str, entry: Entry) -> bool:
        """Whether this is the value that was last listed for the input."""
        marks = ((place, name_of(entry), entry.symbol) for place in (group, ""))
        return next((self._listed[mark] == entry.value for mark in marks if mark in self._listed), False)

    def is_at_hand(self, entry: Entry, source: Provenance, reader: SheetStep) -> bool:
        """Whether it is worked out under this symbol on the same sheet, or on one that all the checks share."""
        source = self._nearest(source)
        step = self._step(source)
        shared = step is not None and step.home in (COMMON, CORROSION) and not reader.date
        return step is not None and (shared or step.home == reader.home) and source.entry.symbol == entry.symbol

    def tabled_in(self, read: Read, step: SheetStep) -> SheetStep | None:
        """The step, a little above on a shared sheet, whose columns already hold these values."""
        sources = {group: self._nearest(source) for group, (_, source) in read.items()}
        marks = {(group, source.entry.key, repr(source.entry.value)): source for group, source in sources.items()}
        above = {self._tabled.get(mark) or self._step(source) for mark, source in marks.items()}
        other = above.pop() if len(above) == 1 else None
        if other and 0 < step.number - other.number <= _NEAR_STEPS and step.home in (COMMON, CORROSION):
            return other
        self._tabled |= dict.fromkeys(marks, step)
        return None

    def _nearest(self, source: Provenance) -> Provenance:
        """A step that passes a value on may be printed for its other results."""
        return source if source.run is None else next((hop for hop in source.via if self._step(hop)), source)

    def _step(self, source: Provenance) -> SheetStep | None:
        """The step that prints a value, if any does."""
        if source.run is None or (step := self._steps.of.get(source.run)) is None:
            return None
        stated = source.entry.symbol and any(s.symbol == source.entry.symbol for s in step.statements(source.run))
        return step if stated or name_of(source.entry) in step.wanted[source.run] else None


def _same_symbol(entry: Entry, first: Entry) -> bool:
    """`φ_w` is the links' φ, and `T(t_i)` is T at another date."""
    return entry.symbol == first.symbol or name_of(entry) == name_of(first)
