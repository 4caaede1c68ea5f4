"""The slow, simple optimum that the fast methods are tested against."""
