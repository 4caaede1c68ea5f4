"""The variables that describe an instance, and how a definition about one is written."""

from collections.abc import Sequence
from dataclasses import dataclass

from highway_verify.kernel.notation import Argument, Value, as_term, call
from highway_verify.kernel.printing import UNWRITTEN
from highway_verify.kernel.terms import Sort, Symbol, Term, variable
from highway_verify.theories.syntax import Bool, Definition, Family, Int, defined, recursive

n, m, s, l = Int("n"), Int("m"), Int("s"), Int("l")
first, last, w = Int("first", 1), Int("last", 1), Int("w", 1)
item, length = Int("item", 2), Int("length", 1)
parent, up, down = Int("parent", 1), Int("up", 1), Int("down", 1)
vertices_priced = Bool("vertices_priced")

MARKET = {
    n: "the number of items, which are 1..n",
    m: "the number of customers, who are 0..m-1. A row with a count is that many customers",
    first: "where each customer's bundle starts",
    last: "where each customer's bundle ends",
    item: "the k-th item of customer j's bundle, counting from 0",
    length: "the number of items in each customer's bundle",
    w: "each customer's valuation",
    s: "a lower bound on the valuations",
    l: "an upper bound on the valuations",
    parent: "on a tree, the node above each node",
    up: "on a tree, the steps from a path's first end to its top",
    down: "on a tree, the steps from a path's last end to its top",
    vertices_priced: "on a tree, whether the items are the vertices, and not the edges",
}


@dataclass(frozen=True)
class Notion(Definition):
    """A definition and its meaning in words. Its first parameters are `market`, left unwritten."""

    gloss: str
    market: tuple[Term, ...]

    def __post_init__(self) -> None:
        UNWRITTEN[self.symbol] = tuple(str(each.head) for each in self.market)

    def __call__(self, *arguments: Argument) -> Term:
        return call(self.symbol, *self.market, *arguments)


NOTIONS: dict[Symbol, Notion] = {}


def notion(
    name: str,
    parameters: Sequence[Term],
    body: Value,
    gloss: str,
    step: Family | None = None,
    varying: Sequence[Term] = (),
) -> Notion:
    """With a `step`, it recurs on the last parameter, and `body` is its value up to 0."""
    body = as_term(body)
    previous = variable("previous", Sort(body.sort.result, len(varying)))
    used = body.variables | (body if step is None else step(previous)).variables
    market = tuple(each for each in MARKET if each in used)
    every = [*market, *parameters]
    made = (
        defined(name, every, body) if step is None else recursive(name, every, body, step, varying)
    )
    NOTIONS[made.symbol] = Notion(made.equation, gloss, market)
    return NOTIONS[made.symbol]
