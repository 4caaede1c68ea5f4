"""The distribution of a function of an rng: enumerated, or sampled with an interval."""
