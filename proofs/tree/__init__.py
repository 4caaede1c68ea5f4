"""The arguments about trees."""
