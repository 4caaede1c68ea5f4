"""The names and types of the readable form, and what it is for a value there to agree with one."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import groupby

from highway_verify.coq.generated import Unknown, applied, argument_sorts, name_of, type_of
from highway_verify.kernel.terms import Sort, Symbol, Term

# Coq's keywords, and the names that Statements.v takes from its preamble or the standard library.
RESERVED = frozenset(
    """_ as at by cofix else end exists exists2 fix for forall fun if in let match mod return then
    using where with IF If Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set
    Theorem Type Variable False True Z R IZR Int_part Rmax Rmin ln decide repeated recursion draw
    Rinv market cited Build_market Build_cited M U left right O S
    Statements Agreement Bridge Refutations""".split()  # noqa: SIM905
)
_TYPES = {"Bool": "Prop", "Int": "Z", "Real": "R"}


def free_name(wish: str, taken: Collection[str]) -> str:
    name = re.sub(r"[^A-Za-z0-9_]", "_", wish)
    name = name if name[0].isalpha() else f"claim_{name}"
    while name in taken or name in RESERVED:
        name += "'"
    return name


def readable_type(of: Unknown | Sort) -> str:
    if isinstance(of, Symbol):
        takes = [f"({readable_type(p)})" if p.arity else readable_type(p) for p in of.parameters]
        return " -> ".join([*takes, readable_type(of.sort)])
    sort = of if isinstance(of, Sort) else of.sort
    return "Z -> " * sort.arity + _TYPES[sort.result]


def readable_binders(variables: Sequence[Term], names: Mapping[Term, str]) -> str:
    groups = groupby(variables, key=readable_type)
    return "".join(f"\n({' '.join(names[v] for v in group)} : {kind})" for kind, group in groups)


def twin_of(variable: Term) -> str:
    """In a proof of agreement, the readable value that goes with a generated one."""
    return f"{name_of(variable)}'"


def agreement_of(unknown: Unknown) -> str:
    return f"{name_of(unknown)}_ok"


def agrees(
    takes: Sequence[Sort], gives: str, generated: str, readable: str, name: str = "a"
) -> str:
    """Two functions agree if they take arguments that agree to values that do."""
    ours = [f"{name}{k}" for k in range(len(takes))]
    given = [
        f"forall {each} {each}', "
        f"({agrees([Sort('Int')] * sort.arity, sort.result, each, each + chr(39), name + 'a')}) -> "
        for each, sort in zip(ours, takes, strict=True)
    ]
    left, right = applied(generated, ours), applied(readable, (f"{each}'" for each in ours))
    relation = {"Bool": "agree {} {}", "Int": "{} = {} :> Z", "Real": "value {} = {}"}[gives]
    return "".join(given) + relation.format(left, right)


def agrees_with(unknown: Unknown, readable: str) -> str:
    return agrees(argument_sorts(unknown), unknown.sort.result, name_of(unknown), readable)


def paired(variable: Term, implicit: bool = False) -> str:
    """Binders for a generated value, a readable one, and their agreement."""
    pairs = (name_of(variable), type_of(variable)), (twin_of(variable), readable_type(variable))
    values = " ".join(("{{{} : {}}}" if implicit else "({} : {})").format(*pair) for pair in pairs)
    return f"{values} ({agreement_of(variable)} : {agrees_with(variable, twin_of(variable))})"
