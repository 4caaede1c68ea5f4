"""The proofs that the ratios on a line cannot be improved."""
