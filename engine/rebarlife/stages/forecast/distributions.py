"""Turning standard normal draws into the values of a distribution."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.special import betaincinv, log_ndtr, ndtr, ndtri, ndtri_exp

from rebarlife.rules.arrays import Array, ratio
from rebarlife.rules.uncertainty import Distribution

Map = Callable[[Any], Any]
_GRID = np.linspace(-8, 8, 1601)
_FRACTILE_ROUNDS = 25
_FEW_SHAPES = 16


def value_at(scatter: Distribution, own: Any, u: Any, fractile: float | None = None, positive: bool = False) -> Any:
    """The value that is as likely as `u`, for a quantity whose own value is `own`.

    A negative value, such as a hogging moment, scatters as its size does. With `positive`, a normal or
    Gumbel distribution is cut off at zero.
    """
    mean = own if scatter.mean is None else scatter.mean
    if scatter.distribution == "constant":
        return mean + 0 * u
    low = (0.0 if positive else -np.inf) if scatter.min is None else scatter.min
    high = np.inf if scatter.max is None else scatter.max
    if scatter.distribution == "uniform":
        return low + (high - low) * ndtr(u)
    sign = np.where((mean < 0) & (scatter.min is None) & (scatter.max is None), -1.0, 1.0)
    mean = size = sign * mean
    with np.errstate(all="ignore"):
        if fractile is not None and scatter.mean is None:
            for _ in range(1 if scatter.sd is None else _FRACTILE_ROUNDS):
                mean = mean * ratio(size, _drawn(scatter, mean, ndtri(fractile), low, high), 1)
        return sign * _drawn(scatter, mean, u, low, high)


def greatest_of(u: Array, years: Any) -> Array:
    """The draw for the greatest of so many independent yearly values."""
    return np.asarray(ndtri_exp(log_ndtr(u) / years))


def _drawn(scatter: Distribution, mean: Any, u: Any, low: float, high: float) -> Any:
    sd = np.abs(mean) * scatter.cov if scatter.sd is None else scatter.sd
    if scatter.distribution == "beta":
        return low + (high - low) * _beta((mean - low) / (high - low), sd / (high - low), u)
    to_value, to_draw = _FAMILIES[scatter.distribution](mean, sd)
    if high < np.inf or low > (0 if scatter.distribution == "lognormal" else -np.inf):
        u = _truncated(u, to_draw(low), to_draw(high))
    return np.where((sd > 0) & np.isfinite(mean), np.clip(to_value(u), low, high), mean)


def _normal(mean: Any, sd: Any) -> tuple[Map, Map]:
    return lambda u: mean + sd * u, lambda x: (x - mean) / sd


def _lognormal(mean: Any, sd: Any) -> tuple[Map, Map]:
    spread = np.sqrt(np.log1p(ratio(sd, mean, 0) ** 2))
    median = mean * np.exp(-(spread**2) / 2)
    return lambda u: median * np.exp(spread * u), lambda x: np.log(max(x, 0) / median) / spread


def _gumbel(mean: Any, sd: Any) -> tuple[Map, Map]:
    scale = sd * np.sqrt(6) / np.pi
    mode = mean - np.euler_gamma * scale
    return lambda u: mode - scale * np.log(-log_ndtr(u)), lambda x: ndtri_exp(-np.exp((mode - x) / scale))


_FAMILIES = {"normal": _normal, "lognormal": _lognormal, "gumbel": _gumbel}


def _truncated(u: Any, low: Any, high: Any) -> Any:
    """The same quantile of a standard normal cut to `low..high`, worked from the nearer tail."""
    if np.all(uncut := (low < -9) & (high > 9)):
        return u
    below = ndtr(low) * ndtr(-u) + ndtr(high) * ndtr(u)
    above = ndtr(-low) * ndtr(-u) + ndtr(-high) * ndtr(u)
    return np.where(uncut, u, np.where(below < above, 1, -1) * ndtri(np.minimum(below, above)))


def _beta(mean: Any, sd: Any, u: Any) -> Any:
    """On 0..1, and straight between the points of `_GRID`. A scatter wider than the limits allow is narrowed to fit."""
    mean = np.clip(mean, 1e-9, 1 - 1e-9)
    weight = np.clip(ratio(mean * (1 - mean), np.square(sd)) - 1, 1e-3, 1e9)
    a, b = mean * weight, (1 - mean) * weight
    place = (np.clip(u, _GRID[0], _GRID[-1]) - _GRID[0]) / (_GRID[1] - _GRID[0])
    point = np.minimum(place.astype(int), len(_GRID) - 2)
    shapes, which = np.unique(a + 1j * b, return_inverse=True)
    if len(shapes) <= _FEW_SHAPES:
        tables = np.array([_beta_table(shape.real, shape.imag) for shape in shapes.tolist()])
        low, high = (tables[which.reshape(np.shape(a)), each] for each in (point, point + 1))
    else:
        low, high = (betaincinv(a, b, ndtr(_GRID[each])) for each in (point, point + 1))
    return low + (place - point) * (high - low)


@lru_cache(maxsize=64)
def _beta_table(a: float, b: float) -> Array:
    """Inverting the beta function for every sample would cost more than the models do."""
    return np.asarray(betaincinv(a, b, ndtr(_GRID)))
