"""A trial that follows a planned route gives what a fresh walk gives, however the change turns the way."""

import inspect
import random
from types import SimpleNamespace

import numpy as np
import pytest

from rebarlife.plugin import OWN, Quantity, model, need
from rebarlife.rules.arrays import shaped
from rebarlife.rules.batch import make_batches
from rebarlife.rules.registry import Plugin, Registry
from rebarlife.rules.resolver import Resolver
from rebarlife.rules.rows import mask_of
from rebarlife.rules.values import Missing

NAMES = [f"q{number}" for number in range(9)]
STATED = ["x", "extra", "then_year"]
QUANTITIES = (
    *(Quantity(name, name, keys=f"toy.{name}") for name in (*STATED, *NAMES[1::2])),
    *(Quantity(name, name, keys=f"toy.{name}", assumed=1.0) for name in NAMES[::2]),
    Quantity("late", "late", kind="flag"),
)


def declared(id, **more):
    return model(id, title="", formula="", source=OWN, outputs=id.partition(".")[0], **more)


def resolver_of(models, rows):
    registry = Registry([Plugin("toy", "toy", "", (*QUANTITIES, *models))])
    assert not registry.defects
    elements = [SimpleNamespace(type="beam", groups=(), values=row, models={}) for row in rows]
    return Resolver(registry, *make_batches(elements, registry, mixed=True))


def invented_model(rng, place, role):
    """It may decline, leave its range, find no number, read another date or serve late years only, by its inputs."""
    first, second, third = (rng.choice(["year", "year", "x", "extra", *NAMES[:place], *NAMES[:place]]) for _ in "abc")
    limit, trouble = rng.uniform(0, 9), rng.choice(["none"] * 6 + ["need"] * 3 + ["nan"])

    def function(a, b, c=None):
        value = (a + 2 * b + (place if c is None else 3 * c)) % 9
        need(trouble == "need" and value > limit, "extra")
        return np.where((value > limit + 5) & (trouble == "nan"), np.nan, value)

    reads = {"a": first, "b": f"{second}@then_year" if second in NAMES and rng.random() < 0.2 else second, "c": third}
    when = {"late": True} if role == "preferred" and rng.random() < 0.4 else {}
    valid = {"a": (0, 8)} if rng.random() < 0.3 else {}
    return declared(f"{NAMES[place]}.{role}", role=role, reads=reads, when=when, valid=valid)(function)


def unresolved_trial(resolver):
    """The same elements, as a trial that has no route to follow."""
    return resolver.picked(np.arange(resolver.batch.size)).variants(resolver.batch.size, {})


def answers(resolver, names):
    found = {}
    for name in names:
        column, size = resolver.column(name), resolver.batch.size
        lacks = [isinstance(answer := column.of(row), Missing) and 1 + bool(answer.problems) for row in range(size)]
        values = np.broadcast_to(column.filled(-1.0).ravel(), size).tolist()
        found[name] = values, lacks, mask_of(column.outside, size).tolist()
    return found


@pytest.mark.parametrize("seed", range(60))
def test_a_trial_has_the_answers_of_a_fresh_resolver(seed):
    rng = random.Random(seed)
    roles = [(place, role) for place in range(len(NAMES)) for role in ("preferred", "default") if rng.random() < 0.8]
    models = [declared("late.by-year")(lambda year: year > 5), *(invented_model(rng, *each) for each in roles)]
    shares = dict(zip(STATED, (0.9, 0.6, 0.8), strict=True)) | dict.fromkeys(NAMES, 0.08) | {"inspected_year": 1}
    rows = [
        {name: float(rng.randrange(9)) for name, share in shares.items() if rng.random() < share}
        for _ in range(rng.choice([1, 2, 5, 20]))
    ]
    base = unresolved_trial(resolver_of(models, rows))
    for _ in range(6):
        answers(base, rng.sample(NAMES, 3))
        trial = base
        for _ in range(rng.choice([1, 1, 2])):
            size = rng.choice([1, 4, 12])
            trial = trial.picked(np.array(rng.choices(range(trial.batch.size), k=size)))
            for key in rng.sample(["year", "year", "year", *STATED, *NAMES[:3]], rng.choice([1, 1, 2])):
                some = rng.choice([None, None, rng.randrange(1, 2**size)])
                trial = trial.with_values({key: shaped([float(rng.randrange(9)) for _ in range(size)])}, some)
            names = rng.sample(NAMES, 5)
            assert answers(trial, names) == answers(unresolved_trial(Resolver(base.registry, trial.batch)), names)


def test_a_trial_calls_the_models_that_the_change_reaches_in_a_row_without_walking():
    calls = []

    def counted(id, name):
        def function(value):
            calls.append((id, len(inspect.stack(0))))
            return value + 1

        return declared(id, reads={"value": name})(function)

    chain = [counted("q0.fixed", "x"), counted("q1.first", "year"), counted("q2.next", "q1"), counted("q3.last", "q2")]
    base = resolver_of(chain, [{"x": 1.0, "inspected_year": 0.0}] * 2)
    answers(base, ["q3", "q0"])
    calls.clear()
    trial = base.trials(np.array([1, 0, 1]), "year", np.array([10.0, 20.0, 30.0]))
    assert [values for values, _, _ in answers(trial, ["q3", "q0"]).values()] == [[13, 23, 33], [2, 2, 2]]
    assert [id for id, _ in calls] == ["q1.first", "q2.next", "q3.last"]
    assert len({depth for _, depth in calls}) == 1


def test_a_model_that_raises_in_a_late_trial_still_answers_the_earlier_ones():
    """A search tries more years at once in a small batch, so its date would else rest on the size of the batch."""

    @declared("q1.fussy")
    def fussy(year):
        if (year > 2060).any():
            raise ValueError("too late")
        return year

    resolver = resolver_of([fussy], [{"year": 2026.0}, {"year": 2027.0}])
    assert resolver.column("q1").present == resolver.everyone
    years = np.random.default_rng(3).uniform(2026, 2126, 40)
    found = resolver.trials(np.arange(40) % 2, "year", years).column("q1")
    np.testing.assert_array_equal(found.filled(-1).ravel(), np.where(years > 2060, -1, years))
