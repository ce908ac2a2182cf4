"""Draws against scipy's own distributions, and what a case may say of them."""

from math import pi, sqrt

import numpy as np
import pytest
from scipy import stats

import rebarlife
from cases import assessed, beam, case, corroding
from rebarlife.rules.uncertainty import Distribution
from rebarlife.stages.forecast.distributions import greatest_of, value_at

U = np.linspace(-5, 5, 41)
GUMBEL_SCALE = 2 * sqrt(6) / pi
LOG_SD = sqrt(np.log(1.04))


@pytest.mark.parametrize(
    ("scatter", "peer"),
    [
        ({"distribution": "normal", "sd": 2}, stats.norm(10, 2)),
        ({"distribution": "normal", "sd": 2, "min": 7, "max": 16}, stats.truncnorm(-1.5, 3, 10, 2)),
        ({"distribution": "normal", "mean": 4, "cov": 0.5}, stats.norm(4, 2)),
        ({"distribution": "lognormal", "cov": 0.2}, stats.lognorm(LOG_SD, scale=10 / sqrt(1.04))),
        ({"distribution": "gumbel", "sd": 2}, stats.gumbel_r(10 - np.euler_gamma * GUMBEL_SCALE, GUMBEL_SCALE)),
        ({"distribution": "uniform", "min": 3, "max": 8}, stats.uniform(3, 5)),
        ({"distribution": "beta", "sd": 5, "min": 0, "max": 25}, stats.beta(2, 3, 0, 25)),
    ],
)
@pytest.mark.parametrize("own", [np.array(10.0), np.full(U.shape, 10.0)])
def test_fractiles_agree_with_scipy(scatter, peer, own):
    assert value_at(Distribution(**scatter), own, U) == pytest.approx(peer.ppf(stats.norm.cdf(U)), rel=1e-3)


@pytest.mark.parametrize("spread", [{"cov": 0.15}, {"sd": 5}])
@pytest.mark.parametrize(("family", "fractile"), [("lognormal", 0.05), ("normal", 0.05), ("gumbel", 0.98)])
def test_a_characteristic_value_stays_at_its_fractile(family, fractile, spread):
    drawn = value_at(Distribution(distribution=family, **spread), np.array(30.0), stats.norm.ppf(fractile), fractile)
    assert drawn == pytest.approx(30)


def test_a_hogging_moment_scatters_as_its_size_and_zero_stays_zero():
    scatter = Distribution(distribution="gumbel", cov=0.25)
    assert value_at(scatter, np.array(-80.0), U, 0.98) == pytest.approx(-value_at(scatter, np.array(80.0), U, 0.98))
    assert not value_at(scatter, np.array(0.0), U, 0.98).any()


def test_a_size_is_never_drawn_negative():
    drawn = value_at(Distribution(distribution="normal", sd=10), np.array(10.0), U, positive=True)
    assert drawn == pytest.approx(stats.truncnorm(-1, np.inf, 10, 10).ppf(stats.norm.cdf(U)), abs=1e-6)


def test_the_greatest_of_fifty_years():
    assert stats.norm.cdf(greatest_of(U, 50)) ** 50 == pytest.approx(stats.norm.cdf(U))


@pytest.mark.parametrize(
    ("key", "scatter", "cause"),
    [
        ("concrete.fck_mpa", {"distribution": "lognormal", "cov": 15}, "per cent"),
        ("concrete.fck_mpa", {"distribution": "lognormal"}, "sd and cov"),
        ("concrete.fck_mpa", {"distribution": "lognormel", "cov": 0.1}, "lognormal"),
        ("concrete.fck_mpa", {"distribution": "beta", "sd": 2}, "limits"),
        ("concrete.fck_mpa", {"distribution": "beta", "mean": 30, "sd": 20, "min": 20, "max": 40}, "too wide"),
        ("concrete.fck_mpa", {"distribution": "uniform", "mean": 30, "min": 20, "max": 50}, "midway"),
        ("survey.corrosion_start", {"distribution": "normal", "cov": 0.1}, "sd in years"),
        ("exposure", {"distribution": "normal", "sd": 1}, "number"),
    ],
)
def test_a_faulty_distribution_is_refused(key, scatter, cause):
    with pytest.raises(rebarlife.CaseError, match=cause):
        rebarlife.load_case(case(corroding(uncertain={key: scatter})))


def test_a_distribution_that_does_nothing_or_stops_time_is_warned_of():
    scatter = {"distribution": "lognormal", "mean": 0.2, "cov": 0.1}
    element = beam(uncertain={"penetration_mm": scatter, "actions.variable_kn_m": scatter})
    warnings = " ".join(assessed(element, probability=True, samples=100).forecast.probability.warnings)
    assert "variable_kn_m has no effect" in warnings
    assert "penetration_mm stops it changing with time" in warnings


@pytest.mark.parametrize("family", [{"distribution": "beta", "max": 25}, {"distribution": "normal"}])
def test_a_draw_does_not_depend_on_those_beside_it(family):
    scatter, own, u = Distribution(sd=1, min=0, **family), np.linspace(2, 20, 41), 2.4 * U[::-1]
    alone = [value_at(scatter, own[n : n + 1], u[n : n + 1]).item() for n in range(len(u))]
    assert value_at(scatter, own, u).tolist() == alone
