"""Each claim in words, with its false twin, its searches and its notes."""
