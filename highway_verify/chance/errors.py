"""Why a distribution could not be enumerated."""


class NotEnumerableError(Exception):
    """A function has too many outcomes, or uses its rng in a way that cannot be enumerated."""


class NotRepeatableError(NotEnumerableError):
    """A function acted differently on the same random choices: they are not its only input."""


class Abandon(BaseException):
    """Unwinds a run that cannot be enumerated, past the function's own `except Exception`."""
