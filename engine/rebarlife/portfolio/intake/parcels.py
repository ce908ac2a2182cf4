"""Elements as read, in parcels of those that can share a batch."""

import pickle
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from attrs import frozen

from rebarlife.case.element_columns import ElementColumns
from rebarlife.case.model import Element, Structure
from rebarlife.rules.arrays import Array
from rebarlife.rules.batch import signature
from rebarlife.rules.coded import Coded, grouped


class InputElement(NamedTuple):
    """An element as read. `serial` orders the entries of a run as they were given."""

    structure: Structure
    element: Element
    file: str
    place: str
    serial: tuple[int, int]


@frozen
class Parcel:
    """Entries of one signature. They stay packed until they are assessed, in about 130 bytes each."""

    signature: Hashable
    size: int
    packed: bytes


def as_columns(entries: Sequence[InputElement]) -> ElementColumns:
    """With the further fields that a parcel has. `source` and `number` make the serial."""
    return ElementColumns.of([entry.element for entry in entries], [entry.structure for entry in entries]).beside(
        file=Coded.of(entry.file for entry in entries),
        place=Coded.of(entry.place for entry in entries),
        source=Coded.of(entry.serial[0] for entry in entries),
        number=Coded.of(entry.serial[1] for entry in entries),
        signature=Coded.of(signature(entry.element) for entry in entries),
    )


def entries_of(elements: ElementColumns) -> list[InputElement]:
    files, places, *serial = (elements.fields[name].tolist() for name in ("file", "place", "source", "number"))
    return list(map(InputElement, elements.structures(), elements.elements(), files, places, zip(*serial, strict=True)))


def by_signature(elements: ElementColumns, rows: Array) -> list[Array]:
    return grouped(rows, [elements.fields["signature"].distinct().codes])


def parcels_of(elements: ElementColumns, most: int) -> list[Parcel]:
    kinds, alike = elements.fields["signature"], by_signature(elements, np.arange(len(elements)))
    parts = (rows[start : start + most] for rows in alike for start in range(0, len(rows), most))
    return [Parcel(kinds.at(rows[0]), len(rows), pickle.dumps(elements.take(rows))) for rows in parts]


def opened(packed: Iterable[bytes]) -> ElementColumns:
    """The elements of some parcels."""
    return ElementColumns.joined(list(map(pickle.loads, packed)))


def unpacked(packed: bytes) -> list[InputElement]:
    """The elements of a parcel, one by one."""
    return entries_of(opened([packed]))
