"""Every outcome of a plan, by plain loops."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import product
from math import prod

from .plans import Node
from .setting import PRINTED_LOOP_LIMIT, Distribution, Prices, Setting

# For the number of each draw that is already made, the prices of its sums.
_Made = Mapping[int, Prices]


def distribution(plan: Node, at: Setting) -> Distribution:
    """The chance of each price vector that the plan returns."""
    outcomes = _outcomes(plan["prices"], at, {})
    return {tuple(at.unit * p for p in prices): chance for prices, chance in outcomes.items()}


def _outcomes(node: Node, at: Setting, made: _Made) -> Distribution:
    inner: Distribution
    match node["step"]:
        case "PricesFromSums":
            number = node["sums"]["number"]
            return {made[number]: Fraction(1)} if number in made else _drawn(node["sums"], at)
        case "MostProfitable":
            return _first_best([(part, made) for part in node["candidates"]], at)
        case "Derandomize":
            coins = node["coins"]
            on = next((on for draw, on in _draws(node["prices"], at) if draw == coins), at)
            nodes = range(1, _coins(coins, on) + 1)
            at.afford(2, bits := len(nodes).bit_length())
            points = ([(seed & u).bit_count() % 2 for u in nodes] for seed in range(2**bits))
            given = ({**made, coins["number"]: _prices(coins, on, sides)} for sides in points)
            return _first_best([(node["prices"], own) for own in given], at)
        case "PriceOutsideLastItem":
            items, line = at.outside
            inner = _outcomes(node["prices"], line, made) if line else {(): Fraction(1)}
            placed = ((dict(zip(items, p, strict=True)), chance) for p, chance in inner.items())
            return {tuple(p.get(i + 1, 0) for i in range(at.n)): chance for p, chance in placed}
        case "PriceLastItem":
            inner = {(0,) * at.n: Fraction(1)}
            inner = _outcomes(node["others"], at, made) if node["others"] else inner
            return _merged(((*p[:-1], node["multiple"] * at.l), inner[p]) for p in inner)
    inner, whole = _outcomes(node["prices"], at, made), node["step"] == "BestMultiple"
    narrow = whole and at.l - at.s < PRINTED_LOOP_LIMIT
    at.afford(len(inner), 1, at.l - at.s + 1 if narrow else len(at.buyers) + 2)
    return _merged(((at.best_multiple if whole else at.best_scale)(p), inner[p]) for p in inner)


def _first_best(candidates: Sequence[tuple[Node, _Made]], at: Setting) -> Distribution:
    """A draw that two candidates share is made first. After that they are independent."""
    seen: set[int] = set()
    for node, made in candidates:
        own = {d["number"]: (d, on) for d, on in _draws(node, at) if d["number"] not in made}
        for number in sorted(seen.intersection(own)):
            return _merged(
                (prices, chance * then)
                for pattern, chance in _drawn(*own[number]).items()
                for prices, then in _first_best(
                    [(part, {**before, number: pattern}) for part, before in candidates], at
                ).items()
            )
        seen.update(own)
    each = (_outcomes(node, at, made) for node, made in candidates)
    return reduce(lambda earlier, later: _better(earlier, later, at), each)


def _better(earlier: Distribution, later: Distribution, at: Setting) -> Distribution:
    """The earlier wins a tie, so it comes after the later in rising order of profit."""
    at.afford(len(earlier) + len(later))
    sides, passed, wins = (later, earlier), [Fraction(0), Fraction(0)], []
    for _, side, prices in sorted((at.earned(p), k, p) for k in (0, 1) for p in sides[k]):
        wins.append((prices, sides[side][prices] * passed[1 - side]))
        passed[side] += sides[side][prices]
    return _merged(wins)


def _draws(node: Node | None, at: Setting | None) -> Iterator[tuple[Node, Setting]]:
    """The draws that a step needs from outside itself, each with the instance that it is about."""
    if node and at and "sums" in node:
        yield node["sums"], at
    elif node and at:
        on = at.outside[1] if node["step"] == "PriceOutsideLastItem" else at
        for part in node.get("candidates") or [node.get("prices") or node["others"]]:
            yield from (found for found in _draws(part, on) if found[0] != node.get("coins"))


def _drawn(draw: Node, at: Setting) -> Distribution:
    if draw["step"] == "CutSums":  # The first of the largest.
        at.afford(2, at.n)
        sides = max(
            ((0, *rest) for rest in product((0, 1), repeat=at.n)),
            key=lambda s: sum(b.count for b in at.buyers if s[b.first - 1] < s[b.last]),
        )
        return {at.differences(sides): Fraction(1)}
    top, weights, nodes = at.top(draw.get("top", 1)), draw.get("weights"), _coins(draw, at)
    at.afford(top + 1, nodes)
    ways: dict[Prices, int] = defaultdict(int)
    for values in product(range(top + 1), repeat=nodes):
        ways[_prices(draw, at, values)] += prod(weights[v] for v in values) if weights else 1
    total = sum(ways.values())
    return {prices: Fraction(count, total) for prices, count in ways.items() if count}


def _coins(draw: Node, at: Setting) -> int:
    """How many values a draw takes from the `rng`."""
    return len(_ends(draw, at)) if draw["step"] == "MarkedEnds" else at.n + (draw["turn"] is None)


def _ends(draw: Node, at: Setting) -> list[int]:
    tails = {(b.first - 1 - draw["shifted_arcs"]) % at.n + 1 for b in at.buyers}
    return sorted(tails | {buyer.last for buyer in at.buyers})


def _prices(draw: Node, at: Setting, values: Sequence[int]) -> Prices:
    if draw["step"] == "DrawnSums":
        return at.differences([*values, values[0] + (draw["turn"] or 0)][: at.n + 1])
    # Figure 3: the ends of the arcs get the partial sums -1/2 or 1/2.
    mark = {end: Fraction(2 * v - 1, 2) for end, v in zip(_ends(draw, at), values, strict=True)}
    sums = [mark[max(mark)] if draw["closes_cycle"] else Fraction(0)]
    for item in range(1, at.n + 1):
        sums.append(mark.get(item, sums[-1] if draw["outsiders_copy"] else Fraction(0)))
    return at.differences([sums[-1] if draw["closes_cycle"] else 0, *sums[1:]])


def _merged(outcomes: Iterable[tuple[Prices, Fraction]]) -> Distribution:
    total: Distribution = defaultdict(Fraction)
    for prices, chance in outcomes:
        total[prices] += chance
    return {prices: chance for prices, chance in total.items() if chance}
