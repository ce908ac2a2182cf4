"""The timeline, the scenarios and the sampled forecast of ordinary members."""

from math import pi, sqrt

import pytest
from scipy import stats

import cases
import rebarlife
from cases import BOTTOM, TOP, assessed, beam, case, column, seen
from rebarlife.report.blocks import show
from rebarlife.report.forecast import forecast_blocks, reliability_fact
from rebarlife.report.values import values_of
from rebarlife.rules.batch import make_batches
from rebarlife.rules.blocks import Chart, Table
from rebarlife.rules.resolver import Resolver
from rebarlife.stages.forecast import Settings
from rebarlife.stages.forecast.summary import SUMMARY_COLUMNS, sampled_briefly, sampled_summary
from rebarlife.stages.forecast.words import alarm_lines, summary_lines

NOW = 2026
LOADS = {"permanent_moment_knm": 60, "variable_moment_knm": 50, "permanent_shear_kn": 30, "variable_shear_kn": 25}
LOADS |= {"at_peak": True}
BRITTLE_YEARS = 0.4 / (0.0116 * 0.6)
"""8 mm links lose 10 % of their diameter at 0.6 µA/cm²."""


def corroding(*history, damage="low", **changes):
    """With anchored bars, so that rust under split cover leaves no doubt about their bond."""
    element = cases.corroding(*history, **{"bars": [BOTTOM | {"anchorage_mm": 2500}, TOP]} | changes)
    return element | {"survey": element["survey"] | {"damage": damage}}


def events(element, **options):
    return {event.id: event for event in assessed(element, **options).forecast.timeline}


def test_the_timeline_has_what_is_past_and_what_is_to_come():
    found = events(corroding(concrete={"fck_mpa": 30, "fct_split_mpa": 3.0}))
    assert (found["corrosion-starts"].status, found["corrosion-starts"].year) == (
        "already",
        pytest.approx(2012, abs=0.02),
    )
    assert found["cover-cracks"].status == "already"
    assert found["ductility"].year == pytest.approx(2012 + BRITTLE_YEARS, abs=0.02)
    too_wide = events(corroding(damage="medium"))["corrosion-cracking"]
    assert (too_wide.status, too_wide.year) == ("already", None)


def test_the_crack_limit_follows_rodriguez():
    found = events(corroding(0.2, 2024, damage="negligible", concrete={"fck_mpa": 30, "fct_split_mpa": 3.0}))
    # The bottom bars crack first: 83.8 + 7.4 × 40 / 20 − 22.6 × 3 = 30.8 µm.
    assert found["cover-cracks"].year == pytest.approx(2024 + 30.8 / (11.6 * 0.2), abs=0.02)
    assert found["corrosion-cracking"].year == pytest.approx(2024 + (30.8 + 0.25 / 0.0125) / (11.6 * 0.2), abs=0.02)


def test_the_first_ultimate_event_is_the_end_of_life():
    forecast = assessed(corroding(2, actions=LOADS)).forecast
    first = next(event for event in forecast.timeline if event.kind == "ultimate")
    assert (first.id, first.year) == (forecast.governing, forecast.end_of_life_year)
    for curve in forecast.curves:
        rows = zip(forecast.curve_years, curve.demand, curve.resistance, strict=True)
        assert all(demand <= resistance for year, demand, resistance in rows if year < first.year)


@pytest.mark.parametrize("horizon", [0.5, 7.3, 500])
def test_any_horizon(horizon):
    forecast = assessed(corroding(actions=LOADS), horizon_years=horizon, probability=True, samples=200).forecast
    assert forecast.probability.annual[-1].year == pytest.approx(NOW + horizon, abs=0.01)
    assert all(event.year <= NOW + horizon for event in forecast.timeline if event.year)


def test_slowing_corrosion_stretches_what_is_left():
    measures = [
        {"name": "Quarter", "from": 2060, "rate_share": 0.25},
        {"name": "Stop", "from": 2030, "rate_share": 0},
        {"name": "Too late", "from": 2100, "rate_share": 0},
        {"name": "Backdated", "from": 2000, "rate_share": 0.5},
        {"name": "Weight limit", "from": 2026, "load_share": 0.5},
    ]
    forecast = assessed(corroding(what_if=measures, actions={"moment_knm": 50})).forecast
    quarter, stop, late, backdated, limit = forecast.what_if
    end = 2012 + BRITTLE_YEARS
    assert quarter.end_of_life_year == pytest.approx(2060 + 4 * (end - 2060), abs=0.02)
    assert stop.end_of_life_year is None
    assert (late.end_of_life_year, late.note) == (forecast.end_of_life_year, "It begins after the end of life.")
    assert backdated.end_of_life_year == pytest.approx(NOW + 2 * (end - NOW), abs=0.02)
    assert "characteristic loads" in limit.note


