"""Turns the term of a bound into a form, and proves what the estimates assume of its atoms."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import cast

from highway_verify.kernel.notation import inverse
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import BOOL, Term
from highway_verify.theories.arithmetic import (
    Harmonic,
    dividing_by,
    equally_scaled,
    harmonic_bound,
    ln_of_quotient,
    scaled,
)
from highway_verify.theories.foundations import LN, LN_OF_PRODUCT, ln
from highway_verify.theories.logarithms import (
    harmonic_above_ln,
    harmonic_near_ln,
    ln_keeps_order,
    ln_of_one,
)
from highway_verify.theories.parts import conclusion_of, operand_of, size_of
from highway_verify.theories.proving import Facts, flattened, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import (
    And,
    Implies,
    Real,
    between,
    floor,
    larger,
    real,
    smaller,
    subterms,
)

from ...definitions.bounds import Powers
from ...definitions.market import r
from ...definitions.notions import l, s
from .estimates import Piece
from .forms import Atom, Factor, Form, Times, constant, form_of, log_of, monomial, term_of
from .lemmas import logarithm_facts, multiplied_out, only_reciprocal

# r is a product, so the steps speak of a variable that equals it.
ratio = Real("r")
SPREAD = -ln(ratio)
DOMAIN = between(1, s, l) & (ratio == r)
_SMALL_PRIMES = [p for p in range(2, 100) if all(p % d for d in range(2, p))]
_MOST_MONOMIALS = 40


class TooIntricateError(Exception):
    """The comparison would take more terms or steps than are worth trying."""


class Normaliser:
    """The `hypotheses` say that n, m and k are at least 1, and what the `powers` are."""

    def __init__(self, hypotheses: Sequence[Term], powers: Powers) -> None:
        self.given, self.powers = And(DOMAIN, *hypotheses), powers
        # Each is `given => fact`, and the facts are linear in the atoms.
        self.about_atoms: list[Theorem] = []
        self.atoms: dict[Term, Form] = {}
        self.spread = form_of(Atom(SPREAD, "spread"))
        self.r = Atom(ratio, log=self.spread.scaled(-1), positive=True)
        self.forms: dict[Term, tuple[Form, list[Theorem]]] = {r: (form_of(self.r), [])}
        self._know("r is at most 1", (ratio > 0) & (SPREAD >= 0), [_about_r()])
        self.whole_range = Piece()
        if (s == l) in set(hypotheses):
            self._know("r is 1", SPREAD == 0, [ln_of_quotient().at(x=s, y=l)])
            self.whole_range = Piece(end=Fraction(0))

    @property
    def known(self) -> Term:
        return And(*(conclusion_of(fact) for fact in self.about_atoms))

    def form(self, term: Term) -> tuple[Form, list[Theorem]]:
        """With the facts about atoms, the theorems make the term equal to the form."""
        if term not in self.forms:
            form, facts = self._taken_apart(term)
            self.forms[term] = form, list(dict.fromkeys(flattened(facts)))
        return self.forms[term]

    def _step(self, name: str, fact: Term, by: Facts) -> Theorem:
        premises = dict.fromkeys(flattened([by, self.about_atoms]))
        return prove(name, Implies(self.given, fact), premises)

    def _know(self, name: str, fact: Term, by: Facts = ()) -> None:
        self.about_atoms.append(self._step(name, fact, by))

    def _atom(self, atom: Atom) -> Form:
        return self.atoms.setdefault(atom.term, form_of(atom))

    def _taken_apart(self, term: Term) -> tuple[Form, Facts]:
        if term.kind == "number":
            return constant(cast(Fraction, term.head)), []
        if term.kind == "variable":
            return (self._power(term), []) if term in self.powers else self._size(term)
        if term.head is Sum.symbol:
            return self._harmonic(size_of(term)), []
        operands = [arg for arg in term.args if arg.sort != BOOL]
        parts = [self.form(operand) for operand in operands]
        a, b, facts = parts[0][0], parts[-1][0], [facts for _, facts in parts]
        if term.head is LN:
            log, laws = self._ln(a)
            return log, [facts, laws]
        if term.head is inverse():
            return self._reciprocal(term, a, facts)
        match term.head:
            case "+" | "-":
                return a + b if term.head == "+" else a - b, facts
            case "*":
                return self._product(term, a, b, facts)
            case "to_int":
                rest = Atom(a.term - floor(a.term), lower=[constant(0)], upper=[constant(1)])
                return a - self._atom(rest), facts
            case "ite" if term is larger(*operands):
                return self._atom(Atom(larger(a.term, b.term), "max", [a, b], [a, b])), facts
            case "ite":
                return self._atom(Atom(smaller(a.term, b.term), "min", [a, b], upper=[a, b])), facts
        return a, facts

    def _size(self, size: Term) -> tuple[Form, Facts]:
        if size is l:
            form = self.form(s)[0] * form_of((Factor(self.r, -1),))
            return form, [_l_by_r()]
        by = [ln_keeps_order().at(x=1, y=size), ln_of_one()]
        self._know(f"{size.head} is at least 1", (size >= 1) & (ln(size) >= 0), by)
        log = form_of(Atom(ln(size), lower=[constant(0)]))
        return form_of(Atom(real(size), log=log, positive=True)), []

    def _product(self, term: Term, a: Form, b: Form, facts: Facts) -> tuple[Form, Facts]:
        if len(a.coefficients) * len(b.coefficients) > _MOST_MONOMIALS:
            raise TooIntricateError
        left, right = term.args
        if any(all(t.kind in ("number", "builtin") for t in subterms(x)) for x in (left, right)):
            return a * b, facts
        sides = [equally_scaled(left, right, b.term), equally_scaled(b.term, left, a.term)]
        by: Facts = [facts, sides, multiplied_out(a, b)]
        return a * b, [self._step("a product", term == (a * b).term, by)]

    def _reciprocal(self, term: Term, a: Form, facts: Facts) -> tuple[Form, Facts]:
        if not a.single or not all(atom.positive for atom, _ in a.single[0]):
            return self._atom(Atom(1 / a.term, "reciprocal", [a])), facts
        product, c = a.single
        flipped = form_of(monomial(Factor(atom, -e) for atom, e in product)).scaled(1 / c)
        if operand_of(term) is term_of(product) and len(product) == 1 and product[0].exponent > 0:
            return flipped, facts
        by: Facts = [multiplied_out(a, flipped), only_reciprocal().at(x=a.term, y=flipped.term)]
        return flipped, [facts, self._step("a reciprocal", 1 / a.term == flipped.term, by)]

    def _ln(self, a: Form) -> tuple[Form, Facts]:
        if a.single and a.single[1] > 0 and (log := log_of(a.single[0])):
            product, c = a.single
            ln_c, laws = self._ln_of_constant(c)
            split = LN_OF_PRODUCT.at(x=c, y=term_of(product))
            return ln_c + log, [laws, logarithm_facts(product), split]
        term, lower = ln(a.term), []
        for _, part, facts in () if term in self.atoms else Piece().positive_parts(a):
            log, laws = self._ln(part)
            order = ln_keeps_order().at(x=part.term, y=a.term)
            self._know("ln of a part", term >= log.term, [facts, laws, order])
            lower.append(log)
        return self._atom(Atom(term, "ln", [a], lower)), []

    def _ln_of_constant(self, c: Fraction) -> tuple[Form, Facts]:
        """In terms of primes, so that ln 4 is twice ln 2."""
        if c == 1:
            return constant(0), [ln_of_one()]
        if c.denominator > 1:
            wholes = map(Fraction, c.as_integer_ratio())
            (top, one), (bottom, other) = map(self._ln_of_constant, wholes)
            return top - bottom, [one, other, LN_OF_PRODUCT.at(x=c, y=Fraction(c.denominator))]
        if prime := next((Fraction(p) for p in _SMALL_PRIMES if p < c and not c % p), None):
            (first, one), (rest, other) = map(self._ln_of_constant, (prime, c / prime))
            return first + rest, [one, other, LN_OF_PRODUCT.at(x=prime, y=c / prime)]
        if ln(c) not in self.atoms:
            self._know("a positive ln", ln(c) > 0, [ln_keeps_order().at(x=c, y=1), ln_of_one()])
        return self._atom(Atom(ln(c), "ln", [constant(c)], positive=True)), []

    def _power(self, power: Term) -> Form:
        if (parts := self.powers[power]) is None:
            self._know("the number e", (power > 0) & (ln(power) == 1))
            return form_of(Atom(power, log=constant(1), positive=True))
        base, exponent = parts
        a, facts = self.form(base)
        if positive := Piece().positive(a):
            log, laws = self.form(exponent * ln(base))
            self._know("a power", (power > 0) & (ln(power) == log.term), [facts, positive, laws])
            return form_of(Atom(power, log=log, positive=True))
        if not (natural := Piece().not_negative(a)):
            return form_of(Atom(power))
        self._know("a root", power >= 0, [facts, natural])
        return form_of(Atom(power, lower=[constant(0)]))

    def _harmonic(self, count: Term) -> Form:
        term, one = Harmonic(count), constant(1)
        if count is l:
            least = self.spread - self._ln_of_constant(Fraction(2))[0]
            gap = Atom(term - Harmonic(s), lower=[constant(0), least], upper=[self.spread])
            self._know("H_l - H_s", conclusion_of(_harmonic_gap()), [_harmonic_gap()])
            return form_of(gap) + self.form(Harmonic(s))[0]
        argument = operand_of(count) if count.head == "to_int" else real(count)
        (a, facts), law = self.form(argument), harmonic_near_ln().at(size=count, x=argument)
        if large := Piece().not_negative(a - one):
            log, laws = self.form(ln(argument))
            near = (term >= 1) & between(log.term, term, 1 + log.term)
            self._know("a harmonic number", near, [facts, large, laws, law])
            return form_of(Atom(term, lower=[one, log], upper=[one + log]))
        if not (natural := Piece().not_negative(a)):
            return form_of(Atom(term))
        self._know("a harmonic number", term >= 0, [facts, natural, law])
        return form_of(Atom(term, lower=[constant(0)]))


@cache
def _about_r() -> Theorem:
    by: Facts = [
        [dividing_by(l), scaled(1 / l, 1, s), scaled(1 / l, s, l)],
        [equally_scaled(l, ratio, s / l), equally_scaled(s, l * (1 / l), 1)],
        [ln_keeps_order().at(x=ratio, y=1), ln_of_one()],
    ]
    return prove("r is s over l", Implies(DOMAIN, And(ratio > 0, SPREAD >= 0, ratio * l == s)), by)


@cache
def _l_by_r() -> Theorem:
    by = [_about_r(), dividing_by(ratio), equally_scaled(1 / ratio, ratio * l, s)]
    by.append(equally_scaled(l, ratio * (1 / ratio), 1))
    statement = Implies(DOMAIN, l == Times(1 / ratio, s))
    return prove("l is s over r", statement, by, unfold=[Times])


@cache
def _harmonic_gap() -> Theorem:
    gap, two = Harmonic(l) - Harmonic(s), Fraction(2)
    by: Facts = [
        [harmonic_bound(), harmonic_above_ln(), ln_of_quotient().at(x=s, y=l)],
        [ln_keeps_order().at(x=l, y=l + 1), ln_keeps_order().at(x=s + 1, y=two * s)],
        LN_OF_PRODUCT.at(x=two, y=s),
    ]
    within = between(0, gap, SPREAD) & (gap >= SPREAD - ln(two))
    return prove("H_l - H_s is near ln(1/r)", Implies(DOMAIN, within), by)
