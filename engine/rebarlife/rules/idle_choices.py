"""Models that a case chose and that nothing used, each with the reason."""

from collections.abc import Iterable, Iterator

from rebarlife.rules.model import Model
from rebarlife.rules.record import Caution
from rebarlife.rules.resolver import Resolver, key_of
from rebarlife.rules.values import Answer, Missing, Step, steps_behind


def idle_choices(resolver: Resolver, row: int, answers: Iterable[Answer]) -> Iterator[Caution]:
    """A warning for each chosen model that none of `answers` rests on, for the element or for any of its bars."""
    if not resolver.batch.models:
        return
    steps = steps_behind(answers, row)
    for topic, source in resolver.batch.models.items():
        model = resolver.registry.models[f"{topic}.{source}"]
        groups = (resolver.batch.groups or ("",)) if resolver.per_group(model) else ("",)
        used = {step.group for step in steps if step.model is model}
        if used.isdisjoint(groups):
            where = " of the main bars" if used else ""
            why = _reason(resolver.only([row]), model, groups[0], steps)
            yield Caution(f"The chosen model {model.id} reaches no check{where}: {why}.", model.id)


def _reason(resolver: Resolver, model: Model, group: str, steps: list[Step]) -> str:
    registry, batch = resolver.registry, resolver.batch
    if not registry.for_type([model], batch.type):
        return f"it is for a {' or '.join(model.types)}, not for a {batch.type}"
    outputs = [registry.quantities[name] for name in model.outputs]
    if stated := [q for q in outputs if not batch.values.keys().isdisjoint((q.name, key_of(group, q.name)))]:
        return f"the case states {stated[0].case_key(group)}, which goes before any model"
    if isinstance(run := resolver.run(model, group), Missing):
        return "; ".join(run.problems) or f"it needs {', '.join(run.needs) or 'inputs that this element lacks'}"
    in_use = {step.model.topic: step.model for step in steps}
    for other in registry.for_type(registry.models.values(), batch.type):
        rival = in_use.get(other.topic)
        if rival and _reads(other, model) and not _reads(rival, model) and other.topic != model.topic:
            choice = f'{other.topic} = "{other.id.partition(".")[2]}"'
            return f"{rival.id} is in use, and does not read the {outputs[0].label}. With {choice} it would count"
    return f"no check that could be made here reads the {outputs[0].label}"


def _reads(reader: Model, maker: Model) -> bool:
    return any(item.quantity in maker.outputs and item.group is None for item in reader.inputs)
