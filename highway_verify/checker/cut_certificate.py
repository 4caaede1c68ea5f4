"""Checks a directed cut against a bound on every cut, in integers. See docs/algorithms.md.

Let x be 1 for a node in L and -1 for one in R, with one more sign that is always 1. An arc has the
four products (1 + a x_tail)(1 + b x_head), none negative, and the one with a = 1 and b = -1 is 4
just when the arc is cut. So 4 * scale * size is at most a polynomial in the signs: those products
times the multipliers, plus the squared length of the sum of x_i times row i of the factor.
"""

from collections import Counter
from fractions import Fraction
from operator import mul

from .errors import Rejected, Undecided, Unreadable
from .fields import MAX_DIGITS, brief, check_format, number, record, sequence, whole
from .instances import Instance, parse_instance

TARGET = Fraction(859, 1000)
MAX_NODES = 1_000
_KEYS = ("instance", "left", "size", "bound", "certified", "scale", "arcs", "factor")
_PLACINGS = ((1, 1), (1, -1), (-1, 1), (-1, -1))
_LARGE = 10 ** (MAX_DIGITS // 4)


def check_cut_certificate(data: object) -> str:
    """What was verified. Raises `Rejected` if the proof is wrong, `Unreadable` if malformed."""
    check_format(data)
    fields = record(data, "the certificate", ("format", "kind", *_KEYS), ("valuation",))
    instance = parse_instance(fields["instance"])
    least = None if fields.get("valuation") is None else number(fields["valuation"], "'valuation'")
    size, bound = (whole(fields[key], repr(key), 0, _LARGE) for key in ("size", "bound"))
    if type(fields["certified"]) is not bool:
        raise Unreadable(f"'certified' must be true or false, not {brief(fields['certified'])}")

    graph = _graph(instance, least)
    arcs = _rows(fields["arcs"], "arc")
    if any(len(arc) != 7 for arc in arcs):
        raise Unreadable("an arc has a tail, a head, a weight and four multipliers")
    if sorted(arc[:3] for arc in arcs) != sorted([*ends, w] for ends, w in graph.items()):
        raise Rejected("the arcs are not those of the instance's customers")
    left = {
        whole(node, "a node of 'left'", 0, _LARGE) for node in sequence(fields["left"], "'left'")
    }
    found = sum(w for (tail, head), w in graph.items() if tail in left and head not in left)
    if found != size:
        raise Rejected(f"the cut holds {found:,} customers, not {size:,}")
    scale = whole(fields["scale"], "'scale'", 1, _LARGE)
    proved = min(_bound(arcs, scale, _rows(fields["factor"], "factor row")), graph.total())
    if proved > bound:
        raise Rejected(f"the proof shows only that no cut is above {proved:,}, not {bound:,}")
    reached = size >= TARGET * bound
    if fields["certified"] and not reached:
        raise Rejected(f"{size:,} is under {float(TARGET)} of {bound:,}")

    who = "who would pay " + ("something" if least is None else str(least))
    who += " and avoid the last item" * (instance.topology == "cycle")
    share = (10_000 * size // bound if bound else 10_000) / 10_000
    return (
        f"In the graph of the customers {who}, the cut holds {size:,}, and no cut holds more "
        f"than {bound:,}. That is a ratio of at least {share}, which "
        f"{'meets' if reached else 'falls short of'} {float(TARGET)}. It was checked in exact "
        "arithmetic without a solver."
    )


def _graph(instance: Instance, least: Fraction | None) -> Counter[tuple[int, int]]:
    """The arc of items i..j runs from node i - 1 to node j.

    On a cycle, those who want the last item are left out, and so are the items that only they want.
    """
    if instance.topology == "tree":
        raise Unreadable("a cut's certificate is about a line or a cycle, and this is a tree")
    paying = [c for c in instance.customers if c.valuation > 0 and c.valuation >= (least or 0)]
    items = list(range(1, instance.items + 1))
    if instance.topology == "cycle":
        paying = [c for c in paying if instance.items not in c.bundle]
        items = sorted({item for c in paying for item in c.bundle})
    position = {item: i for i, item in enumerate(items, 1)}
    graph: Counter[tuple[int, int]] = Counter()
    for customer in paying:
        graph[position[customer.first] - 1, position[customer.last]] += customer.count
    return graph


def _rows(value: object, place: str) -> list[list[int]]:
    return [
        [
            whole(entry, f"an entry of {place} {i}", -_LARGE, _LARGE)
            for entry in sequence(row, place)
        ]
        for i, row in enumerate(sequence(value, f"the list of each {place}"), 1)
    ]


def _bound(arcs: list[list[int]], scale: int, factor: list[list[int]]) -> int:
    """Each x_i x_j is at most 1 in size, and a cut is a whole number."""
    ends = sorted({end for arc in arcs for end in arc[:2]})
    if len(ends) > MAX_NODES:
        raise Undecided(f"the graph has over {MAX_NODES:,} nodes")
    if [len(row) for row in factor] != list(range(1, len(ends) + 2)):
        raise Unreadable(f"'factor' must be a triangle of {len(ends) + 1} rows")
    row_of = {end: row for row, end in enumerate(ends, 1)}
    constant, coefficient = 0, Counter[tuple[int, int]]()
    for tail, head, weight, *multipliers in arcs:
        if min(multipliers) < 0:
            raise Rejected(f"the arc from {tail} to {head} has a negative multiplier")
        for (a, b), multiplier in zip(_PLACINGS, multipliers, strict=True):
            times = multiplier + (scale * weight if (a, b) == (1, -1) else 0)
            constant += times
            coefficient[0, row_of[tail]] += a * times
            coefficient[0, row_of[head]] += b * times
            coefficient[row_of[tail], row_of[head]] += a * b * times
    for j, row in enumerate(factor):
        constant += sum(map(mul, row, row))
        for i in range(j):
            coefficient[i, j] += 2 * sum(map(mul, factor[i], row))
    return (constant + sum(map(abs, coefficient.values()))) // (4 * scale)
