"""How the report names elements, values and dates."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeVar

import numpy as np

from rebarlife.report.blocks import cell
from rebarlife.rules.arrays import FACES, face_of, is_bar_group
from rebarlife.rules.ledger import Entry
from rebarlife.stages.results import Action, CheckResult, ElementResult

Key = TypeVar("Key", bound=Hashable)
VERDICT_LABELS = {
    "pass": "Passes",
    "partial": "Incomplete",
    "fail": "Fails",
    "out-of-range": "Not proven",
    "not-assessed": "Not assessed",
}
SIGNS = {"fail": "✗", "out-of-range": "?", "not-assessed": "○", "partial": "◐", "pass": "✓"}
"""A sign for each verdict, the gravest first. It tells them apart where there is no colour."""
_LONGEST_SERIES = 12
_ORDINALS = {"2": "second", "3": "third", "4": "fourth", "5": "fifth", "6": "sixth", "7": "seventh", "8": "eighth"}
_SENTENCE_END = re.compile(r"(?<=[a-z)]\.) (?=[A-Z])")
_LATER_GROUP = re.compile(rf"(?<![\w.-])(?:{'|'.join(FACES)})\d+(?![\w-]|\.\w)")


def grouped(pairs: Iterable[tuple[Key, str]]) -> dict[Key, list[str]]:
    """For each key its distinct names, all in the order met."""
    found: dict[Key, dict[str, None]] = {}
    for key, name in pairs:
        found.setdefault(key, {})[name] = None
    return {key: list(names) for key, names in found.items()}


def listed(names: Sequence[str], letters: int | None = None) -> str:
    """`a, b and c`. Names beyond so many `letters` are counted instead."""
    fitting = len(names) if letters is None else max(int((np.cumsum([len(n) + 2 for n in names]) <= letters).sum()), 1)
    shown = [*names[:fitting], *([f"{len(names) - fitting} more"] if len(names) > fitting else [])]
    return " and ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))


def counted(number: int, noun: str) -> str:
    return f"{number} {noun if number == 1 else plural(noun)}"


def plural(noun: str) -> str:
    """Of "beam", and of "flat slab at a column"."""
    return re.sub(r"(?= (?:at|in|of|on|over|with) )|$", "s", noun, count=1)


def spaced(word: str | None) -> str:
    """A choice such as `very-high` as prose."""
    return "not rated" if word is None else word.replace("-", " ")


def layer(name: str) -> str:
    """`bottom2` as "second bottom". Any other name is left as it is."""
    number = name.removeprefix(face_of(name))
    return f"{_ORDINALS.get(number, f'no. {number}')} {face_of(name)}" if number and is_bar_group(name) else name


def bars(name: str) -> str:
    """A bar group as prose. Any other name is left as it is."""
    return f"{layer(name)} bars" if is_bar_group(name) else name


def plain(text: str) -> str:
    """A sentence of a model or a stage, with its bar groups in words."""
    return _LATER_GROUP.sub(lambda name: layer(name[0]), text)


def sentence(text: str) -> str:
    return capital(text).rstrip(".") + "."


def sentences(text: str) -> list[str]:
    return [each for each in _SENTENCE_END.split(text) if each]


def metres(length_mm: float) -> str:
    return f"{length_mm / 1000:.1f}\u00a0m"


def tonnes(weight_t: float) -> str:
    """Rounded down, since it is a limit."""
    return f"{int(weight_t)}\u00a0t"


def is_shown(entry: Entry) -> bool:
    """A table is too large to print, and the face of a bar group is plain from its name."""
    return entry.value != "table" and not entry.key.endswith(".face")


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def lowered(text: str) -> str:
    """A sentence, to follow a colon."""
    return text[:1].lower() + text[1:]


def check_name(result: ElementResult, check_id: str | None) -> str:
    """A check's title, for use within a sentence."""
    return next((check.title.lower() for check in result.checks if check.id == check_id), spaced(check_id))


def when(action: Action) -> str:
    return "now" if action.within_years == 0 else "by " + cell(action.due).replace(" ", "\u00a0")


def per_cent(share: float) -> str:
    """Rounded down, since it is a limit."""
    return f"{int(100 * share + 1e-9)}\u00a0%"


def used(check: CheckResult) -> float:
    """The utilisation: infinite with no resistance, and negative if not assessed."""
    if check.utilisation is None:
        return -1.0 if check.status == "not-assessed" else np.inf
    return check.utilisation


def used_as_found(check: CheckResult) -> float:
    """The same, counting only what the findings establish. A result of release 0.1.0 has only the cautious figure."""
    return used(check) if check.shown_utilisation is None else check.shown_utilisation


def amount(entry: Entry, digits: int = 3) -> str:
    """An entry's value without its unit. A long series is summed up."""
    dated = entry.key.endswith(("_year", "_years", "year")) and not entry.unit

    def one(value: Any) -> str:
        if value is None:
            return "never" if dated else "unlimited"
        if isinstance(value, str):
            return choice(value) or "none"
        return cell(value, 5 if dated else digits)

    if not isinstance(entry.value, list | tuple):
        return one(entry.value)
    if len(entry.value) <= _LONGEST_SERIES:
        return f"({', '.join(map(one, entry.value))})" if len(entry.value) != 1 else one(entry.value[0])
    numbers = [value for value in entry.value if isinstance(value, int | float) and np.isfinite(value)]
    span = f" from {one(min(numbers))} to {one(max(numbers))}" if numbers else ""
    return f"{len(entry.value)} values{span}"


def choice(value: str) -> str:
    """A choice or a set of them in words. A user's own text is not all in lower case, or has digits or spaces."""
    return spaced(value).replace(",", ", ") if re.fullmatch(r"[a-z,-]+", value) else layer(value)


def with_unit(text: str, unit: str) -> str:
    unit = "year" if unit == "years" and (text == "1" or text.endswith(("= 1", ": 1"))) else unit
    return f"{text}\u00a0{unit}" if unit and text not in ("never", "unlimited") else text


def named(entry: Entry) -> str:
    return f"{entry.label} {entry.symbol}".strip()


def described(entries: Iterable[Entry], digits: int = 3, symbols: bool = False) -> list[str]:
    """`label value unit` for each quantity, with the bar groups that it is for."""
    values: dict[str, list[tuple[str, str]]] = {}
    for entry in entries:
        text = with_unit(amount(entry, digits), entry.unit) + (f" [typed {entry.typed}]" if entry.typed else "")
        values.setdefault(named(entry) if symbols else entry.label, []).append((text, entry.key.rpartition(".")[0]))
    return [
        f"{label}: " + ", ".join(_for_groups(text, groups) for text, groups in grouped(pairs).items())
        for label, pairs in values.items()
    ]


def _for_groups(text: str, groups: list[str]) -> str:
    return text if "" in groups else f"{text} ({', '.join(map(layer, groups))})"
