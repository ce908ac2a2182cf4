"""One element's calculation sheets: what its checks share, each check, and the end of life."""

from collections.abc import Iterator, Mapping, Sequence

from attrs import field, frozen
from markupsafe import Markup

from rebarlife.report import words
from rebarlife.report.appendix.again import Recomputed
from rebarlife.report.appendix.life import ending
from rebarlife.report.appendix.origins import Origins
from rebarlife.report.appendix.steps import COMMON, CORROSION, SheetStep, Steps
from rebarlife.report.appendix.tables import StepTable, tables_of
from rebarlife.report.appendix.trail import LinkedRun, Provenance, Trail, found_in, results_behind
from rebarlife.report.appendix.verdicts import Side, TextTable, compared, governing, grounds, possible_and_shown
from rebarlife.report.ranking import governing_check
from rebarlife.rules.ledger import Entry
from rebarlife.rules.registry import Registry
from rebarlife.rules.values import Origin
from rebarlife.stages.assessment import ModelUsed
from rebarlife.stages.results import CheckResult, ElementResult

_LIFE = "End of life"


@frozen
class CalculationSheet:
    """`comparison` is the demand against the resistance, and `verdict` its label. A shared sheet has neither."""

    title: str
    opening: str = ""
    steps: list[StepTable] = field(factory=list)
    comparison: Markup = field(factory=Markup)
    status: str = ""
    verdict: str = ""
    closing: str = ""
    table: TextTable | None = None


class Working:
    """The steps that one element's sheets need. `element` is None for a saved result, which has no case.

    One that is `abridged` follows the steps of earlier elements wherever it can, except for the demand and resistance
    of the checks that govern or do not pass, and for what the governing one reads of the whole section. Without
    `every_check`, its other checks that pass have no sheet, and a life that outlasts the horizon is not worked out.
    """

    def __init__(
        self,
        result: ElementResult,
        element: Recomputed | None,
        formulas: Mapping[str, str],
        registry: Registry,
        horizon_years: float,
        *,
        abridged: bool,
        every_check: bool,
    ) -> None:
        self._result, self._element, self._steps = result, element, Steps(result.id)
        self._declared = {check.id: check for check in registry.for_type(registry.checks.values(), result.type)}
        self._registry, self.abridged = registry, abridged
        assessed = (check for check in result.checks if check.status != "not-assessed")
        self.complete, self._governing = every_check or not abridged, governing_check(result)
        self._checks = [c for c in assessed if self.complete or c.status != "pass" or c is self._governing]
        self._sides: dict[str, list[Side]] = {}
        trail = Trail(formulas, registry)
        self.runs = today = trail.add(result.calculations)
        for check in self._checks:
            self._follow(check.id, check, [*trail.at(today, check.at_mm), *today])
        self._ending = ending(result, element if self.complete or result.forecast.governing else None, horizon_years)
        if element and self._ending and self._ending.check:
            then = trail.add(element.calculations(result, self._ending.check, self._ending.year))
            self._follow(_LIFE, self._ending.check, [*trail.at(then, self._ending.check.at_mm), *then], date=_LIFE)
            self.runs = [*today, *then]
        self._by_sheet = self._steps.by_sheet(list(self._sides))
        self.steps = [step for steps in self._by_sheet.values() for step in steps]

    def follow_patterns(self, of_others: Sequence[SheetStep]) -> None:
        """Tie each step to the first that has printed all of its equations."""
        in_doubt = {check.id for check in self._checks if check.kind == "ultimate" and check.status != "pass"}
        sides = [step for step in self.steps if step.is_side and self._governing and step.home == self._governing.id]
        governs = {*sides, *(step for side in sides for step in self._steps.before(side) if not step.runs[0].group)}
        for place, step in enumerate(self.steps):
            decisive = step in governs or (step.is_side and step.home in in_doubt)
            others = of_others if self.abridged and not decisive else ()
            earlier = (s for s in (*self.steps[:place], *others) if s.model == step.model and not s.pattern)
            step.pattern = next((other for other in earlier if step.equations() <= other.equations()), None)

    def _follow(self, sheet: str, check: CheckResult, runs: Sequence[LinkedRun], date: str = "") -> None:
        declared = self._declared.get(check.id)
        keys = (declared.demand, declared.resistance) if declared else ("", "")
        pairs = zip(keys, (check.demand, check.resistance), strict=True)
        found = (found_in(runs, key, value, check.unit) or self._stated(key, value) for key, value in pairs)
        sides = [side and (side.entry, side.run.side(side.entry) if side.run else side) for side in found]
        sources = [side[1] for side in sides if side]
        self._steps.add(sheet, results_behind(sources), sources, date)
        self._sides[sheet] = sides

    def _stated(self, key: str, value: float | None) -> Provenance | None:
        """A limit that no model reads is in no run."""
        quantity = self._registry.quantities.get(key)
        if quantity is None or value is None or any(key in m.outputs for m in self._registry.models.values()):
            return None
        origin: Origin = "assumed" if any(entry.key == key for entry in self._result.assumptions) else "given"
        return Provenance(Entry(key, quantity.label, quantity.symbol, value, quantity.unit, origin), None)

    def sheets(self, models: Mapping[str, ModelUsed], numbers: Mapping[str, int]) -> Iterator[CalculationSheet]:
        """`numbers` are those of the models in appendix B."""
        origins = Origins(self._steps, numbers, self._registry)
        tables = {sheet: list(tables_of(steps, models, origins)) for sheet, steps in self._by_sheet.items()}
        yield from (CalculationSheet(title, steps=tables[title]) for title in (COMMON, CORROSION) if tables[title])
        read = {e.key for s in self.steps for run in s.runs for term in s.inputs(run) for e in term.entries.values()}
        said: dict[str, str] = {}
        for check in self._checks:
            differences = self._element.differences(check) if self._element else ()
            comparison = compared(check, self._sides[check.id], origins)
            verdict, table = words.VERDICT_LABELS[check.status], possible_and_shown(check, differences, read, said)
            sheet = check.title, governing(check), tables[check.id], comparison, check.status, verdict
            yield CalculationSheet(*sheet, closing=grounds(check, self._registry), table=table)
        if (end := self._ending) and end.check:
            comparison = compared(end.check, self._sides[_LIFE], origins)
            opening = f"{end.opening} {governing(end.check)}".strip()
            yield CalculationSheet(_LIFE, opening, tables[_LIFE], comparison, closing=end.closing)
        elif end:
            yield CalculationSheet(_LIFE, end.opening, closing=end.closing, table=end.table)
