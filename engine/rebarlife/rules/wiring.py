"""Where each argument of a model comes from. That rests on declarations alone, and so is worked out once."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from rebarlife.rules.arrays import LINKS
from rebarlife.rules.choosing import findings
from rebarlife.rules.model import Input, Model
from rebarlife.rules.quantity import Quantity
from rebarlife.rules.registry import Registry
from rebarlife.rules.values import key_of

STATED_OFFER = "The case"


class Feed(NamedTuple):
    """One way of reading a quantity. `key` names it among the resolver's columns.

    Attributes:
        way: `estimate` is before any model refines it, `given` only as stated, and `offer` as `finding` has it.
            `bars` stands for the bar groups of an element that has none.
        at: The quantity that holds the date at which it is read, if that is not `year`.
    """

    key: str
    group: str
    quantity: Quantity
    way: Literal["value", "estimate", "given", "offer", "bars"] = "value"
    at: str | None = None
    finding: Model | None = None


class Wire(NamedTuple):
    """`slot` is its place in an argument that is a mapping. An `offer` without a value is left out of that.

    `symbol` is what the model's formula calls it.
    """

    parameter: str
    slot: str | None
    offer: bool
    optional: bool
    symbol: str

    def fill(self, arguments: dict[str, Any], data: Any) -> None:
        if self.slot is None:
            arguments[self.parameter] = data
        elif data is not None or not self.offer:
            arguments[self.parameter][self.slot] = data


class Wiring(NamedTuple):
    """`sources` has an entry for each of `wires`, and then the values that chose the model."""

    sources: tuple[Feed, ...]
    wires: tuple[Wire, ...]
    mappings: tuple[str, ...]


def source_of(group: str, quantity: Quantity, way: str = "value", at: str | None = None) -> Feed:
    group = group if quantity.per_group else ""
    key = key_of(group, quantity.name) + ("" if way == "value" else f"#{way}") + (f"@{at}" if at else "")
    return Feed(key, group, quantity, way, at)  # type: ignore[arg-type]


@lru_cache(maxsize=16384)
def wiring_of(
    registry: Registry,
    model: Model,
    group: str,
    element_type: str,
    groups: tuple[str, ...],
    choices: frozenset[tuple[str, str]],
) -> Wiring:
    """For a model run for `group`, in an element with these bar `groups` and this choice of models."""
    pairs: list[tuple[Feed, Wire]] = []
    mappings = []
    for item in model.inputs:
        quantity, place = registry.quantities[item.quantity], group if item.group is None else item.group
        of_each = (item.all_bars or model not in registry.per_group) and item.group is None and quantity.per_group
        wire = Wire(item.parameter, None, item.every, item.every or item.optional, _symbol(registry, model, item))
        if item.every or of_each:
            mappings.append(item.parameter)
        if item.every:
            pairs += _offers(wire, place, quantity, findings(registry, item.quantity, element_type, choices))
            continue
        if of_each and not groups and not item.optional:
            pairs.append((source_of("", quantity, "bars"), wire))
        way = "given" if item.given_only else "estimate" if item.estimate or item.quantity in model.outputs else "value"
        for name in groups if of_each else (place,):
            pairs.append(
                (
                    source_of(name, quantity, way, None if item.given_only else item.at),
                    wire._replace(slot=name) if of_each else wire,
                )
            )
    sources = [source for source, _ in pairs]
    if tuple(model.id.split(".")) not in choices:
        # The result also rests on the values that chose the model, which may be assumed.
        sources += [source_of(group, registry.quantities[name]) for name in model.when]
    return Wiring(tuple(sources), tuple(wire for _, wire in pairs), tuple(mappings))


def _offers(wire: Wire, group: str, quantity: Quantity, models: tuple[Model, ...]) -> Iterator[tuple[Feed, Wire]]:
    yield source_of(group, quantity, "given"), wire._replace(slot=STATED_OFFER)
    titles, offer = set(), source_of(group, quantity, "offer")
    for model in models:
        title = f"{model.title} ({model.id})" if model.title in titles else model.title
        titles.add(title)
        yield offer._replace(key=f"{offer.key}:{model.id}", finding=model), wire._replace(slot=title)


def _symbol(registry: Registry, model: Model, item: Input) -> str:
    """A formula tells the links' value by the subscript w, an estimate by est, and another date by brackets."""
    if not (symbol := registry.quantities[item.quantity].symbol):
        return symbol
    if item.group == LINKS:
        symbol = _subscripted(symbol, "w")
    if item.estimate or (item.quantity in model.outputs and not item.given_only):
        symbol = _subscripted(symbol, "est")
    if item.at:
        date = registry.quantities[item.at]
        symbol += f"({date.symbol or date.name})"
    return symbol


def _subscripted(symbol: str, mark: str) -> str:
    return f"{symbol},{mark}" if "_" in symbol else f"{symbol}_{mark}"
