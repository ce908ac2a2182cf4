"""Assessing a case, and the versioned result."""

import datetime as dt
import json
from collections.abc import Callable, Mapping
from functools import cache
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from typing import Any

import cattrs
from attrs import evolve, field, frozen
from cattrs.gen import make_dict_structure_fn, make_dict_unstructure_fn, override

from rebarlife.case.faults import CaseError, Fault, refusal
from rebarlife.case.load import CaseSource, load_case
from rebarlife.case.model import Case, Structure
from rebarlife.prices.price_list import Prices
from rebarlife.prices.reading import load_prices
from rebarlife.rules.batch import Batch, make_batches, run_batches
from rebarlife.rules.loading import installed_registry
from rebarlife.rules.registry import Registry
from rebarlife.stages.detailed import Verdict
from rebarlife.stages.earlier.carrying import with_earlier
from rebarlife.stages.earlier.changes import Change, changes_between
from rebarlife.stages.earlier.inspection import Inspection
from rebarlife.stages.earlier.sources import check_comparable, inspection_of, open_earlier
from rebarlife.stages.forecast import Settings
from rebarlife.stages.forecast.timeline import whole_members_apart
from rebarlife.stages.json_text import RECORDED, json_text
from rebarlife.stages.life import HORIZON_YEARS
from rebarlife.stages.options.results import Repairs
from rebarlife.stages.options.structure import repairs_of
from rebarlife.stages.outcome import assess_batch
from rebarlife.stages.recording import element_results
from rebarlife.stages.results import ElementResult

RESULT_FORMAT = 1
_SAVED = "Give a file written by rebarlife assess --json"
_GRAVEST_FIRST: tuple[Verdict, ...] = ("fail", "out-of-range", "partial")


@frozen(kw_only=True)
class ModelUsed:
    """A model that ran, as it was declared then."""

    id: str
    title: str
    formula: str
    citation: str
    reference: str
    own: str
    package: str
    version: str


@frozen(kw_only=True)
class Assessment:
    """The result for one structure.

    Attributes:
        problems: Plugins that failed to load, or that clash.
        earlier, changes: The earlier inspection, if one was given, and what has changed since.
        repairs: The repair options, if they or prices were asked for.
    """

    format: int = RESULT_FORMAT
    version: str
    structure: Structure
    verdict: Verdict
    settings: Settings
    elements: tuple[ElementResult, ...]
    models: tuple[ModelUsed, ...] = field(default=(), repr=False)
    problems: tuple[str, ...] = ()
    earlier: Inspection | None = field(default=None, repr=False)
    changes: tuple[Change, ...] = field(default=(), repr=False)
    repairs: Repairs | None = field(default=None, repr=False)
    # What it was made from. Neither is saved, so a loaded result has none.
    case: Case | None = field(default=None, repr=False, eq=False)
    registry: Registry | None = field(default=None, repr=False, eq=False)

    def element(self, id: str) -> ElementResult:
        """The element with this id. Raises KeyError if there is none."""
        return {element.id: element for element in self.elements}[id]

    def to_dict(self) -> dict[str, Any]:
        """The result as strict JSON would hold it."""
        return dict(json.loads(self.to_json()))

    def to_json(self) -> str:
        return json_text(_converter().unstructure(self))


Earlier = Assessment | Inspection | Case | CaseSource


