"""The uncertain inputs of each element of a batch."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np
from attrs import evolve, frozen

from rebarlife.rules.arrays import LINKS, Array
from rebarlife.rules.resolver import Resolver, key_of
from rebarlife.rules.rows import among, mask_of
from rebarlife.rules.uncertainty import Distribution, Uncertainty
from rebarlife.rules.values import Answer, Value, ancestry
from rebarlife.stages.forecast.distributions import value_at
from rebarlife.stages.forecast.results import UncertainInput

Stated = Mapping[str, Distribution]
Asked = Callable[[Resolver, int, int], Sequence[Answer]]
"""Gives the answers that an element's forecast reads, from a resolver, its row there, and its row in the batch."""


@frozen(eq=False)
class Variable:
    """The scatter of one key. Variables with one `label` share a draw."""

    key: str
    label: str
    scatter: Distribution
    declared: Uncertainty
    value: Value

    @property
    def is_fixed(self) -> bool:
        return self.scatter.distribution == "constant"

    def drawn(self, u: Array, own: Array) -> Any:
        declared = self.declared
        return value_at(self.scatter, declared.bias * own, u, declared.fractile, self.value.quantity.bounds[0] >= 0)

    def described(self) -> UncertainInput:
        scatter, fractile = self.scatter, self.declared.fractile
        numbers = {"mean": scatter.mean, "sd": scatter.sd, "CoV": scatter.cov, "from": scatter.min, "to": scatter.max}
        parts = [scatter.distribution, *(f"{name} {n:g}" for name, n in numbers.items() if n is not None)]
        if self.is_fixed:
            parts = ["fixed" if scatter.mean is None else f"fixed at {scatter.mean:g}"]
        elif fractile is not None and scatter.mean is None and scatter.distribution != "uniform":
            parts.append(f"its value the {100 * fractile:g} % fractile")
        if self.declared.bias != 1 and scatter.mean is None:
            parts.append(f"its mean {self.declared.bias:g} times the model's")
        if self.declared.yearly:
            parts.append("drawn anew each year")
        name = self.value.quantity.name
        return UncertainInput(quantity=name, label=self.label, distribution=", ".join(parts), basis=self.declared.basis)


@frozen(eq=False)
class Space:
    """The element `row` of `resolver` with its variables. A draw is a standard normal number for each of `labels`."""

    resolver: Resolver
    row: int
    variables: Mapping[str, Variable]
    labels: tuple[str, ...]
    warnings: tuple[str, ...]

    @cached_property
    def alone(self) -> Resolver:
        return self.resolver.picked(np.array([self.row])) if self.resolver.batch.size > 1 else self.resolver

    @cached_property
    def yearly(self) -> list[str]:
        """The keys that are drawn anew each year."""
        return [key for key, variable in self.variables.items() if variable.declared.yearly]

    def variable_for(self, key: str) -> Variable | None:
        return self.variables.get(key) or self.variables.get(key.rpartition(".")[2])

    def with_values(self, changes: Mapping[str, Any]) -> "Space":
        return evolve(self, resolver=self.alone.with_values(changes), row=0)


def spaces_of(resolver: Resolver, stated: Sequence[Stated], asked: Asked) -> list[Space]:
    """For each element, the variables behind what is `asked`, given the distributions that it has `stated`.

    Elements that are sampled with the same models and choices share a resolver.
    """
    declared = _declared(resolver)
    alike: dict[Hashable, list[int]] = defaultdict(list)
    for row, own in enumerate(declared):
        kinds = (isinstance(d.scatter, str) or _is_flag(resolver, d) or _model(d, stated[row]) for d in own)
        alike[tuple(compress(own, kinds)), tuple(_model(d, stated[row]) for d in own if d.model)].append(row)
    found = {}
    for rows in alike.values():
        shared = _for_sampling(resolver, rows, declared[rows[0]], stated[rows[0]])
        for place, row in enumerate(rows):
            found[row] = _space(shared, place, asked(shared, place, row), stated[row], declared[row])
    return [found[row] for row in range(len(declared))]


