"""The errors that a user can cause, and can mend."""


class InputError(ValueError):
    """Bad input. The message names the cause and the place; the command line exits 2."""


class HypothesisError(InputError):
    """An instance lies outside what an algorithm assumes."""


class MissingExtraError(InputError):
    """An optional dependency is needed and not installed."""

    @classmethod
    def naming(cls, extra: str, purpose: str) -> "MissingExtraError":
        return cls(
            f"{purpose} needs the '{extra}' extra. "
            f"In a clone of highway-verify, run: pip install '.[{extra}]'"
        )
