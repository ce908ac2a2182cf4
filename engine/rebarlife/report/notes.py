"""Sections 5 and 6: each warning, assumed value and reference once, with the elements that it concerns."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from attrs import frozen

from rebarlife.report import words
from rebarlife.report.alike.groups import Groups
from rebarlife.report.element import ElementPages
from rebarlife.report.keys import keys_in_words
from rebarlife.rules.ledger import Entry
from rebarlife.stages.assessment import Assessment, ModelUsed
from rebarlife.stages.results import ElementResult

_SECOND_HAND = "(second-hand)"
_UNPUBLISHED = ("'s own rule", "elementary mechanics")
_LETTERS, _LETTERS_OF_A_WARNING, _MOST_VALUES = 70, 400, 5


@frozen
class WarningRow:
    number: int
    text: str
    out_of_range: bool
    ids: list[str]
    elements: str


def warnings_of(
    assessment: Assessment, pages: Sequence[ElementPages], faults: Iterable[tuple[str, str]], groups: Groups
) -> list[WarningRow]:
    """Those that bar a pass come first. `faults` are the report's own, as (text, element id or "")."""
    notices = assessment.case.notices if assessment.case else ()
    found = [((text, False), "") for text in (*assessment.problems, *notices)]
    found += [((text, False), name) for text, name in faults]
    for page in pages:
        found += [
            ((keys_in_words(c.text, assessment.registry), c.out_of_range), page.result.id)
            for c in page.recorded.warnings
        ]
    alike = sorted(words.grouped(found).items(), key=lambda item: not item[0][1])
    return [
        WarningRow(number, text, outside, ids, groups.opening(ids, _LETTERS_OF_A_WARNING) if any(ids) else "–")
        for number, ((text, outside), ids) in enumerate(alike, 1)
    ]


def assumptions_of(results: Sequence[ElementResult], groups: Groups) -> list[tuple[str, str]]:
    """Each assumed quantity, and its values with their elements. Many different numbers are given as their range."""
    values: dict[str, list[tuple[str, str]]] = {}
    entries: dict[str, list[Entry]] = {}
    for result in results:
        for entry, text in _assumed_for(result):
            values.setdefault(label := words.capital(words.named(entry)), []).append((text, result.id))
            entries.setdefault(label, []).append(entry)
    rows = []
    for label, pairs in sorted(values.items()):
        alike = words.grouped(pairs)
        numbers = [entry for entry in entries[label] if isinstance(entry.value, int | float)]
        if len(alike) > _MOST_VALUES and numbers and not any(isinstance(e.value, str | list) for e in entries[label]):
            low, high = (pick(numbers, key=lambda entry: entry.value) for pick in (min, max))
            span = words.with_unit(f"{words.amount(low)} to {words.amount(high)}", high.unit)
            span += ", or unlimited" if len(numbers) < len(entries[label]) else ""
            alike = {span: list(dict.fromkeys(name for _, name in pairs))}
        each = (
            text if len(ids) == len(results) else f"{text} ({groups.name(ids, _LETTERS)})"
            for text, ids in alike.items()
        )
        rows.append((label, "; ".join(each)))
    return rows


def _assumed_for(result: ElementResult) -> Iterator[tuple[Entry, str]]:
    """A value names its bar groups where another group has a value of its own."""
    assumed: dict[tuple[str, str], list[Entry]] = {}
    for entry in result.assumptions:
        assumed.setdefault((words.named(entry), words.with_unit(words.amount(entry), entry.unit)), []).append(entry)
    stated = {words.named(e) for run in result.calculations for e in run.inputs if e.origin in ("given", "measured")}
    kinds = Counter(label for label, _ in assumed)
    for (label, text), entries in assumed.items():
        groups = list(dict.fromkeys(entry.key.rpartition(".")[0] for entry in entries))
        apart = all(groups) and (kinds[label] > 1 or label in stated)
        yield entries[0], f"{text} for {words.listed([words.bars(group) for group in groups])}" if apart else text


def references_of(models: Iterable[ModelUsed], pages: Sequence[ElementPages]) -> list[tuple[str, bool]]:
    """Each publication, and whether it is cited second-hand."""
    cited = {
        model.reference: model.citation.endswith(_SECOND_HAND)
        for model in models
        if not any(phrase in model.citation for phrase in _UNPUBLISHED)
    }
    sources = (source for page in pages for section in page.sections for source in section.sources)
    return sorted((cited | {source.full: source.second_hand for source in sources}).items())
