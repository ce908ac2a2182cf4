"""What the case states of an element, with what was typed beside what was used."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

from attrs import evolve

from rebarlife.case.dates import date_of
from rebarlife.case.layout import layout_of
from rebarlife.case.model import Element
from rebarlife.report import words
from rebarlife.report.blocks import cell
from rebarlife.report.columns import SideBySide, TableRow, in_runs
from rebarlife.rules.arrays import LINKS
from rebarlife.rules.blocks import Table
from rebarlife.rules.ledger import Entry, distinct
from rebarlife.rules.quantity import CONTEXT, SET_ASIDE, Quantity
from rebarlife.rules.registry import Registry
from rebarlife.rules.values import Origin
from rebarlife.stages.results import ElementResult

_DIGITS, _MOST_LISTED = 4, 8
_OF_EVERY_ELEMENT = {quantity.name for quantity in CONTEXT} - {"load_share"}
_SHOWN_BY_THE_FORECAST = "what_if"
_TABLES = ("section", "concrete", "steel", "bars", "links", "actions", "load_cases", "factors")
"""The order of what was given. The findings follow."""


def stated_entries(result: ElementResult, element: Element | None, registry: Registry | None) -> list[Entry]:
    """From the case; for a saved result, those that its calculations read."""
    if element and registry:
        entries = list(_of_the_case(element, registry))
    else:
        read = distinct(entry for step in result.calculations for entry in step.inputs)
        entries = [entry for origin in ("given", "measured") for entry in read if entry.origin == origin]
    return [entry for entry in entries if words.is_shown(entry)]


def by_label(entries: Iterable[Entry], most_listed: int = _MOST_LISTED) -> dict[str, str]:
    """The text of each value. A series of more than `most_listed` numbers is given as its range."""
    found: dict[str, list[tuple[str, str]]] = {}
    for entry in entries:
        found.setdefault(words.capital(entry.label), []).append((_text(entry, most_listed), group_of(entry)))
    return {label: _by_group(pairs) for label, pairs in found.items()}


def by_bar_group(entries: Iterable[Entry]) -> list[SideBySide]:
    """The values of the bar groups and links, with a column for each."""
    texts = {(group_of(e), words.capital(e.label)): _text(e, _MOST_LISTED) for e in entries if group_of(e)}
    if not texts:
        return []
    groups, labels = (list(dict.fromkeys(column)) for column in zip(*texts, strict=True))
    return [
        SideBySide(
            [words.capital(words.layer(group)) for group in run],
            [TableRow(label, [(texts.get((group, label), "–"), "") for group in run]) for label in labels],
        )
        for run in in_runs(sorted(groups, key=lambda group: group == LINKS))
    ]


def group_of(entry: Entry) -> str:
    return entry.key.rpartition(".")[0]


def _of_the_case(element: Element, registry: Registry) -> Iterator[Entry]:
    """Without the structure's own dates, and the places that only tell a grid's readings apart."""
    in_rows = {quantity.name for columns in _lists(element, registry).values() for quantity in columns}
    known = [(key, found) for key in element.values if (found := registry.quantities.get(key.rpartition(".")[2]))]
    for key, quantity in sorted(known, key=lambda pair: (_place(pair[1]), pair[0].startswith("links."))):
        of_a_grid = any(name.endswith(("[].row", "[].column")) for name in quantity.keys)
        if quantity.kind == "table" or of_a_grid or key in _OF_EVERY_ELEMENT | in_rows:
            continue
        origin: Origin = "assumed" if key in element.assumed else "measured" if quantity.measured else "given"
        value, typed = element.values[key], element.typed.get(key, "")
        value = _year(value) if quantity.kind == "year" and isinstance(value, float) else value
        if key in element.values.get(SET_ASIDE, ()):
            as_read = words.with_unit(typed or cell(value, _DIGITS), "" if typed else quantity.unit)
            yield Entry(key, quantity.label, quantity.symbol, f"{as_read} (not credible, and not used)", "", origin)
            continue
        yield Entry(key, quantity.label, quantity.symbol, value, quantity.unit, origin, typed)


def stated_rows(element: Element, registry: Registry) -> list[Table]:
    """Its load cases, dated findings and other lists that are read row by row."""

    def text(quantity: Quantity, value: Any) -> Any:
        if quantity.kind == "year":
            return _year(value)
        named = registry.quantities.get(value) if isinstance(value, str) else None
        if named:
            return f"{named.label} ({named.unit})" if named.unit else named.label
        return words.choice(value) if isinstance(value, str) else value

    return [
        Table(
            words.capital(name.replace("_", " ")),
            [words.capital(q.label) + (f" ({q.unit})" if q.unit else "") for q in columns],
            list(zip(*([text(q, value) for value in element.values[q.name]] for q in columns), strict=True)),
        )
        for name, columns in _lists(element, registry).items()
        if name != _SHOWN_BY_THE_FORECAST
    ]


def _lists(element: Element, registry: Registry) -> dict[str, list[Quantity]]:
    """The stated columns of each such list. Readings of one date are summed up by their own sections."""
    layout, found = layout_of(registry), {}
    for name, declared in layout.rows.items():
        columns = [quantity for quantity in declared.values() if isinstance(element.values.get(quantity.name), tuple)]
        by_row = name not in layout.readings or any(quantity.kind == "year" for quantity in columns)
        if by_row and len(columns) > 1 and len({len(element.values[quantity.name]) for quantity in columns}) == 1:
            found[name] = columns
    return found


def _year(year: float | None) -> str:
    if year is None or not math.isfinite(year):
        return "–"
    return cell(date_of(year)) if year % 1 else str(int(year))


def _place(quantity: Quantity) -> int:
    table = "".join(quantity.keys[:1]).partition(".")[0].removesuffix("[]")
    return _TABLES.index(table) if table in _TABLES else len(_TABLES) + quantity.series


def _text(entry: Entry, most_listed: int) -> str:
    def one(value: object) -> str:
        return "–" if value is None else words.amount(evolve(entry, value=value), _DIGITS)

    remarks = [f"typed “{entry.typed}”" if entry.typed else "", "assumed" if entry.origin == "assumed" else ""]
    values = list(entry.value) if isinstance(entry.value, list | tuple) else [entry.value]
    known = [value for value in values if value is not None]
    if len(set(values)) == 1:
        text = words.amount(evolve(entry, value=values[0]), _DIGITS)
    elif len(values) > most_listed and all(isinstance(value, int | float) for value in known):
        text = f"{one(min(known))} to {one(max(known))}"
    else:
        text = ", ".join(map(one, values))
    remark = "; ".join(filter(None, remarks))
    return words.with_unit(text, entry.unit) + (f" ({remark})" if remark else "")


def _by_group(pairs: Iterable[tuple[str, str]]) -> str:
    alike = words.grouped(pairs)
    return "; ".join(
        text if "" in groups else f"{words.listed([words.layer(group) for group in groups])}: {text}"
        for text, groups in alike.items()
    )
