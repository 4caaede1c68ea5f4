"""A Z3 search for a small counterexample to a proof's statement, without the kernel.

With the sizes fixed, every sum is written out, and the solver chooses everything else.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, reduce
from itertools import product
from math import floor
from typing import Any, cast

import z3

from highway_verify.audit.claim import Check
from highway_verify.audit.evaluate import NATIVE, Values
from highway_verify.audit.evidence import Evidence
from highway_verify.kernel.notation import inverse
from highway_verify.kernel.rules import DEFINITIONS, SECONDS_PER_STEP
from highway_verify.kernel.solver import decide
from highway_verify.kernel.terms import Symbol, Term
from highway_verify.theories.every import Every
from highway_verify.theories.foundations import DRAW
from highway_verify.theories.sums import Max, Sum

_SORTS = {"Bool": z3.BoolSort, "Int": z3.IntSort, "Real": z3.RealSort}


def _known(value: object) -> bool:
    return isinstance(value, int | Fraction)


def _identity(value: Any) -> object:
    return ("z3", value.get_id()) if z3.is_ast(value) else value


def _if(condition: Any, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
    if _known(condition):
        return then() if condition else otherwise()
    one, other = then(), otherwise()
    if _known(one) and _known(other) and one == other:
        return one
    return z3.If(condition, _solver_term(one), _solver_term(other))


def _solver_term(value: Any) -> Any:
    if isinstance(value, bool):
        return z3.BoolVal(value)
    if isinstance(value, Fraction):
        return z3.Q(value.numerator, value.denominator)
    return z3.IntVal(value) if isinstance(value, int) else value


def _arithmetic(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def lifted(left: Any, right: Any) -> Any:
        both_known = _known(left) and _known(right)
        return (
            operation(left, right) if both_known else operation(*map(_solver_term, (left, right)))
        )

    return lifted


_add, _equal, _less = map(_arithmetic, (operator.add, operator.eq, operator.lt))
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "true": lambda: True,
    "not": lambda a: not a if _known(a) else z3.Not(a),
    "and": lambda a, b: _if(a, lambda: b, lambda: False),
    "or": lambda a, b: _if(a, lambda: True, lambda: b),
    "=>": lambda a, b: _if(a, lambda: b, lambda: True),
    "+": _add,
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "<": _less,
    "<=": _arithmetic(operator.le),
    "=": _equal,
    "to_real": lambda a: Fraction(a) if _known(a) else z3.ToReal(a),
    "to_int": lambda a: floor(a) if _known(a) else z3.ToInt(a),
}


@cache
def _indices(term: Term) -> frozenset[int]:
    """How far out each binder stands whose variable the term uses."""
    if term.kind == "bound":
        return frozenset([term.dangling])
    own = term.sort.arity if term.kind == "lambda" else 0
    return frozenset(k - own for arg in term.args for k in _indices(arg) if k > own)


class _Grounder:
    """An unknown size or position is split into the cases 0..limit, which must cover it.

    A maximum may run over the splits of so many nodes, so it gets 2^limit cases.
    """

    def __init__(self, fixed: Values, limit: int) -> None:
        self.fixed, self.limit = fixed, limit
        # Each entry keeps what its key identifies alive, so that no identity is reused.
        self.known: dict[tuple[object, ...], tuple[Any, object]] = {}

    def value(self, term: Term, bound: tuple[Any, ...] = (), local: Values | None = None) -> Any:
        inputs = [*map((local or {}).get, term.variables), *(bound[-k] for k in _indices(term))]
        key = (term, *map(_identity, inputs))
        if key not in self.known:
            self.known[key] = self.compute(term, bound, local), (bound, local)
        return self.known[key][0]

    def call(self, symbol: Symbol, args: list[Any]) -> Any:
        key = (symbol, *map(_identity, args))
        if key not in self.known:
            self.known[key] = self.expand(symbol, args), args
        return self.known[key][0]

    def compute(self, term: Term, bound: tuple[Any, ...], local: Values | None) -> Any:
        def part(index: int) -> Any:
            return self.value(term.args[index], bound, local)

        if term.kind == "number":
            return term.head
        if term.kind == "bound":
            return bound[-term.dangling]
        if term.kind == "variable":
            return (
                (local or self.fixed).get(term) if term in (local or self.fixed) else unknown(term)
            )
        if term.kind == "lambda":
            return lambda *args: self.value(term.args[0], bound + args, local)
        if term.head == "ite":
            return _if(part(0), lambda: part(1), lambda: part(2))
        args = [part(index) for index in range(len(term.args))]
        if term.kind == "apply" and local and not _known(args[-1]):
            return self.by_cases(args[-1], lambda k: args[0](*args[1:-1], k), self.limit)
        if term.kind == "apply":
            return args[0](*args[1:])
        if isinstance(term.head, Symbol):
            return self.call(term.head, args)
        return _OPERATIONS[str(term.head)](*args)

    def expand(self, symbol: Symbol, args: list[Any]) -> Any:
        if symbol in self.fixed:
            return self.fixed[symbol](*args)
        *others, size = args
        recursive = symbol in DEFINITIONS and DEFINITIONS[symbol].given["recursion"]
        if (recursive or symbol is DRAW) and not _known(size):
            most = 2**self.limit if symbol is Max.symbol else self.limit
            return self.by_cases(size, lambda k: self.call(symbol, [*others, k]), most)
        if symbol is DRAW or symbol is inverse():
            return NATIVE[symbol](*args)
        if symbol in (Sum.symbol, Max.symbol, Every.symbol):
            return self.fold(symbol, others[0], size)
        equation = DEFINITIONS[symbol]
        parameters = cast(Sequence[Term], equation.given["parameters"])
        return self.value(equation.statement.args[1], (), dict(zip(parameters, args, strict=True)))

    def by_cases(self, index: Any, value: Callable[[int], Any], most: int) -> Any:
        return reduce(
            lambda rest, k: _if(index >= k, lambda: value(k), lambda: rest),
            range(1, most + 1),
            value(0),
        )

    def fold(self, symbol: Symbol, f: Callable[[int], Any], size: int) -> Any:
        if symbol is Sum.symbol:
            return reduce(_add, map(f, range(size)), Fraction(0))
        if symbol is Every.symbol:
            return reduce(_OPERATIONS["and"], map(f, range(size)), True)
        return reduce(
            lambda a, b: _if(_less(a, b), lambda: b, lambda: a), map(f, range(max(size, 1)))
        )


def unknown(variable: Term) -> Any:
    """A value, or a function, that the solver chooses."""
    name, result = str(variable.head), _SORTS[variable.sort.result]()
    if not variable.sort.arity:
        return z3.Const(name, result)
    function = z3.Function(name, *[z3.IntSort()] * variable.sort.arity, result)
    return lambda *args: function(*map(_solver_term, args))


def grounded(
    statement: Term, sizes: Mapping[Term, int], fixed: Values | None = None, scope: str = ""
) -> Check:
    """Each variable of `sizes` runs from 1 to its limit. `scope` describes what is `fixed`."""
    limits = ", ".join(f"{size.head} <= {limit}" for size, limit in sizes.items()) + scope

    def evidence() -> Evidence:
        for chosen in product(*(range(1, limit + 1) for limit in sizes.values())):
            values = dict([*(fixed or {}).items(), *zip(sizes, chosen, strict=True)])
            solver = z3.Solver()
            solver.add(z3.Not(_solver_term(_Grounder(values, max(chosen)).value(statement))))
            answer = decide(solver.sexpr(), SECONDS_PER_STEP)
            if answer.status != "unsat":
                at = ", ".join(f"{size.head} = {k}" for size, k in zip(sizes, chosen, strict=True))
                if answer.status == "unknown":
                    return Evidence("z3", "search", "unknown", f"At {at}, {answer.reason}.")
                return Evidence("z3", "search", "failed", f"Z3 breaks the statement at {at}.")
        summary = f"With its sums written out, Z3 finds no counterexample for {limits}."
        return Evidence("z3", "search", "bounded", summary, on_model=True)

    return Check("z3", "search", evidence)