def _declared(resolver: Resolver) -> list[list[Uncertainty]]:
    """For each element, the plugins' defaults that apply to it."""
    defaults = resolver.registry.for_type(resolver.registry.uncertainties, resolver.batch.type)
    applies = np.ones((resolver.batch.size, len(defaults)), bool)
    for mask, default in zip(applies.T, defaults, strict=True):
        for key, wanted in default.when.items():
            column = resolver.column(key)
            other = sum(among(form, column.data_for(form) != wanted) for form in column.forms)
            mask &= mask_of(column.present & ~other, len(mask))
    return [list(compress(defaults, own)) for own in applies.tolist()]


def _model(default: Uncertainty, stated: Stated) -> str:
    return "" if default.quantity in stated else default.model


def _is_flag(resolver: Resolver, default: Uncertainty) -> bool:
    quantity = resolver.registry.quantities.get(default.quantity)
    return quantity is not None and quantity.kind == "flag"


def _for_sampling(resolver: Resolver, rows: list[int], declared: Sequence[Uncertainty], stated: Stated) -> Resolver:
    """Some elements with the models and choices of a sampled run.

    A flag that is declared constant keeps the value that it has without any scatter.
    """
    ids = filter(None, (_model(default, stated) for default in declared))
    chosen = {topic: source for topic, _, source in (name.partition(".") for name in ids)}
    batch = resolver.batch.take(rows)
    plain = held = Resolver(resolver.registry, evolve(batch, models={**batch.models, **chosen}))
    for flag in (default.quantity for default in declared if _is_flag(resolver, default)):
        for group in ("", *batch.groups, LINKS) if resolver.registry.quantities[flag].per_group else ("",):
            if (column := plain.column(key_of(group, flag))).present:
                held = held.with_values({key_of(group, flag): column.filled(False)}, column.present)
    return held.with_values({d.quantity: d.scatter for d in declared if isinstance(d.scatter, str)})


def _space(
    resolver: Resolver, row: int, answers: Sequence[Answer], stated: Stated, declared: Sequence[Uncertainty]
) -> Space:
    values = {value.key: value for value in ancestry(answers, row)}
    for key in stated:
        if "." in key and isinstance(answer := resolver.column(key).of(row), Value) and answer.key in values:
            values[key] = answer
    by_quantity = defaultdict(list)
    for default in declared:
        by_quantity[default.quantity].append(default)
    found = (_variable(key, values[key], stated, by_quantity[values[key].quantity.name]) for key in sorted(values))
    variables = [variable for variable in found if variable]
    labels = tuple(sorted({variable.label for variable in variables if not variable.is_fixed}))
    warnings = tuple(_doubts(stated, variables, resolver.registry.ageing))
    return Space(resolver, row, {variable.key: variable for variable in variables}, labels, warnings)


def _variable(key: str, value: Value, stated: Stated, declared: Sequence[Uncertainty]) -> Variable | None:
    name = value.quantity.name
    fitting = [d for d in declared if not d.origins or value.origin in d.origins]
    # The most specific wins; among equals the last, so that a stranger's plugin overrules a built-in one.
    default = max(reversed(fitting), key=lambda d: (bool(d.when), bool(d.types), bool(d.origins)), default=None)
    if own := stated.get(key) or stated.get(name):
        default = default or Uncertainty(quantity=name, scatter=own, basis="")
        default = evolve(default, scatter=own, bias=1.0, basis="Given in the case.")
    if default is None or isinstance(default.scatter, str) or value.quantity.kind == "flag":
        return None
    label = default.label or value.quantity.label
    if key != name and key in stated:
        label = f"{label} ({key.partition('.')[0]})"
    return Variable(key, label, default.scatter, default, value)


def _doubts(stated: Stated, variables: Sequence[Variable], ageing: frozenset[str]) -> Iterator[str]:
    for key, scatter in stated.items():
        values = [v.value for v in variables if key in (v.key, v.value.quantity.name)]
        if not values:
            yield f"The distribution given for {key} has no effect: it has no value, or nothing followed uses it."
        elif (scatter.mean is not None or scatter.distribution == "uniform") and values[0].quantity.name in ageing:
            yield f"The distribution given for {key} stops it changing with time: give its scatter without a mean."