def test_a_load_limit_equals_the_smaller_load():
    heavy = LOADS | {"variable_moment_knm": 100}
    limit = [{"name": "Limit", "from": NOW, "load_share": 0.7}]
    limited = assessed(corroding(actions=heavy, what_if=limit)).forecast
    lighter = assessed(corroding(actions=LOADS | {"variable_moment_knm": 70, "variable_shear_kn": 17.5})).forecast
    assert limited.end_of_life_year == NOW < lighter.end_of_life_year
    assert limited.what_if[0].end_of_life_year == pytest.approx(lighter.end_of_life_year, abs=0.02)
    assert limited.what_if[0].governing == lighter.governing == "bending"


def test_mean_strengths_and_no_partial_factors():
    """With only the load left to chance, the beam fails when that passes the plastic moment of the mean steel."""
    strengths = {"fyk_mpa": 550, "fck_mpa": 38, "gamma_g": 1, "gamma_q": 1}
    fixed = {name: {"distribution": "constant", "mean": mean} for name, mean in strengths.items()}
    still = ("axis_mm", "bending_resistance_knm", "permanent_moment_knm", "measured_penetration_mm")
    still += ("design_bond_mpa",)
    fixed |= {name: {"distribution": "constant"} for name in still}
    element = corroding(
        0,
        bars=[BOTTOM | {"penetration_mm": 0.1, "anchorage_mm": 9000}],
        actions={"permanent_moment_knm": 60, "variable_moment_knm": 120, "at_peak": True},
        uncertain=fixed,
    )
    force = 4 * pi * 100 * 550 * (1 - 0.025 * 1.0)
    resistance = force * (450 - 0.416 * force / (0.8095 * 300 * 38)) / 1e6
    scale = 0.25 * sqrt(6) / pi
    load = stats.gumbel_r(1 - 0.57722 * scale, scale)
    beta = stats.norm.isf(load.sf((resistance - 60) / 120 * load.ppf(0.98)))
    assert assessed(element, probability=True).forecast.probability.annual[0].beta == pytest.approx(beta, abs=0.05)


@pytest.mark.parametrize(
    "actions", [{"moment_knm": 150}, {"permanent_moment_knm": 60, "variable_moment_knm": 50, "shear_kn": 90}, None]
)
def test_no_beta_without_characteristic_loads_throughout(actions):
    found = assessed(corroding(actions=actions), probability=True, samples=200).forecast.probability
    assert found.target is None
    assert {chance.beta for chance in (*found.annual, *found.cumulative)} == {None}
    assert "characteristic loads" in " ".join(found.warnings)


@pytest.mark.parametrize(("consequence", "beta"), [("minor", 3.1), ("significant", 3.7)])
def test_the_target_follows_the_consequence(consequence, beta):
    element = corroding(0.2, actions=LOADS, consequence=consequence, bars=[BOTTOM | {"anchorage_mm": 2500}])
    found = assessed(element, probability=True, samples=1000).forecast
    assert (found.probability.target.beta, found.probability.target.status) == (beta, "met")
    pairs = zip(found.probability.annual, found.probability.cumulative, strict=True)
    assert all(0 < year.probability <= period.probability for year, period in pairs if year.error)


def test_a_run_repeats_whatever_its_neighbours_and_a_seed_changes_it():
    one, other = corroding(actions=LOADS), column(id="C")

    def run(*elements, seed=0):
        return rebarlife.assess(case(*elements), probability=True, samples=300, seed=seed)

    alone = run(one)
    found = alone.elements[0].forecast.probability
    assert run(other, one).element("E1").forecast.probability == found
    assert run(one, seed=1).elements[0].forecast.probability != found
    resolver = Resolver(alone.registry, *make_batches(alone.case.elements, alone.registry))
    row = sampled_summary(*sampled_briefly(resolver, ["T-1"], alone.case.elements, Settings(samples=300)))
    assert tuple(row) == SUMMARY_COLUMNS
    assert (row["annual_beta"], row["life_p50_year"]) == (found.annual[0].beta, found.life.p50_year)


def test_observations_that_cannot_be_used_say_so():
    measured = [{"date": 2030, "quantity": "section_loss_pct", "value": 5, "face": "side"}]
    forecast = assessed(corroding(measurements=measured, findings=[{"date": 2030, "state": "cracked"}])).forecast
    assert "The measurements are not used" in forecast.warnings[0]
    assert "not asked for" in forecast.warnings[1]
    with pytest.raises(rebarlife.CaseError, match="before construction"):
        assessed(corroding(findings=[{"date": 1950, "state": "cracked"}]))


