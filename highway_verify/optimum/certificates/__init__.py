"""Saved proofs of optimality."""
