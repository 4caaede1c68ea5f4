"""The ways in which the kernel says no."""

from collections.abc import Sequence
from typing import Any


class ProofError(Exception):
    """No theorem was made."""


class Malformed(ProofError):
    """A term, definition or use of a rule breaks its form."""


class Refused(ProofError):
    """The statement does not follow from the premises given."""

    def __init__(self, name: str, goal: Any, premises: Sequence[Any]) -> None:
        super().__init__(name, goal, premises)
        self.name, self.goal, self.premises = name, goal, premises

    def __str__(self) -> str:
        return f"{self.name}: the statement does not follow from its premises"


class Vacuous(ProofError):
    """The hypotheses contradict each other or the premises."""


class Undecided(ProofError):
    """The solver ran out of time or gave up."""
