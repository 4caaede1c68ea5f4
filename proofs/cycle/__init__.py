"""The arguments about cycles."""