def test_a_saved_forecast_opens_whole_and_fills_the_report(tmp_path):
    more = {
        "what_if": [{"name": "<b>", "from": 2030, "rate_share": 0.5}],
        "findings": [{"date": 2030, "state": "cracked"}],
    }
    elements = corroding(actions=LOADS, **more), corroding(9, id="E2"), seen(id="E3"), beam(id="E4")
    result = rebarlife.assess(case(*elements), probability=True, samples=300)
    (tmp_path / "result.json").write_text(result.to_json(), encoding="utf-8")
    saved = rebarlife.load_result(tmp_path / "result.json")
    assert saved == result
    blocks = [forecast_blocks(element, saved) for element in saved.elements]
    assert all(show(each) for each in blocks)
    assert sum(isinstance(block, Chart) for block in blocks[0]) == 4
    tables = " ".join(str(block.rows) for block in blocks[0] if isinstance(block, Table))
    assert "Grandić's yield strength" in tables
    assert "β for one year" in " ".join(summary_lines(saved.elements[0].forecast))
    assert "β" not in " ".join(summary_lines(saved.elements[1].forecast))


def test_a_sound_element_gets_one_paragraph_and_a_bare_one_says_what_it_needs():
    result = rebarlife.assess(case(beam(), seen(id="E2")))
    assert "section.width_mm" in result.element("E2").forecast.needs
    (sound,), (bare,) = (forecast_blocks(element, result) for element in result.elements)
    assert "within 100 years" in sound.text
    assert "needs" in bare.text


@pytest.mark.parametrize("bad", [{"horizon_years": 0}, {"horizon_years": 501}, {"samples": 99}, {"seed": -1}])
def test_senseless_settings_are_refused(bad):
    with pytest.raises(ValueError, match="give"):
        Settings(**bad)


def test_a_design_action_never_gives_beta():
    with pytest.raises(rebarlife.CaseError, match="no reliability index"):
        assessed(corroding(values={"target_beta": 3.3}))
    loads = LOADS | {"permanent_axial_kn": 600, "variable_axial_kn": 300, "minor_moment_knm": 30}
    assert assessed(column(actions=loads), probability=True, samples=200).forecast.probability.target is None


def test_a_missed_target_is_told_plainly_and_brings_the_inspection_forward():
    """Each of these beams passes by design values. The stricter the target, the further it falls short."""
    sound = {"actions": LOADS | {"variable_moment_knm": 85}, "bars": [BOTTOM | {"anchorage_mm": 2500}]}
    targets = {"bad": 5.7, "worse": 6, "good": 3.1}
    elements = (beam(id=name, values={"target_beta": beta}, **sound) for name, beta in targets.items())
    bad, worse, good = rebarlife.assess(case(*elements), probability=True, samples=1000).elements
    assert (worse.verdict, worse.action, worse.actions[0].cause) == ("pass", "reassess", "reliability")
    assert worse.actions[0].within_years == 1 < good.actions[0].within_years
    assert alarm_lines(worse.forecast)[0].startswith("WARNING: Less safe today than the target allows")
    assert alarm_lines(good.forecast) == []
    fact = reliability_fact([good, bad, worse], 60)
    assert fact.startswith("worse: Less safe today")
    assert "Also short of it: bad." in fact


def test_a_portfolio_heeds_a_missed_target_too():
    element = beam(actions=LOADS | {"variable_moment_knm": 85}, values={"target_beta": 6})
    (row,) = rebarlife.review(case(element), probability=True, samples=1000, workers=1).elements
    assert (row["target_status"], row["cause"], row["within_years"]) == ("not-met", "reliability", 1)


def test_brittle_steel_ends_the_sampled_life_but_does_not_lower_beta():
    """The links turn brittle in 2012 + 0.4 / (0.0116 × 1.6) = 2033.6, and neither strength is a third used."""
    light = {"permanent_moment_knm": 20, "variable_moment_knm": 10, "permanent_shear_kn": 10, "variable_shear_kn": 5}
    found = assessed(corroding(1.6, actions=light), probability=True, samples=1000).forecast.probability
    brittle = next(event for event in found.events if event.id == "ductility")
    assert brittle.today.probability > 0.05
    assert found.annual[0].beta > 3.7
    assert found.life.p50_year == pytest.approx(brittle.years.p50_year, abs=1)
    assert found.governing_today["ductility"] == 0


@pytest.mark.parametrize(
    ("observed", "borne_out"),
    [
        # The 20 mm bars have lost 0.0116 × 0.05 × 18 = 0.01 mm by 2030, which is 0.2 % and cracks nothing.
        ({"measurements": [{"date": 2030, "quantity": "section_loss_pct", "value": 0.5}]}, True),
        ({"measurements": [{"date": 2027, "quantity": "section_loss_pct", "value": 30}]}, False),
        ({"measurements": [{"date": 2030, "quantity": "corrosion_rate_ua_cm2", "value": 2}]}, False),
        ({"findings": [{"date": 2030, "state": "corroding"}, {"date": 2030, "state": "not-cracked"}]}, True),
        ({"findings": [{"date": 2030, "state": "cracked"}]}, False),
    ],
)
def test_observations_are_held_against_the_design_calculation(observed, borne_out):
    element = corroding(0.05, damage="negligible", **observed)
    registry, loaded = rebarlife.load_registry(), rebarlife.load_case(case(element))
    assert values_of(loaded.elements[0], registry).get("observations_borne_out") is borne_out
