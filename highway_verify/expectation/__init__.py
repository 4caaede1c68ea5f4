"""The one way to ask for an expected profit, and the tables behind it."""
