"""The arguments about lines."""
