"""The parts of statements and terms, by name. A theorem stands for its statement."""

from highway_verify.kernel.errors import Malformed
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Sort, Term


def _operands(whole: Term | Theorem, kind: str, *operators: str) -> tuple[Term, ...]:
    term = whole.statement if isinstance(whole, Theorem) else whole
    if term.kind != "builtin" or term.head not in operators:
        raise Malformed(f"{term} is not {kind}")
    return term.args


def hypothesis_of(implication: Term | Theorem) -> Term:
    hypothesis, _ = _operands(implication, "an implication", "=>")
    return hypothesis


def conclusion_of(statement: Term | Theorem) -> Term:
    """What it says once all its hypotheses, if it has any, are granted."""
    term = statement.statement if isinstance(statement, Theorem) else statement
    while term.kind == "builtin" and term.head == "=>":
        _, term = term.args
    return term


def sides_of(statement: Term | Theorem) -> tuple[Term, Term]:
    """The two sides of its conclusion. In an inequality the smaller one comes first."""
    left, right = _operands(conclusion_of(statement), "a comparison", "=", "<=", "<")
    return left, right


def left_of(statement: Term | Theorem) -> Term:
    return sides_of(statement)[0]


def right_of(statement: Term | Theorem) -> Term:
    return sides_of(statement)[1]


def factors_of(product: Term) -> tuple[Term, Term]:
    """Those of a quotient x / y are x and 1/y."""
    left, right = _operands(product, "a product", "*")
    return left, right


def operand_of(term: Term) -> Term:
    """What a function of one number, such as ln, floor or 1/x, is taken of."""
    if term.kind not in ("builtin", "symbol") or len(term.args) != 1:
        raise Malformed(f"{term} is not a function of one number")
    (operand,) = term.args
    return operand


def cases_of(choice: Term) -> tuple[Term, Term, Term]:
    """The condition of an `If`, its value where that holds, and its value elsewhere."""
    condition, then, otherwise = _operands(choice, "an If", "ite")
    return condition, then, otherwise


def _over_indices(total: Term) -> tuple[Term, Term]:
    if total.kind == "symbol" and total.args:
        function, size = total.args[0], total.args[-1]
        if function.sort.arity == 1 and size.sort == Sort("Int"):
            return function, size
    raise Malformed(f"{total} is not a sum, an expectation, a maximum or an Every")


def summand_of(total: Term) -> Term:
    """The function of the index under a sum, an expectation, a maximum or an `Every`."""
    return _over_indices(total)[0]


def size_of(total: Term) -> Term:
    """How many indices it runs over."""
    return _over_indices(total)[1]
