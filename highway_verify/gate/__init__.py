"""Holding a user's own function to a bound."""
