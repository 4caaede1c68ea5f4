"""The exact supremum of the optimum over an algorithm's expected profit."""
