"""The engine that tries every instance of a space."""
