"""Holding a function to its bound on large planted instances."""
