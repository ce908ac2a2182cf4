"""Some rows of a table, with all that the rest of the file says about them."""

from functools import cache
from typing import Any

from attrs import frozen

from rebarlife.case.rows.block import Block
from rebarlife.case.rows.header import Header
from rebarlife.case.rows.headings import OF_THE_CASE, STRUCTURE_ID
from rebarlife.case.rows.readings import ListRow
from rebarlife.case.sheets.sheet import Line
from rebarlife.rules.coded import Coded

Stated = dict[str, tuple[Any, str]]
"""By dotted key, a value and the place of its cell. The value of an empty cell is None."""


@frozen
class Chunk:
    """Some rows of one sheet, with all that the rest of the file says about them. It can be pickled.

    Attributes:
        sole_structure: The structure of a row that names none.
        structures: By id, what the file states for a whole structure.
        lists: By structure and element, the rows on further sheets.
        repeats: For each row whose id was used before, where that was.
        patterns: By structure and id, the rows that others are like, and those of the defaults.
    """

    header: Header
    rows: Block
    sole_structure: str
    structures: dict[str, Stated]
    lists: dict[tuple[str, str], dict[str, list[ListRow]]]
    repeats: dict[int, str]
    patterns: dict[str, dict[str, tuple[Header, Line]]]


def owners_of(header: Header, block: Block, sole_structure: str) -> Coded:
    """The id of each row's structure."""
    return block.texts(header.keys.get(STRUCTURE_ID)).map(lambda name: name or sole_structure).distinct()


@cache
def is_of_the_case(key: str) -> bool:
    return key.partition(".")[0] in OF_THE_CASE
