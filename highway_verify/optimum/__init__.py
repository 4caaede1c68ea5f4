"""The best possible prices."""
