"""The speed and memory of the forecast, and its rare probabilities against plain sampling.

python benchmarks/forecast.py            the chloride curve and one beam
python benchmarks/forecast.py memory     that beam at a million samples (minutes)
python benchmarks/forecast.py accuracy   importance sampling against a million plain samples (a minute)
"""

import resource
import sys
import time
import tomllib
from functools import partial
from pathlib import Path

import numpy as np
from scipy.special import erfc

import rebarlife
from rebarlife.rules.arrays import SAMPLE, YEAR, shaped
from rebarlife.rules.batch import make_batches
from rebarlife.rules.resolver import Resolver
from rebarlife.stages.detailed import checks_for
from rebarlife.stages.forecast import Settings, forecasts_of
from rebarlife.stages.forecast.draws import Draws
from rebarlife.stages.forecast.inputs import spaces_of
from rebarlife.stages.forecast.limits import USE, answers, followed, state
from rebarlife.stages.outcome import assess_elements

EXAMPLE = Path(__file__).parents[1] / "examples" / "forecast.toml"
REGISTRY = rebarlife.load_registry()


def least_time(work, repeats=5):
    """The least CPU time of some runs, and the result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def example(*without, **changes):
    document = tomllib.loads(EXAMPLE.read_text(encoding="utf-8"))
    element = {key: value for key, value in document["elements"][0].items() if key not in without}
    return rebarlife.load_case(document | {"elements": [element | changes]}, registry=REGISTRY)


def resolver_of(case):
    return Resolver(REGISTRY, make_batches(case.elements, REGISTRY)[0])


def chloride_curve(count=100_000):
    rng, ages = np.random.default_rng(0), np.arange(1.0, 101)
    cover, surface = rng.normal(50, 6, count), rng.lognormal(1.0, 0.3, count)
    diffusivity, ageing = rng.lognormal(1.5, 0.25, count), rng.beta(4.1, 9.5, count)
    critical = 0.2 + 1.8 * rng.beta(5.3, 18.6, count)
    drawn = {"initiation_cover_mm": cover, "surface_chloride_pct_cement": surface}
    drawn |= {"diffusivity_um2_s": diffusivity, "ageing_exponent": ageing}
    case = example()
    resolver = resolver_of(case).with_values({"diffusivity_age_years": 0.0767, "convection_zone_mm": 8.9})
    resolver = resolver.with_values({"year": shaped(case.structure.built + ages, YEAR)})

    def bare():
        lengths = (2 * np.sqrt(31.5576 * diffusivity * (0.0767 / age) ** ageing * age) for age in ages)
        return [np.mean(surface * erfc((cover - 8.9) / length) > critical) for length in lengths]

    def product():
        """Years and samples lie on their own axes, a block of samples at a time."""
        over = np.zeros(len(ages))
        for block in (slice(start, start + 2000) for start in range(0, count, 2000)):
            samples = resolver.with_values({name: shaped(values[block], SAMPLE) for name, values in drawn.items()})
            over += (samples.data("bottom.chloride_at_bar_pct_cement")[0, 0] > critical[block]).sum(axis=1)
        return over / count

    (loop, expected), (ours, found) = least_time(bare), least_time(product)
    np.testing.assert_allclose(found, expected, atol=2 / count)
    print(f"Chloride curve, 100 years x {count:,} samples: {ours:.3f} s; bare numpy loop {loop:.3f} s")
    print(f"  ratio {ours / loop:.2f}")
    ingress = {"surface_chloride_pct_cement": 2.5, "diffusivity_um2_s": 4.6, "diffusivity_age_years": 0.0767}
    unlisted = ("bars", "concrete", "actions", "measurements", "what_if", "uncertain")
    element = example(*unlisted, survey={"damage": "negligible"}, values=ingress)
    whole, _ = least_time(partial(rebarlife.assess, element, probability=True, samples=count, registry=REGISTRY), 2)
    print(f"  a whole assessment that draws as many samples and dates the start of corrosion in each: {whole:.2f} s")


def one_beam():
    case = example()
    outcome = next(assess_elements(case.elements, REGISTRY))
    plain, _ = least_time(partial(forecasts_of, outcome, followed(outcome.resolver), Settings()))
    print(f"Timeline, curves and two what-if measures of one beam: {plain:.3f} s")
    seconds, result = least_time(partial(rebarlife.assess, case, probability=True, registry=REGISTRY), 3)
    found = result.elements[0].forecast.probability
    print(f"Whole assessment of it with {found.samples:,} samples: {seconds:.2f} s")


def memory(count=1_000_000):
    seconds, _ = least_time(partial(rebarlife.assess, example(), probability=True, samples=count), 1)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"One beam at {count:,} samples: {seconds:.0f} s, peak {peak:.0f} MB")


def accuracy(count=1_000_000, chunk=20_000):
    loads = {"span_mm": 6000, "support": "simple", "permanent_kn_m": 14, "variable_kn_m": 15}
    case = example("measurements", "what_if", actions=loads)
    annual = rebarlife.assess(case, probability=True).elements[0].forecast.probability.annual
    resolver, rng = resolver_of(case), np.random.default_rng(0)
    checks = checks_for(resolver, "ultimate")
    [space] = spaces_of(resolver, [case.elements[0].uncertain], lambda shared, *_: answers(shared, checks))
    for chance in (annual[0], annual[4], annual[6]):
        draws = (Draws.of(space, rng.standard_normal((chunk, len(space.labels)))) for _ in range(count // chunk))
        failed = sum((each.at(partial(state, checks), chance.year)[..., USE] > 1).any(axis=1).sum() for each in draws)
        print(
            f"Annual probability of failure in {int(chance.year)}: {chance.probability:.2e} ± {chance.error:.1e}; "
            f"{count:,} plain samples give {failed / count:.2e} ± {failed**0.5 / count:.1e}"
        )


if __name__ == "__main__":
    for part in {"memory": [memory], "accuracy": [accuracy]}.get("".join(sys.argv[1:]), [chloride_curve, one_beam]):
        part()
