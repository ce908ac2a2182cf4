"""A table of results: kept as columns, read as rows."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, overload

import numpy as np

from rebarlife.rules.arrays import Array
from rebarlife.rules.coded import Coded, objects

Columns = dict[str, Any]
"""Numbers are arrays, with NaN for no value; all else is `Coded`, with None."""
_BLOCK = 2000


class ResultTable(Sequence[dict[str, Any]]):
    """A sequence of rows, each a dict with the same keys. `pandas.DataFrame(table)` takes it as it is."""

    def __init__(self, columns: Mapping[str, Array | Coded]) -> None:
        self._columns = dict(columns)

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(self._columns)

    def column(self, name: str) -> list[Any]:
        """One column, with None where there is no value."""
        values = self._columns[name]
        if isinstance(values, Coded) or values.dtype.kind != "f":
            return values.tolist()
        return np.where(np.isfinite(values), values, None).tolist()  # type: ignore[call-overload]

    def to_pandas(self) -> Any:
        """A `pandas.DataFrame`; for a large table, much faster than going through its rows."""
        import pandas

        columns = {name: c.values[c.codes] if isinstance(c, Coded) else c for name, c in self._columns.items()}
        return pandas.DataFrame(columns).infer_objects()

    def __len__(self) -> int:
        return len(next(iter(self._columns.values())))

    @overload
    def __getitem__(self, index: int) -> dict[str, Any]: ...
    @overload
    def __getitem__(self, index: slice) -> "ResultTable": ...
    def __getitem__(self, index: int | slice) -> "dict[str, Any] | ResultTable":
        if isinstance(index, slice):
            return ResultTable(taken(self._columns, index))
        if isinstance(index, str):
            raise TypeError(f"a table is indexed by row: write table.column({index!r}) for a column")
        return next(iter(ResultTable(taken(self._columns, [index]))))

    def __iter__(self) -> Iterator[dict[str, Any]]:
        for start in range(0, len(self), _BLOCK):
            rows = zip(*map(self[start : start + _BLOCK].column, self._columns), strict=True)
            yield from (dict(zip(self._columns, row, strict=True)) for row in rows)

    def __eq__(self, other: object) -> bool:
        alike = isinstance(other, ResultTable) and self.columns == other.columns
        return alike and all(self.column(name) == other.column(name) for name in self.columns)  # type: ignore[attr-defined]

    def __repr__(self) -> str:
        return f"<ResultTable of {len(self)} rows: {', '.join(self._columns)}>"


def columns_in(table: ResultTable) -> Columns:
    return dict(table._columns)


def narrowed(table: ResultTable, names: Iterable[str]) -> ResultTable:
    return ResultTable({name: table._columns[name] for name in names})


def blank(size: int) -> Array:
    """A column of numbers that has none, such as those of a check that no element undergoes. It takes no memory."""
    return np.broadcast_to(np.nan, size)


def is_blank(column: Array | Coded) -> bool:
    return isinstance(column, np.ndarray) and column.strides == (0,) and column.dtype.kind == "f"


def taken(columns: Columns, rows: Any) -> Columns:
    return {name: values[rows] for name, values in columns.items()}


def table_of(names: Sequence[str], rows: Sequence[Sequence[Any]]) -> ResultTable:
    codes = np.arange(len(rows))
    return ResultTable({name: Coded(codes, objects(row[place] for row in rows)) for place, name in enumerate(names)})
