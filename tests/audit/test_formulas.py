"""Folding and writing a formula must not change what it means."""

from fractions import Fraction
from itertools import product

import pytest

from highway_verify.audit.formulas import OPERATIONS, asserting, unknown
from highway_verify.kernel.solver import decide
from highway_verify.theories.syntax import Bool, Real

NUMBERS, TRUTHS = (Fraction(0), Fraction(1), Fraction(-3, 2)), (False, True)


@pytest.mark.parametrize("head", ["+", "-", "*", "<", "<=", "=", "and", "or", "=>"])
def test_an_operation_on_an_unknown_agrees_with_that_on_its_value(head):
    values, make = (TRUTHS, Bool) if head in ("and", "or", "=>") else (NUMBERS, Real)
    operation, equal, open_ = OPERATIONS[head], OPERATIONS["="], unknown(make("a"))
    meant = {"and": "a and b", "or": "a or b", "=>": "b or not a", "=": "a == b"}
    for a, b in product(values, repeat=2):
        right = eval(meant.get(head, f"a {head} b"), {"a": a, "b": b})
        assert operation(a, b) == right
        for value, result in ((a, operation(open_, b)), (b, operation(a, open_))):
            agrees = equal(result, right)
            for claim, status in ((agrees, "sat"), (OPERATIONS["not"](agrees), "unsat")):
                script = asserting(OPERATIONS["and"](equal(open_, value), claim))
                assert decide(script, 30, with_model=False).status == status
