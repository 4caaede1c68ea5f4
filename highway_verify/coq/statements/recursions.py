"""A recursive definition's value, as a person would write it."""

from highway_verify.coq.generated import applied, argument_sorts, type_of
from highway_verify.kernel.rules import Recursion
from highway_verify.kernel.terms import Term

from .layout import CALL, OPEN, Phrase, Slot
from .naming import agreement_of, agrees, paired, readable_type
from .reading import Reader, Reading


def read_recursion(reader: Reader, size: Term, base: Term, recursion: Recursion) -> Reading:
    previous, varying, name = recursion.previous, recursion.varying, reader.names[size]

    def function(parameters: list[Term], body: Reading) -> Reading:
        if not parameters:
            return body
        names = " ".join(reader.names[each] for each in parameters)
        phrase = Phrase(f"fun {names} =>\n$", OPEN, (Slot(body.phrase),))
        return Reading(phrase, f"(fun {' '.join(map(paired, parameters))} => {body.proof})")

    start = function([*varying], reader.read(base, typed=False))
    if size in base.variables:
        clamped = f"({function([size], start).proof} _ _ (Z_clamp_ok {agreement_of(size)}))"
        phrase = Phrase(f"let {name} := Z.min {name} 0 in\n$", OPEN, (Slot(start.phrase),))
        start = Reading(phrase, clamped)
    step = function([size, previous, *varying], reader.read(recursion.step))
    relation = agrees(argument_sorts(previous), previous.sort.result, "x", "y")
    related = f"(fun (x : {type_of(previous)}) (y : {readable_type(previous)}) => {relation})"
    passed = [f"_ _ {agreement_of(each)}" for each in varying]
    proof = applied("recursion_ok", [related, agreement_of(size), start.proof, step.proof, *passed])
    pattern = f"recursion {name} $\n$" + "".join(f" {reader.names[each]}" for each in varying)
    return Reading(Phrase(pattern, CALL, (Slot(start.phrase, 9), Slot(step.phrase, 9))), proof)
