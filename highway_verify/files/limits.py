"""How much an input file may hold. Anything larger is refused before it is built."""

from highway_verify.model.errors import InputError

MAX_BYTES = 200 * 2**20
MAX_NESTING = 200
MAX_ITEMS = 1_000_000
MAX_CUSTOMERS = 2_000_000
MAX_MATRIX_ITEMS = 1_400
MAX_DIGITS = 100
# Probabilities and expectations have far longer denominators than valuations.
MAX_EVIDENCE_DIGITS = 2_000


def check_limit(amount: int, limit: int, things: str) -> None:
    if amount > limit:
        raise InputError(f"{amount:,} {things} are over the limit of {limit:,}")
