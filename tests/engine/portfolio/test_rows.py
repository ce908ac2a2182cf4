"""A row of a portfolio says what `assess` says, and the order is the documented one."""

import datetime as dt

import pandas as pd
import pytest

import rebarlife
from cases import BOTTOM, ROOT, STRUCTURE, TOP, beam, case, corroding, seen
from rebarlife.case.load import load_cases
from rebarlife.portfolio.assessing import chunks

EXAMPLES = ROOT / "examples"


def order(*elements):
    return rebarlife.review(case(*elements)).elements.column("id")


def loaded(id, moment_knm):
    return beam(id=id, actions={"moment_knm": moment_knm, "shear_kn": 10, "at_peak": True})


def test_every_row_equals_the_result_of_assess(stock):
    cases = [*load_cases(stock)[:1], rebarlife.load_case(EXAMPLES / "girder-bridge.toml")]
    table = rebarlife.review([stock, cases[-1]], workers=1)
    rows = {(row["structure.id"], row["id"]): row for row in table.elements}
    verdicts = {row["structure.id"]: row["verdict"] for row in table.structures}
    for result in map(rebarlife.assess, cases):
        assert verdicts[result.structure.id] == result.verdict
        for element in result.elements:
            row, stage, forecast = rows[result.structure.id, element.id], element.preliminary, element.forecast
            expected = {name: getattr(element, name) for name in ("verdict", "action", "due", "load_rating")}
            expected |= {name: getattr(stage, name) for name in ("damage", "risk", "ceb_level", "corrosion_index")}
            expected |= {"end_of_life_year": forecast.end_of_life_year, "governing": forecast.governing}
            expected |= {"forecast_status": forecast.status, "interval_to_years": stage.interval_years[1]}
            for check in element.checks:
                sides = ("status", "demand", "resistance", "utilisation")
                expected |= {f"{check.id}.{side}": getattr(check, side) for side in sides}
            assert {name: row[name] for name in expected} == expected
            assert set(row["assumed"].split("; ")) == {entry.key for entry in element.assumptions}
            assert all(warning.text in row["warnings"] for warning in element.warnings)


def test_no_resistance_ranks_worst_and_the_unchecked_never_as_safe():
    gone = beam(id="gone", bars=[BOTTOM | {"section_loss_pct": 100}])
    anchored = beam(id="sound", bars=[BOTTOM | {"anchorage_mm": 2500}, TOP])
    elements = [anchored, loaded("partial", 220), seen(id="unseen"), loaded("over", 250), loaded("far over", 900), gone]
    review = rebarlife.review(case(*elements))
    assert review.elements.column("id") == ["gone", "far over", "over", "unseen", "partial", "sound"]
    assert review.elements.column("priority") == [*["fails"] * 3, "unchecked", "partly-checked", "routine"]
    worst, far_over = review.elements[:2]
    assert (worst["bending.resistance"], worst["bending.utilisation"], worst["utilisation"]) == (0, None, None)
    assert far_over["reason"] == "Fails in bending, at utilisation 4.03."  # 900 / 223.1
    assert review.structures[0]["utilisation"] is None


def test_ties_go_by_id_whatever_the_order_of_the_input():
    elements = [beam(id=name) for name in ("b", "C", "a")]
    assert order(*elements) == order(*elements[::-1]) == ["C", "a", "b"]


def test_the_earlier_due_date_goes_first_and_the_tallies_add_up():
    worn = seen(exposure="XC4", survey={"damage": "medium"})
    dates = {"A": "2026-01-01", "B": "2020-01-01"}
    review = rebarlife.review(case(worn, structure=STRUCTURE | {"id": id, "inspected": d}) for id, d in dates.items())
    first, second = review.elements
    assert review.structures.column("structure.id") == ["B", "A"]
    assert second["due"].year - first["due"].year == 6
    assert [(row["year"], row[first["action"]]) for row in review.interventions] == [
        (row["due"].year, 1) for row in (first, second)
    ]
    assert [(row["damage"], row[first["risk"]]) for row in review.risk if row[first["risk"]]] == [("medium", 2)]


def test_the_most_wanted_input_is_the_one_that_urgent_elements_lack():
    urgent = corroding(rate=0.1, id="urgent", survey={"damage": "medium"}, exposure="XC3", concrete=None)
    missing = rebarlife.review(case(urgent, *(beam(id=f"B{n}") for n in range(3)))).missing
    by_key = {row["key"]: row for row in missing}
    assert {"bending", "shear", "tension-chord"} <= set(missing[0]["checks"].split("; "))
    assert (missing[0]["key"], missing[0]["urgent_checks"], missing[0]["elements"]) == ("concrete.fck_mpa", 3, 1)
    assert by_key["bottom.anchorage_mm"]["elements"] == 4


def test_pandas_takes_a_table_in_one_line():
    elements = rebarlife.review(case(beam(), seen(id="P1"))).elements
    for frame in (pd.DataFrame(elements), elements.to_pandas()):
        assert tuple(frame.columns) == elements.columns
        assert frame["bending.resistance"].tolist() == pytest.approx([float("nan"), 223.1], abs=0.05, nan_ok=True)
        assert frame["rank"].dtype.kind == "i"
    assert elements[-1]["structure.inspected"] == dt.date(2026, 1, 1)
    with pytest.raises(IndexError):
        elements[2]


def test_sampled_figures_are_those_of_assess_in_any_chunks():
    both, options = case(corroding(), corroding(0.9, id="E2")), {"probability": True, "samples": 200, "seed": 4}
    together, apart = (rebarlife.review(both, chunk_size=size, workers=1, **options) for size in (2, 1))
    assert together.elements == apart.elements
    alone = rebarlife.assess(case(corroding()), **options).elements[0].forecast.probability
    row = next(row for row in together.elements if row["id"] == "E1")
    assert (row["life_p50_year"], row["annual_failure_probability"]) == (
        alone.life.p50_year,
        alone.annual[0].probability,
    )


def test_an_error_in_one_element_costs_no_other(monkeypatch):
    def brittle(outcome, entries, real=chunks.columns_of):
        assert "B2" not in entries.fields["id"].tolist(), "boom"
        return real(outcome, entries)

    monkeypatch.setattr(chunks, "columns_of", brittle)
    review = rebarlife.review(case(*(seen(id=f"B{n}") for n in range(5))))
    assert review.elements.column("id") == ["B0", "B1", "B3", "B4"]
    assert [(row["id"], "boom" in row["cause"]) for row in review.refused] == [("B2", True)]
