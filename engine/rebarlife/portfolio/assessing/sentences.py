"""The columns in words: why an element stands where it does, what was assumed, and what to beware of."""

from collections import defaultdict

import numpy as np

from rebarlife import wording
from rebarlife.case.element_columns import ElementColumns
from rebarlife.portfolio.assessing.cells import gathered, listed
from rebarlife.portfolio.table import Columns
from rebarlife.rules.arrays import Array
from rebarlife.rules.coded import Coded, alike, combined, objects
from rebarlife.rules.column import behind
from rebarlife.rules.record import is_assumption
from rebarlife.rules.rows import Rows
from rebarlife.stages.actions import Call
from rebarlife.stages.evidence import NOT_PROVEN
from rebarlife.stages.outcome import Outcome


def caveats(outcome: Outcome, elements: ElementColumns) -> Columns:
    """The assumed values and the warnings behind the ratings and the checks."""
    resolver, size = outcome.resolver, outcome.resolver.batch.size
    keys = outcome.rating_keys
    keys += [key for c in outcome.checks for key in (c.check.demand, c.check.resistance, c.check.governs) if key]
    columns = [resolver.column(key) for key in keys]
    values = behind(columns, resolver.everyone)
    warned: dict[str, Rows] = defaultdict(int)
    for rows, lack in (each for column in columns for each in column.lacks):
        for problem in lack.problems:
            warned[problem] |= rows
    for rows, value in values:
        for flag in value.step.flags if value.step else ():
            warned[flag.text] |= flag.rows & rows
    # Sorted, since the order in which a batch meets its warnings depends on which elements share it.
    warnings = gathered([(warned[text], text) for text in sorted(warned)], size, tuple)
    assumed = gathered([(rows, value.key) for rows, value in values if is_assumption(value)], size, tuple)
    own_assumed, own_warnings = (elements.fields[name].distinct() for name in ("assumed", "warnings"))
    return {
        "assumed": combined(lambda found, own: listed(found + own), assumed, own_assumed),
        "warnings": combined(lambda found, own: " ".join(own + found) or None, warnings, own_warnings),
    }


def reasons(outcome: Outcome, columns: Columns) -> Coded:
    """Why each element stands where it does, in a sentence or two."""
    verdict, calls = columns["verdict"], _worded_calls(outcome)
    failing, unproven = verdict.among("fail"), verdict.among(NOT_PROVEN)
    lacks = [(rows, c.check.id) for c in outcome.checks if c.check.kind == "ultimate" for rows, _ in c.margin.lacks]
    lacking = gathered(lacks, len(verdict), lambda own: f"Not assessed: {', '.join(own)}.")
    years = Coded.of(np.nan_to_num(np.trunc(columns["end_of_life_year"])).tolist())
    usual = (calls, verdict, lacking, columns["damage"], columns["risk"], columns["governing"], years)
    rows = [np.flatnonzero(mask) for mask in (failing, unproven, ~failing & ~unproven)]
    uses = Coded.of(columns["_shown_utilisation"][failing].tolist())
    parts = [
        combined(_failing, columns["critical_check"][failing], uses),
        combined(_unproven, calls[unproven]),
        combined(_usual, *(column[rows[-1]] for column in usual)),
    ]
    return Coded.joined(parts)[np.argsort(np.concatenate(rows))]


def _failing(check: str, use: float) -> str:
    how = f"at utilisation {wording.utilisation(use)}" if use < np.inf else "with no resistance to its load"
    return f"Fails in {check}, {how}."


def _unproven(urgent: tuple[Call, str]) -> str:
    call, words = urgent
    return words if call.cause == NOT_PROVEN else f"{call.reason} Its safety is not proven."


def _usual(
    urgent: tuple[Call, str], verdict: str, gaps: str, damage: str, risk: str, governing: str, year: float
) -> str:
    call, words = urgent
    by_table = f"{(damage or 'unrated').capitalize()} damage, {risk or 'unrated'} risk."
    first = by_table if call.cause == "preliminary" else words
    end = f"End of life in {int(year)} at the earliest, by {governing}." if governing else ""
    gap = {"not-assessed": "Not checked for safety.", "partial": gaps}.get(verdict)
    return " ".join(filter(None, (first, end, gap)))


def tests_of(outcome: Outcome, chosen: Array) -> Coded:
    """For each element, the tests that are named by the call at its `chosen` place."""
    rows = np.flatnonzero(np.array([call.tests is not None for call in outcome.calls])[chosen])
    named = (
        outcome.calls[place].tests_for(row) for row, place in zip(rows.tolist(), chosen[rows].tolist(), strict=True)
    )
    picks = np.zeros(len(chosen), int)
    picks[rows] = np.arange(len(rows)) + 1
    return Coded.shared([(), *named])[picks]


def _worded_calls(outcome: Outcome) -> Coded:
    """Each element's most urgent call, with its reason for that element."""
    urgent, calls = outcome.urgent, outcome.calls
    codes, firsts = alike(len(urgent), (urgent, tests_of(outcome, urgent).codes))
    return Coded(codes, objects((calls[urgent[row]], calls[urgent[row]].reason_for(row)) for row in firsts.tolist()))
