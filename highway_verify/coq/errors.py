"""Why a proof did not reach Coq."""


class UntranslatableError(Exception):
    """The kernel's theorem stands, but no Coq proof of it was found."""
