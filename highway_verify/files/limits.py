"""How much an input file may hold. Anything larger is refused before it is built."""

from math import lcm

from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance

MAX_BYTES = 200 * 2**20
MAX_NESTING = 200
MAX_ITEMS = 1_000_000
MAX_CUSTOMERS = 2_000_000
MAX_MATRIX_ITEMS = 1_400
MAX_COLUMNS = 5_000
MAX_TITLE_ROWS = 100
MAX_UNPACKED_WORKBOOK_BYTES = 50 * 2**20
MAX_WORKBOOK_CELLS = 3_000_000
MAX_DIGITS = 100
MAX_UNIT_DIGITS = 200


def check_limit(amount: int, limit: int, things: str) -> None:
    if amount > limit:
        raise InputError(f"{amount:,} {things} are over the limit of {limit:,}")


def check_common_unit(instance: Instance) -> None:
    """Many short fractions can have an enormous common denominator."""
    denominators = {customer.valuation.denominator for customer in instance.customers}
    common = 1
    for denominator in denominators.union(cost.denominator for cost in instance.costs or ()):
        if (common := lcm(common, denominator)) >= 10**MAX_UNIT_DIGITS:
            raise InputError(
                "the common denominator of the valuations and costs is over the limit of "
                f"{MAX_UNIT_DIGITS} digits"
            )
