"""Entering in an element's record what its case said: the text as typed, what was assumed, and the doubts."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from attrs import evolve

from rebarlife.case.model import Element
from rebarlife.rules.ledger import Entry, distinct
from rebarlife.rules.quantity import SET_ASIDE
from rebarlife.rules.record import Caution
from rebarlife.rules.registry import Registry

if TYPE_CHECKING:
    from rebarlife.stages.results import ElementResult


def as_typed(result: "ElementResult", element: Element, registry: Registry) -> "ElementResult":
    """The calculation saw only numbers in the declared units, so these are entered afterwards.

    Call it again after adding steps to a result: what is marked already stays as it is.
    """
    if not (element.typed or element.assumed or element.warnings):
        return result

    def marked(entries: Iterable[Entry]) -> tuple[Entry, ...]:
        return tuple(_marked(entry, element) for entry in entries)

    set_aside = element.values.get(SET_ASIDE, {})
    unfounded = {*set_aside, *element.assumed}
    others = (caution for caution in result.warnings if caution.text not in set_aside.values())
    calculations = distinct(evolve(step, inputs=marked(step.inputs)) for step in result.calculations)
    read = {entry.key for step in calculations for entry in step.inputs}
    # A value that is not among the element's own served to convert another.
    assumed = (_entry(key, element, registry) for key in element.assumed if key in read or key not in element.values)
    return evolve(
        result,
        checks=tuple(evolve(check, details=marked(check.details)) for check in result.checks),
        warnings=tuple(dict.fromkeys((*map(Caution, element.warnings), *others))),
        measured=result.measured and {key: value for key, value in result.measured.items() if key not in unfounded},
        assumptions=distinct((*result.assumptions, *filter(None, assumed))),
        calculations=calculations,
    )


def _marked(entry: Entry, element: Element) -> Entry:
    if entry.origin not in ("given", "measured"):
        return entry
    origin = "assumed" if entry.key in element.assumed else entry.origin
    typed = element.typed.get(entry.key, "")
    return entry if (typed, origin) == (entry.typed, entry.origin) else evolve(entry, typed=typed, origin=origin)


def _entry(key: str, element: Element, registry: Registry) -> Entry | None:
    quantity = registry.quantities[key.rpartition(".")[2]]
    value = element.values.get(key, quantity.assumed)
    if value is None or key in element.values.get(SET_ASIDE, ()):
        return None
    value = list(value) if isinstance(value, tuple) else int(value) if quantity.kind == "integer" else value
    return Entry(key, quantity.label, quantity.symbol, value, quantity.unit, "assumed", element.typed.get(key, ""))
