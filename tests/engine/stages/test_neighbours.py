"""No digit of an element's result depends on what else is assessed with it."""

import runpy

import pytest
from attrs import evolve

import rebarlife
from cases import ROOT
from rebarlife.case.load import load_cases
from rebarlife.stages.forecast.summary import SUMMARY_COLUMNS, sampled_summary


@pytest.fixture(scope="module")
def stock(tmp_path_factory):
    path = tmp_path_factory.mktemp("stock") / "stock.csv"
    runpy.run_path(str(ROOT / "validation" / "stock.py"))["write_csv"](path, 150, seed=7)
    return path


def test_a_whole_result_is_that_of_the_element_alone(stock):
    cases = load_cases(stock)
    beams = [element for case in cases for element in case.elements if element.type == "beam"][:24]
    case = evolve(cases[0], elements=tuple(evolve(element, id=str(n)) for n, element in enumerate(beams)))
    together = rebarlife.assess(case).elements
    for number in range(0, len(beams), 8):
        alone = rebarlife.assess(evolve(case, elements=case.elements[number : number + 1]))
        assert alone.elements[0] == together[number]


def test_a_sampled_row_among_others_has_the_figures_of_the_whole_forecast_alone(stock):
    cases = load_cases(stock)
    beams = [element for case in cases for element in case.elements if element.groups == ("bottom", "top")][:16]
    case = evolve(cases[0], elements=tuple(evolve(element, id=str(n)) for n, element in enumerate(beams)))
    options = {"probability": True, "samples": 2000}
    rows = {row["id"]: row for row in rebarlife.review(case, workers=1, **options).elements}
    for element in case.elements:
        alone = rebarlife.assess(evolve(case, elements=(element,)), **options).elements[0]
        assert {name: rows[alone.id][name] for name in SUMMARY_COLUMNS} == sampled_summary(alone.forecast.probability)
        assert (rows[alone.id]["action"], rows[alone.id]["due"]) == (alone.action, alone.due)
    # The row spares itself some work in each of these.
    assert {None, "not-met"} < {row["target_status"] for row in rows.values()}
    assert {row["life_p05_year"] is None for row in rows.values()} == {True, False}
