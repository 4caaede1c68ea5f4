"""Sums, expectation and the trusted axioms, built on the kernel and adding nothing to it."""
