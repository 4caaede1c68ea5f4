"""An algorithm of your own, made of steps, and the same with a bent coin. See docs/proving.md."""

from highway_verify.steps import assumes, best_scale, draw_sums, prices_from_sums


@assumes("line")
def three_levels(instance, rng):
    sums = draw_sums(instance, rng, top=2)
    prices = prices_from_sums(instance, sums)
    return best_scale(instance, prices)


@assumes("line")
def bent(instance, rng):
    sums = draw_sums(instance, rng, top=2, weights=[1, 1, 8])
    prices = prices_from_sums(instance, sums)
    return best_scale(instance, prices)
