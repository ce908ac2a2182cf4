"""Where to draw samples so that rare failures are seen: importance sampling about design points."""

from collections import defaultdict
from collections.abc import Generator, Hashable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from attrs import frozen
from scipy.special import log_ndtr, logsumexp, softmax

from rebarlife.rules.arrays import Array
from rebarlife.rules.declarations import Check
from rebarlife.stages.forecast.draws import CHUNK, Draws
from rebarlife.stages.forecast.inputs import Space
from rebarlife.stages.forecast.limits import USE, state
from rebarlife.stages.forecast.observations import Observations, log_likelihood
from rebarlife.stages.trials import side_by_side

PLAIN_SHARE = 0.4
"""Of the samples, those drawn from the distributions as they are. No weight can exceed its inverse."""
COMMON = 0.05
"""Failures as likely as this need no help."""
# Each aim: the share of the horizon, whether the load is that of the whole period, and its part of the effort.
_AIMS = np.array(
    [(0, 0, 3), (0.03, 0, 1), (0.08, 0, 1), (0.2, 0, 1), (0.45, 0, 1), (1, 0, 1), (0.1, 1, 0.5), (0.5, 1, 0.5)]
)
_SCOUTS, _SCOUT_SPREAD, _SCOUT_STARTS = 400, 2.5, 2
_ROUNDS, _PROBE, _LONGEST_STEP, _FARTHEST, _NEAR = 8, 0.15, 4.0, 16.0, 0.05
_FEWEST_ROUNDS, _SETTLED = 5, 0.1
"""The search ends early once a round brings the nearest failure of no date nearer by so much."""
_LEAST_PART = 0.01


@frozen(eq=False)
class Proposal:
    """A mixture of unit normals. The first of `centres` is the origin."""

    centres: Array
    shares: Array

    def draw(self, rng: np.random.Generator, count: int) -> tuple[Array, Array]:
        """Draws, and the logarithm of the weight that makes each count as the true distributions would have it."""
        u = rng.standard_normal((count, self.centres.shape[1]))
        if len(self.shares) == 1:
            return u, np.zeros(count)
        u += self.centres[rng.choice(len(self.shares), count, p=self.shares)]
        gain = np.einsum("nd,kd->nk", u, self.centres) - np.square(self.centres).sum(axis=1) / 2
        return u, -logsumexp(gain + np.log(self.shares), axis=1)


class Subject(NamedTuple):
    """An element whose `checks` may fail within `years`, given its observations. `rng` is its own."""

    space: Space
    checks: Sequence[Check]
    observations: tuple[Observations, ...]
    years: Array
    rng: np.random.Generator

    @property
    def aims(self) -> Array:
        return np.asarray(_AIMS[bool(self.space.yearly) | (_AIMS[:, 1] == 0)])


class _Seen(NamedTuple):
    """For draws by aim: each check's margin, positive if it holds, and the misfit in standard deviations."""

    margin: Array
    misfit: Array


def proposals_for(subjects: Sequence[Subject]) -> list[Proposal]:
    """For each element, centres on the likeliest ways in which each check fails, at several dates."""
    searches = {n: _search(subject) for n, subject in enumerate(subjects) if subject.checks and subject.space.labels}
    found = dict(side_by_side(searches, partial(_looks, subjects)))
    return [found.get(n) or _about([], [], len(subject.space.labels)) for n, subject in enumerate(subjects)]


def _looks(subjects: Sequence[Subject], asked: Mapping[int, Array]) -> Iterator[tuple[int, _Seen]]:
    """What each element's draws show. As many share a run as can."""
    runs: dict[Hashable, list[dict[int, Array]]] = defaultdict(lambda: [{}])
    for number, u in asked.items():
        alike = runs[subjects[number].space.resolver, subjects[number].observations]
        if alike[-1] and sum(each[..., 0].size for each in (u, *alike[-1].values())) > CHUNK:
            alike.append({})
        alike[-1][number] = u
    for run in (run for alike in runs.values() for run in alike):
        yield from zip(run, _look([subjects[number] for number in run], list(run.values())), strict=True)


def _look(subjects: Sequence[Subject], points: Sequence[Array]) -> Iterator[_Seen]:
    years, periods = [], []
    for subject, u in zip(subjects, points, strict=True):
        aims, count = subject.aims, u[0, ..., 0].size
        ahead = aims[:, 0] * (subject.years[-1] - subject.years[0])
        years.append((subject.years[0] + ahead).repeat(count))
        periods.append(np.maximum(ahead * aims[:, 1], 1).repeat(count))
    checks = list(dict.fromkeys(check for subject in subjects for check in subject.checks))
    spaces, flat = [subject.space for subject in subjects], [u.reshape(-1, u.shape[-1]) for u in points]
    draws = Draws.together(spaces, flat, np.concatenate(years), np.concatenate(periods))
    use = draws.now(partial(state, checks))[..., USE]
    margin = -np.log(use.clip(1e-9, 1e3))
    misfit = np.sqrt(np.maximum(-2 * log_likelihood(draws, subjects[0].observations), 0))
    for subject, u, end in zip(subjects, points, np.cumsum([len(own) for own in flat]), strict=True):
        rows, shape = slice(end - u[..., 0].size, end), (*u.shape[:-1], -1)
        own = margin[rows, [checks.index(check) for check in subject.checks]]
        yield _Seen(own.reshape(shape), misfit[rows].reshape(shape))


