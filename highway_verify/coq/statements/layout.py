"""Lays out Coq text with as few brackets and scope marks as Coq needs, in lines that fit."""

from dataclasses import dataclass
from functools import cache
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

from highway_verify.coq.comments import WIDTH

# Coq's levels. A phrase needs brackets in a slot of a lower level.
ATOM, CALL, IMPLICATION, OPEN = 0, 10, 99, 200
_TOO_SHORT_FOR_A_LINE = 6
# Text, in which a newline is a space where the line may break, and nested groups of it.
Group: TypeAlias = tuple["str | Group", ...]


class Slot(NamedTuple):
    """With `scoped`, Coq knows from the slot's type how to read a number or an operator there."""

    phrase: "Phrase"
    level: int = OPEN
    scoped: bool = False


@dataclass(frozen=True, eq=False)
class Phrase:
    """`pattern` has a $ for each slot. It must be read in `scope`, Z or R, if it has one."""

    pattern: str
    level: int = ATOM
    slots: tuple[Slot, ...] = ()
    scope: str = ""


def laid_out(phrase: Phrase, indent: str = "") -> str:
    lines = [indent]
    _fill(_grouped(Slot(phrase), "R"), lines, f"{indent}  ", 0)
    return "\n".join(lines)


@cache
def _grouped(slot: Slot, scope: str) -> Group:
    """The shortest way to write the slot, where `scope` is in force."""
    phrase = slot.phrase
    ways: list[Group] = []
    for inner in sorted("RZ", key=lambda each: each != scope):
        as_it_stands = inner == scope and (slot.scoped or not phrase.scope)
        if as_it_stands or phrase.scope == inner or not (phrase.scope or phrase.level == CALL):
            group: Group = ()
            for text, part in zip_longest(phrase.pattern.split("$"), phrase.slots):
                written = _grouped(part, inner) if part else ()
                # A chain of one operator breaks as a whole, and not link by link.
                continues = part and CALL < part.phrase.level == part.level == phrase.level < OPEN
                group += (text, *written) if continues else (text, written)
            if phrase.level > (slot.level if inner == scope else ATOM):
                group = ("(", *group, ")")
            ways.append(group if inner == scope else (*group, f"%{inner}"))
    return min(ways, key=_length)


@cache
def _length(group: "str | Group") -> int:
    return len(group) if isinstance(group, str) else sum(map(_length, group))


def _fill(group: Group, lines: list[str], indent: str, trailing: int) -> None:
    """Break before each stretch that does not fit. `trailing` characters follow the group."""
    stretches: list[list[str | Group]] = [[]]
    for piece in group:
        first, *others = piece.split("\n") if isinstance(piece, str) else [piece]
        stretches[-1].append(first)
        stretches += [[other] for other in others]
    for position, stretch in enumerate(stretches):
        after = trailing if stretch is stretches[-1] else 0
        overflows = len(lines[-1]) + 1 + _length(tuple(stretch)) + after > WIDTH
        if position and overflows and len(lines[-1]) > len(indent) + _TOO_SHORT_FOR_A_LINE:
            lines.append(indent)
        elif position:
            lines[-1] += " "
        margin = " " * (len(lines[-1]) - len(lines[-1].lstrip()) + 2)
        for done, piece in enumerate(stretch, 1):
            if isinstance(piece, str):
                lines[-1] += piece
            else:
                following = _length(tuple(stretch[done:])) + after
                _fill(piece, lines, margin if len(lines[-1]) >= len(margin) else indent, following)
