"""Names for the terms that statements repeat. They shorten what is shown, and prove nothing."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import TypeAlias

from highway_verify.algorithms.cycle_as_printed import MARKINGS
from highway_verify.kernel.notation import as_term
from highway_verify.kernel.terms import Term, substitute
from highway_verify.steps.plan import MarkedEnds
from highway_verify.theories.arithmetic import Harmonic
from highway_verify.theories.expectation import ANY_SPACE, SampleSpace
from highway_verify.theories.foundations import draw
from highway_verify.theories.sums import f
from highway_verify.theories.syntax import Bool, Int, defined, indicator

from . import cuts, cycles, market, refuted, steps
from . import cycle_statements as cycle
from . import line_statements as line
from .cuts import side
from .market import i, j, prices
from .notions import MARKET, NOTIONS, Notion, first
from .statements import STATEMENTS

# A name, the parameters beside the market's, a term, and what it means.
Entry: TypeAlias = tuple[str, Sequence[Term], Term, str]
# The symbol of a shorthand starts with this, so that it takes no name from another definition.
PREFIX = "shorthand_"
_size, _chosen, _coin = ANY_SPACE.size, Bool("chosen", 1), Bool("bits", 1)
_point = Int("point")


def _of_algorithms() -> Iterator[Entry]:
    """E_line_cut is the expected profit of line-cut, and so on."""
    false = (each for readings in refuted.REFUTED.values() for each in readings.values())
    names: dict[Term, list[str]] = {}
    for algorithm in (a for s in (*STATEMENTS.values(), *false) for a in s.about):
        if not isinstance(algorithm.meaning, str):
            names.setdefault(algorithm.expected, []).append(algorithm.name)
    for term, sharing in names.items():
        name = min(sharing, key=len)
        words = name.replace("-", " ").replace(",", "").split()
        yield "_".join(["E", *words]), [], term, f"the expected profit of {name}"


def _of_cuts() -> Iterator[Entry]:
    def under_one_cut(term: Term) -> Term:
        sides = Bool("cut_side", 2)
        return substitute(term, {sides: as_term(lambda _, u: side(u), sides.sort)})

    steps_of_figure_4 = {
        "tau": (cycle.tau, "tau_out, with item n at the best of -l, 0, l and 2l"),
        "tau_out": (cycle.tau_out, "line-single-val on the outside line, under a given cut"),
        "sigma": (cycle.sigma, "item n at l, and the others at 0"),
    }
    for name, (vector, gloss) in steps_of_figure_4.items():
        term = under_one_cut(vector(cycle.ANY_CUT))(i)
        yield name, [side, i] if side in term.variables else [i], term, gloss
    yield "profit_outside", [prices], cycle.profit_outside(prices), "what those who avoid n pay"
    yield "left_of_h", [side, j], under_one_cut(cycle.LEFT_OF_H), "tau_out of j's items before n"
    yield "right_of_h", [side, j], under_one_cut(cycle.RIGHT_OF_H), "tau_out of j's items after n"
    yield "is_good_cut", [], cycle.GOOD_CUT, "a random cut of the outside line, of ratio 2/a <= 1"
    if not isinstance(meaning := cycle.CITED_CUT.meaning, str):
        for source in meaning.sources:
            if isinstance(cited := source.chance, cuts.Routine):
                mean, sides = cited.space.expect(f), cited.sides(_point, i)
                gloss = "the mean over the cited cuts of the outside line"
                yield "over_cited_cuts", [f], mean, gloss
                gloss = "whether a cited cut of the outside line has i in R"
                yield "cited_side", [_point, i], sides, gloss


def _of_graphs() -> Iterator[Entry]:
    graph = (cuts.tail, cuts.head, cuts.nodes)
    gloss = "a random cut has, in expectation, at least 2/a of the greatest size"
    yield "cut_has_ratio", [*graph, cycle.a], cuts.any_routine(graph).meets_ratio(cycle.a), gloss
    gloss = "the node of the outside line at which customer j's arc starts"
    yield "outside_tail", [j], cycles.outside_line(True)[first](j) - 1, gloss


def _of_cycles() -> Iterator[Entry]:
    for reading, marking in MARKINGS.items():
        step = MarkedEnds(0, marking.shifted_arcs, marking.outsiders_copy, marking.closes_cycle)
        gloss = f"Figure 3's sums: {marking}"
        sums = cycles.marked_sums(step, _coin)(i)
        yield f"marks_{reading.replace('-', '_')}", [_coin, i], sums, gloss
        name, arcs = ("is_shifted_end", "shifted") if step.shifted_arcs else ("is_end", "printed")
        gloss = f"whether item i is an end of one of Figure 3's {arcs} arcs"
        yield name, [i], cycles.is_end(step)(i), gloss
    yield "wants_last_item", [j], cycles.wants_last_item(j), "whether customer j wants item n"


def _general() -> list[Entry]:
    graph, x, holds = [cuts.tail, cuts.head, cuts.nodes], line.x, Bool("holds")
    return [
        ("line", [], market.LINE, "the instance is a line"),
        ("cycle", [], market.CYCLE, "the instance is a cycle"),
        ("tree", [], market.TREE, "the instance is a tree, with the nodes 0..n"),
        ("rooted", [], refuted.ROOTED, "every node climbs to the root, which is node 0"),
        ("is_interval", [j], market.is_interval(j), "customer j wants the items first..last"),
        ("is_arc", [j], market.is_arc_of_cycle(j), "customer j wants first..last, clockwise"),
        ("is_path", [j], market.is_path(j), "customer j climbs from both ends to the same top"),
        ("path_start", [j], market.start(j), "the node just above a path's highest item"),
        ("path_top", [j], market.top(j), "the highest node of customer j's path"),
        ("valuations", [], market.VALUATIONS, "the valuations are integers from s to l"),
        ("single_valuation", [], market.SINGLE_VALUATION, "everybody has the valuation l"),
        ("total_valuation", [], market.TOTAL_VALUATION, "the sum of all valuations"),
        ("cut_ratio", [], line.CUT_RATIO, "the paper's ratio for Line_Cut"),
        ("r", [], market.r, "the ratio of the bounds on the valuations"),
        ("harmonic", [_size], Harmonic(_size), "1 + 1/2 + ... + 1/size"),
        ("layered", [prices], line.layered(prices), "the right side of Claim 3.4"),
        ("value_of", [_chosen], line.value_of(_chosen), "Val: what the chosen customers value"),
        (
            "profit_among",
            [_chosen, prices],
            line.profit_among(_chosen, prices),
            "what the chosen customers pay",
        ),
        ("m_of", [x], line.m_of(x), "how many customers have the valuation x"),
        ("is_graph", graph, cuts.GRAPH, "arc j < m runs from the node tail(j) to the node head(j)"),
        ("is_distribution", [], ANY_SPACE.is_distribution, "weights, at least 0, that add up to 1"),
        (
            "mean",
            [f, _size],
            SampleSpace.uniform(_size).expect(f),
            "the expectation of f at a uniform point of 0..size-1",
        ),
        ("seeds", [steps.coins], steps.seeds(steps.coins), "how many seeds replace so many coins"),
        (
            "without",
            [Int("top"), Int("number")],
            steps.without(Int("top"), Int("number")),
            "a number without its highest binary digit, which is worth top",
        ),
        ("coin", [_point, i], draw(2, _point, i) == 1, "whether fair coin i shows 1 at this point"),
        ("indicator", [holds], indicator(holds), "1 if it holds, and else 0"),
    ]


@cache
def shorthands() -> list[Notion]:
    """In the order in which to try them. A term that is a notion already keeps that name."""
    by_body = {each.equation.given["body"]: each for each in NOTIONS.values()}
    found: dict[Term, Notion] = {}
    for name, parameters, term, gloss in (
        *_of_algorithms(),
        *_of_cuts(),
        *_of_cycles(),
        *_of_graphs(),
        *_general(),
    ):
        if term not in found:
            found[term] = by_body.get(term) or _shorthand(name, parameters, term, gloss)
    return list(found.values())


def _shorthand(name: str, parameters: Sequence[Term], term: Term, gloss: str) -> Notion:
    used = tuple(each for each in MARKET if each in term.variables)
    others = sorted(term.variables - {*used, *parameters}, key=lambda each: str(each.head))
    made = defined(PREFIX + name, [*used, *others, *parameters], term)
    return Notion(made.equation, gloss, used)
