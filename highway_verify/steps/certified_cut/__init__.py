"""A directed cut in polynomial time, with an exact proof that it is near the largest."""
