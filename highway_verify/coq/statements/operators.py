"""How a person would write each built-in operator, and the lemma of Agreement.v that allows it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from highway_verify.coq.generated import LETTERS
from highway_verify.coq.subterms import is_builtin
from highway_verify.kernel.notation import as_term, inverse
from highway_verify.kernel.terms import BOOL, REAL, Term, operate
from highway_verify.theories.syntax import Implies, real

from .layout import CALL, OPEN


class Operator(NamedTuple):
    """Each of the `operands` goes in the slot of that level, and its agreement to the lemma."""

    pattern: str
    level: int
    operands: Sequence[Term]
    levels: Sequence[int]
    lemma: str
    scope: str = ""


_CONNECTIVES = {
    "not": ("~ $", 75, [CALL], "not_ok"),
    "and": ("$ /\\\n$", 80, [79, 80], "and_ok"),
    "or": ("$ \\/\n$", 85, [79, 85], "or_ok"),
    "=>": ("$ ->\n$", 99, [94, 99], "implies_ok"),
    "=": ("$ <->\n$", 95, [75, 75], "B_eq_ok"),
}
_ARITHMETIC = {
    "+": ("$\n+ $", 50, [50, 49], "add"),
    "-": ("$\n- $", 50, [50, 49], "sub"),
    "*": ("$\n* $", 40, [40, 39], "mul"),
    "<": ("$\n< $", 70, [69, 69], "lt"),
    "<=": ("$\n<= $", 70, [69, 69], "le"),
    "=": ("$\n= $", 70, [69, 69], "eq"),
}
_RELATIONS = {"Bool": "agree", "Int": "(@eq Z)", "Real": "(fun x y => value x = y)"}


def is_chain(term: Term) -> bool:
    """Whether the term is a <= b <= c, or the like."""
    if not is_builtin(term, "and") or not all(is_builtin(arg, "<", "<=") for arg in term.args):
        return False
    return term.args[0].args[1] is term.args[1].args[0]


def regrouped(term: Term) -> tuple[str, Term] | None:
    """A lemma, and a formula that it shows to mean the same and that needs fewer brackets."""
    if not is_builtin(term, "and", "or", "=>") or is_chain(left := term.args[0]):
        return None
    if term.head == "=>" and is_builtin(left, "and"):
        return "curried", Implies(left.args[0], Implies(left.args[1], term.args[1]))
    if term.head != "=>" and is_builtin(left, head := str(term.head)):
        rest = operate(head, left.args[1], term.args[1])
        return f"{head}_regrouped", operate(head, left.args[0], rest)
    return None


def operator(term: Term) -> Operator:
    head, args = str(term.head), term.args
    if head == "true":
        return Operator("True", 0, [], [], "true_ok")
    if term is as_term(False):
        return Operator("False", 0, [], [], "false_ok")
    if head == "ite":
        return _extreme(term) or Operator(
            "If $\nthen $\nelse $",
            OPEN,
            args,
            [99, 99, OPEN],
            f"pick_ok {_RELATIONS[term.sort.result]}",
        )
    if args[0].sort == BOOL:
        pattern, level, levels, lemma = _CONNECTIVES[head]
        return Operator(pattern, level, args, levels, lemma)
    if head == "to_int":
        return Operator("Int_part $", CALL, args, [9], "floor_ok is_faithful")
    if head == "to_real":
        return Operator("IZR $", CALL, args, [9], "of_Z_ok is_faithful")
    pattern, level, levels, name = _ARITHMETIC[head]
    return _shorter(term) or _numeric(pattern, level, args, levels, name)


def _numeric(
    pattern: str, level: int, operands: Sequence[Term], levels: Sequence[int], name: str, *more: int
) -> Operator:
    letter = LETTERS[operands[0].sort.result]
    lemma = " ".join([f"{letter}_{name}_ok", *["is_faithful"] * (letter == "R"), *map(str, more)])
    needs_scope = level != CALL and name != "eq"
    return Operator(pattern, level, operands, levels, lemma, letter * needs_scope)


def _shorter(term: Term) -> Operator | None:
    left, right = term.args
    if term.head == "-" and (left is as_term(0) or left is real(0)):
        return _numeric("- $", 35, [right], [9], "neg")
    if term.head != "*":
        return None
    if left is right:
        return _numeric("$ ^ 2", 30, [left], [9], "square")
    if right.head is inverse():
        return _numeric("$\n/ $", 40, [left, right.args[0]], [40, 39], "div")
    if isinstance(share := right.head, Fraction) and share.numerator == 1:
        return _numeric(f"$ / {share.denominator}", 40, [left], [40], "over", share.denominator)
    return None


def _extreme(term: Term) -> Operator | None:
    condition, then, otherwise = term.args
    if is_builtin(condition, "<="):
        for name, (low, high) in (("max", (otherwise, then)), ("min", (then, otherwise))):
            if condition.args[0] is low and condition.args[1] is high:
                function = f"R{name}" if term.sort == REAL else f"Z.{name}"
                return _numeric(f"{function} $\n$", CALL, [then, otherwise], [9, 9], name)
    return None
