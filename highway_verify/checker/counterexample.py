"""Re-check a saved counterexample in exact arithmetic, trusting nothing that it says."""

from collections.abc import Sequence
from fractions import Fraction

from . import random_sums, replay
from .bounds import enclosures_on
from .errors import Rejected, Undecided, Unreadable
from .fields import approximately, brief, check_format, number, record, sequence, shown, string
from .instances import Instance, Model, parse_instance, parse_model, parse_prices, profit
from .plans import Node, parse_plan
from .released_plans import RELEASED
from .setting import Distribution, Setting

KIND = "counterexample"


def check_counterexample(data: object) -> str:
    """What the file shows, in a sentence or two. Raises `Rejected`, `Unreadable` or `Undecided`."""
    check_format(data)
    fields = record(
        data,
        "the counterexample",
        ("format", "kind", "instance", "better_prices", "expected_profit", "bound", "algorithm"),
        ("model", "discount_bound", "reading", "outcomes", "plan"),
    )
    if fields["kind"] != KIND:
        raise Unreadable(f"the file's kind is {brief(fields['kind'])}, not {KIND!r}")
    instance = parse_instance(fields["instance"])
    model = parse_model(fields, instance)
    better_prices = parse_prices(fields["better_prices"], "'better_prices'", instance)
    expected = number(fields["expected_profit"], "'expected_profit'")
    bound = " ".join(string(fields["bound"], "'bound'").split())
    name = string(fields["algorithm"], "'algorithm'")
    reading = None if fields.get("reading") is None else string(fields["reading"], "'reading'")
    listed = None if fields.get("outcomes") is None else _listed(fields["outcomes"], instance)
    plan = None if fields.get("plan") is None else parse_plan(fields["plan"])
    released = RELEASED.get(name, {}).get(reading)
    if not (name + (reading or "")).isprintable() or not (name in RELEASED or plan or ":" in name):
        raise Unreadable(f"the algorithm {brief(name)} is neither built in nor FILE:FUNCTION")
    has_readings = len(RELEASED.get(name, ())) > 1
    if name in RELEASED and not released and not (plan and has_readings):
        raise Unreadable(f"{name} has no reading {brief(reading)}")
    if released and plan not in (None, released):
        raise Rejected(f"the plan in the file is not that of {name}")
    if has_readings:
        name += f" (reading {reading or next(filter(None, RELEASED[name]))})"

    better = profit(instance, better_prices, model)
    comparison = _broken_bound(bound, instance, better, expected)
    if plan := released or plan:
        actual = _replayed(name, plan, instance, model, listed)
    elif listed is not None:
        actual = _mean_profit(instance, listed, model)
    else:
        raise Undecided(
            f"{name} is not built in and the file has neither its plan nor its outcomes, so its "
            "expected profit cannot be checked"
        )
    if actual != expected:
        raise Rejected(f"the expected profit is {shown(actual)}, not {shown(expected)}")

    finding = (
        f"in the {model.name} model, {name} earns {shown(expected)} in expectation and the "
        f"better prices earn {shown(better)}{comparison}."
    )
    if released:
        return f"The counterexample holds: {finding}"
    if plan:
        return (
            f"The counterexample holds for the plan in the file: {finding} The checker replayed "
            "that plan in full, and has not checked that it is the plan of the code of that name."
        )
    return (
        f"The counterexample holds for the listed outcomes: {finding} The checker does not run "
        "your code, so it has not checked that these are its outcomes."
    )


def _listed(value: object, instance: Instance) -> Distribution:
    outcomes: Distribution = {}
    for position, entry in enumerate(sequence(value, "'outcomes'"), 1):
        place = f"outcome {position}"
        fields = record(entry, place, ("prices", "probability"))
        prices = parse_prices(fields["prices"], f"the prices of {place}", instance)
        chance = number(fields["probability"], f"the probability of {place}")
        if chance <= 0:
            raise Rejected(f"the probability of {place} is not positive")
        if prices in outcomes:
            raise Rejected(f"{place} repeats the prices of an earlier one")
        outcomes[prices] = chance
    if (total := sum(outcomes.values(), Fraction(0))) != 1:
        raise Rejected(f"the probabilities of the outcomes add up to {shown(total)}, not 1")
    return outcomes


def _broken_bound(bound: str, instance: Instance, better: Fraction, expected: Fraction) -> str:
    """The end of a sentence on how the bound fails. s and l range over positive valuations."""
    if better <= 0:
        raise Rejected(f"the better prices earn {shown(better)}, which breaks no bound")
    for low, high in enclosures_on(bound, instance):
        if expected <= 0:
            return f", which breaks {bound} and every other bound"
        ratio = better / expected
        value = shown(low) if low == high else f"about {approximately(low)}"
        limit = bound if value == bound else f"{bound} = {value}"
        if ratio > high:
            return f", a ratio of {shown(ratio)}, above {limit}"
        if ratio <= low:
            raise Rejected(f"the ratio {shown(ratio)} does not exceed the bound {limit}")
    raise Undecided(f"the bound {bound} could not be computed closely enough to compare")


def _replayed(
    name: str, plan: Node, instance: Instance, model: Model, listed: Distribution | None
) -> Fraction:
    """An instance outside an algorithm's hypotheses says nothing against it."""
    if plan["topology"] != instance.topology:
        raise Rejected(f"{name} does not price a {instance.topology}")
    at = Setting(instance)
    if plan["single_valuation"] and at.s != at.l:
        raise Rejected(f"{name} assumes a single valuation, and the instance has several")
    match plan["prices"]:
        case {"sums": {"step": "DrawnSums"} as draw} if model.floors is None and listed is None:
            return random_sums.expected_profit(draw, instance, at, model)
    outcomes = replay.distribution(plan, at)
    for prices, chance in (listed or {}).items():
        if (actual := outcomes.get(prices, Fraction(0))) != chance:
            raise Rejected(
                f"{name} returns the prices {_vector(prices)} with probability {shown(actual)}, "
                f"not {shown(chance)}"
            )
    return _mean_profit(instance, outcomes, model)


def _mean_profit(instance: Instance, outcomes: Distribution, model: Model) -> Fraction:
    """An outcome that the price model forbids earns 0."""
    allowed = (prices for prices in outcomes if model.allows(prices))
    return sum((outcomes[p] * profit(instance, p, model) for p in allowed), Fraction(0))


def _vector(prices: Sequence[int | Fraction]) -> str:
    return f"({', '.join(map(shown, prices))})"
