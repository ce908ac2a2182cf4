"""One element's result, as plain values with the record behind them."""

import datetime as dt
import math
from typing import Any, Literal

from attrs import field, frozen

from rebarlife.rules.ledger import Calculation, Entry
from rebarlife.rules.record import Caution
from rebarlife.stages.detailed import Status, Verdict
from rebarlife.stages.forecast import Forecast
from rebarlife.stages.preliminary import Preliminary
from rebarlife.stages.site_tests import NeededTest
from rebarlife.stages.weight import PermissibleWeight


@frozen(kw_only=True)
class CheckResult:
    """One limit state, in its worst load case.

    Attributes:
        status: `out-of-range` means not proven: it fails only on what the findings do not rule out, or it passes
            only by a model outside its range.
        demand, resistance, utilisation: The cautious figures. `utilisation` is None if the check is not assessed,
            or has no resistance at all.
        shown_demand, shown_resistance, shown_utilisation: Counting only what the findings establish.
        sound_resistance, sound_utilisation: The same element had it never corroded.
        at_mm: Where along a whole member that is, from its left end.
        needs: The case keys whose absence leaves it not assessed or not proven. `reasons` may say more.
        tests: If it is not proven, the cheapest tests that could prove it.
        assumed: The keys of the assumed values that it rests on.
    """

    id: str
    title: str
    kind: Literal["ultimate", "service"]
    status: Status
    demand: float | None
    resistance: float | None
    unit: str
    utilisation: float | None
    sound_resistance: float | None = None
    sound_utilisation: float | None = None
    governs: str | None = None
    load_case: str | None = None
    at_mm: float | None = None
    needs: tuple[str, ...] = ()
    reasons: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    details: tuple[Entry, ...] = ()
    advice: str = ""
    shown_demand: float | None = None
    shown_resistance: float | None = None
    shown_utilisation: float | None = None
    tests: tuple[NeededTest, ...] = ()


@frozen(kw_only=True)
class Action:
    """Something to do by a date. `cause` is a check's id, or names the stage that calls for it.

    `tests` are the measurements to make, which `reason` names too.
    """

    action: str
    due: dt.date
    within_years: float
    cause: str
    reason: str
    tests: tuple[NeededTest, ...] = ()


@frozen(kw_only=True)
class ElementResult:
    """`action` and `due` are those of the most urgent of `actions`, which comes first.

    Attributes:
        load_rating, shown_load_rating: The cautious one, and that which counts only what the findings establish.
        permissible_weight: For an element that carries a vehicle.
        not_checked: The ways of failing that no check of its type looks at.
        measured: The measurements that the case states, by `quantity` or `group.quantity`.
    """

    id: str
    type: str
    name: str = ""
    verdict: Verdict
    action: str
    due: dt.date
    load_rating: float | None
    shown_load_rating: float | None = None
    permissible_weight: PermissibleWeight | None = None
    preliminary: Preliminary
    checks: tuple[CheckResult, ...]
    forecast: Forecast
    actions: tuple[Action, ...]
    not_checked: tuple[str, ...] = ()
    warnings: tuple[Caution, ...] = ()
    measured: dict[str, Any] | None = field(default=None, repr=False)
    assumptions: tuple[Entry, ...] = field(default=(), repr=False)
    calculations: tuple[Calculation, ...] = field(default=(), repr=False)

    def check(self, id: str) -> CheckResult:
        """The check with this id. Raises KeyError if the element has none."""
        return {check.id: check for check in self.checks}[id]


def finite(number: Any) -> float | None:
    return float(number) if math.isfinite(number) else None
