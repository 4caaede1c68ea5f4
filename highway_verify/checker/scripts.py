"""The SMT-LIB script that a solver step must have, rebuilt from its premises and statement."""

from collections.abc import Sequence

from .terms import Node


def script_for(assertions: Sequence[Node]) -> str:
    """Terms that differ only in their closed parts share one uninterpreted function."""
    lines = ["(set-logic QF_UFNIRA)"]
    functions: dict[object, str] = {}
    written: dict[Node, str] = {}

    def call(name: str, arguments: Sequence[str]) -> str:
        return f"({' '.join([name, *arguments])})" if arguments else name

    def write(term: Node) -> str:
        if term.kind == "number":
            top, _, bottom = term.head.lstrip("-").partition("/")
            size = f"(/ {top}.0 {bottom}.0)" if bottom else top
            return f"(- {size})" if term.head.startswith("-") else size
        if term.kind == "builtin":
            return call(term.head, [write(arg) for arg in term.args])
        if term not in written:
            written[term] = name_of(term)
        return written[term]

    def name_of(term: Node) -> str:
        closed: list[Node] = []
        outline = _outline(term, closed, {})
        arguments = [write(part) for part in closed]
        if outline not in functions:
            functions[outline] = f"{term.head or term.args[0].head}.{len(lines) - 1}"
            takes = " ".join(part.sort for part in closed)
            lines.append(f"(declare-fun {functions[outline]} ({takes}) {term.sort})")
        if not closed:
            return functions[outline]
        name = f"t!{len(lines) - 1}"
        lines.append(f"(define-fun {name} () {term.sort} {call(functions[outline], arguments)})")
        return name

    asserted = [f"(assert {write(term)})" for term in assertions]
    return "\n".join([*lines, *asserted, "(check-sat)\n"])


def _outline(term: Node, closed: list[Node], lambdas: dict[Node, int]) -> object:
    """The outline, with the values of the parts moved to `closed`, fixes the term's value."""

    def part(arg: Node) -> object:
        if arg in lambdas:
            return lambdas[arg]
        if not arg.reach and not arg.arity:
            closed.append(arg)
            return arg.sort
        outline = _outline(arg, closed, lambdas)
        if arg.kind == "lambda":
            lambdas[arg] = len(lambdas)
        return outline

    return term.kind, term.head, term.sort, tuple([part(arg) for arg in term.args])
