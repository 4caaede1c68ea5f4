"""The checker's own version of each built-in algorithm: every outcome, by the printed loops."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import product

from .errors import Rejected, Unreadable
from .fields import brief
from .instances import Instance
from .setting import Buyer, Distribution, Prices, Setting, uniform

READINGS = ("copy-predecessor", "zero-outside", "shifted-arcs", "fixed-origin")


def distribution(name: str, reading: str | None, instance: Instance) -> Distribution:
    """The chance of each price vector that a built-in algorithm returns."""
    setting = setting_for(name, reading, instance)
    algorithm = ALGORITHMS[name]
    outcomes = algorithm(setting, reading=reading) if reading else algorithm(setting)
    if setting.unit == 1:
        return outcomes
    return {tuple(setting.unit * p for p in prices): chance for prices, chance in outcomes.items()}


def setting_for(name: str, reading: str | None, instance: Instance) -> Setting:
    """An instance outside an algorithm's hypotheses says nothing against it."""
    if reading is not None and not (reading in READINGS and name.startswith("cycle-as-printed")):
        raise Unreadable(f"{name} has no reading {brief(reading)}")
    if not name.startswith(instance.topology):
        raise Rejected(f"{name} does not price a {instance.topology}")
    setting = Setting(instance)
    if name.endswith("single-val") and setting.s != setting.l:
        raise Rejected(f"{name} assumes a single valuation, and the instance has several")
    return setting


def _random_sums(at: Setting) -> Distribution:
    """Figures 1 and 5."""
    at.afford(at.l + 1, at.n + 1)
    return uniform(at.differences(sums) for sums in product(range(at.l + 1), repeat=at.n + 1))


def _scaled(at: Setting, patterns: Iterable[Prices], derandomized: bool) -> Distribution:
    """Each pattern at its best x. A derandomisation keeps only the best of those."""
    outcomes = map(at.best_x, patterns)
    return uniform([at.best(outcomes)] if derandomized else outcomes)


def _cut(at: Setting, derandomized: bool = False) -> Distribution:
    """Figure 2, on a line or a tree."""
    return _scaled(at, map(at.differences, at.splits(at.n + 1, derandomized)), derandomized)


def _cycle_cut(at: Setting, derandomized: bool = False) -> Distribution:
    splits = at.splits(at.n, derandomized)
    return _scaled(at, (at.differences([*bits, bits[0] + 1]) for bits in splits), derandomized)


def _combined(at: Setting) -> Distribution:
    """The better of Figures 1 and 2, which run independently. Figure 1 wins a tie."""
    sigmas, taus = _random_sums(at), _cut(at)
    earned = {prices: at.earned(prices) for prices in (*sigmas, *taus)}
    sigma_earns: dict[int | Fraction, Fraction] = defaultdict(Fraction)
    for sigma, chance in sigmas.items():
        sigma_earns[earned[sigma]] += chance
    wins_at = {
        amount: sum(chance for tau, chance in taus.items() if earned[tau] <= amount)
        for amount in sigma_earns
    }
    outcomes = {sigma: chance * wins_at[earned[sigma]] for sigma, chance in sigmas.items()}
    for tau, chance in taus.items():
        wins = sum(other for amount, other in sigma_earns.items() if amount < earned[tau])
        outcomes[tau] = outcomes.get(tau, 0) + chance * wins
    return {prices: chance for prices, chance in outcomes.items() if chance}


def _cycle_as_printed(
    at: Setting, derandomized: bool = False, reading: str = READINGS[0]
) -> Distribution:
    """Figure 3: the ends of the arcs get the partial sums -x/2 or x/2."""
    tails = {(b.first - 1 or at.n) if reading == "shifted-arcs" else b.first for b in at.buyers}
    ends = sorted(tails | {buyer.last for buyer in at.buyers})

    def pattern(sides: Sequence[int]) -> Prices:
        mark = {end: Fraction(2 * side - 1, 2) for end, side in zip(ends, sides, strict=True)}
        sums = []
        for item in range(1, at.n + 1):
            earlier = [end for end in ends if end <= item]
            if item in mark or (earlier and reading != "zero-outside"):
                sums.append(mark[earlier[-1]])
            elif reading in ("zero-outside", "fixed-origin"):
                sums.append(Fraction(0))
            else:
                sums.append(mark[ends[-1]])
        return at.differences([0 if reading == "fixed-origin" else sums[-1], *sums])

    return _scaled(at, map(pattern, at.splits(len(ends), derandomized)), derandomized)


def _largest_cut(at: Setting, items: Sequence[int], buyers: Sequence[Buyer]) -> Prices:
    """Price `items` as a line by the first largest directed cut, and the other items at 0."""
    at.afford(2, len(items))
    arcs = [(items.index(b.first), items.index(b.last) + 1, b.count) for b in buyers]
    sides = max(
        ((0, *rest) for rest in product((0, 1), repeat=len(items))),
        key=lambda sides: sum(count for tail, head, count in arcs if sides[tail] < sides[head]),
    )
    price_of = {item: at.l * (sides[i + 1] - sides[i]) for i, item in enumerate(items)}
    return tuple(price_of.get(item, 0) for item in range(1, at.n + 1))


def _line_single_val(at: Setting) -> Distribution:
    return uniform([_largest_cut(at, range(1, at.n + 1), at.buyers)])


def _cycle_single_val(at: Setting) -> Distribution:
    """Figure 4, with h the last item."""
    outside = [buyer for buyer in at.buyers if at.n not in buyer.bundle]
    tau_out = _largest_cut(at, sorted({item for b in outside for item in b.bundle}), outside)
    tau = at.best((*tau_out[:-1], x * at.l) for x in (-1, 0, 1, 2))
    sigma = (0,) * (at.n - 1) + (at.l,)
    return uniform([at.best([sigma, tau])])


ALGORITHMS: dict[str, Callable[..., Distribution]] = {
    "line-random": _random_sums,
    "line-cut": _cut,
    "line-cut-derandomized": partial(_cut, derandomized=True),
    "line-combined": _combined,
    "line-single-val": _line_single_val,
    "cycle-as-printed": _cycle_as_printed,
    "cycle-as-printed-derandomized": partial(_cycle_as_printed, derandomized=True),
    "cycle-cut": _cycle_cut,
    "cycle-cut-derandomized": partial(_cycle_cut, derandomized=True),
    "cycle-single-val": _cycle_single_val,
    "tree-random": _random_sums,
    "tree-cut": _cut,
}
