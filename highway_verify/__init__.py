"""A re-checkable audit of approximation bounds for the highway pricing problem."""

from importlib import import_module
from typing import TYPE_CHECKING

from highway_verify.model.errors import InputError
from highway_verify.model.instance import Customer, Instance
from highway_verify.model.pricing import profit
from highway_verify.model.version import VERSION as __version__

__all__ = [
    "Customer",
    "InputError",
    "Instance",
    "__version__",
    "algorithm",
    "assert_bound",
    "expected_profit",
    "optimal_prices",
    "profit",
    "read_instance",
]

if TYPE_CHECKING:
    from highway_verify.api import algorithm, expected_profit, optimal_prices, read_instance
    from highway_verify.report.gate.assertion import assert_bound
else:

    def __getattr__(name):
        # These are imported on first use, which keeps `--help` quick.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = "report.gate.assertion" if name == "assert_bound" else "api"
        return getattr(import_module(f"highway_verify.{home}"), name)
