"""Re-check an instance of any size that breaks a bound in r, s and l."""

import re
from fractions import Fraction

from ..bounds import enclosures_of
from ..errors import Rejected, Undecided, Unreadable
from ..fields import approximately, brief, check_format, record, shown, string
from .expected import WITNESS_KEYS, checked_expectation
from .groups import network_of, parse_groups, worth
from .menu import named_plan
from .payments import KINDS


def check_any_size_counterexample(data: object) -> str:
    check_format(data)
    required = ("format", "kind", "algorithm", "plan", "bound", *WITNESS_KEYS)
    fields = record(data, "the counterexample", required)
    name, plan, caveat = named_plan(fields)
    bound = " ".join(string(fields["bound"], "'bound'").split())
    if re.search(r"(?<![A-Za-z])[nmk](?![A-Za-z])", bound):
        raise Unreadable(f"the bound {brief(bound)} depends on more than r, s and l")
    network = network_of(plan, fields["priced"])
    groups = parse_groups(fields["groups"], KINDS[network])
    expected = checked_expectation(fields, plan, network, groups)

    s, l = Fraction(groups[0].valuation), Fraction(groups[-1].valuation)
    for low, high in enclosures_of(bound, s, l, 1):
        value = shown(low) if low == high else f"about {approximately(low)}"
        limit = bound if value == bound else f"{bound} = {value}"
        if not expected or worth(groups) > high * expected:
            break
        if worth(groups) <= low * expected:
            ratio = approximately(worth(groups) / expected)
            raise Rejected(f"the ratio {ratio} does not exceed the bound {limit}")
    else:
        raise Undecided(f"the bound {bound} could not be computed closely enough to compare")
    at_most = "" if fields["expectation"] == "exact" else "at most "
    how = "listed" if fields["instance"] else "that the groups describe"
    return (
        f"The counterexample holds: on the instance {how}, "
        f"{name} earns {at_most}{shown(expected)} in expectation and better prices earn "
        f"{worth(groups)}, which breaks {limit}.{caveat}"
    )
