"""The section to scale, with its corroded bars and the cover that the checks leave out."""

from collections.abc import Iterator

import numpy as np

from rebarlife.plugin import Array, Block, Drawing, ElementValues, Outline, Table, face_of
from rebarlife_plugins.common import shapes

_TURN = np.linspace(0, 2 * np.pi, 72, endpoint=False)


def steel_groups(element: ElementValues) -> list[str]:
    """The bar groups, and the links if there are any."""
    return [*element.groups, *(["links"] if element.get("link_legs") else [])]


def bar_table(element: ElementValues) -> list[Block]:
    names = ("corrosion_rate_ua_cm2", "penetration_mm", "mean_loss_pct", "bar_area_mm2", "residual_area_mm2")
    rows = [
        [group, _bars(element, group), *(_marked(element, f"{group}.{name}") for name in names)]
        for group in steel_groups(element)
        if element.get(f"{group}.mean_loss_pct") is not None and element.get(f"{group}.bar_count") != 0
    ]
    header = ("Bars", "As built", "Corrosion rate (µA/cm²)", "Penetration (mm)", "Mean loss of section (%)")
    place = element.get("position_mm")
    caption = "The bars, at worst." if place is None else f"The bars at {place / 1000:.1f} m, at worst."
    caption += " The residual area is that at the deepest pit." if element.get("corrosion_type") == "pitting" else ""
    return (
        [Table(caption, (*header, "One bar, sound (mm²)", "One bar, residual (mm²)"), rows)]
        if any(row[4] for row in rows)
        else []
    )


def _marked(element: ElementValues, key: str) -> float | str | None:
    value = element.get(key)
    return f"{value:.3g} (assumed)" if element.is_assumed(key) else value


def _bars(element: ElementValues, group: str) -> str:
    size = f"φ{element.get(f'{group}.bar_diameter_mm'):g}"
    if group != "links":
        count = element.get(f"{group}.bar_count")
        if count and count % 1:
            return f"{size} at {element.get(f'{group}.bar_spacing_mm'):.0f}"
        return f"{count:g} {size}" if count else size
    return f"{size} at {spacing:g}" if (spacing := element.get("link_spacing_mm")) else size


def cross_section(element: ElementValues) -> list[Block]:
    """x is measured from the centre line, and y up from the bottom face."""
    width, height = element.get("overall_width_mm"), element.get("overall_height_mm")
    if width is None or height is None:
        return []
    lost = [element.get(f"lost_{face}_mm") or 0.0 for face in ("top", "bottom", "side")]
    outlines = [Outline(*_concrete(element, 0, 0, 0), "lost")] if any(lost) else []
    outlines += [Outline(*_concrete(element, *lost), "concrete"), *_links(element, width, height)]
    beside = max(width, element.get("flange_width_mm") or 0) / 2 * 1.06
    labels = []
    for group in element.groups:
        centres = list(_centres(element, group, width, height))
        outlines += [outline for x, y in centres for outline in _bar(element, group, x, y)]
        if centres:
            labels.append((beside, float(np.mean([y for _, y in centres])), f"{group}: {_bars(element, group)}"))
    round_one = element.get("section_diameter_mm") is not None
    size = f"Diameter {width:g} mm" if round_one else f"{width:g} × {height:g} mm"
    if flange := element.get("flange_width_mm"):
        size += f", flange {flange:g} × {element.get('flange_depth_mm'):g} mm"
    return [Drawing(f"{size}, to scale. Bars are spaced evenly, and drawn at their residual area.", outlines, labels)]


def _concrete(element: ElementValues, top: float, bottom: float, side: float) -> tuple[Array, Array]:
    """The outline of the concrete that is left with so much lost from each face."""
    width, height = element.get("overall_width_mm"), element.get("overall_height_mm")
    if element.get("section_diameter_mm") is not None:
        return _circle(0, height / 2, height / 2 - side, _TURN)
    flange = element.get("flange_width_mm"), element.get("flange_depth_mm")
    edges = shapes.flanged(np.array(width - 2 * side), *flange, np.array(top), np.array(height - bottom))
    half = np.repeat(np.cumsum([0, *(edge.widening for edge in edges)]), 2)[2:-2] / 2
    levels = height - np.repeat([edge.depth for edge in edges], 2)[1:-1]
    return np.append(half, -half[::-1]), np.append(levels, levels[::-1])


def _links(element: ElementValues, width: float, height: float) -> list[Outline]:
    cover, diameter = element.get("cover_mm"), element.get("links.bar_diameter_mm")
    if not (cover and diameter and element.get("link_legs")) or element.get("base_type") == "slab":
        return []
    inset = cover + diameter / 2
    if element.get("section_diameter_mm") is not None:
        return [Outline(*_circle(0, height / 2, height / 2 - inset, _TURN), "none")]
    half = width / 2 - inset
    return [Outline([-half, half, half, -half], [inset, inset, height - inset, height - inset], "none")]


def _centres(element: ElementValues, group: str, width: float, height: float) -> Iterator[tuple[float, float]]:
    """Where the checks take the bars to be."""
    count, axis, face = element.get(f"{group}.bar_count"), element.get(f"{group}.axis_mm"), face_of(group)
    if count is None or axis is None or element.get(f"{group}.bar_diameter_mm") is None:
        return
    count = round(count)  # Bars given by their spacing need not be a whole number.
    if face == "ring":
        for angle in 2 * np.pi * np.arange(count) / count:
            yield (width / 2 - axis) * np.sin(angle), height / 2 - (height / 2 - axis) * np.cos(angle)
    else:
        rows = shapes.bar_rows(face, np.array(count), np.array(axis), np.array(height))
        columns = list(shapes.bar_rows(face, np.array(count), np.array(axis), np.array(width), across=True))
        yield from [(float(x) - width / 2, height - float(depth)) for depth, _ in rows for x, _ in columns][:count]


def _bar(element: ElementValues, group: str, x: float, y: float) -> Iterator[Outline]:
    radius, residual = element.get(f"{group}.bar_diameter_mm") / 2, element.get(f"{group}.residual_area_mm2")
    left = radius if residual is None else np.sqrt(residual / np.pi)
    if left < 0.999 * radius:
        yield Outline(*_circle(x, y, radius, _TURN[::6]), "rust")
    if left > 0:
        yield Outline(*_circle(x, y, left, _TURN[::6]), "steel")


def _circle(x: float, y: float, radius: float, angles: Array) -> tuple[Array, Array]:
    return x + radius * np.cos(angles), y + radius * np.sin(angles)
