"""The depth of the neutral axis at which the forces in a section balance, by a bracketed secant."""

import numpy as np

from rebarlife.plugin import Array
from rebarlife_plugins.ultimate.stresses import Sections, row_sum, unbalanced

MOST_ITERATIONS = 90
_BLOCK = 17 / 21
"""The mean stress of the parabola-rectangle block as it crushes, as a share of f_cd."""


def balance(s: Sections, tolerance: Array, far: Array) -> Array:
    """Between `-far` and `far`. Each section follows its own path, whatever is solved beside it."""
    now, slope = _first_guess(s)
    low, high = -far, far
    found, columns = now.copy(), np.arange(len(now))
    before = error_before = now
    for iteration in range(MOST_ITERATIONS):
        error = unbalanced(s, now)
        going = ~(np.abs(error) <= tolerance)
        if not (left := np.count_nonzero(going)):
            break
        if left < 0.6 * len(now) and len(now) > 400:
            found[columns], rest = now, going.nonzero()[0]
            s, columns, going = s.take(rest), columns[rest], going[rest]
            state = (now, error, before, error_before, low, high, tolerance, slope)
            now, error, before, error_before, low, high, tolerance, slope = (each[rest] for each in state)
        short = error < 0
        low, high = np.where(short, now, low), np.where(short, high, now)
        step = error / slope if iteration == 0 else error * (now - before) / (error - error_before)
        before, error_before, now = now, error, np.where(going, now - step, now)
        trusted = (now > low) & (now < high) if iteration < 10 or iteration % 2 else False
        if len(lost := (going > trusted).nonzero()[0]):
            now[lost] = _between(low[lost], high[lost], s.edge[-1, lost])
    found[columns] = now
    return found


def _first_guess(s: Sections) -> tuple[Array, Array]:
    """A depth for a crushing rectangle, and how fast the force rises there.

    The bars of the lower half are at their limit. Those of the upper half are elastic, which makes a quadratic.
    """
    height = s.edge[-1]
    block, lower = _BLOCK * s.fcd * np.maximum(s.widening[0], s.concrete_area / height), s.depth > height / 2
    stiffness = s.area * s.modulus * s.crushing_strain * ~lower
    held = np.minimum(s.most_compression, s.yield_stress)
    pull = s.axial + row_sum(s.area * np.minimum(s.most_tension, s.yield_stress) * lower)
    excess, moment = pull - row_sum(stiffness), row_sum(stiffness * s.depth)
    elastic = (excess + np.sqrt(np.maximum(excess**2 + 4 * block * moment, 0))) / (2 * block)
    pressed, drawn = (
        row_sum(s.area * held * ~lower),
        row_sum(s.area * np.minimum(s.most_tension, s.yield_stress) * ~lower),
    )
    x = np.minimum(np.maximum(elastic, (pull - pressed) / block), (pull + drawn) / block)
    slope = block + (x == elastic) * moment / np.maximum(x, 1e-9) ** 2
    # Where a bar breaks first, the parabola takes up more of the block, which is then deeper.
    soft = s.peak_strain / (3 * s.end_strain)
    deeper = np.maximum.reduce((_BLOCK * x + soft * s.depth) / (1 + soft))
    x, slope = np.maximum(x, deeper), np.where(deeper > x, slope / _BLOCK, slope)
    return np.minimum(np.maximum(x, 0.001 * height), height), slope


def _between(low: Array, high: Array, height: Array) -> Array:
    """The middle, on a scale that draws distant depths in."""
    middle = (low / (height + np.abs(low)) + high / (height + np.abs(high))) / 2
    return np.asarray(height * middle / (1 - np.abs(middle)))
