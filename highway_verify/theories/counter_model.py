"""Why the solver refused a step: values under which its premises hold and its goal does not."""

from collections.abc import Iterator
from textwrap import indent

from highway_verify.kernel.errors import Refused
from highway_verify.kernel.printing import written
from highway_verify.kernel.rules import SECONDS_PER_STEP
from highway_verify.kernel.smtlib import script
from highway_verify.kernel.solver import decide
from highway_verify.kernel.terms import Term, variable

_WIDTH = 70


def _atoms(term: Term) -> Iterator[Term]:
    """The parts that are unknowns to the solver: variables, and values of functions."""
    if term.kind not in ("builtin", "number"):
        yield term
    for arg in term.args:
        if not arg.sort.arity:
            yield from _atoms(arg)


def counter_model(refused: Refused) -> dict[Term, str]:
    """A value for each unknown of the goal, as Z3 prints it.

    It need not be a real counterexample: the solver knows of a function only what premises say.
    """
    atoms = dict.fromkeys(_atoms(refused.goal))
    probes = {f"counter_model_{k}": atom for k, atom in enumerate(atoms)}
    asserted = [*(premise.statement for premise in refused.premises), ~refused.goal]
    asserted += (variable(name, atom.sort) == atom for name, atom in probes.items())
    model = decide(script(asserted), SECONDS_PER_STEP).model
    values = {name.partition(".")[0]: value for name, value in model.items()}
    return {atom: values[name] for name, atom in probes.items() if name in values}


def explained(refused: Refused) -> str:
    """The step's name, its goal and the counter-model, on lines of their own."""
    lines = [f"{refused}.", "Goal:", indent(written(refused.goal, _WIDTH), "  ")]
    if values := counter_model(refused):
        lines.append("The premises hold, and the goal does not, if")
        for atom, value in values.items():
            lines.append(indent(f"{written(atom, _WIDTH)}  is  {value.lower()}", "  "))
    return "\n".join(lines)
