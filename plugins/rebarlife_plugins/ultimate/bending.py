"""Bending resistance under an axial force."""

from collections.abc import Callable

import numpy as np

from rebarlife.plugin import (
    NONE_GIVEN,
    Array,
    Example,
    Groups,
    Note,
    OptionalGroups,
    face_of,
    model,
    need,
    ratio,
)
from rebarlife_plugins.common.sources import EN_1992, MECHANICS
from rebarlife_plugins.ultimate.bending_formula import FORMULA
from rebarlife_plugins.ultimate.cross_section import Bars, CrossSection, Failure, weakest
from rebarlife_plugins.ultimate.needed_bars import NEEDS_BRITTLE_BARS
from rebarlife_plugins.ultimate.tie import SOUND_BEAM


def _resistance(across: bool) -> Callable[..., tuple[Array, ...]]:
    """The model for bending over the height of the section, or `across` its width."""

    def resistance(
        overall_width_mm: Array,
        overall_height_mm: Array,
        centroid_mm: Array,
        lost_top_mm: Array,
        lost_bottom_mm: Array,
        lost_side_mm: Array,
        fck_mpa: Array,
        fcd_mpa: Array,
        axial_kn: Array,
        hogging: Array,
        bar_count: Groups,
        axis_mm: Groups,
        steel_area_mm2: Groups,
        es_corr_mpa: Groups,
        fyd_mpa: Groups,
        ftd_mpa: Groups,
        eud_pct: Groups,
        compression_limit_mpa: Groups,
        usable_force_kn: Groups,
        anchorage_mm: OptionalGroups = NONE_GIVEN,
        lapped: OptionalGroups = NONE_GIVEN,
        flange_width_mm: Array | None = None,
        flange_depth_mm: Array | None = None,
        section_diameter_mm: Array | None = None,
        least_axial_kn: Array | None = None,
    ) -> tuple[Array, ...]:
        width, height = overall_width_mm, overall_height_mm
        nothing_left = (2 * lost_side_mm >= width) | (lost_top_mm + lost_bottom_mm >= height)
        need(nothing_left, "cover_mm", why="The lost cover leaves no concrete.")

        def bars(group: str) -> Bars:
            by_bond = ratio(1000 * usable_force_kn[group], steel_area_mm2[group])
            spliced = False if (flag := lapped[group]) is None else flag
            pressed = np.minimum(compression_limit_mpa[group], np.where(spliced, by_bond, np.inf))
            steel = es_corr_mpa[group], fyd_mpa[group], ftd_mpa[group], eud_pct[group] / 100, by_bond, pressed
            return Bars(group, bar_count[group], axis_mm[group], steel_area_mm2[group], steel)

        lost, flange = (lost_top_mm, lost_bottom_mm, lost_side_mm), (flange_width_mm, flange_depth_mm)
        circular, groups = section_diameter_mm is not None, [bars(group) for group in bar_count]
        section = CrossSection(width, height, centroid_mm, lost, flange, circular, fck_mpa, fcd_mpa, groups)
        forces = (axial_kn,) if least_axial_kn is None else (axial_kn, least_axial_kn)
        found, reverse = _both_ways(section, forces, hogging, across)
        if across:
            return np.maximum(found.moment, 0), found.neutral_axis, found.edge_strain
        return np.maximum(found.moment, 0), np.where(axial_kn == 0, np.inf, reverse.moment), *found[1:]

    return resistance


def _both_ways(
    section: CrossSection, axial_forces: tuple[Array, ...], hogging: Array, across: bool
) -> tuple[Failure, Failure]:
    """The failure in the direction of the moment, and against it, under the worse of the axial forces."""

    def solve(flipped: Array, turned: bool) -> Failure:
        return weakest(*(section.failure(force, flipped, turned) for force in axial_forces))

    if section.circular:
        # How the ring is turned is not known: a bar, or a gap, may lie at either extreme.
        turns = [(False, False), (True, False), (False, True)]
        if [face_of(group.name) for group in section.groups] == ["ring"]:
            del turns[1]  # Upside down, a lone ring is the same as one of the other two.
        found = weakest(*(solve(np.array(flipped), turned) for flipped, turned in turns))
        return found, found
    found = solve(np.array(False) if across else hogging, turned=across)
    return found, solve(~hogging, turned=False) if axial_forces[0].any() and not across else found


