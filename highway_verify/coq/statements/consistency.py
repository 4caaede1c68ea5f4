"""That something meets the cited hypothesis. If nothing did, it would prove any claim at all."""

from highway_verify.kernel.terms import Symbol
from highway_verify.proofs.definitions.cuts import (
    CITED,
    FG_CUTS,
    FG_SIDE,
    FG_WEIGHT,
    CutSize,
    Digit,
)
from highway_verify.proofs.definitions.notions import MARKET, m
from highway_verify.theories.foundations import Power

from .bridge import any_readable
from .document import Document

_WORDS = "The hypothesis is no contradiction: a routine that returns a maximum cut meets it."


def cited_can_hold(document: Document) -> dict[str, str]:
    """States it, if it has just become due, and gives the tactics under the statement's name."""
    vocabulary, hypothesis = document.vocabulary, document.hypotheses.get(CITED)
    if not hypothesis or (name := f"{hypothesis.name}_can_hold") in vocabulary.taken:
        return {}

    def named(symbol: Symbol) -> str:
        return f"Statements.{vocabulary.name(symbol)}"

    sides = f"(fun u => {named(Digit.symbol)} code u nodes)"

    def size_by_code(market: str) -> str:
        return f"(fun code => @{named(CutSize.symbol)} {market} tail head {sides})"

    fields = " ".join("arcs" if each is m else any_readable(each) for each in MARKET)
    codes = f"({named(Power.symbol)} 2 nodes)"
    best = f"(best_of {size_by_code(f'(Statements.Build_market {fields})')} {codes})"
    routine = {
        FG_CUTS: "_ _ _ _ => 1",
        FG_WEIGHT: "_ _ _ _ _ => 1%R",
        FG_SIDE: f"tail head nodes arcs _ u => {named(Digit.symbol)} {best} u nodes",
    }
    record = "; ".join(f"{named(symbol)} := fun {value}" for symbol, value in routine.items())
    document.state_as_is(name, _WORDS, f"exists U : cited, {hypothesis.name}")
    tactics = [
        f"exists {{| {record} |}}.",
        "intros M head nodes tail _. split; [exact one_point |].",
        f"refine (maximum_has_ratio {size_by_code('M')} {codes} _ _ _); [intros code | Lra.lra].",
        f"exact (count_is_not_negative (fun j => ~ {sides} (tail j) /\\ {sides} (head j)) _).",
    ]
    return {name: "\n  ".join(tactics)}
