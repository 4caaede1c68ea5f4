"""The ways in which the kernel says no."""


class ProofError(Exception):
    """No theorem was made."""


class Malformed(ProofError):
    """A term, definition or use of a rule breaks its form."""


class Refused(ProofError):
    """The statement does not follow from the premises given."""


class Vacuous(ProofError):
    """The hypotheses contradict each other or the premises."""


class Undecided(ProofError):
    """The solver ran out of time or gave up."""
