"""Hypothesis strategies for instances, to use in your own property tests."""

from highway_verify.spaces.strategies import (
    cycle_instances,
    line_instances,
    planted_instances,
    tree_instances,
)

__all__ = ["cycle_instances", "line_instances", "planted_instances", "tree_instances"]
