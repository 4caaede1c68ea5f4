"""A Z3 search for a small counterexample to a proof's statement, without the kernel.

With the sizes fixed, every sum is written out, and the solver chooses everything else.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, reduce
from itertools import product
from typing import Any, cast

from highway_verify.audit.claim import Check
from highway_verify.audit.evaluate import NATIVE, Values
from highway_verify.audit.evidence import Evidence
from highway_verify.audit.formulas import OPERATIONS, asserting, choose, is_known, unknown
from highway_verify.kernel.notation import inverse
from highway_verify.kernel.rules import DEFINITIONS, SECONDS_PER_STEP
from highway_verify.kernel.solver import decide
from highway_verify.kernel.terms import Symbol, Term
from highway_verify.theories.every import Every
from highway_verify.theories.foundations import DRAW
from highway_verify.theories.sums import Max, Sum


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
        self.known: dict[tuple[object, ...], Any] = {}

    def value(self, term: Term, bound: tuple[Any, ...] = (), local: Values | None = None) -> Any:
        if term.kind == "number":
            return term.head
        if term.kind == "bound":
            return bound[-term.dangling]
        if term.kind == "variable" and term in (given := local or self.fixed):
            return given[term]
        key = (term, *map((local or {}).get, term.variables), *[bound[-k] for k in _indices(term)])
        if (found := self.known.get(key)) is None:
            found = self.known[key] = self.compute(term, bound, local)
        return found

    def call(self, symbol: Symbol, args: list[Any]) -> Any:
        if (found := self.known.get(key := (symbol, *args))) is None:
            found = self.known[key] = self.expand(symbol, args)
        return found

    def compute(self, term: Term, bound: tuple[Any, ...], local: Values | None) -> Any:
        def part(index: int) -> Any:
            return self.value(term.args[index], bound, local)

        if term.kind == "variable":
            return unknown(term)
        if term.kind == "lambda":
            return lambda *args: self.value(term.args[0], bound + args, local)
        if term.head == "ite":
            return choose(part(0), lambda: part(1), lambda: part(2))
        if term.head in ("and", "=>") and part(0) is False:
            return term.head == "=>"
        args = [self.value(arg, bound, local) for arg in term.args]
        if term.kind == "apply" and local and not is_known(args[-1]):
            return self.by_cases(args[-1], lambda k: args[0](*args[1:-1], k), self.limit)
        if term.kind == "apply":
            return args[0](*args[1:])
        if isinstance(term.head, Symbol):
            return self.call(term.head, args)
        return OPERATIONS[str(term.head)](*args)

    def expand(self, symbol: Symbol, args: list[Any]) -> Any:
        if symbol in self.fixed:
            return self.fixed[symbol](*args)
        *others, size = args
        recursive = symbol in DEFINITIONS and DEFINITIONS[symbol].given["recursion"]
        if (recursive or symbol is DRAW) and not is_known(size):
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
            lambda rest, k: choose(OPERATIONS["<="](k, index), lambda: value(k), lambda: rest),
            range(1, most + 1),
            value(0),
        )

    def fold(self, symbol: Symbol, f: Callable[[int], Any], size: int) -> Any:
        if symbol is Sum.symbol:
            return reduce(OPERATIONS["+"], map(f, range(size)), Fraction(0))
        if symbol is Every.symbol:
            return reduce(OPERATIONS["and"], map(f, range(size)), True)
        return reduce(
            lambda a, b: choose(OPERATIONS["<"](a, b), lambda: b, lambda: a),
            map(f, range(max(size, 1))),
        )


def grounded(
    statement: Term, sizes: Mapping[Term, int], fixed: Values | None = None, scope: str = ""
) -> Check:
    """Each variable of `sizes` runs from 1 to its limit. `scope` describes what is `fixed`."""
    limits = ", ".join(f"{size.head} <= {limit}" for size, limit in sizes.items()) + scope

    def evidence() -> Evidence:
        for chosen in product(*(range(1, limit + 1) for limit in sizes.values())):
            values = dict([*(fixed or {}).items(), *zip(sizes, chosen, strict=True)])
            broken = OPERATIONS["not"](_Grounder(values, max(chosen)).value(statement))
            answer = decide(asserting(broken), SECONDS_PER_STEP, with_model=False)
            if answer.status != "unsat":
                at = ", ".join(f"{size.head} = {k}" for size, k in zip(sizes, chosen, strict=True))
                if answer.status == "unknown":
                    return Evidence("z3", "search", "unknown", f"At {at}, {answer.reason}.")
                return Evidence("z3", "search", "failed", f"Z3 breaks the statement at {at}.")
        summary = f"With its sums written out, Z3 finds no counterexample for {limits}."
        return Evidence("z3", "search", "bounded", summary, on_model=True)

    return Check("z3", "search", evidence)
