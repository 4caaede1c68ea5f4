"""A re-checkable audit of approximation bounds for the highway pricing problem."""

from importlib import import_module
from typing import TYPE_CHECKING

from highway_verify.model.errors import InputError
from highway_verify.model.instance import Customer, Instance
from highway_verify.model.pricing import profit
from highway_verify.model.version import VERSION as __version__

if TYPE_CHECKING:
    from highway_verify.report.gate_assertion import assert_bound
else:

    def __getattr__(name):
        # It brings in Hypothesis, which `--help` has no time for.
        if name == "assert_bound":
            return import_module("highway_verify.report.gate_assertion").assert_bound
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


__all__ = ["Customer", "InputError", "Instance", "__version__", "assert_bound", "profit"]
