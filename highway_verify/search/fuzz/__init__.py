"""The engine that generates instances."""
