"""The sentences and small tables that open and close a sheet."""

from collections.abc import Collection, Iterable, Sequence

from attrs import frozen
from markupsafe import Markup

from rebarlife import wording
from rebarlife.report import words
from rebarlife.report.appendix.again import ChangedValue
from rebarlife.report.appendix.origins import Origins, figure, printed
from rebarlife.report.appendix.steps import place_of
from rebarlife.report.appendix.terms import name_of
from rebarlife.report.appendix.trail import Provenance
from rebarlife.report.appendix.typeset import lettered
from rebarlife.report.keys import keys_in_words
from rebarlife.rules.ledger import Entry
from rebarlife.rules.registry import Registry
from rebarlife.stages.results import CheckResult

Side = tuple[Entry, Provenance] | None
"""The demand or the resistance of a check, and where it arose. None if the record does not hold it."""


@frozen
class TextTable:
    """A small table of text."""

    caption: str
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


def governing(check: CheckResult) -> str:
    """The place and the load case that the sheet is for, if there are several."""
    place = [] if check.at_mm is None else [f"{check.at_mm / 1000:.2f}\u00a0m from the left end"]
    case = [] if check.load_case is None else [f"load case “{check.load_case}”"]
    return f"Governing: {', '.join([*place, *case])}." if place or case else ""


def compared(check: CheckResult, sides: Sequence[Side], origins: Origins) -> Markup:
    """`M = 150 kNm (given) ≤ M_Rd = 223.1 kNm (step 9). Utilisation 0.67.`"""
    demand, resistance = (
        _side(name, value, check.unit, side, origins)
        for name, value, side in zip(("Demand", "resistance"), (check.demand, check.resistance), sides, strict=True)
    )
    sign = "≤" if words.used(check) <= 1 else ">"
    use = "" if check.utilisation is None else f" Utilisation {wording.utilisation(check.utilisation)}."
    governs = f" Governed by: {words.bars(check.governs)}." if check.governs else ""
    return Markup("{} {} {}.{}{}").format(demand, sign, resistance, use, governs)


def _side(name: str, value: float | None, unit: str, side: Side, origins: Origins) -> Markup:
    text = figure(value, unit)
    if side is None:
        return Markup("{} {}").format(name, text)
    return lettered(f"{side[0].symbol or side[0].label}\u00a0= {text} ({origins.told(*side)})")


def grounds(check: CheckResult, registry: Registry) -> str:
    """Why a check is not proven, or that it fails on what is shown as well."""
    if check.status == "fail" and check.shown_utilisation not in (None, check.utilisation):
        use = wording.utilisation(check.shown_utilisation)
        return f"That is at worst; as found, the utilisation is {use}."
    if check.status != "out-of-range":
        return ""
    opening = ""
    if words.used(check) > 1 and check.shown_resistance is not None:
        demand, resistance = (figure(value, check.unit) for value in (check.shown_demand, check.shown_resistance))
        opening = f"It fails at worst. As found it holds, with {demand} against {resistance}."
    return " ".join(filter(None, (opening, *(keys_in_words(text, registry) for text in check.reasons))))


def possible_and_shown(
    check: CheckResult, differences: Iterable[ChangedValue], on_the_sheets: Collection[str], said: dict[str, str]
) -> TextTable | None:
    """`said` holds the rows that earlier sheets have printed, each with that sheet's title, and gains these.

    None if no cause of the difference is left to tell.
    """
    same = (check.shown_demand, check.shown_resistance) == (check.demand, check.resistance)
    if check.status != "out-of-range" or check.shown_resistance is None or same:
        return None
    roots = [d for d in differences if d.is_root and d.possible.symbol and d.possible.key in on_the_sheets]
    # A start that no finding shows is only a bound, which may lie centuries ahead. The loss that follows tells it all.
    roots = [d for d in roots if not d.possible.key.endswith("_year")]
    order = list(dict.fromkeys(name_of(d.possible) for d in roots))
    roots.sort(key=lambda d: (order.index(name_of(d.possible)), place_of(d.possible.key.rpartition(".")[0])))
    alike = words.grouped(
        ((words.named(d.possible), printed(d.possible), printed(d.shown)), group)
        for d in roots
        for group in [words.bars(d.possible.key.rpartition(".")[0])]
    )
    rows = [
        (lettered(words.capital(", ".join(filter(None, (label, words.listed(groups)))))), possible, shown)
        for (label, possible, shown), groups in alike.items()
    ]
    earlier = list(dict.fromkeys(said[repr(row)] for row in rows if repr(row) in said))
    fresh: list[tuple[str, ...]] = [row for row in rows if repr(row) not in said]
    if not fresh:
        return None
    said |= {repr(row): check.title.lower() for row in fresh}
    fresh += [
        ("Demand", figure(check.demand, check.unit), figure(check.shown_demand, check.unit)),
        ("Resistance", figure(check.resistance, check.unit), figure(check.shown_resistance, check.unit)),
        ("Utilisation", wording.utilisation(check.utilisation), wording.utilisation(check.shown_utilisation)),
    ]
    caption = f"What differs, besides that listed under {words.listed(earlier)}" if earlier else "What differs"
    return TextTable(caption, ("At worst", "As found"), tuple(fresh))
