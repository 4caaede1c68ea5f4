"""The grammar of a bound. Text is parsed here and never evaluated as code."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from highway_verify.model.errors import InputError

MAX_LENGTH = 500
MAX_NESTING = 40
MAX_DIGITS = 100
VARIABLES = ("r", "s", "l", "n", "m", "k")
FUNCTIONS = ("ln", "log2", "sqrt", "H", "ceil", "floor", "min", "max")

_TOKEN = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+|[A-Za-z_][A-Za-z_0-9]*|\*\*|\S")


@dataclass(frozen=True)
class Node:
    """`kind` is "number", "e", a variable, a function, "neg" or one of + - * / ^."""

    kind: str
    column: int
    operands: tuple["Node", ...] = ()
    value: Fraction = Fraction(0)

    def variables(self) -> set[str]:
        own = {self.kind} if self.kind in VARIABLES else set()
        return own.union(*(operand.variables() for operand in self.operands))

    def height(self) -> int:
        return 1 + max((operand.height() for operand in self.operands), default=0)


def parse(text: str) -> Node:
    if len(text) > MAX_LENGTH:
        raise InputError(f"the bound has {len(text):,} characters, and the limit is {MAX_LENGTH}")
    return _Parser(text).whole()


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = [(match.group(), match.start() + 1) for match in _TOKEN.finditer(text)]
        self.tokens.append(("", len(text) + 1))
        self.position = 0
        self.depth = 0

    @property
    def token(self) -> str:
        return self.tokens[self.position][0]

    def take(self) -> tuple[str, int]:
        self.position += 1
        return self.tokens[self.position - 1]

    def error(self, problem: str, column: int | None = None) -> InputError:
        column = column or self.tokens[self.position][1]
        return InputError(f"the bound {self.text!r}, column {column}: {problem}")

    def expected(self, what: str) -> InputError:
        found = repr(self.token) if self.token else "the end"
        return self.error(f"expected {what}, found {found}")

    def close(self, token: str, what: str) -> None:
        if self.token == "(" or self.token[:1].isalnum():
            raise self.expected("an operator (write products with *, as in 4*(1 - ln(r)))")
        if self.token != token:
            raise self.expected(what)
        self.take()

    def whole(self) -> Node:
        node = self.sum()
        self.close("", "an operator or the end")
        return node

    def sum(self) -> Node:
        return self.chain(("+", "-"), self.product)

    def product(self) -> Node:
        return self.chain(("*", "/"), self.signed)

    def chain(self, operators: tuple[str, str], operand: Callable[[], Node]) -> Node:
        node = operand()
        while self.token in operators:
            operator, column = self.take()
            node = Node(operator, column, (node, operand()))
            if node.height() > 2 * MAX_NESTING:
                raise self.error(f"more than {2 * MAX_NESTING} operations in a row", column)
        return node

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.error(f"nested more than {MAX_NESTING} deep")
        if self.token in ("+", "-"):
            sign, column = self.take()
            node = self.signed() if sign == "+" else Node("neg", column, (self.signed(),))
        else:
            node = self.atom()
            if self.token in ("^", "**"):
                node = Node("^", self.take()[1], (node, self.signed()))
        self.depth -= 1
        return node

    def atom(self) -> Node:
        token = self.token
        if token == "(":
            self.take()
            node = self.sum()
            self.close(")", "')'")
            return node
        if token in (*VARIABLES, "e"):
            return Node(*self.take())
        if token in FUNCTIONS:
            return self.call()
        if re.match(r"\.?[0-9]", token):
            if len(token) > MAX_DIGITS:
                raise self.error(f"a number has more than {MAX_DIGITS} digits")
            return Node("number", self.take()[1], value=Fraction(token))
        if token == "log":
            raise self.error("'log' to which base? Write ln for base e, or log2 for base 2")
        if token[:1].isalpha():
            raise self.error(f"{token!r} is not one of {', '.join((*VARIABLES, 'e', *FUNCTIONS))}")
        raise self.expected("a number, a name or '('")

    def call(self) -> Node:
        name, column = self.take()
        if self.token != "(":
            raise self.expected(f"'(' after {name}")
        self.take()
        arguments = [self.sum()]
        while self.token == ",":
            self.take()
            arguments.append(self.sum())
        self.close(")", "',' or ')'")
        if name not in ("min", "max") and len(arguments) != 1:
            raise self.error(f"{name} takes one argument", column)
        if name in ("min", "max") and len(arguments) < 2:
            raise self.error(f"{name} takes two or more arguments", column)
        return Node(name, column, tuple(arguments))
