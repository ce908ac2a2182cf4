"""What the resolver answers: a value with its history, or the reason that there is none."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, lru_cache, reduce
from itertools import count
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from attrs import define, field

from rebarlife.rules.arrays import Array
from rebarlife.rules.model import Model
from rebarlife.rules.quantity import Quantity
from rebarlife.rules.rows import Rows

if TYPE_CHECKING:
    from rebarlife.rules.column import Column
    from rebarlife.rules.wiring import Wire

Origin = Literal["given", "measured", "assumed", "computed"]
Keys = int
"""A set of keys, a bit for each."""
_PLACES = count()
_BITS: dict[str, Keys] = {}


def key_of(group: str, name: str) -> str:
    return f"{group}.{name}" if group else name


@cache
def key_set(*keys: str) -> Keys:
    """The set of these keys. The bits hold within one process only."""
    return sum({_BITS.get(key) or _BITS.setdefault(key, 1 << next(_PLACES)) for key in keys})


@define(eq=False)
class Value:
    """A resolved quantity. `data` is laid out for the elements `layout`, or has one entry for them all."""

    key: str
    quantity: Quantity
    data: Any
    origin: Origin
    layout: Rows
    step: "Step | None" = None


class Missing(NamedTuple):
    """No value. `needs` holds case keys, and `reasons` says more.

    `problems` are faults of plugins and values that were set aside. Nothing is substituted for those.
    """

    needs: tuple[str, ...] = ()
    reasons: tuple[str, ...] = ()
    problems: tuple[str, ...] = ()

    @classmethod
    def joined(cls, parts: Iterable["Missing"]) -> "Missing":
        return reduce(both, parts, cls())


@lru_cache(maxsize=4096)
def both(first: Missing, second: Missing) -> Missing:
    return Missing(*(tuple(dict.fromkeys(one + other)) for one, other in zip(first, second, strict=True)))


Answer = Value | Missing


class Flag(NamedTuple):
    """A warning, and the elements for which it holds."""

    text: str
    rows: Rows
    out_of_range: bool


@define(eq=False)
class Step:
    """One call of a model. `arguments` and `outputs` hold the bare arrays by name, laid out for `rows`.

    Attributes:
        read, wires: The columns of its inputs, and the argument that each fills.
        outside: The elements for which it, or a model before it, was out of its range.
    """

    model: Model
    group: str
    rows: Rows
    read: "Sequence[Column]"
    wires: "Sequence[Wire]"
    arguments: Mapping[str, Any]
    outputs: Mapping[str, Array]
    flags: tuple[Flag, ...]
    outside: Rows
    _behind: list[tuple[Rows, list[Value]]] = field(factory=list, init=False)

    @property
    def inputs(self) -> tuple[Value, ...]:
        """Those of its first element."""
        first = self.rows & -self.rows
        return tuple(value for column in self.read for rows, value in column.values if rows & first)

    def bare(self, rows: Rows, part: Callable[[Array], Array], outside: Rows) -> "Step":
        """With a `part` of each output, and without its inputs and warnings."""
        outputs = {name: part(data) for name, data in self.outputs.items()}
        return Step(self.model, self.group, rows, (), (), {}, outputs, (), outside)

    def behind(self, row: int) -> list[Value]:
        """The `ancestry` of an element's inputs. It is kept for all the elements that share it."""
        bit = 1 << row
        for rows, known in self._behind:
            if rows & bit:
                return known
        found: dict[Value, None] = {}
        self._behind.append((self._gather(bit, self.rows, {self}, found), list(found)))
        return self._behind[-1][1]

    def _gather(self, bit: Rows, alike: Rows, seen: set["Step"], found: dict[Value, None]) -> Rows:
        """Enter what one element's inputs rest on. Returns those of `alike` that have all the same."""
        for column in self.read:
            for rows, value in column.values:
                if not rows & bit:
                    alike &= ~rows
                    continue
                alike &= rows
                if value.step and value.step not in seen:
                    seen.add(value.step)
                    alike = value.step._gather(bit, alike, seen, found)
                found[value] = None
        return alike


def ancestry(answers: Iterable[Answer], row: int = 0) -> list[Value]:
    """Every value that an element's `answers` rest on, themselves included: each once, inputs before results."""
    found: list[Value] = []
    for answer in answers:
        if isinstance(answer, Value):
            found += answer.step.behind(row) if answer.step else ()
            found.append(answer)
    return list(dict.fromkeys(found))


def steps_behind(answers: Iterable[Answer], row: int = 0) -> list[Step]:
    """The model runs that an element's `answers` rest on, in an order in which they could run."""
    return steps_of(ancestry(answers, row))


def steps_of(values: Iterable[Value]) -> list[Step]:
    """The model runs that gave `values`, each once."""
    return list(dict.fromkeys([value.step for value in values if value.step]))