def _search(subject: Subject) -> Generator[Array, _Seen, Proposal]:
    """One element's search. It yields draws by aim, and is sent what they show."""
    starts = yield from _starts(subject)
    nearest, least = yield from _nearest_failures(starts, len(subject.checks))
    centres, shares = [], []
    for effort, points, distances in zip(subject.aims[:, 2], nearest, least, strict=True):
        log_chance = log_ndtr(-distances)
        if -np.inf < log_chance.max() < np.log(COMMON):
            part = softmax(log_chance / 2)
            centres.append(points[part > _LEAST_PART])
            shares.append(effort * part[part > _LEAST_PART])
    return _about(centres, shares, starts.shape[-1])


def _about(centres: Sequence[Array], efforts: Sequence[Array], size: int) -> Proposal:
    origin = np.zeros((1, size))
    if not centres:
        return Proposal(origin, np.ones(1))
    aimed = np.concatenate(efforts)
    return Proposal(np.concatenate([origin, *centres]), np.append(PLAIN_SHARE, (1 - PLAIN_SHARE) * aimed / aimed.sum()))


def _starts(subject: Subject) -> Generator[Array, _Seen, Array]:
    """For each check the origin, and the nearest failures among widely scattered draws.

    A check can fail in more than one way, and corrosion that has not begun at the origin shows no slope there.
    """
    dates, size = len(subject.aims), len(subject.space.labels)
    scouts = _SCOUT_SPREAD * subject.rng.standard_normal((dates, _SCOUTS, size)).clip(-3, 3)
    margin, misfit = yield scouts
    merit = np.where(margin < 0, np.hypot(_length(scouts), misfit), 1e9 + margin)
    best = np.argsort(merit, axis=1, kind="stable")[:, :_SCOUT_STARTS].reshape(dates, -1, 1)
    return np.concatenate([np.zeros((dates, len(subject.checks), size)), np.take_along_axis(scouts, best, 1)], axis=1)


def _nearest_failures(u: Array, checks: int) -> Generator[Array, _Seen, tuple[Array, Array]]:
    """From each start, the nearest failing draw that was seen, and its distance: infinite if there was none."""
    own_check = (np.arange(u.shape[1]) % checks)[None, :, None, None]
    probes = np.vstack([np.zeros(u.shape[-1]), _PROBE * np.eye(u.shape[-1])])
    nearest, least = np.zeros(u.shape), np.full((*u.shape[:2], 1), np.inf)
    for done in range(1, _ROUNDS + 1):
        margins, misfits = yield u[:, :, None] + probes
        margin, slope = _tangent(np.take_along_axis(margins, own_check, axis=3))
        misfit, misfit_slope = _tangent(misfits)
        distance = np.hypot(_length(u), misfit)
        better = (margin < _NEAR) & (distance < least)
        settled = np.isfinite(least).any(axis=1) & (
            least.min(axis=1) < np.where(better, distance, least).min(axis=1) + _SETTLED
        )
        nearest, least = np.where(better, u, nearest), np.where(better, distance, least)
        if done >= _FEWEST_ROUNDS and settled.all():
            break
        on_the_flat = np.where(margin < 0, 0.8 * u, (u + nearest) / 2)
        u = np.where(_length(slope) > 1e-6, _step(u, margin, slope, misfit, misfit_slope), on_the_flat)
    return nearest, least[..., 0]


def _step(u: Array, margin: Array, slope: Array, misfit: Array, misfit_slope: Array) -> Array:
    """Hasofer and Lind's step to the nearest point of the tangent plane, with the misfit as one more distance."""
    give = misfit_slope / (1 + _dot(misfit_slope, misfit_slope))
    likeliest = -give * (misfit - _dot(misfit_slope, u))
    direction = slope - give * _dot(misfit_slope, slope)
    steep = np.sqrt(np.maximum(_dot(slope, direction), 1e-18))
    reach = (margin / steep).clip(-_LONGEST_STEP, _LONGEST_STEP) + _dot(slope, likeliest - u) / steep
    # A negative reach means that the likeliest draw itself fails.
    return (likeliest - reach.clip(0, _FARTHEST) * direction / steep).clip(-_FARTHEST, _FARTHEST)


def _tangent(probed: Array) -> tuple[Array, Array]:
    """The value and the slope, from the values at a point and at its probes."""
    return probed[..., 0, :], (probed[..., 1:, 0] - probed[..., 0, :]) / _PROBE


def _dot(a: Array, b: Array) -> Array:
    return np.asarray((a * b).sum(axis=-1, keepdims=True))


def _length(u: Array) -> Array:
    return np.sqrt(_dot(u, u))
