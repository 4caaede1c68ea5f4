"""Instances of any size with good prices known by construction, which is all a refutation needs."""
