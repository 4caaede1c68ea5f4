"""SymPy checks. Each answer is True, False, or None where SymPy could not tell."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import sympy

from highway_verify.audit.claim import Check
from highway_verify.audit.evidence import Evidence
from highway_verify.bounds.bound import parse_bound

Decided: TypeAlias = bool | None


def algebra(summary: str, answers: Callable[[], Iterable[Decided]]) -> Check:
    """Passes if there are answers and each is True."""

    def evidence() -> Evidence:
        found = list(answers())
        if any(answer is False for answer in found):
            return Evidence("sympy", "algebra", "failed", f"This is false: {summary}")
        if not found or any(answer is not True for answer in found):
            return Evidence("sympy", "algebra", "unknown", f"SymPy cannot decide this: {summary}")
        return Evidence("sympy", "algebra", "passed", summary)

    return Check("sympy", "algebra", evidence)


def same(left: Any, right: Any) -> Decided:
    """Whether two expressions are equal for all values of their symbols."""
    if sympy.expand(sympy.numer(sympy.together(left - right))).is_zero is True:
        return True
    remainder = sympy.simplify(left - right)
    if remainder.is_zero is True:
        return True
    differs = remainder.is_zero is False or remainder.equals(0) is False
    return False if differs else None


def positive(expression: Any) -> Decided:
    """Whether the assumptions on its symbols make an expression positive."""
    answer: Decided = sympy.simplify(expression).is_positive
    return answer


def less(smaller: str, greater: str) -> Decided:
    """Compare two constants, written like bounds, by rigorous intervals."""
    low, high = parse_bound(f"({greater}) - ({smaller})").enclosure(1, 1, 1)
    return True if low > 0 else False if high <= 0 else None
