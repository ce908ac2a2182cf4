"""Many rows of a sheet, to be read by column. Each distinct cell is held once."""

from collections.abc import Iterable, Iterator
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np
from attrs import frozen

from rebarlife.case.rows.cells import as_text
from rebarlife.case.sheets.sheet import Line, SheetName
from rebarlife.rules.arrays import Array
from rebarlife.rules.coded import Coded


@frozen(eq=False)
class Block:
    """Going through it gives its lines.

    Attributes:
        numbers: Of each row, as a spreadsheet shows it.
        starts, lengths: Where each row lies in `cells`.
        cells: An empty cell, and then those of all the rows.
    """

    numbers: Array
    starts: Array
    lengths: Array
    cells: Coded

    @classmethod
    def of(cls, lines: Iterable[Line], sheet_name: SheetName) -> "Block":
        numbers: list[int] = []
        lengths: list[int] = []

        def rows() -> Iterator[list[Any]]:
            yield [""]
            for number, own in lines:
                numbers.append(number)
                lengths.append(len(own))
                yield own

        every = chain.from_iterable(rows())
        cells = Coded.of(every) if sheet_name.delimiter else Coded.of(map(_typed, every)).map(itemgetter(1))
        sizes = np.array(lengths, int)
        return cls(np.array(numbers, int), sizes.cumsum() - sizes + 1, sizes, cells)

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, rows: Array | slice) -> "Block":
        return Block(self.numbers[rows], self.starts[rows], self.lengths[rows], self.cells)

    def __iter__(self) -> Iterator[Line]:
        return map(self.line, range(len(self)))

    def line(self, row: int) -> Line:
        start = self.starts[row]
        return int(self.numbers[row]), self.cells[start : start + self.lengths[row]].tolist()

    def column(self, index: int | None) -> Coded:
        """A row that is too short has an empty cell there, and all have if there is no index."""
        if index is None:
            return Coded.same("", len(self))
        return self.cells[np.where(index < self.lengths, self.starts + index, 0)].in_use()

    def texts(self, index: int | None) -> Coded:
        """A column as it reads on the screen."""
        return self.column(index).map(as_text).distinct()


def _typed(cell: Any) -> tuple[Any, Any]:
    """In a workbook 1, true and 100 % are equal, and mean different things."""
    return type(cell), cell
