"""A section as edges of concrete and depths of bars, seen from its top or from one side."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rebarlife.plugin import Array

CIRCLE_STRIPS = 24


def circle_area(diameter: Array) -> Array:
    return np.pi * diameter**2 / 4


class Edge(NamedTuple):
    """At `depth` the concrete becomes wider by `widening`; the last edge takes it back to nothing."""

    depth: Array
    widening: Array


def flanged(
    width: Array, flange_width: Array | None, flange_depth: Array | None, top: Array, bottom: Array
) -> list[Edge]:
    """A rectangle or T between the depths `top` and `bottom`."""
    if flange_width is None or flange_depth is None:
        return [Edge(top, width), Edge(bottom, -width)]
    underside = np.clip(flange_depth, top, bottom)
    return [Edge(top, flange_width), Edge(underside, width - flange_width), Edge(bottom, -width)]


def circular(centre: Array, radius: Array) -> list[Edge]:
    """A circle as strips of exact area, thinnest at the edges."""
    angles = np.linspace(0, np.pi, CIRCLE_STRIPS + 1)
    widths = np.diff(angles - np.sin(2 * angles) / 2) / np.diff(-np.cos(angles))
    widenings = np.diff(widths, prepend=0, append=0)
    return [Edge(centre - radius * np.cos(a), radius * w) for a, w in zip(angles, widenings, strict=True)]


def upside_down(edges: list[Edge], height: Array, where: Array) -> list[Edge]:
    """The section seen from its bottom `where` that holds."""
    return [
        Edge(
            np.where(where, height - mirror.depth, edge.depth),
            np.where(where, -mirror.widening, edge.widening),
        )
        for edge, mirror in zip(edges, reversed(edges), strict=True)
    ]


def bar_rows(
    face: str, count: Array, axis: Array, height: Array, across: bool = False
) -> Iterator[tuple[Array, Array]]:
    """The depth of each row of a group's bars, and how many bars it holds.

    Seen `across` the width, `height` is the width. A ring is then turned by half a pitch.
    """
    if face == "ring":
        for number, there in _places(np.floor((count - across) / 2) + 1):
            half_pitches = 2 * number + across
            bars = np.where((half_pitches == 0) | (half_pitches == count), 1, 2)
            yield height / 2 + (height / 2 - axis) * np.cos(np.pi * half_pitches / count), there * bars
    elif face == "side" and across:
        yield from ((axis, count / 2), (height - axis, count / 2))
    elif face == "side":
        rows = np.ceil(count / 2)
        for number, there in _places(rows):
            yield axis + (height - 2 * axis) * (number + 1) / (rows + 1), there * count / rows
    elif across:
        corner = np.minimum(axis, height / 2)
        for number, there in _places(count):
            share = np.where(count > 1, number / np.maximum(count - 1, 1), 0.5)
            yield corner + (height - 2 * corner) * share, there
    else:
        yield (height - axis if face == "bottom" else axis), count


def _places(count: Array) -> Iterator[tuple[Array, Array]]:
    """Numbers 0 to count - 1, and 1 for each. Sections with fewer repeat a place, with 0."""
    for number in range(int(np.max(count))):
        yield number % count, 1.0 * (number < count)
