"""A re-checkable audit of approximation bounds for the highway pricing problem."""

from highway_verify.model.errors import InputError
from highway_verify.model.instance import Customer, Instance
from highway_verify.model.pricing import profit
from highway_verify.model.version import VERSION as __version__

__all__ = ["Customer", "InputError", "Instance", "__version__", "profit"]
