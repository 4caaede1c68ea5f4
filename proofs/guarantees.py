"""The bound that a claim's statement gives an algorithm, as text that `parse_bound` reads."""

from fractions import Fraction

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.audit.evaluate import evaluate
from highway_verify.kernel.notation import inverse
from highway_verify.kernel.terms import Term, number, substitute
from highway_verify.model.errors import InputError
from highway_verify.model.numbers import show
from highway_verify.steps.symbolic import NoPlanError
from highway_verify.theories.foundations import LN
from highway_verify.theories.parts import factors_of, left_of, operand_of, right_of
from highway_verify.theories.syntax import conjuncts, subterms

from .definitions.level_statements import TOP
from .definitions.market import OPTIMUM, r
from .definitions.plans import Meaning
from .definitions.statements import FALSE_STATEMENTS, STATEMENTS
from .definitions.traced import Statement


def guarantee(algorithm: Algorithm, top: int | None = None) -> str | None:
    """A bound on Opt/E in the coupon model, if the claim that it cites gives its plan one.

    A ratio that depends on the choice of `best_top` is a bound only once that `top` is given.
    """
    statement = STATEMENTS.get(algorithm.claim)
    return stated_bound(statement, algorithm, top) if statement else None


def cites_rightly(algorithm: Algorithm) -> bool:
    """Whether its claim, true or false, is a ratio for its plan. It may also cite nothing."""
    statement = (STATEMENTS | FALSE_STATEMENTS).get(algorithm.claim)
    return bool(statement and stated_bound(statement, algorithm, top=1)) or not algorithm.claim


def stated_bound(statement: Statement, algorithm: Algorithm, top: int | None = None) -> str | None:
    """The last ratio that the statement gives the algorithm's very terms, in its very setting."""
    try:
        meaning = Meaning(algorithm.plan)
    except NoPlanError:
        return None
    for part in reversed(conjuncts(statement.conclusion)):
        if statement.setting is meaning.setting and part.head == "<=" and left_of(part) is OPTIMUM:
            bound = right_of(part)
            ratio, earned = factors_of(bound) if bound.head == "*" else (bound, None)
            if earned is meaning.expected:
                ratio = substitute(ratio, {} if top is None else {TOP: number(top)})
                return None if TOP in ratio.variables else bound_text(ratio)
    return None


def bound_text(ratio: Term, tightest: int = 0) -> str:
    """`tightest` is 1 for an operand of a product, and 2 for a divisor."""
    if not ratio.variables and all(part.head is not LN for part in subterms(ratio)):
        ratio = number(evaluate(ratio, {}))
    head, args = ratio.head, ratio.args
    if ratio is r or ratio.kind == "variable":
        return "r" if ratio is r else str(head)
    if head == "to_real":
        return bound_text(args[0], tightest)
    if head is LN:
        return f"ln({bound_text(args[0])})"
    if head == "ite" and args[0].head == "<=" and set(args[0].args) == set(args[1:]):
        name = "min" if left_of(args[0]) is args[1] else "max"
        return f"{name}({bound_text(args[1])}, {bound_text(args[2])})"
    if isinstance(head, int | Fraction):
        text = "1/2" if 2 * head == 1 else show(head)
        binding = 0 if head < 0 else 1 if "/" in text else 2
    elif head == "*" and args[1].head is inverse():
        text, binding = f"{bound_text(args[0], 1)}/{bound_text(operand_of(args[1]), 2)}", 1
    elif head == "*":
        text, binding = f"{bound_text(args[0], 1)}*{bound_text(args[1], 1)}", 1
    elif head in ("+", "-"):
        text, binding = f"{bound_text(args[0])} {head} {bound_text(args[1], 1)}", 0
    else:
        raise InputError(f"a bound cannot be written with {getattr(head, 'name', head)}")
    return text if binding >= tightest else f"({text})"
