"""Proves that one term is at most another, by covering the range of r with pieces."""

from collections.abc import Iterator
from fractions import Fraction

from highway_verify.kernel.rules import Theorem, instantiate
from highway_verify.kernel.terms import Term
from highway_verify.theories.proving import Facts, flattened, prove
from highway_verify.theories.syntax import And, Implies

from ...definitions.market import r
from .estimates import Piece
from .forms import Form, form_of
from .normal import SPREAD, Normaliser, TooIntricateError, ratio

_NARROWEST, _FARTHEST = Fraction(1, 2**16), 2**12
_MOST_PIECES, _MOST_BRANCHES = 48, 64
_Settled = tuple[Piece, Form, Facts]


def at_most(smaller: Term, greater: Term, normaliser: Normaliser) -> Theorem | None:
    """`given => smaller <= greater`, or None, which does not mean that it is false."""
    settled: list[_Settled] = []
    try:
        gap, facts = normaliser.form(greater - smaller)
        for choices in _demands(gap):
            for piece in _cover(choices, normaliser.whole_range):
                if piece is None or len(settled) == _MOST_PIECES:
                    return None
                settled.append(piece)
    except TooIntricateError:
        return None
    pieces = [_on_piece(normaliser.known, *piece) for piece in settled]
    statement = Implies(normaliser.given, smaller <= greater)
    by: Facts = [pieces, facts, normaliser.about_atoms]
    return instantiate(prove("the bound is enough at every r", statement, by), {ratio: r})


def _demands(form: Form) -> list[list[Form]]:
    """The form is not negative where, in each list, one of the forms is not."""
    branching = [
        ((product[0].atom.kind == "min") == (c > 0), product[0].atom, c)
        for product, c in form.coefficients.items()
        if len(product) == 1 and product[0].atom.kind in ("min", "max")
    ]
    if not branching:
        return [[form]]
    needs_both, atom, c = max(branching, key=lambda entry: entry[0])
    one, other = (_demands(form + (part - form_of(atom)).scaled(c)) for part in atom.operands)
    demands = one + other if needs_both else [a + b for a in one for b in other]
    if sum(map(len, demands)) > _MOST_BRANCHES:
        raise TooIntricateError
    return demands


def _cover(choices: list[Form], piece: Piece) -> Iterator[_Settled | None]:
    """Pieces on which some choice is not negative, until a None says that one is left open."""
    for form in choices:
        if facts := piece.not_negative(form):
            yield piece, form, facts
            return
    start, end = piece.start, piece.end
    if start >= _FARTHEST or (end is not None and end - start <= _NARROWEST):
        yield None
        return
    middle = max(2 * start, Fraction(1)) if end is None else (start + end) / 2
    yield from _cover(choices, Piece(start, middle))
    yield from _cover(choices, Piece(middle, end))


def _on_piece(known: Term, piece: Piece, form: Form, facts: Facts) -> Theorem:
    ends = [SPREAD >= piece.start] + ([] if piece.end is None else [SPREAD <= piece.end])
    statement = Implies(And(known, *ends), form.term >= 0)
    return prove("the bound on one range of r", statement, dict.fromkeys(flattened(facts)))
