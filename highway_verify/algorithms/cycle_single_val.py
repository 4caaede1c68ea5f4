"""Cyc_Single_Val, Figure 4 of the paper."""

from itertools import accumulate
from random import Random

from highway_verify.algorithms.line_single_val import line_single_val
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Customer, Instance
from highway_verify.model.numbers import Number
from highway_verify.steps.assumptions import assumes
from highway_verify.steps.best_of import most_profitable
from highway_verify.steps.directed_cut import DirectedCut, exact_cut


@assumes("cycle", single_valuation=True)
def cycle_single_val(
    instance: Instance, rng: Random, cut: DirectedCut = exact_cut, h: int | None = None
) -> list[Number]:
    """Earn from the customers who want item h, or price the others as on a line.

    With a cut of ratio rho and a = 2/rho, the paper's ratio is (3a + 4)/4 (thm-4.2), and
    1 + 2a/3 holds too (thm-4.2-improved). The cut dominates the time.
    """
    h = instance.items if h is None else h  # Step 1
    if not 1 <= h <= instance.items:
        raise InputError(f"h is {h}, which is not one of the items 1..{instance.items}")
    sigma = price_h_alone(instance, h)  # Step 4
    tau_out = price_outside(instance, h, cut, rng)  # Steps 2, 3, 5 and 6
    tau = reprice_h(instance, h, tau_out)  # Step 7
    return most_profitable(instance, [sigma, tau])  # Step 8


def price_h_alone(instance: Instance, h: int) -> list[Number]:
    valuation, _ = instance.valuation_range
    return [valuation if item == h else 0 for item in range(1, instance.items + 1)]


def price_outside(instance: Instance, h: int, cut: DirectedCut, rng: Random) -> list[Number]:
    """Price V_out as a line for the customers who avoid h, and every other item at 0."""
    prices: list[Number] = [0] * instance.items
    items, line = outside_line(instance, h)
    if line is not None:
        for item, price in zip(items, line_single_val(line, rng, cut), strict=True):
            prices[item - 1] = price
    return prices


def outside_line(instance: Instance, h: int) -> tuple[list[int], Instance | None]:
    """V_out, clockwise from h, and the line G_out on it. None if everybody wants h."""
    n = instance.items
    outside = [c for c in instance.customers if (h - c.first) % n > (c.last - c.first) % n]
    if not outside:
        return [], None
    opened = [0] * (n + 1)
    for customer in outside:
        opened[(customer.first - h) % n] += 1
        opened[(customer.last - h) % n + 1] -= 1
    items = [(h + step - 1) % n + 1 for step, wanted in enumerate(accumulate(opened)) if wanted]
    place = {item: position for position, item in enumerate(items, 1)}
    customers = (Customer(place[c.first], place[c.last], c.valuation, c.count) for c in outside)
    return items, Instance.line(len(items), customers)


def reprice_h(instance: Instance, h: int, tau_out: list[Number]) -> list[Number]:
    """The best of four prices for h, each scored together with tau_out."""
    valuation, _ = instance.valuation_range
    candidates = ([*tau_out[: h - 1], x * valuation, *tau_out[h:]] for x in (-1, 0, 1, 2))
    return most_profitable(instance, candidates)
