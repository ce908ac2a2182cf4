import numpy as np
import pytest

import rebarlife
from cases import BOTTOM, LINKS, assessed, column
from peer import outline, peer_moment_knm, peer_of, peer_section
from rebarlife_plugins.common.shapes import bar_rows
from rebarlife_plugins.ultimate.bending import minor_bending

SOUND_BARS = [BOTTOM | {"count": 3, "section_loss_pct": 0, "face": face} for face in ("bottom", "top")]


def bending(**changes):
    return assessed(column(**changes)).check("bending")


@pytest.mark.parametrize("axial", [0, 1000, 2500, 3000])
def test_the_interaction_diagram_agrees_with_structuralcodes(axial):
    check = bending(actions={"moment_knm": 10, "axial_kn": axial})
    assert check.resistance == pytest.approx(peer_moment_knm(peer_of(column()), axial), rel=0.01)


def test_a_section_wholly_in_compression_turns_about_three_sevenths_of_its_height():
    """EN 1992-1-1, Fig. 6.1, summed in thin strips. structuralcodes allows more strain here."""
    depth = np.arange(0.05, 400, 0.1)
    strain = 0.002 * (700 - np.array([*depth, 50, 350])) / (700 - 400 * 3 / 7)
    concrete = 20 * (1 - (1 - np.minimum(strain[:-2] / 0.002, 1)) ** 2) * 400 * 0.1
    forces = np.array([*concrete, *np.minimum(200_000 * strain[-2:], 500 / 1.15) * 3 * np.pi * 100])
    check = bending(actions={"moment_knm": 10, "axial_kn": forces.sum() / 1000})
    assert check.resistance == pytest.approx(forces @ (200 - np.array([*depth, 50, 350])) / 1e6, rel=0.001)


@pytest.mark.parametrize("axial", [0, 1500])
def test_a_circular_column_agrees_with_structuralcodes_at_its_worse_turn(axial):
    section = {"diameter_mm": 500, "cover_mm": 32}
    ring = [(200 * np.sin(a), 200 * np.cos(a) - 250, 20) for a in np.arange(8) * np.pi / 4]
    peer = peer_section(outline(section), ring, 30, 500)
    check = bending(
        section=section, bars=[BOTTOM | {"face": "ring", "count": 8}], actions={"moment_knm": 10, "axial_kn": axial}
    )
    assert check.resistance == pytest.approx(min(peer_moment_knm(peer, axial, a) for a in (0, np.pi / 8)), rel=0.01)


def test_bending_across_the_width_agrees_with_structuralcodes():
    (example,) = minor_bending.examples
    element = column(section={"width_mm": 500, "height_mm": 300}, bars=[bars | {"count": 2} for bars in SOUND_BARS])
    expected = peer_moment_knm(peer_of(element), 0, np.pi / 2)
    found = rebarlife.run_model(minor_bending.id, example.inputs).outputs["minor_resistance_knm"]
    assert found == pytest.approx(expected, rel=0.002)
    assert example.outputs["minor_resistance_knm"] == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize(("height", "eccentricity"), [(400, 20), (750, 25)])
def test_the_least_eccentricity_applies(height, eccentricity):
    section = {"width_mm": 1500, "height_mm": height, "cover_mm": 32}
    assert bending(section=section, actions={"moment_knm": 0, "axial_kn": 1000}).demand >= eccentricity


def test_a_uniaxial_moment_is_its_own_demand():
    assert bending().demand == pytest.approx(100)


def test_both_axes_combine_by_the_eurocode_exponent():
    major = peer_moment_knm(peer_of(column()), 1608)
    minor = peer_moment_knm(peer_of(column()), 1608, np.pi / 2)
    check = bending(actions={"moment_knm": 100, "minor_moment_knm": 80, "axial_kn": 1608})  # N / N_Rd = 0.4
    assert check.utilisation == pytest.approx(((100 / major) ** 1.25 + (80 / minor) ** 1.25) ** 0.8, rel=0.01)


def test_one_sided_damage_loses_cover_and_adds_eccentricity():
    check = bending(bars=SOUND_BARS, survey={"damage": "high", "spalling": ["top"]})
    assert check.demand == pytest.approx(100 + 1000 * 0.05)
    assert check.resistance < 0.9 * check.sound_resistance


def test_lost_links_let_the_compression_bars_buckle():
    def limit(lost, spacing):
        inputs = {"links_lost": lost, "link_spacing_mm": spacing, "bar_diameter_mm": 25, "diameter_loss_pct": 0}
        steel = {"fyd_mpa": 435, "ftd_mpa": 435, "es_corr_mpa": 200_000, "gamma_s": 1.15}
        return rebarlife.run_model("bar-buckling.rodriguez", inputs | steel).outputs["compression_limit_mpa"]

    assert (limit(0, 100), limit(1, 100)) == (435, 217.5)
    assert limit(2, 300) == pytest.approx(np.pi**2 * 200_000 * (6.25 / 900) ** 2 / 1.15)
    assert bending(links=LINKS | {"lost": 2}).resistance < bending().resistance


def test_buckling_needs_a_length_and_grows_with_it():
    assert assessed(column()).check("buckling").needs == ("section.effective_length_mm",)

    def buckling(length):
        section = {"width_mm": 600, "height_mm": 400, "cover_mm": 32, "effective_length_mm": length}
        return assessed(column(section=section)).check("buckling")

    assert buckling(2000).demand == pytest.approx(100 + 1000 * 2 / 400)  # stocky: the imperfection alone
    assert (buckling(5000).status, buckling(14_000).status) == ("pass", "fail")


def test_a_column_needs_its_axial_force():
    assert "actions.axial_kn" in bending(actions={"moment_knm": 100}).needs


@pytest.mark.parametrize("across", [False, True])
def test_the_rows_of_a_ring_hold_each_bar_at_its_depth(across):
    counts = np.arange(3.0, 15)
    rows = list(bar_rows("ring", counts, np.array(50.0), np.array(500.0), across))
    for place, count in enumerate(counts):
        found = sorted(depth[place] for depth, bars in rows for _ in range(int(bars[place])))
        angles = 2 * np.pi * (np.arange(count) + across / 2) / count
        assert found == pytest.approx(sorted(250 + 200 * np.cos(angles)))
