"""A failure that only running the user's code can show. Whatever else it says is checked."""

from typing import NoReturn

from .bounds import enclosures_on
from .errors import Rejected, Undecided
from .fields import approximately, brief, number, record, shown, string, whole
from .instances import parse_instance, parse_model, parse_prices, profit

KIND = "gate-failure"
_EARNINGS = (
    "better_prices",
    "estimate",
    "samples",
    "false_alarm_rate",
    "expected_profit",
    "why_sampled",
)


def check_gate_failure(data: object) -> NoReturn:
    """Never accepted: it raises `Undecided`, or `Rejected` if the file's own numbers disagree."""
    required = ("format", "kind", "algorithm", "failure", "bound", "instance")
    fields = record(data, "the failure", required, ("model", "discount_bound", *_EARNINGS))
    instance = parse_instance(fields["instance"])
    model = parse_model(fields, instance)
    name = brief(string(fields["algorithm"], "'algorithm'"))
    again = "The checker does not run your code; gate --replay does."
    if (kind := string(fields["failure"], "'failure'")) != "bound":
        raise Undecided(f"the file records a failure of {name} of the kind {brief(kind)}. {again}")
    better = profit(
        instance, parse_prices(fields.get("better_prices"), "'better_prices'", instance), model
    )
    if fields.get("samples"):
        earned = number(fields.get("estimate"), "'estimate'")
        samples = whole(fields["samples"], "'samples'", 1, 10**12)
        rate = approximately(number(fields.get("false_alarm_rate"), "'false_alarm_rate'"))
        basis = f"That rests on sampling: {samples:,} runs, with a false-alarm rate of {rate}"
    else:
        earned = number(fields.get("expected_profit"), "'expected_profit'")
        basis = "The file lists no outcomes to bear that out"
    if better <= 0:
        raise Rejected(f"the better prices earn {shown(better)}, which breaks no bound")
    bound = " ".join(string(fields["bound"], "'bound'").split())
    for low, _ in enclosures_on(bound, instance):
        if earned > 0 and better <= low * earned:
            raise Rejected(f"a profit of {approximately(earned)} would meet the bound {bound}")
    raise Undecided(
        f"the better prices do earn {shown(better)}, so {bound} is broken if {name} earns about "
        f"{approximately(earned)} in expectation, as the file says. {basis}. {again}"
    )
