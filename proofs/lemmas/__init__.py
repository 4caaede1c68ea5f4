"""Definitions and lemmas that several proofs share."""