def assess(
    case: Case | CaseSource,
    *,
    earlier: Earlier | None = None,
    prices: Prices | str | PathLike[str] | None = None,
    options: bool = False,
    horizon_years: float = HORIZON_YEARS,
    probability: bool = False,
    samples: int | None = None,
    seed: int = 0,
    registry: Registry | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Assessment:
    """Run both stages and the forecast on a case, a case file or a mapping. Raises `CaseError`.

    With `probability`, the forecast is also sampled, repeatably for a given `seed`.

    `earlier` is a case, a result or a PDF report of the same structure. Its losses, cracks and rates enter the case as
    dated rows, and the result lists what has changed.

    With `options`, the result holds the repair options; with `prices`, a price list or its file, their costs too.

    `progress` is called with the name of a step, how many elements are done, and of how many.
    """
    registry = registry or installed_registry()
    case = case if isinstance(case, Case) else load_case(case, registry=registry)
    settings = Settings(horizon_years=float(horizon_years), probability=probability, samples=samples, seed=seed)
    listed = prices if prices is None or isinstance(prices, Prices) else load_prices(prices, registry=registry)
    before = None if earlier is None else _earlier_inspection(earlier, case, settings, registry)
    case = with_earlier(case, before, registry) if before else case
    elements = _element_results(case, registry, settings, progress)
    used = sorted({step.model for element in elements for step in element.calculations})
    result = Assessment(
        version=version("rebarlife"),
        structure=case.structure,
        verdict=overall_verdict({element.verdict for element in elements}, registry),
        settings=settings,
        elements=elements,
        models=tuple(model_used(registry, model_id) for model_id in used),
        problems=tuple(registry.problems),
        repairs=repairs_of(case, registry, listed, horizon_years) if options or listed else None,
        case=case,
        registry=registry,
    )
    if before is None:
        return result
    changes = changes_between(before, _inspection(result, registry), registry)
    return evolve(result, earlier=before, changes=tuple(changes))


def _element_results(
    case: Case, registry: Registry, settings: Settings, progress: Callable[[str, int, int], None] | None
) -> tuple[ElementResult, ...]:
    done: dict[int, ElementResult] = {}

    def work(batch: Batch) -> None:
        rows, outcome = batch.rows.tolist(), assess_batch(registry, settings.horizon_years, batch)
        results = element_results(case.structure, [case.elements[row] for row in rows], outcome, settings)
        for row, result in zip(rows, results, strict=True):
            done[row] = result
            if progress:
                progress("Assessing", len(done), len(case.elements))

    list(run_batches(work, whole_members_apart(make_batches(case.elements, registry, mixed=True))))
    return tuple(done[row] for row in range(len(case.elements)))


def load_result(path: str | PathLike[str]) -> Assessment:
    """Open a result saved as JSON. Raises `CaseError`."""
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise refusal(path, f"not a saved result ({error})", _SAVED) from error
    return _saved(path, content)


def _saved(file: object, content: bytes | Mapping[str, Any]) -> Assessment:
    try:
        saved = json.loads(content) if isinstance(content, bytes) else content
        if saved["format"] > RESULT_FORMAT:
            cause = f"format {saved['format']} is newer than this release reads"
            raise CaseError([Fault(str(file), "", "format", cause, "Upgrade rebarlife")])
        return _converter().structure(saved, Assessment)
    except CaseError:
        raise
    except (ValueError, KeyError, TypeError, RecursionError, cattrs.BaseValidationError) as error:
        raise refusal(file, f"not a saved result ({error})", _SAVED) from error


def earlier_of(result: Mapping[str, Any]) -> Inspection | None:
    """The earlier inspection that a saved result was compared with. Raises `CaseError`."""
    return _saved("the embedded result", result).earlier if result.get("earlier") else None


def options_of(result: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of `assess` that give a saved result's repair options again. Raises `CaseError`."""
    repairs = _saved("the embedded result", result).repairs if result.get("repairs") else None
    return {"options": True, "prices": repairs.prices} if repairs else {}


def _earlier_inspection(source: Earlier, case: Case, settings: Settings, registry: Registry) -> Inspection:
    """An earlier case is assessed afresh. A result or a report stands as it was issued."""
    file = source if isinstance(source, str | PathLike) else "the earlier inspection"
    if isinstance(source, str | PathLike | Mapping):
        opened = open_earlier(source, case.structure.id, registry)
        source = opened if isinstance(opened, Case) else _saved(file, opened)
    if isinstance(source, Case):
        source = assess(source, horizon_years=settings.horizon_years, registry=registry)
    found = _inspection(source, registry) if isinstance(source, Assessment) else source
    check_comparable(file, found, case)
    return found


def _inspection(result: Assessment, registry: Registry) -> Inspection:
    return inspection_of(result.structure, result.elements, result.settings.horizon_years, registry)


def overall_verdict(verdicts: set[Verdict], registry: Registry) -> Verdict:
    """A structure's verdict. The checks of a plugin that did not load count as not assessed."""
    if any(plugin.error for plugin in registry.plugins):
        verdicts = verdicts | {"not-assessed"}
    grave = [verdict for verdict in _GRAVEST_FIRST if verdict in verdicts]
    return grave[0] if grave else "partial" if len(verdicts) > 1 else verdicts.pop()


def model_used(registry: Registry, model_id: str) -> ModelUsed:
    model = registry.models[model_id]
    plugin, credited = registry.owner[model], registry.credited(model)
    return ModelUsed(
        id=model.id,
        title=model.title,
        formula=model.formula,
        citation=credited.citation,
        reference=credited.source.full,
        own=model.own,
        package=plugin.origin,
        version=plugin.version,
    )


@cache
def _converter() -> cattrs.Converter:
    converter = cattrs.Converter()
    converter.register_unstructure_hook(dt.date, dt.date.isoformat)
    for kind in RECORDED:
        converter.register_unstructure_hook(kind, lambda item: item)
    converter.register_structure_hook(dt.date, lambda text, _: dt.date.fromisoformat(text))
    converter.register_structure_hook(float, lambda number, _: number + 0)
    unsaved: dict[str, Any] = {name: override(omit=True) for name in ("case", "registry")}
    converter.register_unstructure_hook(Assessment, make_dict_unstructure_fn(Assessment, converter, **unsaved))
    converter.register_structure_hook(Assessment, make_dict_structure_fn(Assessment, converter, **unsaved))
    return converter
