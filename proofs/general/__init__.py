"""Two theorems about every plan that scales drawn levels, and proofs of bounds from them."""
