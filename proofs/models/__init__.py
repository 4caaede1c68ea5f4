"""Each algorithm as the proofs see it, beside the check that it is the function that runs."""