def _unanchored(anchorage_mm: OptionalGroups, hogging: Array) -> Array:
    absent = {face_of(group) for group, length in anchorage_mm.items() if length is None}
    return np.where(hogging, bool(absent & {"top", "ring"}), bool(absent & {"bottom", "ring"}))


bending = model(
    "bending.strain-compatibility",
    title="Bending resistance by strain compatibility",
    outputs=(
        *("bending_resistance_knm", "reverse_resistance_knm", "neutral_axis_mm", "bending_mode", "edge_strain_pct"),
        *("concrete_force_kn", "concrete_arm_mm", "group_stresses_mpa", "group_forces_kn", "group_moments_knm"),
    ),
    formula=FORMULA,
    source=EN_1992,
    equation="6.1",
    own="The limit from bond, and going on after a group breaks.",
    notes=[
        Note(
            "No anchorage length is given, so bending assumes that the bars are anchored while their cover is whole.",
            _unanchored,
        )
    ],
    examples=[Example(SOUND_BEAM, {"bending_resistance_knm": 223.1}, "structuralcodes", 0.001)],
)(_resistance(across=False))

minor_bending = model(
    "minor-bending.strain-compatibility",
    title="Bending resistance across the width",
    outputs=("minor_resistance_knm", "minor_neutral_axis_mm", "minor_edge_strain_pct"),
    formula="x_n,z = the depth from the side at which the forces balance N_Ed, found as for bending over the height\n"
    "ε_c,z = the strain at that side as the section fails, with n bars of A_s and f_yd spread across b\n"
    "M_Rd,z = the moment of those forces about the middle, at x_n,z and ε_c,z",
    source=EN_1992,
    equation="6.1",
    own="Top and bottom bars are spread evenly, the outer ones as far from the sides as from their face.",
    role="default",
    types="column",
    examples=[
        Example(
            SOUND_BEAM | {"width_mm": 500, "height_mm": 300, "bottom.bar_count": 2, "top.bar_diameter_mm": 20},
            {"minor_resistance_knm": 116.4},
            "structuralcodes",
        )
    ],
)(_resistance(across=True))


@model(
    "round-minor-bending.as-over-the-height",
    title="Bending resistance of a circular section about its other axis",
    outputs="minor_resistance_knm",
    formula="M_Rd,z = M_Rd,est",
    source=MECHANICS,
    role="preferred",
    types="column",
    reads={"bending_resistance_knm": "estimate:bending_resistance_knm"},
    examples=[
        Example({"section_diameter_mm": 400, "bending_resistance_knm": 150}, {"minor_resistance_knm": 150}, "symmetry")
    ],
)
def round_minor_bending(section_diameter_mm: Array, bending_resistance_knm: Array) -> Array:
    return bending_resistance_knm


@model(
    "bending-demand.as-given",
    title="Moment to be carried",
    outputs="bending_demand_knm",
    formula="M = |M_Ed|\n"
    "with M_Rd,rev, M_Rd,rev < −|M_Ed|: M = beyond any resistance, as the axial force needs a greater moment",
    source=MECHANICS,
    role="default",
    types=("beam", "slab"),
    notes=[
        Note(
            "Bending across the width is checked for columns only.",
            lambda stated_minor_knm: stated_minor_knm is not None and stated_minor_knm != 0,
            out_of_range=True,
        ),
        NEEDS_BRITTLE_BARS,
    ],
    reads={"stated_minor_knm": "given:minor_moment_knm"},
    examples=[Example({"moment_knm": -150}, {"bending_demand_knm": 150}, "definition")],
)
def beam_demand(
    moment_knm: Array,
    reverse_resistance_knm: Array | None = None,
    stated_minor_knm: Array | None = None,
    needs_brittle_bars: Array | None = None,
) -> Array:
    moment = np.abs(moment_knm)
    if reverse_resistance_knm is None:
        return moment
    return np.where(np.isfinite(reverse_resistance_knm) & (-moment > reverse_resistance_knm), np.inf, moment)
