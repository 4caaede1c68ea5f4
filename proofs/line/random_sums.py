"""Line_Random, one valuation at a time: Claims 3.1 and 3.2, and how they add up."""

from ..definitions.line_statements import CLAIM_3_1, CLAIM_3_2, m_of, payment, profit_from, x
from ..lemmas.market import line_bundle
from ..lemmas.payments import straight_payment
from ..vocabulary import *

SETTING, SUMS = LINE & VALUATIONS, Draws(l + 1, n + 1)
E, DRAWN = SUMS.space.mean, SUMS.at(point)
SIGMA = vector(PricesFromSums, DRAWN)
EXPECTED = E(Profit(SIGMA))


def over_valuations(quantity: Family) -> Term:
    """The sum over x = s..l. Its index k stands for x = s + k."""
    return Sum(lambda k: quantity(s + k), l - s + 1)


def _each_at_x(amount: Term) -> Term:
    return Sum(lambda j: amount * indicator(w(j) == x), m)


@cache
def claim_3_1() -> Theorem:
    return (
        calc("claim-3.1", SETTING & between(s, x, l), profit_from(x, better))
        .le(_each_at_x(x), "nobody pays more than their valuation", each=j, unfold=[Pay])
        .eq(m_of(x) * x, "m_x customers have the valuation x", linearity)
        .qed(CLAIM_3_1.term)
    )


@cache
def mean_payment() -> Theorem:
    """What customer j pays on average, at a valuation x."""
    given, ends = And(LINE, below(j, m), between(1, x, l)), {"u1": first(j) - 1, "u2": last(j)}
    return (
        calc("one customer's expected payment", given, E(Pay(BundlePrice(SIGMA, j), x)))
        .eq(
            E(Pay(DRAWN(last(j)) - DRAWN(first(j) - 1), x)),
            "a bundle costs the difference of two draws",
            line_bundle(DRAWN, j),
            each=point,
        )
        .eq(
            payment(x),
            "l + 1 - d of the pairs of draws differ by d",
            straight_payment().at(q=l + 1, draws=n + 1, **ends),
            specialised(LINE, j),
        )
        .qed()
    )


@cache
def claim_3_2() -> Theorem:
    def paid_at_x(j: Term) -> Term:
        return indicator(w(j) == x) * Pay(BundlePrice(SIGMA, j), x)

    return (
        calc("claim-3.2", SETTING & between(s, x, l), E(profit_from(x, SIGMA)))
        .eq(E(Sum(paid_at_x, m)), "only the valuation x counts", each=(point, j))
        .eq(Sum(lambda j: E(paid_at_x(j)), m), "linearity of expectation", exchange)
        .eq(_each_at_x(payment(x)), "what one customer pays", linearity, mean_payment(), each=j)
        .eq(m_of(x) * payment(x), "m_x customers have the valuation x", linearity)
        .qed(CLAIM_3_2.term)
    )


@cache
def profit_by_valuation() -> Theorem:
    paid = Pay(BundlePrice(better, j), w(j))
    by_valuation = over_valuations(lambda x: profit_from(x, better))
    by_customer = right_of(exchanged(by_valuation))
    one_term = telescoping(
        "a customer has one valuation",
        between(s, w(j), l),
        summand_of(by_customer)(j),
        lambda k: If(w(j) < s + k, paid, 0),
    )
    return (
        calc("profit, valuation by valuation", VALUATIONS, OPTIMUM)
        .eq(by_customer, "each customer counts once", one_term, each=j, unfold=[Profit])
        .eq(by_valuation, "exchange the sums", exchange)
        .qed()
    )
