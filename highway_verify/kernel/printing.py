"""Terms as mathematics. No theorem depends on this, and it only reads a term's fields."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain, count
from typing import Any

from highway_verify.kernel.layout import (
    Lines,
    Piece,
    bracketed,
    flat,
    laid_out,
    listed,
    with_repeats_named,
)
from highway_verify.model.numbers import show

# By symbol: the names of its first parameters, which go unwritten where they stand for themselves.
UNWRITTEN: dict[object, tuple[str, ...]] = {}
# The symbols that take a function and a size, and how they are spelt.
BINDERS = {"sum": "sum", "every": "all", "max": "max", "first_best": "first_best"}

_IF, _IMPLIES, _OR, _AND, _NOT, _RELATION, _SUM, _PRODUCT, _POWER, _ATOM = range(10)
_INFIX = {"=>": _IMPLIES, "or": _OR, "and": _AND, "+": _SUM, "-": _SUM, "*": _PRODUCT}
_INFIX |= dict.fromkeys(("=", "<", "<="), _RELATION)


def written(term: Any, width: int | None = None, names: Mapping[Any, str] | None = None) -> str:
    """On one line, or on several of about `width`. `names` stand for some subterms or symbols."""
    taken = {*(variable.head for variable in term.variables), *(names or {}).values()}
    piece = _Printer(frozenset(taken), names or {}).piece(term)
    if width is None:
        return flat(piece)
    return "\n".join(laid_out(part, width) for part in with_repeats_named(piece))


def _name(term: Any) -> str:
    return str(getattr(term.head, "name", term.head))


def _is(term: Any, *names: str) -> bool:
    return term.kind in ("builtin", "symbol") and _name(term) in names


def _bare(term: Any) -> Any:
    return term.args[0] if _is(term, "to_real") else term


def _constant(term: Any) -> int | Fraction | None:
    return _bare(term).head if _bare(term).kind == "number" else None


def _mentions(term: Any, index: int) -> bool:
    if term.dangling <= index or term.kind == "bound":
        return bool(term.dangling == index + 1)
    inner = index + (term.sort.arity if term.kind == "lambda" else 0)
    return any(_mentions(arg, inner) for arg in term.args)


def extreme_of(term: Any) -> str | None:
    """Whether a choice between two values takes the "max" or the "min" of them."""
    condition, then, otherwise = term.args
    if _is(condition, "<=", "<"):
        low, high = condition.args
        if low is otherwise and high is then:
            return "max"
        if low is then and high is otherwise:
            return "min"
    return None


@dataclass(frozen=True)
class _Printer:
    taken: frozenset[str]
    names: Mapping[Any, str]
    bound: tuple[str, ...] = ()

    def piece(self, term: Any, least: int = _IF) -> Piece:
        level, piece = self._leveled(_bare(term))
        return piece if level >= least else bracketed("(", piece, ")")

    def _leveled(self, term: Any) -> tuple[int, Piece]:
        if term in self.names:
            return _ATOM, self.names[term]
        if term.kind == "number":
            text = show(term.head)
            return _SUM if term.head < 0 else _PRODUCT if "/" in text else _ATOM, text
        if term.kind == "variable":
            return _ATOM, term.head
        if term.kind == "bound":
            return _ATOM, self.bound[-term.dangling]
        if term.kind == "lambda":
            return self._function(term)
        if term.kind == "apply":
            return _ATOM, self._call(term.args[0].head, term.args[1:])
        return self._built_in(term) if term.kind == "builtin" else self._symbol(term)

    def _call(self, name: Piece, arguments: Any) -> Piece:
        pieces = [self.piece(argument) for argument in arguments]
        return bracketed((name, "("), listed(pieces), ")") if pieces else name

    def _inside(self, arity: int, letters: str) -> tuple[str, "_Printer"]:
        names = chain(letters, (f"{letters[0]}{number}" for number in count(2)))
        fresh = (name for name in names if name not in self.taken and name not in self.bound)
        new = tuple(next(fresh) for _ in range(arity))
        return ", ".join(new), replace(self, bound=self.bound + new)

    def _function(self, term: Any) -> tuple[int, Piece]:
        """A function that only passes its arguments on is written without them."""
        arity, body = term.sort.arity, _bare(term.args[0])
        names, inner = self._inside(arity, "iuvk")
        others, last = body.args[:-arity], body.args[-arity:]
        passed = [arg.dangling for arg in last if arg.kind == "bound"] == [*range(arity, 0, -1)]
        if passed and not any(_mentions(arg, k) for arg in others for k in range(arity)):
            if body.kind == "apply" and len(others) == 1:
                return _ATOM, others[0].head
            if body.head in UNWRITTEN and len(others) >= len(UNWRITTEN[body.head]):
                piece = replace(self, bound=self.bound + ("",) * arity)._defined(body, others)
                used = (name for k, name in enumerate(self.bound[::-1]) if _mentions(term, k))
                return _ATOM, Lines([piece], parameters=[*used][::-1])
        return _IF, (f"({names})" if arity > 1 else names, " -> ", inner.piece(body))

    def _symbol(self, term: Any) -> tuple[int, Piece]:
        name, args = _name(term), term.args
        if name == "inverse":
            return _PRODUCT, ("1 / ", self.piece(args[0], _POWER))
        if name == "power":
            return _POWER, (self.piece(args[0], _ATOM), "^", self.piece(args[1], _ATOM))
        if name not in (*BINDERS, "expect"):
            return _ATOM, self._defined(term, args)
        letters = "pqo" if name == "expect" else "jki" if _name(args[-1]) == "m" else "kij"
        index, inner = self._inside(1, letters)
        among: Piece = (index, " < ", self.piece(args[-1], _SUM))
        if name == "expect" and not self._is_uniform(args[1].args[0], args[2]):
            among = Lines([among, (" with chance ", inner.piece(args[1].args[0]))])
        opening = (BINDERS.get(name, "E"), "(", among, ":")
        return _ATOM, bracketed(opening, inner.piece(args[0].args[0]), ")", gap=" ")

    @staticmethod
    def _is_uniform(weight: Any, size: Any) -> bool:
        if not (_is(weight, "*") and _constant(weight.args[0]) == 1 and not weight.dangling):
            return False
        return _is(weight.args[1], "inverse") and _bare(weight.args[1].args[0]) is size

    def _defined(self, term: Any, args: Any) -> Piece:
        own = UNWRITTEN.get(term.head, ())
        given = ((name, self.piece(arg)) for name, arg in zip(own, args, strict=False))
        changed: list[Piece] = [
            (name, " := ", piece) for name, piece in given if flat(piece) != name
        ]
        name = self.names.get(term.head, _name(term))
        called = bracketed(f"{name}[", listed(changed), "]") if changed else name
        return self._call(called, args[len(own) :])

    def _built_in(self, term: Any) -> tuple[int, Piece]:
        op, args = term.head, term.args
        if op in ("true", "to_int"):
            return _ATOM, self._call(op.replace("to_int", "floor"), args)
        if op == "not":
            if _is(args[0], "="):
                return self._infix("=", " != ", args[0].args)
            return _NOT, "false" if _is(args[0], "true") else ("not ", self.piece(args[0], _SUM))
        if op == "ite":
            return self._choice(term)
        if op == "=>":
            condition, then = (self.piece(arg, _IMPLIES + 1) for arg in args)
            return _IF, Lines([("if ", condition), (" then ", then)], aligned=True)
        if op in ("and", "or"):
            return self._connected(op, self._joined(term, op))
        left, right = args
        if op == "-" and _constant(left) == 0:
            return _SUM, ("-", self.piece(right, _PRODUCT))
        if op == "*" and _is(right, "inverse"):
            return self._infix(op, " / ", (left, right.args[0]))
        if op == "*" and left is right:
            return _POWER, (self.piece(left, _ATOM), "^2")
        if op == "*" and (value := _constant(right)) and 1 == value.numerator < value.denominator:
            return _PRODUCT, (self.piece(left, _PRODUCT), f" / {value.denominator}")
        return self._infix(op, f" {op} ", args)

    def _joined(self, term: Any, op: str) -> list[Any]:
        if not _is(term, op) or term in self.names:
            return [term]
        return [part for arg in term.args for part in self._joined(arg, op)]

    def _infix(self, op: str, text: str, args: Any) -> tuple[int, Piece]:
        level = _INFIX[op]
        left = self.piece(args[0], level + (level == _RELATION))
        return level, Lines([left, (text, self.piece(args[1], level + 1))])

    def _choice(self, term: Any) -> tuple[int, Piece]:
        condition, then, otherwise = term.args
        if extreme := extreme_of(term):
            return _ATOM, self._call(extreme, (then, otherwise))
        if (_constant(then), _constant(otherwise)) == (1, 0):
            return _ATOM, bracketed("[", self.piece(condition), "]")
        words = ("if ", " then ", " else ")
        parts = zip(words, term.args, (_OR, _OR, _IF), strict=True)
        return _IF, Lines([(word, self.piece(arg, least)) for word, arg, least in parts], True)

    def _connected(self, op: str, parts: list[Any]) -> tuple[int, Piece]:
        """a <= b and b < c reads a <= b < c."""
        pieces: list[Piece] = []
        reached = None
        for part in parts:
            ordered = op == "and" and _is(part, "<", "<=")
            if ordered and part.args[0] is reached:
                pieces[-1] = (pieces[-1], f" {part.head} ", self.piece(part.args[1], _SUM))
            else:
                pieces.append((f" {op} " if pieces else "", self.piece(part, _AND + 1)))
            reached = part.args[1] if ordered else None
        return _INFIX[op], Lines(pieces, aligned=True)
