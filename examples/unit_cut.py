"""A claim about a new algorithm. Run it with: highway-verify audit examples/unit_cut.py"""

from highway_verify import Instance
from highway_verify.claims import (
    TOTAL_VALUATION,
    BundlePrice,
    Claim,
    Pay,
    Profit,
    Proof,
    Sum,
    Twin,
    below,
    between,
    calc,
    exchange,
    indicator,
    j,
    l,
    linearity,
    m,
    nobody_overpays,
    ratio_of,
    search,
    specialised,
    w,
)
from highway_verify.steps import assumes, draw_sums, prices_from_sums


@assumes("line")
def unit_cut(instance, rng):
    return prices_from_sums(instance, draw_sums(instance, rng, top=1))


unit = ratio_of(unit_cut)
(draw,) = unit.draws
E = draw.mean
STATEMENT = unit.at_most(4 * l)


def paid_by(j):
    return Pay(BundlePrice(unit.prices, j), w(j))


def each_pays_a_quarter():
    given = unit.setting & below(j, m)
    costs_1 = indicator(between(1, BundlePrice(unit.prices, j), 1))
    valued = specialised(given, j)
    return (
        calc("one customer", given, 1)
        .eq(4 * E(costs_1), "the bundle costs 1 with chance 1/4", draw.chance_of_price(1))
        .le(4 * E(paid_by(j)), "and then it is bought", valued, each=draw.outcome, unfold=[Pay])
        .qed()
    )


def four_l():
    one_customer = each_pays_a_quarter()
    return (
        calc("Unit_Cut", unit.setting, unit.optimum)
        .le(TOTAL_VALUATION, "nobody pays more than their valuation", nobody_overpays())
        .le(Sum(lambda j: l, m), "no valuation is above l", each=j)
        .le(Sum(lambda j: l * (4 * E(paid_by(j))), m), "each pays 1/4", one_customer, each=j)
        .eq(4 * l * Sum(lambda j: E(paid_by(j)), m), "constant factors", linearity)
        .eq(4 * l * E(Sum(paid_by, m)), "linearity of expectation", exchange)
        .eq(4 * l * unit.expected, "that sum is the profit", each=draw.outcome, unfold=[Profit])
        .qed()
    )


CLAIMS = [
    Claim(
        "unit-cut",
        "Unit_Cut: 4l",
        "The optimum is at most 4l times the expected profit of Unit_Cut.",
        checks=[search(unit_cut, "4*l")],
        proof=Proof(
            STATEMENT,
            four_l,
            Twin("3l for 4l", 4 * l, 3 * l, Instance.line(1, [(1, 1, 1)])),
            model=unit.model,
        ),
    )
]
