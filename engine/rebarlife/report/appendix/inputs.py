"""The inputs of a step as they are printed: in a sentence, or in rows where the bar groups differ."""

from collections import Counter
from collections.abc import Iterator, Sequence

from markupsafe import Markup

from rebarlife.report.appendix.lines import SheetLine, collapsed
from rebarlife.report.appendix.origins import Origins, Read
from rebarlife.report.appendix.steps import SheetStep
from rebarlife.report.appendix.typeset import lettered
from rebarlife.rules.ledger import Entry


def inputs_of(step: SheetStep, groups: Sequence[str], origins: Origins) -> tuple[Markup, list[SheetLine]]:
    """A step that follows a pattern lists only those that are news, by the symbols that the pattern explains."""
    reads = [within for read in _gathered(step) if (within := {g: read[g] for g in ("", *groups) if g in read})]
    reads = [read for read in _telling(reads) if not (step.pattern and _goes_without_saying(read, step, origins))]
    symbols = Counter(_first(read).symbol for read in reads)
    said, lines = [], []
    for read in reads:
        entry, origin = _first(read), origins.of(read)
        values = {group: origins.value(one) for group, (one, _) in read.items()}
        values = values if entry.key.endswith("_count") and step.sums_groups() else collapsed(values, groups)
        needs_label = (origins.is_new(read) and not step.pattern) or symbols[entry.symbol] > 1 or not entry.symbol
        if "" in values:
            name = f"{entry.label} {entry.symbol}".strip() if needs_label else entry.symbol
            said.append(lettered(f"{name}\u00a0= " if entry.symbol else f"{name}: ") + values[""] + _bracketed(origin))
        elif entry.symbol and (above := origins.tabled_in(read, step)):
            there = f"step\u00a0{above.number}"
            said.append(lettered(entry.symbol) + _bracketed(origin if there in origin else f"{origin}, see {there}"))
        else:
            lines.append(SheetLine(entry.label, lettered(entry.symbol) + _bracketed(origin), values, is_result=False))
    lacking = sorted({name for run in step.runs for result in step.wanted[run] for name in run.basis(result).lacking})
    said += [lettered(f"left out, having no value: {', '.join(lacking)}")] if lacking and not step.pattern else []
    return Markup("; ").join(said), lines


def _gathered(step: SheetStep) -> list[Read]:
    """Each input by bar group. What several findings offer for one quantity is kept apart."""
    found: dict[tuple[str, str, str], Read] = {}
    for run in step.runs:
        repeated = Counter((term.name, term.symbol) for term in run.reading.inputs)
        for term in step.inputs(run):
            maker = run.source(term.first).run if repeated[term.name, term.symbol] > 1 else None
            read = found.setdefault((term.name, term.symbol, maker.model if maker else ""), {})
            others = [group for group in run.reading.groups if group not in term.entries]
            for group, entry in term.entries.items():
                columns = [group] if group else others if len(term.entries) > 1 else [run.group]
                read |= dict.fromkeys(columns, (entry, run.source(entry)))
    return [{"": next(iter(read.values()))} if _is_common(read, step) else read for read in found.values()]


def _is_common(read: Read, step: SheetStep) -> bool:
    """One value of the whole element, which the runs for some groups may not need."""
    return bool(step.runs[0].group) and all("." not in e.key and e == _first(read) for e, _ in read.values())


def _telling(reads: list[Read]) -> Iterator[Read]:
    """Of the findings that bound one quantity, those with nothing to say are left out. One always stays."""

    def is_silent(read: Read) -> bool:
        return all(entry.value in (0, None) for entry, _ in read.values())

    for read in reads:
        rivals = [o for o in reads if (_first(o).label, _first(o).symbol) == (_first(read).label, _first(read).symbol)]
        if not is_silent(read) or (read is rivals[0] and all(map(is_silent, rivals))):
            yield read


def _goes_without_saying(read: Read, step: SheetStep, origins: Origins) -> bool:
    """It has been listed for this element, or is worked out under its own symbol on this sheet."""
    return all(
        origins.was_listed(group, entry) or origins.is_at_hand(entry, source, step)
        for group, (entry, source) in read.items()
    )


def _first(read: Read) -> Entry:
    return next(iter(read.values()))[0]


def _bracketed(origin: str) -> Markup:
    return lettered(f" ({origin})")
